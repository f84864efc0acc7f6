from pathlib import Path

import pytest

import semigroupoids as sg
from tests.semigroupoids.cli.test_catalogue import empty_folder, run  # noqa: F401


def test_labelled_semigroups_of_two_files_are_filtered():
    run("enumerate semigroups 2 --up-to equality --output two.txt")
    run("enumerate semigroups 3 --up-to equality --output three.out.gz")
    assert run("isofilter two.txt three.out.gz two.txt --count") == "29\n"
    assert run("isofilter three.out.gz --up-to anti-isomorphism --count --memory 0") == "18\n"
    assert run("isofilter three.out.gz --count --limit 5") == "5\n"
    assert sum(map(int, run("isofilter three.out.gz --class-sizes").split())) == 113
    run("isofilter two.txt three.out.gz --output kept.g --save kept.db")
    assert [S.tolist() for S in sg.read("kept.g")] == [S.tolist() for S in sg.read("kept.db")]
    assert sg.Catalogue("kept.db").sizes() == {2: 5, 3: 24}


def test_the_choices_of_mace4_are_followed():
    models = run("models theory:semigroup --add c=c. --size 2 --to mace4")
    assert run("isofilter - --count", given=models) == "8\n"
    assert run("isofilter - --count --ignore-constants", given=models) == "5\n"
    assert run("isofilter - --count --compare c", given=models) == "1\n"
    kept = run("isofilter - --keep * --to mace4", given=models)
    assert kept.count("interpretation") == kept.count("function") == 8
    assert "no symbol '+'" in run("isofilter - --check +", status=2, given=models)


def test_names_are_kept():
    tables = "* e a\ne e a\na a e\n\n* p q\np q p\nq p q\n"
    assert run("isofilter -", given=tables) == run("convert - --to table", given=tables.split("\n\n")[0])


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_truncated_file_is_reported_and_gives_no_count(jobs):
    Path("cut.out").write_text(run("enumerate semigroups 3 --to mace4")[:-12])
    assert "cut.out" in run(f"isofilter cut.out --count --jobs {jobs}", status=2)
    run(f"isofilter cut.out --output kept.out --jobs {jobs}", status=2)
    assert not Path("kept.out").exists()


def test_a_table_and_a_structure_of_another_signature_are_both_printed():
    Path("table.txt").write_text("0 0\n0 1\n")
    run("models theory:lattice --size 2 --output lattice.out")
    kept = run("isofilter table.txt lattice.out table.txt")
    assert kept == "0 0\n0 1\n\n" + Path("lattice.out").read_text()
    assert run("isofilter - --count", given=kept) == "2\n"


def test_class_sizes_are_not_written_to_a_file():
    assert "neither --to nor --output" in run("isofilter jones:2 --class-sizes -o sizes.txt", status=2)
