import random
from itertools import permutations, product

import numpy as np
import pytest
from kanren import conde, eq, lall, membero, run, var

from fastpath.errors import InputError
from relational import allo, associativeo, composo, fresh_table, neqo, semigroupo, wheno
from semigroupoids import Semigroupoid
from tests import brute
from tests.relational.holes import check_engines, fillings, punch_table
from tests.samples import E, random_algebra

ENGINES = pytest.mark.parametrize("engine", ["relational", "fastpath"])


@pytest.mark.parametrize("table", [E, np.array(Semigroupoid(E).table), Semigroupoid(E)])
def test_composo_is_the_table_with_none_absorbing(table):
    a, b, ab = var(), var(), var()
    expected = [(x, y, brute.compose(E, x, y)) for x, y in product([*range(6), None], repeat=2)]
    assert list(run(0, (a, b, ab), composo(table, a, b, ab))) == expected
    assert list(run(0, (a, b), composo(table, a, b, 2))) == [(x, y) for x, y, xy in expected if xy == 2]
    assert run(0, a, composo(table, a, a, a)) == (0, 5, None)
    assert run(0, ab, composo(table, 6, 0, ab)) == ()


def test_composo_fills_a_hole():
    t = fresh_table("0?/11")
    assert run(0, t, composo(t, 0, 1, 1)) == (((0, 1), (1, 1)),)


@ENGINES
def test_labelled_semigroups_and_associative_tables_are_counted(engine):
    for n, semigroups, tables in (1, 1, 2), (2, 8, 20), (3, 113, 442):
        t = fresh_table(n)
        for goal, count in (semigroupo, semigroups), (associativeo, tables):
            found = run(0, t, goal(t, engine=engine))
            assert len(found) == len(set(found)) == count


@ENGINES
def test_there_are_3492_semigroups_of_order_four(engine):
    t = fresh_table(4)
    assert sum(1 for _ in semigroupo(t, engine=engine)({})) == 3492


@ENGINES
def test_twelve_semigroups_complete_the_papers_table(engine):
    t = fresh_table("0123/11??/2222/3??3")
    assert len(run(0, t, semigroupo(t, engine=engine))) == 12


@pytest.mark.parametrize("seed", range(30))
def test_completions_agree_with_brute_force(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 4)
    t = punch_table(rng, random_algebra(rng, n, partial=seed % 2).tolist(), rng.randint(0, 4))
    expected = [rows for rows in fillings(t, [*range(n), None]) if brute.is_associative(rows)]
    check_engines(t, lambda engine: associativeo(t, engine=engine), expected)
    total = [rows for rows in expected if None not in sum(rows, ())]
    check_engines(t, lambda engine: semigroupo(t, engine=engine), total)


@pytest.mark.parametrize("goal", [semigroupo, associativeo])
def test_a_sparse_pattern_with_shared_holes_has_the_same_answers_on_each_engine(goal):
    rng = random.Random(1)
    cells = [0, *rng.choices([var() for _ in range(4)], k=24)]
    t = tuple(tuple(cells[start : start + 5]) for start in range(0, 25, 5))
    values = range(5) if goal is semigroupo else [*range(5), None]
    expected = [rows for rows in fillings(t, values) if brute.is_associative(rows)]
    assert expected
    check_engines(t, lambda engine: goal(t, engine=engine), expected)


def test_a_hole_in_a_table_too_large_for_the_model_kernel_is_filled():
    rows, x = [[(a + b) % 100 for b in range(100)] for a in range(100)], var()
    rows[3][4] = x
    assert run(0, x, semigroupo(rows)) == run(0, x, associativeo(rows)) == (7,)


@ENGINES
@pytest.mark.parametrize("join", [lall, allo])
def test_semigroupo_mixes_with_other_goals_in_every_order(engine, join):
    t = fresh_table(2)
    goals = (
        semigroupo(t, engine=engine),
        neqo(t[0], t[1]),
        membero(t[0][0], (0, 7, None)),
        eq(t[0][1], t[1][0]),
    )
    for order in permutations(goals):
        assert sorted(run(0, t, join(*order))) == [((0, 0), (0, 1)), ((0, 1), (1, 0)), ((0, 1), (1, 1))]


@ENGINES
def test_a_table_or_a_row_may_be_a_variable(engine):
    t, row = var(), var()
    good, bad = ((0, 0), (0, 0)), ((1, 1), (0, 0))
    assert run(0, t, semigroupo(t, engine=engine), conde([eq(t, good)], [eq(t, bad)])) == (good,)
    assert sorted(run(0, row, semigroupo([(0, 1), row], engine=engine))) == [(0, 1), (1, 0), (1, 1)]


@ENGINES
def test_the_first_semigroup_of_a_large_order_comes_at_once(engine):
    t = fresh_table(20)
    [rows] = run(1, t, semigroupo(t, engine=engine))
    assert brute.is_associative(rows)


@pytest.mark.parametrize("engine", ["relational", "auto"])
def test_a_users_laws_prune_the_search(engine):
    t = fresh_table(7)
    shifts = [wheno(lambda known, a=a: known(t[a][1]) == (a + 1) % 7) for a in range(7)]
    shifts += [neqo(t[a][0], t[a][1]) for a in range(7)]
    assert run(0, t, eq(t[0], tuple(range(7))), *shifts, semigroupo(t, engine=engine)) == (
        tuple(tuple((a + b) % 7 for b in range(7)) for a in range(7)),
    )


def test_an_unknown_engine_is_refused_when_the_goal_is_made():
    with pytest.raises(InputError, match="unknown engine 'quick'"):
        semigroupo(E, engine="quick")
