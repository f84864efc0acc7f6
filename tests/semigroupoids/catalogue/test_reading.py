import shutil
from contextlib import closing
from itertools import islice

import pytest

import semigroupoids as sg
from fastpath.errors import InputError
from semigroupoids.catalogue import index, saving
from semigroupoids.catalogue.saving import Series
from semigroupoids.catalogue.store import UnwritableError
from tests import brute
from tests.samples import shuffled
from tests.semigroupoids.catalogue.test_saving import sql


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """The semigroups of orders 2 to 4, in many pieces."""
    path = tmp_path_factory.mktemp("catalogue") / "semigroups.db"
    with pytest.MonkeyPatch.context() as patch, closing(Series(path)) as series:
        patch.setattr(saving, "PIECE_BYTES", 100)
        entries = [entry for order in (2, 3, 4) for entry in sg.all_semigroups(order, save=series)]
        series.finish()
    return path, entries


@pytest.fixture
def catalogue(original, tmp_path):
    return sg.Catalogue(shutil.copy(original[0], tmp_path))


@pytest.fixture
def entries(original):
    return original[1]


def test_a_catalogue_is_a_sequence_of_its_structures(catalogue, entries):
    assert list(catalogue) == list(sg.read(catalogue.path)) == entries
    assert catalogue.sizes() == {2: 5, 3: 24, 4: 188}
    assert catalogue[100] == entries[100] and isinstance(catalogue[100], sg.Semigroupoid)
    assert repr(catalogue).endswith("and 2 more: 217 found, finished>")


def test_entries_are_selected_by_size_and_invariants(catalogue, entries):
    def number(**conditions):
        return len(list(catalogue.select(**conditions)))

    assert list(catalogue.select(size=3)) == entries[5:29]
    assert (number(size=4, commutative=True), number(size=4, commutative=False)) == (58, 130)
    assert (number(size=4, idempotents=4), number(size=4, idempotents=4, commutative=True)) == (46, 5)
    rigid = [entry for entry in entries[5:29] if len(brute.isomorphisms(entry, entry)) == 1]
    assert list(catalogue.select(3, automorphisms=1)) == rigid
    assert entries[77] in (alike := list(catalogue.select(invariants=sg.invariants(shuffled(entries[77])))))
    assert len(alike) < 5
    assert number(where=lambda entry: entry in entries[:3]) == 3
    for bad in {"size": 0}, {"invariants": 3}, {"commutative": "yes"}, {"where": 1}, {"idempotents": -1}:
        with pytest.raises(InputError):
            number(**bad)


@pytest.mark.parametrize("writable", [True, False])
def test_the_entry_that_is_isomorphic_to_a_structure_is_found(catalogue, entries, writable, monkeypatch):
    def refuse(*_):
        raise UnwritableError

    if not writable:
        monkeypatch.setattr(index, "update", refuse)
    assert [catalogue.find(shuffled(entry, 1)) for entry in entries[::5]] == list(range(0, 217, 5))
    assert sql(catalogue.path, "SELECT count(*) FROM forms") == [(217 * writable,)]
    assert catalogue.find(sg.Algebra(3, {"+": entries[9].table})) == 9
    for stranger in [[1, 0], [0, 0]], [[0]], sg.Algebra(2, {"f": [0, 0]}):
        assert catalogue.find(stranger) is None


def test_an_opposite_is_found_on_request(tmp_path):
    list(sg.all_semigroups(3, "anti-isomorphism", save=tmp_path / "file"))
    catalogue, every = sg.Catalogue(tmp_path / "file"), list(sg.all_semigroups(3))
    assert sum(catalogue.find(semigroup) is not None for semigroup in every) == 18
    assert {catalogue.find(semigroup, "anti-isomorphism") for semigroup in every} == set(range(18))


def test_the_index_grows_with_an_unfinished_catalogue(tmp_path):
    path, every = tmp_path / "file", list(sg.models("x'' = x. x <= x' | c = x.", 3))
    list(islice(sg.models("x'' = x. x <= x' | c = x.", 3, save=path), 2))
    with pytest.warns(sg.UnfinishedWarning):
        assert sg.Catalogue(path).find(every[-1]) is None
    sg.models("x'' = x. x <= x' | c = x.", 3, save=path).count()
    assert sg.Catalogue(path).find(shuffled(every[-1])) == len(every) - 1


def test_catalogues_are_merged_by_their_paths(original, tmp_path):
    with pytest.raises(InputError, match="by their paths"):
        sg.Catalogue.merge(tmp_path / "whole.db", [sg.Catalogue(original[0])])
