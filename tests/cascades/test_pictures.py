import sys

import pytest

import cascades
from cascades import components, pictures
from semigroupoids import InputError
from tests.samples import E_GENERATORS
from tests.semigroupoids.drawing.reading import Page, seen

# SgpDec finds 19 image sets in 8 classes, and five levels.
AUTOMATON = [
    [int(x) - 1 for x in images] for images in ["123111", "444546", "444564", "444455", "444123", "231444"]
]


def test_a_skeleton_has_each_class_at_its_depth_with_its_tiles_and_group():
    shape = cascades.Skeleton(AUTOMATON)
    found = seen(pictures.skeleton(shape))
    lasts = sorted(found.nodes[str(number)][-1] for number in range(7))
    assert lasts == ["2 tiles"] * 2 + ["2 tiles, C2"] * 2 + ["3 tiles, C3", "3 tiles, S3", "4 tiles, C3"]
    assert sorted((int(upper), int(lower)) for upper, lower, _, _ in found.edges) == list(shape.covers)
    for number, depth in enumerate(shape.depths):
        height = found.heights[str(number)][0]
        assert min(range(1, 7), key=lambda d: abs(found.heights[f"at{d}"][0] - height)) == depth


def test_the_levels_are_drawn_from_the_top_with_their_machines():
    found = seen(pictures.levels(cascades.holonomy(AUTOMATON)))
    assert found.nodes["0"] == ["level 0", "2 states, resets", "for {0, 1, 2, 3, 4, 5}"]
    assert {"3 states, S3 and resets", "4 states, C3 and resets"} <= set(found.nodes["1"])
    assert [found.heights[str(level)] for level in range(5)] == sorted(found.heights.values(), reverse=True)


def test_past_the_limit_there_is_a_summary():
    h = cascades.holonomy(AUTOMATON)
    assert seen(pictures.skeleton(h, 7)).nodes["0"][3::2] == ["1", "2", "2", "1", "1", "1"]
    assert seen(pictures.levels(h, 2)).nodes["2"] == ["and 3 more levels"]


@pytest.mark.parametrize("picture", [pictures.skeleton, pictures.levels])
def test_states_have_their_names_or_their_types(picture):
    named = picture(cascades.holonomy([[1, 0]]), names=['<"', "\\N"])
    assert '{<", \\N}' in " ".join(seen(named).texts)
    assert "0:0, 0:1" in " ".join(seen(picture(cascades.holonomy(E_GENERATORS))).texts)
    with pytest.raises(InputError, match="expected a"):
        picture(AUTOMATON)


def test_both_show_themselves_in_a_notebook_even_without_graphviz(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    h = cascades.holonomy(AUTOMATON)
    assert [row[0] for row in Page(h._repr_html_()).rows] == [f"level {level}" for level in range(5)]
    assert "19 image sets in 8 classes" in Page(h.skeleton._repr_html_()).text


def test_a_picture_does_not_wait_for_the_order_of_a_large_group(monkeypatch):
    for slow in "group_order", "group_name":
        monkeypatch.setattr(components, slow, lambda group: pytest.fail("SymPy was asked"))
    size = components.SMALL_DEGREE + 1
    h = cascades.holonomy([[*range(1, size), 0], [-x % size for x in range(size)]])
    assert f"{size} states, a group and resets" in Page(h._repr_html_()).text
    assert f"{size} tiles, a group" in seen(pictures.skeleton(h)).texts
