"""What a function of the library returns can be handed to the goal of the same question."""

import pytest
from kanren import run, var

import semigroupoids as sg
from relational import automorphismo, congruenceo, homomorphismo, modelo, relational_morphismo, typingo

MONOID = [[0, 1, 2], [1, 1, 1], [2, 2, 2]]
ENGINES = pytest.mark.parametrize("engine", ["relational", "fastpath"])


def holds(goal):
    return len(run(0, var(), goal)) == 1


@ENGINES
def test_a_partition_a_permutation_and_a_relational_morphism_are_terms(engine):
    assert holds(congruenceo(MONOID, sg.congruence(MONOID, [(1, 2)]), engine=engine))
    assert not holds(congruenceo(MONOID, sg.Partition([[0, 1], [2]]), engine=engine))
    assert holds(automorphismo(MONOID, sg.automorphism_group(MONOID).generators[0], engine=engine))
    collapse = sg.RelationalMorphism(MONOID, [[0]], [[0]] * 3)
    assert holds(relational_morphismo(MONOID, [[0]], collapse, engine=engine))


@pytest.mark.parametrize(
    "goal",
    [
        lambda term: homomorphismo(MONOID, MONOID, term),
        lambda term: congruenceo(MONOID, term),
        lambda term: relational_morphismo(MONOID, MONOID, term),
        lambda term: typingo(MONOID, 1, term),
    ],
)
@pytest.mark.parametrize("term", [{0: 0, 1: 1, 2: 2}, "012", None, 3])
def test_what_is_no_sequence_is_an_error_and_not_a_failure(goal, term):
    with pytest.raises(sg.InputError, match="must be a sequence or a variable"):
        goal(term)


@ENGINES
@pytest.mark.parametrize("size", [1, 2, 3])
def test_a_variable_may_stand_in_an_operation_and_in_a_relation(engine, size):
    x = var()
    found = run(0, x, modelo("p | a = a.", size, {"a": x, "p": x}, engine=engine))
    assert sorted(found) == [0, 1][:size]
