import shutil

import pytest

import semigroupoids as sg
from fastpath.errors import InputError
from semigroupoids.catalogue import records, saving
from semigroupoids.catalogue.store import FORM_VERSION, FORMAT_VERSION
from tests.samples import shuffled
from tests.semigroupoids.catalogue.fixtures import FOLDER
from tests.semigroupoids.catalogue.test_saving import sql
from tests.trees import SMALL, tree_search, walked


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def fixture(request, tmp_path):
    return lambda name: shutil.copy(FOLDER / f"{name}-{request.param}.sqlite", tmp_path / name)


def finds_every_entry(path):
    catalogue = sg.Catalogue(path)
    return [catalogue.find(shuffled(entry)) for entry in catalogue] == list(range(29))


def test_an_old_catalogue_is_read(fixture):
    path = fixture("finished")
    sg.Catalogue(path).check()
    assert sg.Catalogue(path).sizes() == {2: 5, 3: 24}
    assert sg.isofilter([*sg.read(path), *sg.all_semigroups(2), *sg.all_semigroups(3)]).count() == 29
    assert list(sg.all_semigroups(2, save=path)) == list(sg.Catalogue(path).select(size=2))


def test_the_index_of_an_old_catalogue_serves(fixture):
    """If this fails, canonical forms have changed and the canoniser's VERSION must be raised."""
    assert finds_every_entry(fixture("finished"))


def test_an_index_of_older_canonical_forms_is_made_again(fixture):
    path = fixture("finished")
    sql(path, "UPDATE forms SET hash = hash / 2")
    sql(path, f"UPDATE settings SET value = '{FORM_VERSION - 1}' WHERE name = 'canonical_form'")
    assert finds_every_entry(path)


def test_an_old_unfinished_search_resumes_rightly_or_is_only_read(fixture):
    path = fixture("unfinished")
    with pytest.warns(sg.UnfinishedWarning):
        assert sg.isofilter(path).count() == sg.Catalogue(path).found >= 50
    try:
        resumed = list(sg.all_semigroupoids(4, save=path))
    except InputError as error:
        assert "splits it differently" in str(error)
    else:
        assert len(resumed) == sg.isofilter(resumed).count() == 424


def test_an_old_part_merges_with_a_new_one(fixture, tmp_path):
    """If this fails, the splitting has changed and SPLITTING_VERSION must be raised."""
    tree_search(SMALL, save=tmp_path / "new", part=(2, 2)).count()
    assert sg.Catalogue.merge(tmp_path / "all", [fixture("part"), tmp_path / "new"]).count() == len(
        walked(SMALL)
    )


def test_a_catalogue_of_an_older_splitting_is_read_but_not_resumed(fixture, monkeypatch):
    for module in records, saving:
        monkeypatch.setattr(module, "SPLITTING_VERSION", 1000)
    assert sg.all_semigroups(2, save=fixture("finished")).count() == 5
    with pytest.raises(InputError, match="splits it differently"):
        sg.all_semigroupoids(4, save=fixture("unfinished")).count()


@pytest.mark.parametrize("what", ["format", "canonical form", "splitting"])
def test_a_catalogue_of_a_newer_version_is_refused(fixture, what, monkeypatch):
    path = fixture("finished")
    if what == "format":
        sql(path, f"PRAGMA user_version = {FORMAT_VERSION + 1}")
    elif what == "canonical form":
        sql(path, f"UPDATE settings SET value = '{FORM_VERSION + 1}' WHERE name = 'canonical_form'")
    else:
        monkeypatch.setattr(records, "SPLITTING_VERSION", 0)
    for attempt in lambda: sg.Catalogue(path), sg.all_semigroups(2, save=path).count:
        with pytest.raises(InputError, match=f"a newer semigroupoids .* of the {what}"):
            attempt()
