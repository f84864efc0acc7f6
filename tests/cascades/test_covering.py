import pickle

import numpy as np
import pytest
from hypothesis import given, settings

from cascades import Cascade, EmulationError, NotAMorphismError, RelationalMorphism, cover, holonomy
from cascades.covering import METHODS
from semigroupoids import InputError, Semigroupoid
from tests.cascades.automata import (
    THIRTEEN,
    automata,
    check_emulation,
    check_maps_onto,
    closure,
    full,
    random_words,
    then,
)
from tests.samples import E_GENERATORS


def test_the_thirteen_state_example():
    d = cover(THIRTEEN, method="congruence", identify=[[0, 1], [2, 3]])
    assert d.morphism.fibres == ((0, 1, 5, 6, 9), (2, 3, 4, 7), (8,), (10, 11, 12))
    assert d.top.size == 5
    assert d.kernel_generators() == (
        *[(0, 0, (0, 2, 4, 3, 0)), (1, 3, (0, 1, 0, 2)), (2, 0, (3,)), (3, 0, (1, 0, 0))],
        *[(0, 0, (1, 4, 3, 1, 2)), (1, 1, (0, 0, 3, 1)), (2, 1, (2,)), (3, 1, (2, 0, 1))],
    )
    assert d.lift(THIRTEEN[0])[0].dependency([2]) == (3, 1, 2, 3, 4)
    kernel = d.kernel()
    assert (kernel.size, kernel.typing.count((0, 0)), d.local(0).size) == (428, 194, 194)
    assert d.verify()
    with pytest.raises(InputError, match="top state 2 is empty"):
        d.local(2)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=30)
@given(generators=automata(4))
def test_every_method_emulates(method, generators):
    try:
        d = cover(generators, method)
    except NotAMorphismError:
        assert method == "local"
        for e in (e for e in closure(generators) if then(e, e) == e):
            assert any(then(then(e, s), e) != then(s, e) for s in generators)
        return
    assert d.verify()
    assert d.morphism.verify()
    check_emulation(d, generators, random_words(generators))
    check_maps_onto(d, generators)
    assert pickle.loads(pickle.dumps(d)).lifts == d.lifts


@given(automata(5))
def test_the_kernel_and_the_local_semigroups_are_the_restrictions_to_the_blocks(generators):
    d = cover(generators)
    blocks, expected = d.morphism.fibres, set()
    for s in closure(generators):
        for y, block in enumerate(blocks):
            (target,) = d.morphism.theta[s[block[0]]]
            expected.add((y, target, tuple(blocks[target].index(s[x]) for x in block)))
    assert set(d.kernel().arrows) == expected
    for y in {dom for dom, cod, _ in expected if dom == cod}:
        assert {a[2] for a in d.local(y).arrows} == {a[2] for a in expected if a[0] == a[1] == y}


def test_the_top_of_the_holonomy_is_the_top_of_the_cover():
    d, h = cover(THIRTEEN, "holonomy"), holonomy(THIRTEEN)
    assert [lifts[0].dependency() for lifts in d.lifts] == [lifts[0].dependency() for lifts in h.lifts]


def test_resets_lift_a_collapsing_map_once_for_each_state_that_it_misses():
    d = cover(full(4), "resets")
    assert d.degrees == (4, 3)
    assert d.lift_state(1) == ((0, 0), (2, 1), (3, 1))
    assert [c.dependency() for c in d.lift([0, 0, 3, 3])] == [(1, 1, 1, 1), (2, 2, 2, 2)]


def test_a_local_monoid_that_is_no_image_is_refused_with_a_witness():
    with pytest.raises(NotAMorphismError, match="ese is not a morphism") as caught:
        cover(full(3), "local", idempotent=[0, 0, 2])
    x, index, _ = caught.value.witness
    e, s = [0, 0, 2], full(3)[index]
    assert e[s[x]] != e[s[e[x]]]


def test_a_commutative_semigroup_maps_onto_each_local_monoid():
    d = cover([[1, 2, 3, 2]], idempotent=[2, 3, 2, 3])
    assert (d.degrees, d.top.size, d.verify()) == ((2, 2), 2, True)


def test_users_may_give_overlapping_relations():
    generators = full(3)
    phi = [generators[0], [generators[1]], [[1, 1, 1]]]
    d = cover(generators, theta={0: {1, 2}, 1: [0, 2], 2: (0, 1)}, phi=phi)
    check_emulation(d, generators, random_words(generators))
    assert cover(generators, theta=lambda x: {0, 1, 2} - {x}).lifts == d.lifts
    assert (d.morphism.is_function, d.morphism.is_injective) == (False, False)
    with pytest.raises(InputError, match="not in the semigroup"):
        cover(generators[:1], theta=d.morphism.theta, phi=phi[:1]).lift([0, 0, 0])


