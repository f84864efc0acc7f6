import random

import pytest

from relational.model_search import model_solutions
from tests.random_axioms import LARGER, SMALL, random_case


def rows(solutions):
    return [tuple(row) for batch in solutions.batches() for row in batch.tolist()]


def check_against_brute_force(seed, kinds):
    """Returns how many labelled models there were."""
    rng = random.Random(seed)
    case = random_case(rng, kinds)
    expected, given, same = case.models(), {}, []
    if expected and case.places and rng.random() < 0.4:
        model, places = rng.choice(sorted(expected)), range(len(case.places))
        given = {place: int(model[place]) for place in rng.choices(places, k=rng.randint(0, 3))}
        same = [(a, b) for a in rng.choices(places, k=1) for b in rng.choices(places, k=1)]
        same = [(a, b) for a, b in same if case.places[a][0] == case.places[b][0]]
        expected = {
            cells
            for cells in expected
            if all(cells[place] == given[place] for place in given)
            and all(cells[a] == cells[b] for a, b in same)
        }
    what = seed, case.size, case.text, given, same
    labelled = model_solutions(case.text, case.size, "equality", given, same)
    assert sorted(rows(labelled)) == sorted(expected), what
    assert labelled.count() == len(expected), what
    for up_to in ("isomorphism", "anti-isomorphism"):
        classes = case.classes(expected, up_to == "anti-isomorphism")
        solutions = model_solutions(case.text, case.size, up_to, given, same)
        assert sorted(classes[row] for row in rows(solutions)) == sorted(set(classes.values())), (up_to, what)
        assert solutions.count() == len(set(classes.values())), (up_to, what)
    return len(expected)


def test_the_kernel_agrees_with_brute_force_on_random_axioms():
    counts = [check_against_brute_force(seed, SMALL) for seed in range(300)]
    assert sum(count > 1 for count in counts) > 80


@pytest.mark.extreme
def test_the_kernel_agrees_with_brute_force_on_larger_random_axioms():
    counts = [check_against_brute_force(seed, LARGER) for seed in range(300)]
    assert sum(count > 1 for count in counts) > 80
