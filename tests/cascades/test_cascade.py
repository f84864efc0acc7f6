import pickle
import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cascades import Cascade, cascade_product, wreath_product
from semigroupoids import InputError, LimitError
from tests.cascades.automata import all_coordinates, then


def random_dependencies(rng, degrees):
    return {
        prefix: tuple(rng.randrange(degree) for _ in range(degree))
        for level, degree in enumerate(degrees)
        for prefix in all_coordinates(degrees[:level])
        if rng.random() < 0.4
    }


@given(st.integers(0, 2**32))
def test_cascades_act_compose_and_flatten_as_defined(seed):
    rng = random.Random(seed)
    degrees = [rng.randint(1, 3) for _ in range(rng.randint(0, 4))]
    given_first = random_dependencies(rng, degrees)
    a, b = Cascade(degrees, given_first), Cascade(degrees, random_dependencies(rng, degrees))
    tuples = all_coordinates(degrees)
    for index, c in enumerate(tuples):
        assert a(c) == tuple(given_first.get(c[:i], range(degrees[i]))[y] for i, y in enumerate(c))
        assert (a * b)(c) == b(a(c))
        assert tuples[a.flatten()[index]] == a(c)
    assert a.dependencies() == {k: v for k, v in given_first.items() if v != tuple(range(len(v)))}
    assert all(a.dependency(prefix) == images for prefix, images in given_first.items())
    assert (a * b).flatten() == then(a.flatten(), b.flatten())
    assert (a * b == b * a) == ((a * b).flatten() == (b * a).flatten())
    for copy in (eval(repr(a * b)), pickle.loads(pickle.dumps(a * b)), a * Cascade(degrees) * b):
        assert copy == a * b
        assert hash(copy) == hash(a * b)


def counter(bits):
    return Cascade([2] * bits, {(1,) * level: [1, 0] for level in range(bits)})


def test_a_counter_of_many_bits_stays_small():
    number = 10**15 + 37
    assert (counter(60) ** number)([0] * 60) == tuple(number >> bit & 1 for bit in range(60))
    assert counter(60) ** 2**60 == counter(60) ** 0 == Cascade([2] * 60)
    with pytest.raises(LimitError, match="flattening"):
        counter(60).flatten()


def test_long_products_and_many_levels_need_no_deep_recursion():
    total = step = counter(3)
    for _ in range(1500):
        total = total * step
    assert total == step**5
    assert counter(1100)([1] * 1100) == (0,) * 1100


def test_cascades_that_differ_in_one_deep_place_are_unequal():
    assert Cascade([2] * 30, {(1, 0) * 14: [0, 0]}) != Cascade([2] * 30)


@pytest.mark.parametrize(
    ("components", "size"),
    [
        ([[[1, 0]], [[1, 0]]], 8),
        ([[[1, 0]]] * 3, 128),
        ([[[1, 2, 0], [1, 0, 2]], [[1, 0]]], 48),
        ([[[1, 0], [0, 0]], [[1, 0], [0, 0]]], 4 * 4**2),
        ([[[0, 0], [1, 1]], [[1, 0]]], 2 * 2**2),
        ([[[1, 0]], [[1, 2, 2]]], 2 * 2**2),
        ([[[1, 2, 0]]], 3),
    ],
)
def test_a_wreath_product_has_every_dependency_function(components, size):
    assert wreath_product(*components).size == size


def test_a_cascade_product_is_what_its_generators_generate():
    assert cascade_product([counter(4)]).flatten().size == 16


def test_a_huge_wreath_product_is_refused():
    with pytest.raises(LimitError, match="generators"):
        wreath_product(*[[[1, 0]]] * 40)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Cascade([2, 0]), "degree of level 1"),
        (lambda: Cascade(2), "must be a list"),
        (lambda: Cascade([2], [[1, 0]]), "must be a dict"),
        (lambda: Cascade([2, 2], {(): [0, 2]}), r"image of state 1 under dependency \(\)"),
        (lambda: Cascade([2, 2], {(2,): [0, 0]}), "coordinate 0"),
        (lambda: Cascade([2, 2], {(0, 0): [0, 0]}), "no level below"),
        (lambda: Cascade([2, 2], {0: [0, 0]}), "must be a tuple"),
        (lambda: Cascade([2, 3], {(0,): [0, 0]}), "2 images for 3 states"),
        (lambda: counter(2)((0,)), "1 coordinates for 2 levels"),
        (lambda: counter(2)((0, -1)), "coordinate 1"),
        (lambda: counter(2) * counter(3), "levels of"),
        (lambda: cascade_product([]), "no generators"),
        (lambda: cascade_product([[1, 0]]), "a Cascade is needed"),
        (wreath_product, "at least one"),
    ],
)
def test_bad_cascades_are_refused(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


def test_the_wreath_product_of_two_full_monoids_holds_every_cascade():
    maps = list(product(range(2), repeat=2))
    every = {Cascade([2, 2], {(): a, (0,): b, (1,): c}).flatten() for a, b, c in product(maps, repeat=3)}
    assert {images for _, _, images in wreath_product(maps, maps).flatten().arrows} == every
