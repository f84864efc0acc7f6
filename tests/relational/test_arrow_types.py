import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from kanren import eq, membero, run, var

from relational import add_arrowo, allo, arrow_typeo
from semigroupoids import ArrowType, InputError
from tests import brute_tables as definition

pytestmark = pytest.mark.parametrize("engine", ["relational", "fastpath"])


@pytest.mark.parametrize("objects", [0, 1, 2, 3])
def test_a_lone_variable_gets_each_arrow_type_once_and_sorted(objects, engine):
    arrows = var()
    assert Counter(run(0, arrows, arrow_typeo(arrows, objects, engine=engine))) == Counter(
        definition.arrow_types(objects)
    )


def random_case(rng):
    """A list of pairs with holes, some of them shared; the holes; and a number of objects."""
    objects = rng.randint(1, 3)
    edges = list(rng.choice(definition.arrow_types(objects)))
    rng.shuffle(edges)
    holes = [var() for _ in range(3)]
    pattern = [tuple(rng.choice([end, end, end, *holes[:2], holes[2]]) for end in edge) for edge in edges]
    used = tuple(hole for hole in holes if any(hole in pair for pair in pattern))
    return pattern, used, objects + (rng.random() < 0.2)


def filled(pattern, holes, objects):
    for values in product(range(objects), repeat=len(holes)):
        lookup = dict(zip(holes, values, strict=True))
        yield values, [tuple(lookup.get(end, end) for end in pair) for pair in pattern]


def test_holes_are_filled_as_brute_force_fills_them(engine):
    answers = 0
    for seed in range(200):
        pattern, holes, objects = random_case(random.Random(seed))
        fillings = list(filled(pattern, holes, objects))
        whole = [(values, edges) for values, edges in fillings if definition.is_arrow_type(edges, objects)]
        grown = [values for values, edges in whole if definition.is_transitive(edges[:-1])]
        assert sorted(run(0, holes, arrow_typeo(pattern, objects, engine=engine))) == [v for v, _ in whole]
        assert sorted(run(0, holes, add_arrowo(pattern[:-1], objects, pattern[-1], engine=engine))) == grown
        answers += len(grown)
    assert answers > 50


def test_a_list_of_holes_gets_every_order(engine):
    arrows = (var(), var(), var())
    expected = {
        edges
        for edges in product(product(range(3), repeat=2), repeat=3)
        if definition.is_arrow_type(edges, 3)
    }
    assert Counter(run(0, arrows, arrow_typeo(arrows, 3, engine=engine))) == Counter(expected)


def test_the_number_of_objects_may_be_asked(engine):
    objects, arrow = var(), var()
    assert run(0, objects, arrow_typeo([(2, 1), (0, 1)], objects, engine=engine)) == (3,)
    found = run(0, (objects, arrow), add_arrowo([(0, 0)], objects, arrow, engine=engine))
    assert sorted(found) == [(2, (0, 1)), (2, (1, 0)), (2, (1, 1)), (3, (1, 2)), (3, (2, 1))]


def test_adding_an_arrow_runs_backwards(engine):
    arrows, arrow = var(), var()
    expected = [
        (rest, edge)
        for edges in definition.arrow_types(2)
        for edge in edges
        if definition.is_transitive(rest := tuple(other for other in edges if other != edge))
    ]
    assert Counter(run(0, (arrows, arrow), add_arrowo(arrows, 2, arrow, engine=engine))) == Counter(expected)


def test_the_order_of_goals_does_not_matter(engine):
    x, y, objects = var(), var(), var()
    goals = [arrow_typeo([(0, 1), (x, y)], objects, engine=engine), membero(objects, (2, 3)), eq(x, y)]
    for order in goals, goals[::-1]:
        assert sorted(run(0, (objects, x), *order)) == [(2, 0), (2, 1), (3, 2)]
    arrows = var()
    assert len(run(0, arrows, allo(arrow_typeo(arrows, objects, engine=engine), eq(objects, 2)))) == 10


def test_the_arrows_may_be_a_set_an_array_or_an_arrow_type(engine):
    edges, arrow = [(1, 1), (0, 1)], var()
    for arrows in set(edges), np.array(edges), ArrowType(edges), [list(edge) for edge in edges]:
        assert run(0, arrow, add_arrowo(arrows, 2, arrow, engine=engine)) == ((0, 0),)


def test_what_is_no_list_of_distinct_pairs_fails(engine):
    for arrows in [], [(0, 0), (0, 0)], [(0, 0, 0)], [(0, None)], [(0, 1)], [(0, "a")]:
        assert run(0, 0, arrow_typeo(arrows, 1, engine=engine)) == ()


def test_there_may_be_more_objects_than_the_kernel_takes(engine):
    last = var()
    arrows = [*((x, x) for x in range(69)), (last, last)]
    assert run(0, last, arrow_typeo(arrows, 70, engine=engine)) == (69,)


def test_bad_arguments_are_named(engine):
    with pytest.raises(InputError, match="list of pairs"):
        run(0, 0, arrow_typeo(3, 2, engine=engine))
    with pytest.raises(InputError, match="number of objects must be an integer"):
        run(0, 0, arrow_typeo([(0, 0)], 1.5, engine=engine))
    with pytest.raises(InputError, match="unknown engine"):
        add_arrowo([], 1, var(), engine=engine + "!")
