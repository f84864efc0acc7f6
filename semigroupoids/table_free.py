"""Parts of a generated semigroupoid that is too large for a table, from single products."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

import numpy as np

from fastpath.cells import UNDEFINED, Array
from semigroupoids.cayley import table_from_graph
from semigroupoids.semigroupoid import Semigroupoid


def products(semigroupoid: Semigroupoid, a: int, others: Sequence[int]) -> list[int]:
    """`a` times each of the others, with -1 for undefined."""
    return [UNDEFINED if (value := semigroupoid.compose(a, b)) is None else value for b in others]


def _walk(semigroupoid: Semigroupoid, letters: list[int]) -> dict[int, list[int]]:
    graph: dict[int, list[int]] = {x: [] for x in letters}
    queue = list(letters)
    for x in queue:
        graph[x] = products(semigroupoid, x, letters)
        for y in graph[x]:
            if y != UNDEFINED and y not in graph:
                graph[y] = []
                queue.append(y)
    return graph


def right_graph(semigroupoid: Semigroupoid, generators: Iterable[int]) -> dict[int, list[int]]:
    """What some arrows generate, each with its products by the letters, in the order of its shortest word.

    The letters are the generators that the earlier ones do not give.
    """
    letters: list[int] = []
    graph: dict[int, list[int]] = {}
    for generator in generators:
        if generator not in graph:
            letters.append(generator)
            graph = _walk(semigroupoid, letters)
    return graph


def table_of(graph: Mapping[int, list[int]]) -> Array:
    """The table on the sorted members of a `right_graph`."""
    members = sorted(graph)
    places = {UNDEFINED: UNDEFINED} | {x: place for place, x in enumerate(members)}
    right = np.array([[places[y] for y in graph[x]] for x in members])
    return table_from_graph([places[x] for x in islice(graph, right.shape[1])], right)
