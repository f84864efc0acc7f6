"""The typings of a table."""

from collections.abc import Sequence
from functools import partial
from math import comb, perm
from typing import Any

import numpy as np

from fastpath import typing
from fastpath.cells import Array, whole_number
from fastpath.limits import MAX_SIZE
from fastpath.tables import Tables
from fastpath.typings import Typings
from relational.composition import tableo
from relational.control import allo, amongo, everyo, sameo, wheno
from relational.disequality import neqo
from relational.engine import Engine, check_engine
from relational.handover import NO_SOLUTIONS, Pins, engineo, is_pure
from relational.lookup import sequence_term, tupleo
from relational.schedule import Known, Last
from relational.sketch import Table
from relational.solutions import KernelSolutions, Solutions
from relational.substitution import Goal, fresh

__all__ = ["typingo"]


def typingo(table: Any, objects: Any, typing: Any, *, engine: Engine = "auto") -> Goal:
    """`typing` gives each arrow a `(dom, cod)` over `range(objects)`, and fits the table.

    >>> from kanren import run, var
    >>> typing = var()
    >>> sorted(run(0, typing, typingo([[0, 1], [None, None]], 2, typing)))
    [((0, 0), (0, 1)), ((1, 1), (1, 0))]
    """
    check_engine(engine)
    typing = sequence_term(typing, "the typing")

    def typedo(t: Table, pairs: Sequence[Any]) -> Goal:
        ends = fresh(2 * t.size)
        return allo(
            everyo(range(t.size), lambda a: tupleo(pairs[a], 2, partial(sameo, ends[2 * a : 2 * a + 2]))),
            wheno(lambda known: endso(t, checked_objects(known(objects)), ends, engine)),
        )

    return tableo(table, lambda t: tupleo(typing, t.size, partial(typedo, t)), sized_by=[typing])


def checked_objects(objects: Any) -> int:
    return whole_number(objects, "the number of objects", 0, MAX_SIZE + 1)


def endso(t: Table, objects: int, ends: Sequence[Any], engine: Engine) -> Goal:
    """`typingo`, with the dom and the cod of arrow a at `ends[2 * a]` and `ends[2 * a + 1]`."""
    dom, cod = ends[0::2], ends[1::2]

    def fitso(a: int, b: int, known: Known) -> Goal:
        ab = known(t[a, b])
        if ab is None:
            return neqo(cod[a], dom[b])
        return sameo((cod[a], dom[ab], cod[ab]), (dom[b], dom[a], cod[b]))

    pure = allo(
        amongo(ends, range(objects)),
        amongo(t.holes.values(), t.values),
        t.everyo(lambda a, b: wheno(partial(fitso, a, b))),
    )

    def choose(known: Known) -> Goal:
        array = t.now(known, t.values)
        if array is None:
            return pure
        return engineo(engine, ends, range(objects), pure, partial(typing_solutions, array, objects))

    return pure if is_pure(engine, t.size == 1 and objects <= 2) else Last(wheno(choose))


def typing_solutions(array: Array, objects: int, pins: Pins | None = None) -> Solutions:
    """The typings of a known table, as rows of ends."""
    tables = Tables(len(array), [array])
    if not is_typable(array):
        return NO_SOLUTIONS
    classes = typing.slot_classes(tables)
    if pins is not None:
        for slot, first in enumerate(pins.same):
            if classes[slot] != classes[first]:
                classes[classes == classes[slot]] = classes[first]
        if typing.failing_pair(tables, classes) is not None:
            return NO_SOLUTIONS
    classes, kinds = numbered_classes(classes)
    pinned = np.full(len(kinds), -1)
    for slot, end in () if pins is None else pins.given.items():
        if pinned[classes[slot]] not in (-1, end):
            return NO_SOLUTIONS
        pinned[classes[slot]] = end
    order = np.argsort(pinned < 0, kind="stable")
    make = partial(Typings, np.argsort(order)[classes], kinds[order], pinned[order], objects)
    if pinned.max() >= 0:
        return KernelSolutions(make)
    _, doms, cods, both = np.bincount(kinds, minlength=4).tolist()
    return KernelSolutions(make, counter=partial(count_typings, objects, doms, cods, both))


def numbered_classes(labels: Array) -> tuple[Array, Array]:
    """The class of each slot, from 0; and the kind of each class, 1 if it has a dom plus 2 if a cod."""
    roots, classes = np.unique(labels, return_inverse=True)
    kinds = np.zeros(len(roots), np.intc)
    kinds[classes[0::2]] |= 1
    kinds[classes[1::2]] |= 2
    return classes, kinds


def count_typings(objects: int, doms: int, cods: int, both: int) -> int:
    """From the number of classes of each kind: the dom classes take just so many objects, the cods others."""
    rest, onto = objects - both, [1]  # onto[k] is the number of maps from the dom classes onto k objects
    if rest < 0:
        return 0
    for _ in range(doms):
        onto = [
            k * (low + high) for k, low, high in zip(range(rest + 1), [0, *onto], [*onto, 0], strict=False)
        ]
    return perm(objects, both) * sum(comb(rest, k) * ways * (rest - k) ** cods for k, ways in enumerate(onto))


def is_typable(array: Array) -> bool:
    tables = Tables(len(array), [array])
    return bool(array.min() >= 0) or typing.failing_pair(tables, typing.slot_classes(tables)) is None
