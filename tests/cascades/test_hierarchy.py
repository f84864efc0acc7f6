import pickle
import random
from itertools import product
from math import factorial, prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cascades import Cascade, EmulationError, decompose, holonomy
from semigroupoids import Algebra, InputError, LimitError, Semigroupoid, families
from tests.cascades.automata import (
    SIX,
    THIRTEEN,
    all_coordinates,
    automata,
    check_emulation,
    check_maps_onto,
    closure,
    full,
    random_words,
    word_action,
)
from tests.samples import E_GENERATORS, E

WAYS = {
    "holonomy": holonomy,
    "auto": decompose,
    "congruence": lambda generators: decompose(generators, "congruence"),
    "prime": lambda generators: decompose(generators, prime=True),
    "prime holonomy": lambda generators: decompose(generators, "holonomy", prime=True),
}
ways = pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)


@ways
@settings(max_examples=25)
@given(generators=automata(4))
def test_every_way_emulates_from_end_to_end(way, generators):
    d = way(generators)
    assert d.verify()
    if prod(d.degrees) <= 600:
        check_emulation(d, generators, random_words(generators, count=2))
        check_maps_onto(d, generators)
        for x in range(d.degree):
            lifts = d.lift_state(x)
            assert list(lifts) == [c for c in all_coordinates(d.degrees) if c in lifts]
            assert (lifts[0], lifts[-1]) == (next(iter(lifts)), list(lifts)[-1])


@ways
@settings(max_examples=25)
@given(generators=automata(6))
def test_a_lifted_word_is_interpreted_as_its_action(way, generators):
    d = way(generators)
    for word in random_words(generators):
        images = word_action(generators, word)
        assert d.interpret(d.lift_word(word)) == d.interpret(d.lift(images)[0]) == images


@ways
@pytest.mark.parametrize("generators", [SIX, THIRTEEN, [[0]], [[3, 1, 3, 3]], [[1, 2, 0]], [[0, 1, 2]]])
def test_the_examples_verify(way, generators):
    assert way(generators).verify()


def nontrivial(cascades, level):
    return {images for c in cascades for above, images in c.dependencies().items() if len(above) == level}


@settings(max_examples=30)
@given(automata(5))
def test_each_holonomy_level_has_only_resets_and_members_of_its_groups(generators):
    h = holonomy(generators)
    for index, level in enumerate(h.levels):
        allowed, start = {(y,) * h.degrees[index] for y in range(h.degrees[index])}, 0
        for c in level:
            for g in closure(c.permutations):
                allowed.add(
                    (*range(start), *(start + y for y in g), *range(start + c.degree, h.degrees[index]))
                )
            start += c.degree
        assert nontrivial([lifts[0] for lifts in h.lifts], index) <= allowed


@pytest.mark.parametrize("generators", [full(3), full(4), SIX, full(5)[:2]])
def test_each_prime_level_is_a_simple_group_or_has_only_resets(generators):
    k = decompose(generators, prime=True)
    for index, level in enumerate(k.levels):
        maps = nontrivial([lifts[0] for lifts in k.lifts], index)
        if level[0].kind == "group":
            (component,) = level
            assert component.name in ("C2", "C3", "A5")
            assert closure(maps) == closure(component.permutations)
            assert len(closure(maps)) == component.order == component.group.order()
        else:
            assert all(len(set(images)) == 1 for images in maps)


def test_the_primes_of_the_full_monoid_are_the_factors_of_its_symmetric_groups():
    k = decompose(full(5), prime=True)
    names = [level[0].name for level in k.levels if level[0].kind == "group"]
    assert names == ["C2", "A5", "C2", "C3", "C2", "C2", "C2", "C3", "C2"]
    assert k.interpret(k.lift_word([0, 2, 1, 0, 2])) == word_action(full(5), [0, 2, 1, 0, 2])


def test_a_counter_falls_into_its_digits():
    k = decompose([[*range(1, 360), 0]])
    assert sorted(k.degrees) == [2, 2, 2, 3, 3, 5]
    assert k.verify()


def test_the_first_congruence_may_be_chosen():
    k = decompose([[*range(1, 6), 0]], "holonomy", identify=[[0, 3]])
    assert (k.degrees, k.levels[0][0].tiles) == ((3, 2), ((0, 3), (1, 4), (2, 5)))


def test_a_state_may_have_more_lifts_than_can_be_listed():
    h = holonomy(full(12))
    lifts, cascade = h.lift_state(3), h.lift_word([0, 2, 1])
    assert len(lifts) == factorial(11)
    assert h.interpret_state(cascade(lifts[12345678])) == word_action(full(12), [0, 2, 1])[3]
    assert repr(cascade).startswith("<Cascade on levels")
    assert repr(lifts).startswith("<39,916,800 items")


