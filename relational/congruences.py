"""Congruences: the definition as a goal, and its hand-over to the kernel."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from threading import Lock
from typing import Any

from fastpath.cells import Array
from fastpath.congruences.closure import generated
from fastpath.congruences.principal import Principals, principals
from fastpath.congruences.search import congruence_search
from fastpath.tables import Tables
from fastpath.tree import TreeSearch
from relational.control import allo, amongo, everyo, sameo, wheno
from relational.engine import Engine, check_engine, check_flags
from relational.handover import NO_SOLUTIONS, Pins, engineo, goal_solutions
from relational.lookup import sequence_term, tupleo
from relational.schedule import Known
from relational.sketch import Sketch, Table, sketcho
from relational.solutions import KernelSolutions, RowSolutions, Solutions
from relational.structure import Structure, tables_of
from relational.substitution import Goal, fresh

__all__ = ["congruenceo"]


def congruenceo(S: Any, labels: Any, strict: bool = True, *, engine: Engine = "auto") -> Goal:
    """`labels[x]` is the least member of the block of x in a congruence. The table may have holes.

    Related arguments give related values. Where one value is undefined, a strict congruence needs the other
    to be so too, and a permissive one asks nothing.

    >>> from kanren import run, var
    >>> labels = var()
    >>> sorted(run(0, labels, congruenceo([[0, 0, 0], [0, 1, 1], [0, 1, 2]], labels)))
    [(0, 0, 0), (0, 0, 2), (0, 1, 1), (0, 1, 2)]
    """
    check_flags(strict=strict)
    check_engine(engine)
    labels = sequence_term(labels, "the labels", "labels")

    def solveo(sketch: Sketch, labels: Sequence[Any], known: Known) -> Goal:
        pure = wheno(lambda _: definitiono(sketch, labels, strict))
        whole = sketch.now(known)
        if whole is None:
            return pure
        return engineo(engine, labels, range(sketch.size), pure, partial(pinned_solutions, whole, strict))

    def labelledo(sketch: Sketch) -> Goal:
        return tupleo(labels, sketch.size, lambda items: wheno(partial(solveo, sketch, items)))

    return sketcho(S, labelledo, sized_by=[labels])


def definitiono(sketch: Sketch, labels: Sequence[Any], strict: bool) -> Goal:
    return allo(
        partitiono(labels),
        sketch.filledo(),
        everyo(sketch.operations.values(), lambda table: compatibleo(table, labels, strict)),
    )


def partitiono(labels: Sequence[Any]) -> Goal:
    """Each label is no greater than its element, and is its own label."""
    return everyo(
        enumerate(labels),
        lambda x, label: allo(
            amongo([label], range(x + 1)), wheno(lambda known: sameo(labels[known(label)], label))
        ),
    )


def compatibleo(table: Table, labels: Sequence[Any], strict: bool) -> Goal:
    """The operation is well defined on the blocks: there is a table for the quotient."""
    cells = list(product(range(len(labels)), repeat=table.arity))
    quotient = dict(zip(cells, fresh(len(cells)), strict=True))

    def agreeso(arguments: tuple[int, ...], known: Known) -> Goal | bool:
        value = known(table[arguments])
        if value is None and not strict:
            return True
        blocks = tuple(known(labels[x]) for x in arguments)
        return sameo(quotient[blocks], None if value is None else labels[value])

    return everyo(cells, lambda *arguments: wheno(partial(agreeso, arguments)))


@dataclass(eq=False)
class Forest:
    """Makes the kernels of one structure. They share its principal congruences, found at the first need."""

    tables: Tables
    strict: bool
    _principals: Principals | None = None
    _lock: Lock = field(default_factory=Lock)

    def tree(self, **constraints: Any) -> TreeSearch:
        with self._lock:
            if self._principals is None:
                self._principals = principals(self.tables, self.strict)
        return congruence_search(self._principals, **constraints)

    def solutions(self, **constraints: Any) -> KernelSolutions:
        """The congruences that meet the constraints of `congruence_search`."""
        return KernelSolutions(partial(self.tree, **constraints))

    def __reduce__(self) -> tuple[Any, ...]:
        return Forest, (self.tables, self.strict)


def pinned_solutions(structure: Structure, strict: bool, pins: Pins) -> Solutions:
    """A pinned label, or one variable in two places, relates two elements."""
    tables = tables_of(structure)
    pairs = [*pins.given.items(), *enumerate(pins.same)]
    least: Array | None = generated(tables, [(a, b) for a, b in pairs if a != b], strict)[0]
    leaders = sorted(set(pins.given.values()))
    if least is None or least[leaders].tolist() != leaders:
        return NO_SOLUTIONS
    if not pins.holes:
        return RowSolutions(lambda: [pins.pinned()])
    return Forest(tables, strict).solutions(above=least, leaders=leaders)


def congruence_solutions(structure: Structure, strict: bool, engine: Engine) -> Solutions:
    """The labels of every congruence."""
    check_engine(engine)
    if engine != "relational":
        return Forest(tables_of(structure), strict).solutions()
    labels = fresh(structure.size)
    return goal_solutions(labels, congruenceo(structure, labels, strict, engine=engine))
