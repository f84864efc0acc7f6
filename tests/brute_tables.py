"""The kinds of composition table and of digraph, by brute force. Nothing here calls the code under test."""

from functools import cache
from itertools import combinations, permutations, product

from tests import brute


@cache
def associative_tables(size):
    """Every associative partial table, by trying each value in each cell and checking what is filled."""
    rows = [["?"] * size for _ in range(size)]
    triples = list(product(range(size), repeat=3))

    def times(a, b):
        return None if None in (a, b) else "?" if "?" in (a, b) else rows[a][b]

    def fill(place):
        sides = ((times(rows[a][b], c), times(a, rows[b][c])) for a, b, c in triples)
        if any(left != right and "?" not in (left, right) for left, right in sides):
            return
        if place == size * size:
            yield tuple(map(tuple, rows))
            return
        for value in [*range(size), None]:
            rows[place // size][place % size] = value
            yield from fill(place + 1)
        rows[place // size][place % size] = "?"

    return list(fill(0))


@cache
def fewest_objects(rows):
    """By trying typings, arrow by arrow, on more and more objects. None if there is no typing."""
    size = len(rows)

    def extends(typing, objects):
        known = range(len(typing))
        for a, b in product(known, repeat=2):
            if (rows[a][b] is None) == (typing[a][1] == typing[b][0]):
                return False
            if rows[a][b] in known and typing[rows[a][b]] != (typing[a][0], typing[b][1]):
                return False
        fresh = min(objects, len({end for ends in typing for end in ends}) + 2)
        return len(typing) == size or any(
            extends([*typing, ends], objects) for ends in product(range(fresh), repeat=2)
        )

    return next((objects for objects in range(1, size + 2) if extends([], objects)), None)


def has_identities(rows):
    arrows = range(len(rows))
    identities = [e for e in arrows if all({rows[e][x], rows[x][e]} <= {x, None} for x in arrows)]
    return all(
        any(rows[e][a] == a for e in identities) and any(rows[a][e] == a for e in identities) for a in arrows
    )


def is_of_kind(rows, kind):
    """For an associative table."""
    if kind in ("category", "monoid") and not has_identities(rows):
        return False
    if kind in ("semigroup", "monoid"):
        return all(None not in row for row in rows)
    return kind == "associative" or fewest_objects(rows) is not None


def is_commutative(rows):
    return tuple(zip(*rows, strict=True)) == rows


def is_connected(rows):
    arrows = range(len(rows))

    def splits(part):
        return all(
            rows[a][b] is None or (a in part) == (b in part) == (rows[a][b] in part)
            for a, b in product(arrows, repeat=2)
        )

    return not any(splits(part) for k in range(1, len(rows)) for part in combinations(arrows, k))


def is_not_3_nilpotent(rows):
    return len({brute.compose(rows, rows[a][b], c) for a, b, c in product(range(len(rows)), repeat=3)}) > 1


@cache
def table_class(rows, up_to):
    """The same value for just the tables of one class."""
    if up_to == "equality":
        return rows
    copies = [rows, tuple(zip(*rows, strict=True))] if up_to == "anti-isomorphism" else [rows]
    return min(
        tuple(-1 if copy[a][b] is None else order.index(copy[a][b]) for a in order for b in order)
        for copy in copies
        for order in permutations(range(len(rows)))
    )


def is_transitive(edges):
    return all((x, z) in edges for x, y in edges for middle, z in edges if y == middle)


def is_arrow_type(edges, objects):
    ends = {end for edge in edges for end in edge}
    return len(set(edges)) == len(edges) and ends == set(range(objects)) and is_transitive(edges)


@cache
def arrow_types(objects):
    """Every arrow type on the objects, as a sorted tuple."""
    pairs = list(product(range(objects), repeat=2))
    subsets = (edges for k in range(1, len(pairs) + 1) for edges in combinations(pairs, k))
    return [edges for edges in subsets if is_arrow_type(edges, objects)]


def digraph_class(edges, size):
    return min(tuple(sorted((p[x], p[y]) for x, y in edges)) for p in permutations(range(size)))
