import random
from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pytest
from kanren import eq, run, var

from fastpath.errors import InputError
from relational import (
    allo,
    automorphismo,
    embeddingo,
    fresh_table,
    homomorphismo,
    isomorphismo,
    neqo,
    semigroupo,
)
from semigroupoids import Algebra
from tests import brute
from tests.relational.holes import check_engines, fillings, punch, punch_table
from tests.samples import E, all_tables, random_algebra, random_signature, shuffled

ENGINES = pytest.mark.parametrize("engine", ["relational", "fastpath"])


def pinned_map(rng, maps, source, target):
    """A map with holes, near to one of the given maps."""
    images = rng.choice(maps) if maps else [rng.randrange(target.size) for _ in range(source.size)]
    return punch(rng, images, rng.randint(1, source.size), range(target.size))


@pytest.mark.parametrize("seed", range(80))
def test_homomorphisms_with_pins_agree_with_brute_force(seed):
    rng = random.Random(seed)
    symbols, partial = random_signature(rng), rng.random() < 0.5
    S, T = (random_algebra(rng, rng.randint(1, 4), *symbols, partial) for _ in range(2))
    T = rng.choice([S, shuffled(S, seed), T])
    strict, injective, surjective = (rng.random() < share for share in (0.5, 0.3, 0.3))
    maps = [
        f
        for f in brute.homomorphisms(S, T, strict)
        if (not injective or len(set(f)) == S.size) and (not surjective or len(set(f)) == T.size)
    ]
    f = pinned_map(rng, maps, S, T)
    expected = [filled for filled in fillings(f, range(T.size)) if filled in maps]
    check_engines(
        f, lambda engine: homomorphismo(S, T, f, strict, injective, surjective, engine=engine), expected
    )


@pytest.mark.parametrize("seed", range(80))
def test_isomorphisms_with_pins_agree_with_brute_force(seed):
    rng = random.Random(seed)
    symbols, partial, size = random_signature(rng), rng.random() < 0.5, rng.randint(1, 4)
    S, T = (random_algebra(rng, size, *symbols, partial) for _ in range(2))
    T = rng.choice([S, shuffled(S, seed), shuffled(S, seed), T])
    maps = brute.isomorphisms(S, T)
    f = pinned_map(rng, maps, S, T)
    expected = [filled for filled in fillings(f, range(size)) if filled in maps]
    check_engines(f, lambda engine: isomorphismo(S, T, f, engine=engine), expected)


@pytest.mark.parametrize("seed", range(20))
def test_homomorphismo_fills_holes_in_both_tables(seed):
    rng = random.Random(seed)
    rows, strict = random_algebra(rng, 2, partial=True).tolist(), seed % 2
    S, T, f = punch_table(rng, rows, 2), punch_table(rng, rows, 2), (var(), var())
    expected = [
        (s, t, images)
        for s, t in fillings((S, T), [0, 1, None])
        for images in brute.homomorphisms(Algebra.from_table(s), Algebra.from_table(t), strict)
    ]
    check_engines((S, T, f), lambda engine: homomorphismo(S, T, f, strict, engine=engine), expected)


@ENGINES
def test_which_semigroups_of_order_three_have_this_automorphism(engine):
    swap = (0, 2, 1)
    expected = [
        tuple(map(tuple, rows))
        for rows in all_tables(3)
        if all(swap[rows[a][b]] == rows[swap[a]][swap[b]] for a in range(3) for b in range(3))
        and brute.is_associative(rows)
    ]
    for t in fresh_table(3), var():
        goals = semigroupo(t, engine=engine), automorphismo(t, swap, engine=engine)
        for order in permutations(goals):
            assert sorted(run(0, t, *order)) == sorted(run(0, t, allo(*order))) == expected


def test_holes_may_be_in_operations_and_relations_of_any_arity():
    e, g, r = var(), var(), var()
    S = SimpleNamespace(size=2, operations={"e": e, "g": [1, g]}, relations={"r": [r, True]})
    assert run(0, (e, g, r), automorphismo(S, (1, 0))) == ((None, 0, True),)


@ENGINES
def test_a_map_may_be_a_variable_a_list_or_an_array(engine):
    f, x = var(), var()
    assert len(run(0, f, homomorphismo(E, E, f, strict=False, engine=engine))) == 9
    assert sorted(run(0, x, automorphismo(E, [0, 1, 2, x, var(), 5], engine=engine))) == [3, 4]
    assert len(run(0, x, automorphismo(E, np.arange(6), engine=engine))) == 1
    for wrong in (0, 1), (0, 1, 2, 3, 4, 6), (0, 1, 2, 3, 4, None), (0, 1, 2, 3, 4, 5.0):
        assert run(0, x, homomorphismo(E, E, wrong, engine=engine)) == ()


@ENGINES
def test_constraints_hold_on_either_side_of_the_goal(engine):
    f = tuple(var() for _ in range(6))
    maps = brute.homomorphisms(*[Algebra.from_table(E)] * 2, strict=False)
    expected = [images for images in maps if images[0] == 0 and images[3] != images[4]]
    for order in permutations([eq(f[0], 0), neqo(f[3], f[4]), homomorphismo(E, E, f, False, engine=engine)]):
        assert sorted(run(0, f, *order)) == expected


@ENGINES
def test_a_permissive_bijection_need_not_be_an_isomorphism(engine):
    f, apart, meet = var(), [[0, None], [None, 1]], [[0, 0], [0, 1]]
    assert len(run(0, f, embeddingo(apart, meet, f, strict=False, engine=engine))) == 2
    assert run(0, f, isomorphismo(apart, meet, f, engine=engine)) == ()


@ENGINES
def test_a_long_map_needs_no_recursion(engine):
    cycle, f = Algebra(1200, {"next": [*range(1, 1200), 0]}), var()
    [images] = run(1, f, homomorphismo(cycle, cycle, f, engine=engine))
    assert images == tuple((images[0] + x) % 1200 for x in range(1200))


def test_pins_go_into_the_kernel_rather_than_filter_its_answers():
    null = [[0] * 40] * 40
    f = (0, *reversed(range(3, 40)), var(), var())
    assert len(run(0, f, automorphismo(null, f))) == len(run(0, f, embeddingo(null, null, f, False))) == 2
    x = var()
    assert len(run(0, x, homomorphismo(null, null, (0, *[x] * 39)))) == 40


@ENGINES
def test_structures_of_different_signatures_are_refused(engine):
    with pytest.raises(InputError, match="operations do not match"):
        run(0, var(), homomorphismo(E, Algebra(1, {"g": [0]}), var(), engine=engine))
