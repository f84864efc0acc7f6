"""A sequence too long to store."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, TypeVar

T = TypeVar("T", covariant=True)

SHOWN = 24


class Lazy(Sequence[T]):
    """Items made from their positions. It equals the tuple of them. `size` may be more than `len` allows."""

    def __init__(self, size: int, item: Callable[[int], T]) -> None:
        self._size, self._item = size, item

    @property
    def size(self) -> int:
        return self._size

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:
        return self.size > 0

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return tuple(map(self._item, range(self.size)[index]))
        return self._item(range(self.size)[index])

    def __iter__(self) -> Iterator[T]:
        return map(self._item, range(self.size))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        size = other.size if isinstance(other, Lazy) else len(other)
        return self.size == size and all(ours == theirs for ours, theirs in zip(self, other, strict=True))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        if self.size <= SHOWN:
            return repr(tuple(self))
        return f"<{self.size:,} items: {', '.join(map(repr, islice(self, 2)))}, ...>"


def constant(value: int, size: int) -> Sequence[int]:
    """The images of a constant map."""
    return Lazy(size, partial(_always, value))


def _always(value: int, index: int) -> int:
    return value


def omitting(hole: int, size: int) -> Sequence[int]:
    """`0..size-1` without one of them."""
    return Lazy(size - 1, partial(_past, hole))


def _past(hole: int, index: int) -> int:
    return index + (index >= hole)
