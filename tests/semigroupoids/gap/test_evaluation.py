import pytest

import semigroupoids as sg
from semigroupoids import gap
from semigroupoids.gap import evaluation, process

EXPRESSIONS = [
    "SmallGroup(64, 10)",
    "SmallSemigroup(5, 100)",
    "JonesMonoid(4)",
    "SymmetricInverseMonoid(2)",
    "SL(2, 3)",
    "TrivialGroup()",
    "MagmaByMultiplicationTable([[2, 1], [1, 1]])",
    "Semigroup(Transformation([1, 2, 1]), Transformation([4, 2, 1, 4]))",
    "Monoid(Transformation([1, 1]))",
    "AlternatingGroup(4)",
    "Group(())",
]
OTHERS = [
    "[[1, 2], [2, 1]]",
    "FullTransformationMonoid(6)",
    "Integers",
    "5",
    "SymmetricGroup(20)",
    "[[3]]",
]


@pytest.fixture(scope="module")
def answers():
    """GAP's record for each expression and its own table for some, from one run."""
    limits = f"{evaluation.MAX_SIZE}, {evaluation.MAX_TABLED}"
    program = process.source("evaluation.g")
    program += "".join(f"EmitValue({expression}, {limits});\n" for expression in EXPRESSIONS + OTHERS)
    program += "".join(f"Emit(MultiplicationTable(Elements({value})) - 1);\n" for value in EXPRESSIONS)
    records = iter(process.run(program, evaluation.USUAL_PACKAGES))
    return {key: next(records) for key in EXPRESSIONS + OTHERS}, {key: next(records) for key in EXPRESSIONS}


@pytest.mark.gap
@pytest.mark.parametrize("expression", EXPRESSIONS)
def test_a_value_has_the_table_that_gap_gives_it(answers, expression):
    records, tables = answers
    found = evaluation.structure_of(*records[expression])
    assert isinstance(found, sg.Semigroupoid) == ("Magma" not in expression)
    if EXPRESSIONS.index(expression) < 7:
        assert found.tolist() == tables[expression]
    else:
        assert found.arrows is not None
        assert sg.isomorphism(found, tables[expression]) is not None


@pytest.mark.gap
def test_a_table_and_a_monoid_too_large_for_one_are_values(answers):
    assert evaluation.structure_of(*answers[0][OTHERS[0]]) == sg.Semigroupoid([[0, 1], [1, 0]])
    assert evaluation.structure_of(*answers[0][OTHERS[1]]).size == 6**6


@pytest.mark.gap
@pytest.mark.parametrize(
    ("expression", "message"),
    list(
        zip(
            OTHERS[2:], ["infinite", "value is 5", "2,432,902,008,176,640,000 elements", "table"], strict=True
        )
    ),
)
def test_any_other_value_is_refused(answers, expression, message):
    with pytest.raises(sg.InputError, match=message):
        evaluation.structure_of(*answers[0][expression])


@pytest.mark.gap
def test_an_expression_may_end_as_a_statement_does():
    assert sg.idempotents(gap.evaluate("SmallGroup(64, 10);;\n")) == (0,)


@pytest.mark.gap
def test_the_complaint_of_gap_is_passed_on():
    with pytest.raises(gap.GapError, match="Syntax error"):
        gap.evaluate("Group((1,2)")


@pytest.mark.parametrize(
    "arguments", [{"expression": " ;"}, {"expression": 5}, {"expression": "1", "packages": "io"}]
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(sg.InputError):
        gap.evaluate(**arguments)
