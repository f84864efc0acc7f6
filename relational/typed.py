"""Typings of a table, and the tables that have one: semigroupoids and categories."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations, product
from math import comb, perm
from typing import Any

import numpy as np

from fastpath import typing
from fastpath.cells import Array, whole_number
from fastpath.limits import MAX_SIZE
from fastpath.tables import Tables
from fastpath.typings import Typings
from relational.composition import associative_overo, is_associative, lawo, tableo
from relational.control import allo, amongo, everyo, sameo, wheno
from relational.disequality import neqo
from relational.engine import Engine, check_engine
from relational.handover import Pins, engineo
from relational.lookup import tupleo
from relational.schedule import Known, Last
from relational.sketch import Table
from relational.solutions import KernelSolutions, Solutions, StreamedSolutions
from relational.substitution import Goal, fresh

__all__ = ["categoryo", "semigroupoido", "typableo", "typingo"]


def typingo(table: Any, objects: Any, typing: Any, *, engine: Engine = "auto") -> Goal:
    """`typing` gives each arrow a `(dom, cod)` over `range(objects)`, and fits the table.

    >>> from kanren import run, var
    >>> typing = var()
    >>> sorted(run(0, typing, typingo([[0, 1], [None, None]], 2, typing)))
    [((0, 0), (0, 1)), ((1, 1), (1, 0))]
    """
    check_engine(engine)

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

    return pure if engine == "relational" else Last(wheno(choose))


def typing_solutions(array: Array, objects: int, pins: Pins | None = None) -> Solutions:
    """The typings of a known table, as rows of ends."""
    tables = Tables(len(array), [array])
    nothing = StreamedSolutions(tuple)
    if not is_typable(array):
        return nothing
    classes = typing.slot_classes(tables)
    if pins is not None:
        for slot, first in enumerate(pins.same):
            if classes[slot] != classes[first]:
                classes[classes == classes[slot]] = classes[first]
        if typing.failing_pair(tables, classes) is not None:
            return nothing
    roots, classes = np.unique(classes, return_inverse=True)
    kinds, pinned = np.zeros(len(roots), np.intc), np.full(len(roots), -1)
    kinds[classes[0::2]] |= 1
    kinds[classes[1::2]] |= 2
    for slot, end in () if pins is None else pins.given.items():
        if pinned[classes[slot]] not in (-1, end):
            return nothing
        pinned[classes[slot]] = end
    order = np.argsort(pinned < 0, kind="stable")
    make = partial(Typings, np.argsort(order)[classes], kinds[order], pinned[order], objects)
    if pinned.max() >= 0:
        return KernelSolutions(make)
    _, doms, cods, both = np.bincount(kinds, minlength=4).tolist()
    return StreamedSolutions(KernelSolutions(make).batches, partial(count_typings, objects, doms, cods, both))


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


def typableo(table: Any) -> Goal:
    """The table has a typing, whether or not it is associative. Each table is given once.

    >>> from kanren import run
    >>> from relational import fresh_table
    >>> t = fresh_table(2)
    >>> len(run(0, t, typableo(t)))
    24
    """
    return tableo(table, lambda t: allo(amongo(t.holes.values(), t.values), typable_lawo(t)))


def typable_lawo(t: Table) -> Goal:
    """There is a typing, said of the table alone, so that many typings make one answer.

    An object is known by the arrows that may come before it, or after it. So two arrows have the same
    followers or none in common, and ab has the forerunners of a and the followers of b.
    """
    arrows = range(t.size)

    def same_or_apart(a: int, b: int, known: Known) -> bool:
        shared = differ = False
        for x in arrows:
            ax, bx = known(t[a, x]) is not None, known(t[b, x]) is not None
            shared, differ = shared or (ax and bx), differ or ax != bx
            if shared and differ:
                return False
        return True

    def alikeo(u: Any, v: Any) -> Goal | bool:
        return u is v or wheno(lambda known: (known(u) is None) == (known(v) is None))

    def inheritso(a: int, b: int, known: Known) -> Goal | bool:
        ab = known(t[a, b])
        return ab is None or everyo(
            arrows, lambda x: allo(alikeo(t[x, ab], t[x, a]), alikeo(t[ab, x], t[b, x]))
        )

    return allo(
        everyo(combinations(arrows, 2), lambda a, b: wheno(partial(same_or_apart, a, b))),
        t.everyo(lambda a, b: wheno(partial(inheritso, a, b))),
    )


def semigroupoido(table: Any, *, engine: Engine = "auto") -> Goal:
    """The table is associative and has a typing. Both prune one search, and each table is given once.

    >>> from kanren import run
    >>> from relational import fresh_table
    >>> t = fresh_table(2)
    >>> len(run(0, t, semigroupoido(t)))
    16
    """
    check_engine(engine)

    def holdso(t: Table) -> Goal:
        law = wheno(lambda _: allo(associative_overo(t, t.values), typable_lawo(t)))
        return lawo(engine, t, t.values, law, is_semigroupoid, partial(completions, "semigroupoid"))

    return tableo(table, holdso)


def categoryo(table: Any, *, engine: Engine = "auto") -> Goal:
    """The table is a semigroupoid with an identity at each end of each arrow. Each table is given once.

    >>> from kanren import run
    >>> from relational import fresh_table
    >>> t = fresh_table("0?/??")
    >>> sorted(run(0, t, categoryo(t)), key=str)
    [((0, 0), (0, 1)), ((0, 1), (1, 0)), ((0, 1), (1, 1)), ((0, None), (None, 1))]
    """
    check_engine(engine)

    def holdso(t: Table) -> Goal:
        law = wheno(lambda _: allo(identity_lawo(t), associative_overo(t, t.values), typable_lawo(t)))
        return lawo(engine, t, t.values, law, is_category, partial(completions, "category"))

    return tableo(table, holdso)


def identity_lawo(t: Table) -> Goal:
    """Each arrow has an identity on either side. Which arrows are identities is chosen before any cell."""
    arrows, marks = range(t.size), fresh(t.size)

    def marko(e: int, known: Known) -> Goal:
        neutral = all(known(t[e, x]) in (x, None) and known(t[x, e]) in (x, None) for x in arrows)
        return sameo(marks[e], neutral and known(t[e, e]) == e)

    def neutralo(e: int, x: int) -> Goal:
        return allo(sameo(t[e, e], e), amongo([t[e, x], t[x, e]], (x, None)))

    def meets_identities(a: int, known: Known) -> bool:
        identities = [e for e in arrows if known(marks[e])]
        return any(known(t[e, a]) == a for e in identities) and any(known(t[a, e]) == a for e in identities)

    return allo(
        amongo(marks, (True, False)),
        amongo(t.holes.values(), t.values),
        everyo(arrows, lambda e: wheno(partial(marko, e))),
        everyo(
            product(arrows, arrows), lambda e, x: wheno(lambda known: not known(marks[e]) or neutralo(e, x))
        ),
        everyo(arrows, lambda a: wheno(partial(meets_identities, a))),
    )


def completions(kind: str, size: int, pins: Pins) -> Solutions | None:
    return None


def is_typable(array: Array) -> bool:
    tables = Tables(len(array), [array])
    return bool(array.min() >= 0) or typing.failing_pair(tables, typing.slot_classes(tables)) is None


def is_semigroupoid(array: Array) -> bool:
    return is_typable(array) and is_associative(array)


def is_category(array: Array) -> bool:
    arrows = np.arange(len(array))
    neutral = ((array == arrows) | (array < 0)) & ((arrows == array.T) | (array.T < 0))
    identities = neutral.all(axis=1)
    sides = array[identities], array.T[identities]
    return all((side >= 0).any(axis=0).all() for side in sides) and is_semigroupoid(array)
