import json

import pytest
from click.testing import CliRunner

from semigroupoids.cli import main

FILES = {
    "E": "0 1 2 3 4 -\n1 0 2 4 3 -\n- - - - - 2\n- - - - - 2\n- - - - - 2\n- - - - - 5\n",
    "meet": "0 0\n0 1\n",
    "join": "* no yes\nno no yes\nyes yes yes\n",
    "left": "0 0\n1 1\n",
    "right": "0 1\n0 1\n",
    "both": "0 0\n0 1\n\n0 0\n1 1\n",
    "unary": "interpretation(2, [], [function(g(_), [1, 0])]).\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def run(line, status=0, stdin=None):
        result = CliRunner().invoke(main, line.split(), input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return (result.stderr if status == 2 else result.stdout).splitlines()

    return run


@pytest.mark.parametrize("engine", ["auto", "relational", "fastpath"])
def test_counts_are_bare_numbers_one_for_each_structure(run, engine):
    flags = f"--count --engine {engine}"
    assert run(f"homomorphisms E {flags}") == ["6"]
    assert run(f"homomorphisms E --permissive {flags}") == ["9"]
    assert run(f"homomorphisms E full_transformation:3 --permissive --injective {flags}") == ["132"]
    assert run(f"homomorphisms cyclic_group:6 cyclic_group:3 --surjective {flags}") == ["2"]
    assert run(f"automorphisms both {flags}") == ["1", "2"]
    assert run(f"isomorphic left left {flags}") == ["2"]


def test_maps_are_shown_in_the_names_of_the_files(run):
    assert run("homomorphisms meet join --injective") == ["0->yes 1->no"]
    assert run("homomorphisms meet join --injective --json") == ['["yes", "no"]']
    assert run("isomorphic join meet") == ["isomorphic", "no->1 yes->0"]
    assert run("automorphisms both") == ["0->0 1->1", "", "0->0 1->1", "0->1 1->0"]


def test_a_limit_stops_the_listing_of_a_huge_group(run):
    null = "\n".join(["0 " * 30] * 30)
    assert len(set(run("automorphisms - --limit 5", stdin=null))) == 5


def test_generators_generate_the_group(run):
    generators = [json.loads(line) for line in run("automorphisms brauer:3 --generators --json")]
    group = {tuple(range(15))}
    for _ in range(6):
        group |= {tuple(g[x] for x in f) for f in group for g in generators}
    assert len(generators) < len(group) == 6
    assert run("automorphisms meet --generators") == ["0->0 1->1"]


def test_structures_that_are_not_isomorphic_give_status_one(run):
    for other in "right", "E", "unary":
        assert run(f"isomorphic left {other}", 1) == ["not isomorphic"]
    assert json.loads(*run("isomorphic left right --json", 1))["map"] is None
    assert run("isomorphic left right --count", 1) == ["0"]
    assert run("isomorphic left right --anti")[0] == "anti-isomorphic"
    assert run("isomorphic left meet --anti", 1) == ["not isomorphic"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("isomorphic both meet", "one structure is needed"),
        ("isomorphic - -", "standard input"),
        ("homomorphisms - -", "standard input"),
        ("homomorphisms meet unary", "operations do not match"),
        ("automorphisms absent", "absent"),
        ("automorphisms meet --generators --count", "does not go with"),
    ],
)
def test_a_mistake_gives_status_two_and_its_cause(run, line, message):
    assert message in run(line, 2)[-1]


@pytest.mark.parametrize("flag", ["--save kept.db", "--part 1/2"])
def test_the_generators_are_no_search(flag, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(main, f"automorphisms jones:3 --generators {flag}".split())
    assert result.exit_code == 2 and "neither --save nor --part" in result.stderr