def test_an_invalid_morphism_is_refused_with_a_witness():
    with pytest.raises(NotAMorphismError, match=r"not in theta\(1\)") as caught:
        RelationalMorphism([[1, 2, 3, 0]], [0, 1, 0, 1], {(1, 2, 3, 0): [0, 1]})
    assert caught.value.witness == (0, 0, 0)
    with pytest.raises(NotAMorphismError, match="no top state holds"):
        cover([[1, 2, 3, 0]], theta=[0, 0, 1, 1])


@pytest.mark.parametrize("labels", [lambda y, x: 3 - x, [{0: 3, 2: 1}, {1: 2, 3: 0}], {0: [3, 1], 1: [2, 0]}])
def test_users_may_give_labels_with_gaps(labels):
    d = cover([[1, 2, 3, 0]], identify=[[0, 2]], labels=labels)
    assert [d.lift_state(x) for x in range(4)] == [((0, 3),), ((1, 2),), ((0, 1),), ((1, 0),)]
    assert d.lifts[0][0].dependency([0]) == (0, 0, 2, 2)
    assert (d.verify(), d.kernel().size, d.local(1).size) == (True, 8, 2)


def test_every_tampering_that_matters_fails_verification():
    d = cover(THIRTEEN, identify=[[0, 1], [2, 3]])
    first, second = d.lifts
    for y, fibre in enumerate(d.morphism.fibres):
        for z in range(5):
            images = list(first[0].dependency([y]))
            images[z] = (images[z] + 1) % 5
            d.lifts = ((Cascade(d.degrees, first[0].dependencies() | {(y,): images}),), second)
            if z < len(fibre):
                with pytest.raises(EmulationError) as caught:
                    d.verify()
                assert caught.value.witness == (y, z)
            else:
                assert d.verify()
    d.lifts = (first, ())
    with pytest.raises(EmulationError, match="generator 1 has no lift"):
        d.verify()


def test_a_cascade_that_emulates_nothing_is_not_interpreted():
    d = cover(full(3), "resets")
    with pytest.raises(EmulationError, match="at other coordinates"):
        d.interpret(Cascade(d.degrees, {(0,): [1, 0]}))
    assert d.interpret(eval(repr(d.lifts[2][0]))) == (0, 0, 2)


def test_a_semigroupoid_is_covered_by_its_objects():
    d = cover(Semigroupoid.from_generators(E_GENERATORS))
    assert d.verify()
    assert d.lift_state((1, 1)) == ((1, 1),)


@pytest.mark.parametrize("method", ["congruence", "resets", "constant", "local"])
def test_many_states_are_covered_without_listing_anything(method):
    rng, side = np.random.default_rng(1), 100
    hide = rng.permutation(side * side)
    tops = [rng.permutation(side) for _ in range(2)]
    flat = [np.concatenate([top * side + rng.permutation(side) for top in t]) for t in tops]
    generators = [hide[images[np.argsort(hide)]] for images in flat]
    d = cover(generators, method)
    if method == "congruence":
        assert d.degrees == (side, side)
    assert d.interpret_state(d.lift_word([0, 1])(d.lift_state(5)[0])) == generators[1][generators[0][5]]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: cover([[1, 2]]), "sends state 1 to 2"),
        (lambda: cover([]), "no generators"),
        (lambda: cover(7), "must be a list"),
        (lambda: cover([[0]], "best"), "unknown method"),
        (lambda: cover([[1, 0]], identify=[[0, 2]]), "set 0 to identify must be in 0..1"),
        (lambda: cover([[1, 0]], identify=[0, 1]), r"such as \[\[0, 1\]\]"),
        (lambda: cover([[1, 0]], "resets", [[0, 1]]), "identify belongs to"),
        (lambda: cover([[1, 0]], "local", idempotent=[1, 0]), "not an idempotent"),
        (lambda: cover([[1, 0]], phi=[[0]]), "phi needs theta"),
        (lambda: cover([[1, 0]], theta=[0, 2]), "no state has the top state 1"),
        (lambda: cover([[1, 0]], theta=[[], 0]), r"theta\(0\) is empty"),
        (lambda: cover([[1, 0]], theta={0: 0}), "no value for state 1"),
        (lambda: cover([[1, 0]], theta=[0, 1], phi=[[]]), "non-empty"),
        (lambda: cover([[1, 0]], "constant", labels=[[1, 1]]), "both have the label 1"),
        (lambda: cover([[1, 0]], "constant", labels=[[1]]), "list for its 2 states"),
        (lambda: cover([[1, 2, 3, 0]]).lift([0, 0, 1, 1]), "parts the congruent states 0 and 2"),
        (lambda: cover([[1, 0]]).lift([0, 0, 0]), "3 images for 2 states"),
        (lambda: cover([[1, 0]]).lift_state(2), "0..1"),
        (lambda: cover([[1, 0]]).lift_word([1]), "letter"),
        (lambda: cover([[0, 0, 2]], identify=[[0, 1]]).interpret_state((1, 1)), "stand for no state"),
        (lambda: cover([[1, 0]]).interpret(Cascade([5])), "levels of"),
    ],
)
def test_bad_input_is_refused(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()
