from collections import Counter

import numpy as np
import pytest

from fastpath.errors import InputError, LimitError
from semigroupoids import gap
from semigroupoids.gap.process import run
from tests import brute


@pytest.mark.gap
def test_smallsemi_gives_each_semigroup_of_order_4_once():
    tables = gap.small_semigroups(4)
    assert tables.shape == (126, 4, 4)
    assert len({table.tobytes() for table in tables}) == 126
    assert all(brute.is_associative(table) for table in tables.tolist())


@pytest.mark.gap
def test_the_five_groups_of_order_8_have_their_numbers_of_involutions():
    tables = gap.small_groups(8)
    assert all(brute.is_associative(table) for table in tables.tolist())
    assert [Counter(table.diagonal().tolist())[0] - 1 for table in tables] == [1, 3, 5, 1, 7]


@pytest.mark.gap
def test_picked_groups_too_large_for_a_byte_have_the_tables_that_gap_gives():
    (expected,) = run("Emit(List([3, 1], i -> MultiplicationTable(SmallGroup(258, i))));")
    assert np.array_equal(gap.small_groups(258, [3, 1]) + 1, expected)


@pytest.mark.gap
def test_a_number_past_the_library_is_refused():
    with pytest.raises(InputError, match="no number 19: the library has 18"):
        gap.small_semigroups(3, [1, 19])


@pytest.mark.gap
def test_a_library_past_the_limit_is_refused_before_it_is_read():
    with pytest.raises(LimitError, match="1,843,120,128 tables"):
        gap.small_semigroups(8)


@pytest.mark.parametrize("arguments", [(0,), (9,), (2.0,), (3, 5), (3, [0]), (3, ["1); Print(1"])])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(InputError):
        gap.small_semigroups(*arguments)
