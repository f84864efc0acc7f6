"""Automata for the tests, and the definitions by brute force."""

import random
from itertools import product

from hypothesis import strategies as st


def from_one(*generators):
    return [[x - 1 for x in images] for images in generators]


THIRTEEN = from_one([1, 6, 11, 12, 11, 10, 7, 13, 7, 1, 2, 1, 1], [2, 10, 3, 3, 8, 7, 2, 4, 5, 6, 5, 3, 4])
SIX = from_one(
    [1, 2, 3, 1, 1, 1],
    [4, 4, 4, 5, 4, 6],
    [4, 4, 4, 5, 6, 4],
    [4, 4, 4, 4, 5, 5],
    [4, 4, 4, 1, 2, 3],
    [2, 3, 1, 4, 4, 4],
)


def full(n):
    return [[*range(1, n), 0], [1, 0, *range(2, n)], [0, 0, *range(2, n)]]


def random_generators(rng, most=5):
    """Permutations, near permutations, any maps, and maps with a congruence hidden in them."""
    n = rng.randint(1, most)
    width = rng.choice([w for w in range(1, n + 1) if n % w == 0]) if rng.random() < 0.5 else n
    hide = rng.sample(range(n), n)

    def some(size):
        images = rng.sample(range(size), size)
        for _ in range(rng.choice([0, 0, 1, 1, size])):
            images[rng.randrange(size)] = rng.randrange(size)
        return images

    def generator():
        flat = [top * width + z for top in some(n // width) for z in some(width)]
        return [hide[flat[hide.index(x)]] for x in range(n)]

    return [generator() for _ in range(rng.randint(1, 3))]


def automata(most=5):
    return st.integers(0, 2**32).map(lambda seed: random_generators(random.Random(seed), most))


def then(s, t):
    return tuple(t[x] for x in s)


def word_action(generators, word):
    images = tuple(range(len(generators[0])))
    for letter in word:
        images = then(images, generators[letter])
    return images


def closure(generators):
    found = list(dict.fromkeys(map(tuple, generators)))
    seen = set(found)
    for s in found:
        fresh = {then(s, t) for t in generators} - seen
        seen |= fresh
        found += fresh
    return seen


def all_coordinates(degrees):
    return list(product(*map(range, degrees)))


def check_emulation(d, generators, words=()):
    """The definition, through the public methods alone."""
    n = len(generators[0])
    lifts = [list(d.lift_state(x)) for x in range(n)]
    assert all(lifts)
    assert len({c for listed in lifts for c in listed}) == sum(map(len, lifts))
    for s in [*generators, *(word_action(generators, word) for word in words if word)]:
        assert d.lift(s)
        for cascade in d.lift(s):
            assert d.interpret(cascade) == tuple(s)
            for x in range(n):
                assert {d.interpret_state(cascade(c)) for c in lifts[x]} == {s[x]}
    for word in words:
        assert d.interpret(d.lift_word(word)) == word_action(generators, word)


def check_maps_onto(d, generators):
    """The flattened cascades generate a semigroup that acts, on the lifts of the states, as the original."""
    numbers = {c: index for index, c in enumerate(all_coordinates(d.degrees))}
    state = {numbers[c]: x for x in range(len(generators[0])) for c in d.lift_state(x)}
    position = {number: index for index, number in enumerate(state)}
    flats = [cascade.flatten() for s in generators for cascade in d.lift(s)]
    meaning, found = list(state.values()), set()
    for element in closure([[position[flat[number]] for number in state] for flat in flats]):
        pairs = sorted({(meaning[i], meaning[j]) for i, j in enumerate(element)})
        found.add(tuple(image for _, image in pairs))
    assert found == closure(generators)


def random_words(generators, seed=0, count=4):
    rng = random.Random(seed)
    return [[rng.randrange(len(generators)) for _ in range(rng.randint(0, 9))] for _ in range(count)]
