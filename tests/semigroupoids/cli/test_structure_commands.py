import json

import pytest
from click.testing import CliRunner

from semigroupoids.cli import main

FILES = {
    "E": "0 1 2 3 4 -\n1 0 2 4 3 -\n- - - - - 2\n- - - - - 2\n- - - - - 2\n- - - - - 5\n",
    "chain": "* lo mid hi\nlo lo lo lo\nmid lo mid mid\nhi lo mid hi\n",
    "z4": "1 2 3 4\n2 3 4 1\n3 4 1 2\n4 1 2 3\n",
    "both": "0 1\n1 0\n\n0 0 0\n0 0 0\n0 0 0\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def run(line, status=0):
        result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return (result.stderr if status == 2 else result.stdout).splitlines()

    return run


@pytest.mark.parametrize(
    ("line", "counts"),
    [
        ("congruences E", "5"),
        ("congruences E --permissive --engine relational", "25"),
        ("congruences jones:7", "7"),
        ("congruences jones:7 --principal", "6"),
        ("congruences jones:7 --minimal", "2"),
        ("congruences jones:7 --limit 3", "3"),
        ("congruences both", "2 5"),
        ("congruences both --monolith", "1 0"),
        ("congruences symmetric_group:4 --side right --up-to automorphism", "11"),
        ("subuniverses E", "32"),
        ("subuniverses full_transformation:3 --jobs 2", "1298"),
        ("subuniverses full_transformation:3 --up-to automorphism", "282"),
        ("subuniverses symmetric_group:4 --maximal", "8"),
        ("divisors both", "2 3"),
        ("divisors symmetric_group:4 --limit 4", "4"),
    ],
)
def test_a_count_is_one_bare_number_for_each_structure(run, line, counts):
    assert run(f"{line} --count") == counts.split()


def test_elements_are_shown_as_the_file_had_them(run):
    assert sorted(run("congruences chain --minimal")) == ["{lo, mid} {hi}", "{lo} {mid, hi}"]
    assert run("congruences z4 --monolith") == ["{1, 3} {2, 4}"]
    assert sorted(run("subuniverses z4")) == ["{1, 2, 3, 4}", "{1, 3}", "{1}"]


def test_json_is_one_value_a_line(run):
    assert list(map(json.loads, run("congruences both --monolith --json"))) == [[[0, 1]], None]
    assert [["lo", "mid"], ["hi"]] in map(json.loads, run("congruences chain --json"))
    assert list(map(json.loads, run("subuniverses z4 --maximal --json"))) == [[1, 3]]


def test_a_missing_monolith_is_said(run):
    assert run("congruences chain --monolith") == ["none"]


def test_divisors_are_written_so_that_they_can_be_read(run):
    run("divisors z4 --output found.jsonl")
    assert sorted(run("subuniverses found.jsonl --count")) == ["1", "2", "3"]


def test_a_division_is_shown_or_denied(run):
    assert run("divisors z4 --test cyclic_group:2") == ["1->0 2->1 3->0 4->1"]
    assert json.loads(*run("divisors z4 --test cyclic_group:2 --json")) == {
        "subuniverse": [1, 2, 3, 4],
        "images": [0, 1, 0, 1],
    }
    assert run("divisors z4 --test cyclic_group:3", status=1) == ["does not divide"]


@pytest.mark.parametrize("command", ["congruences", "congruences --minimal", "subuniverses", "divisors"])
def test_a_saved_search_gives_the_same_answers_again(run, command):
    assert run(f"{command} E") == run(f"{command} E --save kept.db") == run(f"{command} E --save kept.db")


@pytest.mark.parametrize(
    "line",
    [
        "congruences E --principal --minimal",
        "congruences E --monolith --save x",
        "divisors E --test E --count",
    ],
)
def test_flags_that_exclude_each_other_are_refused(run, line):
    assert "Error" in run(line, status=2)[-1]


def test_a_divisor_and_its_structure_cannot_share_standard_input(run):
    assert "only one of the two" in run("divisors - --test -", status=2)[0]
