import time
from itertools import count, islice

import pytest

from fastpath.errors import InputError
from semigroupoids.running.spreading import spread


def slow_sum(batch):
    time.sleep(0.002 * (batch[0] % 3))
    return sum(batch)


@pytest.mark.parametrize("jobs", [1, 2, 5])
@pytest.mark.parametrize("batches", [0, 1, 2, 25])
def test_results_come_in_the_order_of_the_items(jobs, batches):
    items = [[number, 1] for number in range(batches)]
    assert list(spread(slow_sum, iter(items), "sums", jobs=jobs)) == list(range(1, batches + 1))


def test_only_a_few_items_are_read_ahead():
    numbers = count()
    assert list(islice(spread(slow_sum, ([n] for n in numbers), "sums", jobs=2), 5)) == [0, 1, 2, 3, 4]
    assert next(numbers) <= 5 + 4


@pytest.mark.parametrize("jobs", [1, 3])
def test_what_was_read_before_an_error_still_gets_its_results(jobs):
    def items():
        yield from ([1], [2], [3])
        raise InputError("the file ends too soon")

    results = []
    with pytest.raises(InputError, match="too soon"):
        for result in spread(slow_sum, items(), "sums", jobs=jobs):
            results.append(result)
    assert results == [1, 2, 3]


def test_batches_are_not_saved():
    with pytest.raises(InputError, match="neither `save` nor `part`"):
        spread(sum, [], "sums", save="file")
