"""Subuniverses: the definition as a goal, and its hand-over to the kernel."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise, product
from typing import Any

import numpy as np

from fastpath.cells import UNDEFINED, Array, cell_type, is_row, whole_number
from fastpath.digraphs import Digraph
from fastpath.subuniverses.search import MaximalSearch, SubuniverseSearch
from fastpath.subuniverses.span import generating_set
from fastpath.tables import Tables
from relational.control import allo, amongo, everyo, sameo, wheno
from relational.engine import Engine, check_engine
from relational.handover import NO_SOLUTIONS, Pins, engineo, goal_solutions
from relational.lookup import plain, tupleo, unrolled
from relational.schedule import Known
from relational.sketch import Sketch, Table, sketcho
from relational.solutions import KernelSolutions, Solutions, StreamedSolutions
from relational.structure import Structure, tables_of
from relational.substitution import Goal, fresh, is_variable

__all__ = ["subuniverseo"]

WIDE = 400  # a row of more values than this is worth ridding of its repeats


def subuniverseo(S: Any, members: Any, *, engine: Engine = "auto") -> Goal:
    """`members` is the sorted tuple of a non-empty set that is closed under the defined operations.

    The table may have holes. A tuple with variables in it asks for the subuniverses of that size.

    >>> from kanren import run, var
    >>> members, x = var(), var()
    >>> z4 = [[(a + b) % 4 for b in range(4)] for a in range(4)]
    >>> sorted(run(0, members, subuniverseo(z4, members))), run(0, x, subuniverseo(z4, (0, x)))
    ([(0,), (0, 1, 2, 3), (0, 2)], (2,))
    """
    check_engine(engine)

    def solveo(sketch: Sketch, known: Known) -> Goal | bool:
        inside, whole, items = fresh(sketch.size), sketch.now(known), plain(unrolled(members, known))
        closed = wheno(lambda _: closedo(sketch, inside))
        if isinstance(items, set | frozenset):
            items = sorted(whole_number(x, "a member of a set") for x in map(known, items))
        if is_variable(items):
            if whole is not None:
                closed = engineo(engine, inside, (0, 1), closed, lambda _: kernel_solutions(whole))
            return allo(closed, wheno(lambda known: listedo(inside, members, known)))

        def of_sizeo(items: Sequence[Any]) -> Goal:
            pure = allo(wheno(lambda _: markso(items, inside)), closed)
            if whole is None:
                return pure
            return engineo(engine, items, range(sketch.size), pure, partial(pinned_solutions, whole))

        return is_row(items) and 0 < len(items) <= sketch.size and tupleo(items, len(items), of_sizeo)

    return sketcho(S, lambda sketch: wheno(partial(solveo, sketch)))


def closedo(sketch: Sketch, inside: Sequence[Any]) -> Goal:
    """`inside` is 1 at the members of a subuniverse, and 0 elsewhere."""

    def staysino(table: Table, arguments: tuple[int, ...], known: Known) -> Goal | bool:
        if not all(known(inside[x]) for x in arguments):
            return True
        value = known(table[arguments])
        return value is None or sameo(inside[value], 1)

    def closed_undero(table: Table) -> Goal:
        cells = product(range(sketch.size), repeat=table.arity)
        return everyo(cells, lambda *arguments: wheno(partial(staysino, table, arguments)))

    return allo(
        amongo(inside, (0, 1)),
        sketch.filledo(),
        everyo(sketch.operations.values(), closed_undero),
        wheno(lambda known: any(map(known, inside))),
    )


def listedo(inside: Sequence[Any], members: Any, known: Known) -> Goal:
    """`members` is the tuple of the places at which `inside` is 1."""
    found = tuple(x for x, mark in enumerate(inside) if known(mark))
    return tupleo(members, len(found), lambda items: sameo(items, found))


def markso(members: Sequence[Any], inside: Sequence[Any]) -> Goal:
    """The members increase, and `inside` is 1 at them and 0 between them."""

    def gapo(low: int, high: int) -> Goal | bool:
        return low < high and everyo(inside[low + 1 : high], lambda mark: sameo(mark, 0))

    return allo(
        amongo(members, range(len(inside))),
        everyo(members, lambda x: wheno(lambda known: sameo(inside[known(x)], 1))),
        everyo(
            pairwise((-1, *members, len(inside))), lambda x, y: wheno(lambda known: gapo(known(x), known(y)))
        ),
    )


def kernel_solutions(structure: Structure, symmetries: Array | None = None) -> KernelSolutions:
    return KernelSolutions(partial(SubuniverseSearch, tables_of(structure), None, symmetries))


def _members(rows: Array) -> Array:
    return np.nonzero(rows)[1].reshape(len(rows), -1)


def pinned_solutions(structure: Structure, pins: Pins) -> Solutions:
    """Rows of members, of the length of the pins."""
    if pins.same != list(range(len(pins.same))):
        return NO_SOLUTIONS
    return KernelSolutions(partial(SubuniverseSearch, tables_of(structure), pins.pinned()), finish=_members)


def subuniverse_solutions(structure: Structure, engine: Engine) -> Solutions:
    """Every subuniverse, as a row of 0 and 1."""
    check_engine(engine)
    if engine != "relational":
        return kernel_solutions(structure)
    inside = fresh(structure.size)
    return goal_solutions(inside, sketcho(structure, lambda sketch: closedo(sketch, inside)))


def new_values(tables: Tables) -> Array:
    """For each element, a row of the values that it is an argument of; -1 where that is an argument too."""
    rows = [np.full((tables.size, 1), UNDEFINED, np.int8)]
    for table in tables.operations:
        arguments: Sequence[Array] = np.indices(table.shape, sparse=True)
        for argument in arguments:
            table = np.where(table == argument, UNDEFINED, table)
        rows += [np.moveaxis(table, place, 0).reshape(tables.size, -1) for place in range(table.ndim)]
    if sum(part.shape[1] for part in rows) <= max(tables.size, WIDE):
        return np.hstack(rows)
    distinct = np.full((tables.size, tables.size + 1), UNDEFINED, cell_type(tables.size))
    for part in rows:
        for ours, values in zip(distinct, part, strict=True):
            ours[values] = values
    return distinct


def irredundant_generators(tables: Tables) -> Array:
    """A generating set with no member to spare. It starts with the elements that no others give."""
    is_value = np.zeros(tables.size + 1, bool)
    is_value[new_values(tables)] = True
    is_value[[table.item() for table in tables.operations if table.ndim == 0]] = True
    return generating_set(tables, np.flatnonzero(~is_value[:-1]))


def maximal_solutions(structure: Structure, engine: Engine, symmetries: Array | None = None) -> Solutions:
    """The subuniverses with only the whole above them. Only the kernel takes `symmetries`."""
    check_engine(engine)
    if engine != "relational":
        # What an element leads to can be added to any subuniverse, which stays closed. So the elements
        # outside a maximal one all lead to one another.
        classes = Digraph(new_values(tables_of(structure))).components()
        return KernelSolutions(partial(MaximalSearch, tables_of(structure), classes, symmetries))

    def maximal() -> Iterator[Array]:
        rows = np.concatenate(list(subuniverse_solutions(structure, engine).batches()))
        yield rows[[(rows >= row).all(1).sum() == 2 for row in rows]]

    return StreamedSolutions(maximal)
