import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from semigroupoids.cli import main


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line, status=0, given=None):
    result = CliRunner().invoke(main, line.split(), input=given)
    assert result.exit_code == status, result.output
    return result.stderr if status == 2 else result.stdout


def test_the_same_command_resumes_and_another_is_refused():
    whole = run("enumerate semigroupoids 4")
    assert whole.startswith(run("enumerate semigroupoids 4 --save four.db --limit 7"))
    assert "state:    unfinished" in run("catalogue info four.db", status=1)
    assert "is for all_semigroupoids(n=4" in run("enumerate semigroupoids 3 --save four.db", status=2)
    assert (
        run("enumerate semigroupoids 4 --save four.db --jobs 3") == run("convert four.db --to table") == whole
    )
    assert run("catalogue info four.db --check").splitlines() == [
        "question: all_semigroupoids(n=4, up_to='isomorphism')",
        "found:    424",
        "state:    finished",
    ]
    assert [path.name for path in Path().iterdir()] == ["four.db"]


def test_one_catalogue_holds_a_range_of_sizes_and_can_be_extended():
    assert run("models theory:group --size 2..4 --save groups.db --count") == "1\n1\n2\n"
    assert run("models theory:group --size 2..6 --save groups.db --count") == "1\n1\n2\n1\n2\n"
    report = json.loads(run("catalogue info groups.db --json"))
    assert report["finished"] and [search["found"] for search in report["searches"]] == [1, 1, 2, 1, 2]
    assert "only counts" in run("convert groups.db", status=2)


def test_the_parts_of_a_job_array_merge():
    for number in 1, 2, 3:
        run(f"enumerate semigroupoids 4 --part {number}/3 --save {number}.db")
    assert "unfinished" in run("catalogue merge 1.db 3.db --output all.db", status=1)
    assert "found:    424" in run("catalogue merge 2.db --output all.db")
    assert run("convert all.db --to table") == run("enumerate semigroupoids 4")


@pytest.mark.parametrize("part", ["0/3", "4/3", "3", "1/x"])
def test_a_bad_part_is_refused(part):
    assert "is not I/N" in run(f"enumerate semigroups 2 --part {part}", status=2)


def test_a_catalogue_is_queried():
    run("enumerate semigroups 4 --save four.db")
    assert run("catalogue select four.db --size 4 --idempotents 4 --commutative --count") == "5\n"
    assert run("catalogue select four.db --automorphisms 24 --json").count("\n") == 2
    number = int(run("catalogue find four.db cyclic_group:4"))
    entry = run("convert four.db --to table").split("\n\n")[number]
    assert run("catalogue find four.db -", given=entry) == f"{number}\n"
    assert run("catalogue find four.db cyclic_group:5", status=1) == "-\n"


def test_a_file_that_is_no_catalogue_is_refused():
    Path("table.txt").write_text("0 1\n1 0\n")
    assert "not a catalogue" in run("catalogue info table.txt", status=2)
    assert "not a catalogue" in run("enumerate semigroups 2 --save table.txt", status=2)
    assert "no such file" in run("catalogue merge missing.db --output all.db", status=2)