@pytest.mark.parametrize("way", [holonomy, WAYS["prime"]])
def test_tampering_deep_down_fails_verification(way):
    d = way(SIX)
    coordinates, honest = d.lift_state(3)[-1], d.lifts
    level = max(i for i, y in enumerate(coordinates) if y)
    tamper = Cascade(d.degrees, {coordinates[:level]: [0] * d.degrees[level]})
    d.lifts = (*honest[:4], (tamper * honest[4][0],), honest[5])
    with pytest.raises(EmulationError, match="generator 4") as caught:
        d.verify()
    assert caught.value.witness[:level] == coordinates[:level]


@ways
@settings(max_examples=6)
@given(generators=automata(3))
def test_a_stranger_is_refused_or_emulated_but_never_mistaken(way, generators):
    d, members = way(generators), closure(generators)
    for s in product(range(d.degree), repeat=d.degree):
        try:
            (cascade,) = d.lift(s)
            found = [{d.interpret_state(cascade(c)) for c in d.lift_state(x)} for x in range(d.degree)]
        except InputError as error:
            assert s not in members
            assert "not in the semigroup" in str(error)
        else:
            assert found == [{image} for image in s]


@ways
@settings(max_examples=10)
@given(seed=st.integers(0, 2**32))
def test_typed_arrows_compose_where_their_lifts_do(way, seed):
    rng = random.Random(seed)
    degrees = [rng.randint(1, 3) for _ in range(rng.randint(2, 3))]
    ends = [(rng.randrange(len(degrees)), rng.randrange(len(degrees))) for _ in range(3)]
    S = Semigroupoid.from_generators(
        [(dom, cod, [rng.randrange(degrees[cod]) for _ in range(degrees[dom])]) for dom, cod in ends], degrees
    )
    k = way(S)
    assert k.verify()
    for a, b in product(range(min(S.size, 5)), repeat=2):
        ab = S.compose(a, b)
        assert k.interpret(k.lift(S.arrows[a])[0] * k.lift(b)[0]) == (None if ab is None else S.arrows[ab])


def test_a_typed_state_is_an_object_and_a_state():
    k = decompose(E_GENERATORS)
    (cascade,) = k.lift((0, 1, [0, 1]))
    assert k.interpret_state(cascade(k.lift_state((0, 1))[0])) == (1, 1)
    assert k.interpret_state(cascade(k.lift_state((1, 1))[0])) is None
    with pytest.raises(InputError, match=r"pair \(object, state\)"):
        k.lift_state(1)


@pytest.mark.parametrize("S", [Semigroupoid(E), families.brauer(3), Algebra.from_table([[0, 0], [1, 1]])])
def test_an_abstract_structure_is_decomposed_through_a_faithful_representation(S):
    k = decompose(S, prime=True)
    lifts = [k.lift(a)[0] for a in range(S.size)]
    arrows = list(map(k.interpret, lifts))
    assert k.verify()
    assert len(set(arrows)) == S.size
    for a, b in product(range(min(S.size, 6)), repeat=2):
        assert k.interpret(lifts[a] * lifts[b]) == (
            None if S.compose(a, b) is None else arrows[S.compose(a, b)]
        )


def test_an_algebra_of_unary_operations_is_an_automaton():
    assert holonomy(Algebra(3, {"a": [1, 2, 0], "b": [0, 0, 2]})).generators == ((1, 2, 0), (0, 0, 2))


@ways
def test_decompositions_pickle_with_the_same_coordinates(way):
    d = way(Semigroupoid.from_transformations(full(3)))
    copy = pickle.loads(pickle.dumps(d))
    assert (copy.lifts, copy.lift(7), str(copy)) == (d.lifts, d.lift(7), str(d))


def test_a_huge_simple_group_is_refused():
    with pytest.raises(LimitError, match="order 1,814,400"):
        decompose(full(10)[:2], prime=True)


def test_primes_need_holonomy():
    with pytest.raises(InputError, match="needs holonomy"):
        decompose([[0]], "congruence", prime=True)


def test_large_groups_are_printed_without_a_stabiliser_chain_on_their_elements():
    assert "20,160 states, A8, for" in str(decompose(full(8)[:2], prime=True))
    cycle = [*range(1, 3001), 0]
    assert "C3001 and resets" in str(holonomy([cycle]))
    assert "a group and resets" in str(holonomy([cycle, range(3000, -1, -1)]))
    with pytest.raises(LimitError, match="3,001 tiles"):
        decompose([cycle], prime=True)


def test_a_sympy_group_is_decomposed_by_its_generators():
    group = holonomy(full(4)).levels[0][0].group
    k = decompose(group, prime=True)
    assert sorted(level[0].order for level in k.levels) == [1, 2, 2, 2, 3]
    assert k.interpret(k.lift(group.generators[0])[0]) == tuple(group.generators[0].array_form)


def test_a_short_generator_is_lifted_as_it_was_given():
    h = holonomy([[1, 2, 0], [1, 0]])
    assert h.interpret(h.lift([1, 0])[0]) == (1, 0, 2)
