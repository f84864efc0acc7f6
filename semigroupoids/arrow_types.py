"""Arrow types: the transitive digraphs that say how the objects of a semigroupoid are connected."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from math import isqrt
from typing import Any, Self, Unpack

import numpy as np

from fastpath.cells import UNDEFINED, Array, cell_type, whole_number
from fastpath.enumeration.arrow_types import MAX_OBJECTS
from fastpath.errors import InputError, LimitError
from fastpath.limits import check_extent
from relational.arrow_type_search import arrow_type_solutions
from relational.engine import Engine, check_engine
from relational.structure import Structure
from semigroupoids.algebra import Algebra, AlgebraLike
from semigroupoids.digraphs import EDGE, Edges, adjacency
from semigroupoids.enumeration import asked
from semigroupoids.search import RunOptions, Search
from semigroupoids.semigroupoid import Semigroupoid, as_semigroupoid, ends_of
from semigroupoids.shape import Shape

__all__ = ["ArrowType", "all_arrow_types"]


class ArrowType(Algebra):
    """A transitive digraph with no isolated object. Its elements are the objects, and its relation is `->`.

    >>> A = ArrowType([(0, 1), (1, 1)])
    >>> A.objects, A.edges, A.semigroupoid().tolist()
    (2, ((0, 1), (1, 1)), [[None, 0], [None, 1]])

    Two arrow types are isomorphic when they are as digraphs, which is more than their tables tell.
    """

    _homomorphism: Array | None = None

    def __init__(self, edges: Edges | Structure, *, names: Iterable[str] | None = None) -> None:
        matrix = _only_relation(edges) if isinstance(edges, Structure) else adjacency(edges)
        super().__init__(len(matrix), relations={EDGE: matrix}, names=names)
        isolated = ~(matrix.any(0) | matrix.any(1))
        if isolated.any():
            raise InputError(f"not an arrow type: object {self.name_of(int(isolated.argmax()))} has no arrow")
        for middle in range(self.size):
            before, after = np.flatnonzero(matrix[:, middle]), np.flatnonzero(matrix[middle])
            shortcuts = matrix[np.ix_(before, after)]
            if not shortcuts.all():
                i, j = np.argwhere(~shortcuts)[0]
                x, y, z = (self.name_of(int(end)) for end in (before[i], middle, after[j]))
                raise InputError(f"not transitive: there are arrows {x}->{y} and {y}->{z}, but no {x}->{z}")

    @property
    def objects(self) -> int:
        """The number of objects, which are `0..objects-1`."""
        return self.size

    @property
    def adjacency(self) -> Array:
        """The read-only boolean matrix that tells whether there is an arrow from one object to another."""
        return self.relations[EDGE]

    @cached_property
    def edges(self) -> tuple[tuple[int, int], ...]:
        """The `(dom, cod)` of each arrow, in increasing order."""
        return tuple((dom, cod) for dom, cod in np.argwhere(self.adjacency).tolist())

    @property
    def homomorphism(self) -> tuple[int, ...] | None:
        """For the arrow type of a semigroupoid, the place in `edges` of each of its arrows; otherwise None.

        This is a strict homomorphism onto `semigroupoid()`.

        >>> Semigroupoid([[0, 1, 2], [1, 0, 2], [None, None, None]]).arrow_type().homomorphism
        (0, 0, 1)
        """
        return None if self._homomorphism is None else tuple(self._homomorphism.tolist())

    def semigroupoid(self) -> Semigroupoid:
        """The semigroupoid whose arrow i is the only one of the type `edges[i]`."""
        ends = np.argwhere(self.adjacency)
        check_extent(len(ends), 2)
        dom, cod = ends.T
        number = np.zeros((self.size, self.size), cell_type(len(ends)))
        number[dom, cod] = np.arange(len(ends))
        table = number[np.ix_(dom, cod)]
        table[cod[:, None] != dom] = UNDEFINED
        return Semigroupoid(table, ends)

    def opposite(self) -> Self:
        """The same objects, with each arrow turned round."""
        return self._like({}, {EDGE: self.adjacency.T}, self.names)

    @classmethod
    def _from_rows(cls, rows: Any, names: Iterable[str] | None) -> Self:
        raise InputError("an arrow type is made from edges; for a table, use Semigroupoid(rows).arrow_type()")

    def _like(self, operations: Mapping[str, Any], relations: Mapping[str, Any], names: Any) -> Self:
        return self._from_matrix(relations[EDGE], names)

    @classmethod
    def _from_matrix(cls, matrix: Array, names: Iterable[str] | None = None) -> Self:
        """For a matrix that is known to be an arrow type."""
        self = object.__new__(cls)
        Algebra.__init__(self, len(matrix), relations={EDGE: matrix}, names=names)
        return self

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self.edges)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_adjacency, (self.adjacency, self.names), {"_homomorphism": self._homomorphism}

    def __repr__(self) -> str:
        return f"ArrowType({list(self.edges)!r}{f', names={self.names!r}' * bool(self.names)})"

    def __str__(self) -> str:
        return " ".join(f"{self.name_of(dom)}->{self.name_of(cod)}" for dom, cod in self.edges)

    def summary(self) -> str:
        arrows, objects = int(self.adjacency.sum()), self.size
        return (
            f"Arrow type of {arrows:,} arrow{'s' * (arrows != 1)} on {objects:,} object{'s' * (objects != 1)}"
        )


def _only_relation(structure: Structure) -> Array:
    matrices = list(structure.relations.values())
    if structure.operations or len(matrices) != 1 or matrices[0].ndim != 2:
        raise InputError("an arrow type is made from edges, or from a structure of one binary relation alone")
    return matrices[0]


def from_adjacency(matrix: Array, names: Iterable[str] | None = None) -> ArrowType:
    """The arrow type of a matrix that is known to be one."""
    return ArrowType._from_matrix(matrix, names)


def arrow_type_of(semigroupoid: AlgebraLike) -> ArrowType:
    """The digraph of the `(dom, cod)` pairs. Unused objects go; the others keep their numbers as names."""
    ends = ends_of(as_semigroupoid(semigroupoid))
    used, renumbered = np.unique(ends, return_inverse=True)
    objects = len(used)
    check_extent(objects, 2, "the adjacency matrix")
    cells, images = np.unique(renumbered.reshape(-1, 2) @ (objects, 1), return_inverse=True)
    matrix = np.zeros((objects, objects), bool)
    matrix.flat[cells] = True
    image = from_adjacency(matrix, None if used[-1] == objects - 1 else map(str, used.tolist()))
    image._homomorphism = images
    return image


def all_arrow_types(
    objects: int | range | None = None,
    arrows: int | range | None = None,
    *,
    engine: Engine = "auto",
    **run: Unpack[RunOptions],
) -> Search[ArrowType]:
    """One arrow type of each isomorphism class with so many objects, so many arrows, or both.

    Either may be a range. `arrays()` gives adjacency matrices, padded with zeros to the most objects.

    >>> all_arrow_types(objects=4).count(), all_arrow_types(arrows=6).count(), all_arrow_types(4, 6).count()
    (203, 721, 42)
    >>> sorted(map(str, all_arrow_types(arrows=1)))
    ['0->0', '0->1']
    """
    check_engine(engine)
    sizes, lengths = bounds(objects, arrows)
    return Search(
        asked("all_arrow_types", engine, objects=objects, arrows=arrows),
        arrow_type_solutions(sizes, lengths, engine),
        _from_row,
        Shape(max(sizes, default=1), (), ((EDGE, 2),), padded=len(sizes) > 1),
        **run,
    )


def bounds(objects: int | range | None, arrows: int | range | None) -> tuple[range, range]:
    """The numbers of objects and of arrows that are asked for and can occur."""
    if objects is None and arrows is None:
        raise InputError(
            "there are infinitely many arrow types: give the number of objects, of arrows, or both"
        )
    sizes, lengths = _span(objects, "objects"), _span(arrows, "arrows")
    most_objects = min(sizes.stop - 1, 2 * (lengths.stop - 1))
    if not sizes or not lengths or most_objects < sizes.start or most_objects**2 < lengths.start:
        return range(0), range(0)
    if most_objects > MAX_OBJECTS:
        raise LimitError(
            f"these arrow types have up to {most_objects:,} objects, past the limit of {MAX_OBJECTS}"
        )
    return range(sizes.start, most_objects + 1), range(lengths.start, min(lengths.stop, most_objects**2 + 1))


def _span(number: int | range | None, what: str) -> range:
    if number is None:
        return range(1, 2**256)
    if not isinstance(number, range):
        number = whole_number(number, f"the number of {what}", 1)
        return range(number, number + 1)
    if number.step != 1:
        raise InputError(f"the numbers of {what} must be a range with a step of 1, not {number}")
    return range(max(number.start, 1), number.stop)


def _from_row(row: Array) -> ArrowType:
    matrix = row.reshape(-1, isqrt(row.size))
    objects = np.count_nonzero(matrix.any(0) | matrix.any(1))
    return from_adjacency(matrix[:objects, :objects])
