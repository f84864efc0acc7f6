import numpy as np
import pytest

from fastpath.cells import operation_table, relation_table
from fastpath.errors import InputError, LimitError
from fastpath.tables import Tables


@pytest.mark.parametrize(("size", "width"), [(1, 1), (127, 1), (128, 2), (32767, 2), (32768, 4)])
def test_a_table_has_the_narrowest_type_and_keeps_its_values(size, width):
    checked = operation_table([None, *range(1, size)], size)
    assert checked.itemsize == width
    assert checked.tolist() == [-1, *range(1, size)]


def test_a_checked_table_cannot_be_changed_through_any_array():
    given = np.zeros((2, 2), np.int8)
    tables = Tables(2, [given])
    given[0, 0] = 99
    assert tables.operations[0][0, 0] == 0
    with pytest.raises(ValueError, match="WRITEABLE"):
        tables.operations[0].setflags(write=True)


@pytest.mark.parametrize("dtype", [np.uint8, np.int16, np.uint64, ">i4", object])
def test_any_integer_array_gives_the_same_table(dtype):
    assert operation_table(np.array([[0, 1], [0, 0]], dtype).T, 2).tolist() == [[0, 0], [1, 0]]


@pytest.mark.parametrize("value", [256, 2**32, 2**64 - 1])
def test_a_large_entry_does_not_wrap_round(value):
    for given in ([0, value], np.array([0, value], np.uint64)):
        with pytest.raises(InputError, match=rf"entry \[1\].*{value}"):
            operation_table(given, 2)


def test_a_relation_holds_only_truth_values():
    assert relation_table([1, False], 2).tolist() == [True, False]
    with pytest.raises(InputError, match=r"entry \[0\] of the relation is 2"):
        relation_table([2, 0], 2)


def test_the_limits_come_before_any_allocation():
    endless = []
    endless.append(endless)
    with pytest.raises(LimitError, match="nested deeper"):
        operation_table(endless, 1)
    with pytest.raises(LimitError, match="cells"):
        operation_table(np.broadcast_to(0, (10**5, 10**5)), 10**5)
    with pytest.raises(LimitError, match="1,000,000,000"):
        Tables(10**9)
