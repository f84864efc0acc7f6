"""The lazy result of every "find all"."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypedDict, TypeVar, Unpack

from fastpath.cells import Array
from relational.solutions import KernelSolutions, Solutions, Tally
from semigroupoids.algebra import Algebra
from semigroupoids.shape import Batch, Shape

__all__ = ["Search"]

T = TypeVar("T", covariant=True)


class RunOptions(TypedDict, total=False):
    """How a search runs. None of these changes its answers, except that `part` picks some of them."""

    jobs: int
    scheduler: Any
    progress: bool | None
    save: str | os.PathLike[str] | None
    part: tuple[int, int] | None


@dataclass(frozen=True)
class Question:
    """What was asked: the function's name, and every argument that decides the answers and their order.

    An argument is a structure, or is made of None, booleans, numbers, strings, tuples and mappings.
    """

    name: str
    arguments: Mapping[str, Any]

    def __str__(self) -> str:
        shown = (
            f"{name}=<{value.summary()}>" if isinstance(value, Algebra) else f"{name}={value!r}"
            for name, value in self.arguments.items()
        )
        return f"{self.name}({', '.join(shown)})"


def as_tuple(row: Array) -> tuple[int, ...]:
    return tuple(row.tolist())


class Search(Generic[T]):
    """The answers to a question. Nothing runs until they are asked for, and each request starts afresh."""

    def __init__(
        self,
        question: Question,
        solutions: Solutions,
        decode: Callable[[Array], T],
        shape: Shape | None = None,
        **run: Unpack[RunOptions],
    ) -> None:
        """`decode` turns a row into an answer. `shape` is given when the rows are structures."""
        self._question = question
        self._solutions = solutions
        self._decode = decode
        self._shape = shape
        self._run = run

    def __iter__(self) -> Iterator[T]:
        for rows in self._solutions.batches():
            yield from map(self._decode, rows)

    def count(self) -> int:
        """The number of answers, found without building them."""
        return self._solutions.count()

    def first(self) -> T | None:
        """The first answer, or None."""
        return next(iter(self), None)

    def exists(self) -> bool:
        """Whether there is an answer."""
        return next(self._solutions.batches(), None) is not None

    def arrays(self) -> Iterator[Array]:
        """The answers in NumPy batches, one answer along each index of the first axis."""
        batches = self._solutions.batches()
        return batches if self._shape is None else map(self._shape.arrange, batches)

    def __repr__(self) -> str:
        return f"<Search {self._question}>"


def batches_of(search: Search[Any]) -> Iterator[Batch] | None:
    """The answers in bulk, if they are structures of one shape."""
    shape = search._shape
    return None if shape is None else (Batch(shape, rows) for rows in search._solutions.batches())


def tally_of(search: Search[Any]) -> Tally:
    """The counts by the kernel's own key, for a search that runs on a tree kernel."""
    assert isinstance(search._solutions, KernelSolutions)
    return search._solutions.tally()
