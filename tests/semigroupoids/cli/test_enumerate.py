import json

import pytest
from click.testing import CliRunner

import semigroupoids as sg
from semigroupoids.cli import main


def run(line, *more, status=0):
    result = CliRunner().invoke(main, [*line.split(), *map(str, more)])
    assert result.exit_code == status, result.output
    return result.stderr if status else result.stdout


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("enumerate semigroupoids 4", 424),
        ("enumerate semigroupoids 4 --objects 3", 86),
        ("enumerate semigroupoids 4 --up-to equality", 7556),
        ("enumerate semigroupoids 3 --up-to anti-isomorphism --engine relational", 41),
        ("enumerate semigroupoids 9 --limit 5 --objects 1", 5),
        ("enumerate categories 5", 329),
        ("enumerate semigroups 5", 1915),
        ("enumerate semigroups 2 --commutative", 3),
        ("enumerate semigroups 2 --not-3-nilpotent", 4),
        ("enumerate categories 2 --connected", 2),
        ("enumerate monoids 5", 228),
        ("enumerate associative-tables 4", 960),
        ("arrow-types --objects 6", 17156),
        ("arrow-types --objects 1..3", 38),
        ("arrow-types --arrows 6 --objects 4", 42),
        ("arrow-types --arrows 2 --objects 5", 0),
    ],
)
def test_count_prints_one_bare_number(line, count):
    assert run(line, "--count") == f"{count}\n"


def test_by_objects_has_a_line_for_each_number():
    assert run("enumerate semigroupoids 3 --by-objects") == "1 24\n2 21\n3 12\n4 1\n"
    lines = run("enumerate categories 5 --by-objects --objects 2 --json").splitlines()
    assert list(map(json.loads, lines)) == [{"objects": 2, "count": 77}]


@pytest.mark.parametrize("format", ["table", "jsonl", "smallcats"])
def test_what_is_written_reads_back(format, tmp_path):
    run("enumerate categories 4 --to", format, "-o", tmp_path / "out")
    found = sg.read(tmp_path / "out", format=format)
    assert [A.tolist() for A in found] == [C.tolist() for C in sg.all_categories(4)]


@pytest.mark.parametrize("line", ["enumerate semigroupoids 4 --by-objects", "arrow-types --arrows 1..4"])
def test_a_saved_run_answers_again(line, tmp_path):
    assert run(line) == run(line, "--save", tmp_path / "a.db") == run(line, "--save", tmp_path / "a.db")


@pytest.mark.parametrize("engine", ["relational", "fastpath"])
def test_the_table_of_arrow_types_has_its_totals(engine):
    assert [line.split() for line in run("arrow-types --arrows 1-2 --engine", engine).splitlines()] == [
        ["arrows\\objects", "1", "2", "3", "4", "total"],
        ["1", "1", "1", ".", ".", "2"],
        ["2", ".", "3", "3", "1", "7"],
        ["total", "1", "4", "3", "1", "9"],
    ]


def test_an_empty_table_has_a_total_of_zero():
    assert run("arrow-types --arrows 9 --objects 2").split()[-2:] == ["total", "0"]


def test_arrow_types_are_listed_by_their_objects(tmp_path):
    assert run("arrow-types --arrows 1 --list") == "0->0\n0->1\n"
    assert run("arrow-types --arrows 1 --limit 1 --json") == "[[0, 0]]\n"
    assert json.loads(run("arrow-types --arrows 6 --objects 4 --json")) == {
        "objects": 4,
        "arrows": 6,
        "count": 42,
    }
    run("arrow-types --arrows 3 -o", tmp_path / "types.json")
    assert set(map(sg.ArrowType, sg.read(tmp_path / "types.json"))) == set(sg.all_arrow_types(arrows=3))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("enumerate groups 3", "'groups' is not one of"),
        ("enumerate semigroupoids 0", "not in the range"),
        ("enumerate semigroupoids 11 --count", "past the limit"),
        ("enumerate semigroups 3 --by-objects", "not semigroups"),
        ("enumerate categories 3 --by-objects --limit 2", "takes no --limit"),
        ("arrow-types", "give --objects, --arrows or both"),
        ("arrow-types --objects 5..2", "range such as"),
        ("arrow-types --arrows 40", "past the limit of 64"),
    ],
)
def test_bad_input_gets_status_2_and_its_cause(line, message):
    assert message in run(line, status=2)
