import random

import numpy as np
import pytest
from kanren import eq, membero, run, var

from relational import allo, fresh_table, modelo, neqo
from semigroupoids import Algebra, InputError, LimitError, theories
from tests.random_axioms import RELATIONS, random_case

pytestmark = pytest.mark.parametrize("engine", ["relational", "fastpath", "auto"])


def test_the_goal_agrees_with_brute_force_on_random_axioms(engine):
    rng, total = random.Random(1), 0
    for _ in range(60):
        case, model = (
            random_case(rng, [(1, "c f <"), (2, "c f <"), (2, "* p"), (3, "f q"), (3, "c d q")]),
            var(),
        )
        answers = run(0, model, modelo(case.text, case.size, model, engine=engine))
        rows = [tuple(np.array(answer[name])[xs].item() for name, xs in case.places) for answer in answers]
        assert sorted(rows) == sorted(case.models()), case.text
        for row in rows[:1]:
            assert [type(cell) is bool for cell in row] == [name in RELATIONS for name, _ in case.places]
        total += len(rows)
    assert total > 500


def test_given_and_shared_cells_constrain_the_search(engine):
    t = fresh_table("0123/11??/2222/3??3")
    assert len(run(0, t, modelo(theories.SEMIGROUP, 4, {"*": t}, engine=engine))) == 12
    t = fresh_table(3)
    symmetric = [eq(t[a][b], t[b][a]) for a in range(3) for b in range(a)]
    goal = modelo(theories.SEMIGROUP, 3, {"*": t}, engine=engine)
    assert len(run(0, t, *symmetric, goal)) == len(run(0, t, goal, *symmetric)) == 63


def test_the_goal_mixes_with_others_in_any_order(engine):
    size, model, e = var(), var(), var()
    goal = modelo("x'' = x. x' != x.", size, model, engine=engine)
    sizes = membero(size, (1, 2, 3, 4))
    assert sorted(run(0, size, sizes, goal)) == sorted(run(0, size, allo(goal, sizes))) == [2, 4, 4, 4]
    assert sorted(run(0, e, neqo(e, 1), modelo("e != 0.", 4, {"e": e}, engine=engine))) == [2, 3]


def test_a_table_or_a_structure_fixes_the_size(engine):
    size, rows = var(), ((0, 0), (0, 0))
    for model in ({"*": rows}, {"*": np.array(rows)}, Algebra.from_table(rows)):
        assert run(0, size, modelo(theories.SEMIGROUP, size, model, engine=engine)) == (2,)
        assert run(0, size, modelo(theories.SEMIGROUP, 3, model, engine=engine)) == ()


@pytest.mark.parametrize("table", [((0, 2), (0, 0)), ((0, None), (0, 0)), ((0, 0), (0,)), ((1, 0), (0, 0))])
def test_what_is_no_model_fails(engine, table):
    assert run(0, True, modelo(theories.SEMIGROUP, 2, {"*": table}, engine=engine)) == ()


def test_one_answer_takes_the_work_for_one(engine):
    model = var()
    (answer,) = run(1, model, modelo(theories.MONOID, 7, model, engine=engine))
    assert Algebra(7, answer).satisfies(theories.MONOID)


def test_a_model_without_a_symbol_is_refused(engine):
    with pytest.raises(InputError, match='use "\'"'):
        run(0, True, modelo(theories.GROUP, 2, {"*": fresh_table(2)}, engine=engine))


def test_past_the_size_of_the_kernel_only_the_pure_goal_runs(engine):
    goal = modelo("x' = x.", 70, model := var(), engine=engine)
    if engine == "fastpath":
        with pytest.raises(LimitError, match="64"):
            run(0, model, goal)
    else:
        assert run(0, model, goal) == ({"'": tuple(range(70))},)
