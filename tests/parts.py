"""Subuniverses, quotients and divisors by brute force on dicts. Nothing here calls the code under test."""

import random
from itertools import combinations, permutations, product

from tests import brute
from tests.samples import random_algebra, random_signature


def random_algebras(count, most, seed=0):
    rng = random.Random(seed)
    for _ in range(count):
        yield random_algebra(rng, rng.randint(1, most), *random_signature(rng), partial=rng.random() < 0.5)


def is_finer(first, second):
    return all(second[x] == second[label] for x, label in enumerate(first))


def least(congruences, pairs):
    """The least of the congruences that hold the pairs, or None."""
    holding = [labels for labels in congruences if all(labels[a] == labels[b] for a, b in pairs)]
    return max(holding, key=lambda labels: len(set(labels)), default=None)


def principal(congruences):
    return {least(congruences, [pair]) for pair in combinations(range(len(congruences[0])), 2)} - {None}


def atoms(congruences):
    return {labels for labels in congruences if sum(is_finer(other, labels) for other in congruences) == 2}


def subuniverses(algebra):
    operations = [brute.cells(table) for table in algebra.operations.values()]
    return [
        members
        for size in range(1, algebra.size + 1)
        for members in combinations(range(algebra.size), size)
        if all(
            table[xs] is None or table[xs] in members
            for table in operations
            for xs in product(members, repeat=len(next(iter(table))))
        )
    ]


def facts(algebra, images=None):
    """The defined cells and the true relations among the keys of `images`, carried along that map."""
    images = dict(enumerate(range(algebra.size))) if images is None else images
    found = {("", (image,)) for image in images.values()}
    for name, table in algebra.operations.items():
        for xs, value in brute.cells(table).items():
            if value is not None and images.keys() >= set(xs):
                found.add((name, tuple(images[x] for x in (*xs, value))))
    for name, table in algebra.relations.items():
        for xs, holds in brute.cells(table).items():
            if holds and images.keys() >= set(xs):
                found.add((name, tuple(images[x] for x in xs)))
    return found


def form(found):
    """The same for the facts of two structures exactly when they are isomorphic."""
    elements = [xs[0] for name, xs in found if not name]
    return min(
        tuple(sorted((name, tuple(order.index(x) for x in xs)) for name, xs in found))
        for order in permutations(elements)
    )


def is_compatible(algebra, images, strict):
    for table in algebra.operations.values():
        values = {}
        for xs, value in brute.cells(table).items():
            if images.keys() >= set(xs) and (strict or value is not None):
                image = None if value is None else images[value]
                if values.setdefault(tuple(images[x] for x in xs), image) != image:
                    return False
    return True


def divisor_forms(algebra, strict):
    """The form of the quotient by each congruence of each subalgebra, with repeats."""
    maps = (
        dict(zip(members, labels, strict=True))
        for members in subuniverses(algebra)
        for labels in brute.partitions(len(members))
    )
    return [form(facts(algebra, images)) for images in maps if is_compatible(algebra, images, strict)]


def closed_pairs(algebra, pairs, strict):
    """The least congruence with the pairs, or None, by merging until nothing changes."""
    labels = list(range(algebra.size))
    operations = [brute.cells(table) for table in algebra.operations.values()]
    while pairs:
        for a, b in pairs:
            low, high = sorted((labels[a], labels[b]))
            labels = [low if label == high else label for label in labels]
        pairs = set()
        for table in operations:
            values = {}
            for xs, value in table.items():
                if strict or value is not None:
                    other = values.setdefault(tuple(labels[x] for x in xs), value)
                    if (other is None) != (value is None):
                        return None
                    if value is not None and labels[other] != labels[value]:
                        pairs.add((labels[other], labels[value]))
    return tuple(labels)
