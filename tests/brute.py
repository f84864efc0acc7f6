"""The definitions, by brute force on plain lists. Nothing here calls the code under test."""

from itertools import permutations, product


def cells(table):
    """An array as a dict from arguments to values, with None for undefined."""
    sides = [range(side) for side in table.shape]
    return {xs: None if table[xs] == -1 else table[xs].item() for xs in product(*sides)}


def compose(rows, a, b):
    return None if a is None or b is None else rows[a][b]


def is_associative(rows):
    return all(
        compose(rows, rows[a][b], c) == compose(rows, a, rows[b][c])
        for a, b, c in product(range(len(rows)), repeat=3)
    )


def fits(rows, typing):
    def fine(a, b):
        if rows[a][b] is None:
            return typing[a][1] != typing[b][0]
        return typing[a][1] == typing[b][0] and tuple(typing[rows[a][b]]) == (typing[a][0], typing[b][1])

    return all(fine(a, b) for a, b in product(range(len(rows)), repeat=2))


def typings(rows, objects):
    types = list(product(range(objects), repeat=2))
    return [typing for typing in product(types, repeat=len(rows)) if fits(rows, typing)]


def homomorphisms(source, target, strict=True, reflect=False, maps=None):
    """Symbols are matched by name. With `reflect`, a relation must fail where it fails in the source."""
    operations = [(cells(table), cells(target.operations[name])) for name, table in source.operations.items()]
    relations = [(cells(table), cells(target.relations[name])) for name, table in source.relations.items()]

    def keeps(f):
        for ours, theirs in operations:
            for xs, value in ours.items():
                image = theirs[tuple(f[x] for x in xs)]
                if (strict and image is not None) if value is None else image != f[value]:
                    return False
        return all(
            theirs[tuple(f[x] for x in xs)] == holds
            for ours, theirs in relations
            for xs, holds in ours.items()
            if holds or reflect
        )

    return [f for f in maps or product(range(target.size), repeat=source.size) if keeps(f)]


def isomorphisms(source, target):
    if source.size != target.size:
        return []
    return homomorphisms(source, target, reflect=True, maps=permutations(range(source.size)))


def partitions(size):
    """Each as the least member of every element's block."""
    found = [()]
    for x in range(size):
        found = [(*labels, label) for labels in found for label in sorted({*labels, x})]
    return found


def congruences(algebra, strict=True):
    operations = [cells(table) for table in algebra.operations.values()]

    def compatible(labels):
        for table in operations:
            values = {}
            for xs, value in table.items():
                if strict or value is not None:
                    block = None if value is None else labels[value]
                    if values.setdefault(tuple(labels[x] for x in xs), block) != block:
                        return False
        return True

    return [labels for labels in partitions(algebra.size) if compatible(labels)]
