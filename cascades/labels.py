"""The labels of the lower level: for each top state y, a one-to-one map from the states over y."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cascades.lazy import Lazy
from cascades.morphisms import Sets
from fastpath.cells import describe, is_row, whole_number
from fastpath.errors import InputError
from fastpath.limits import MAX_SIZE


class Squashing:
    """The states over y are labelled 0, 1, ... in their own order."""

    def __init__(self, fibres: Sets) -> None:
        self.fibres = fibres
        self.degree = len(fibres[0]) if isinstance(fibres, Lazy) else max(map(len, fibres))

    def used(self, y: int) -> Sequence[int]:
        """The labels in use over y, in order."""
        return range(len(self.fibres[y]))

    def label(self, y: int, x: int) -> int:
        """The label of a state that is over y."""
        return bisect_left(self.fibres[y], x)

    def state(self, y: int, z: int) -> int | None:
        fibre = self.fibres[y]
        return fibre[z] if z < len(fibre) else None


class GivenLabels(Squashing):
    """From a function of `(y, x)`, or for each y a dict from states to labels or a list of the labels."""

    def __init__(self, fibres: Sets, labels: Any) -> None:
        self.fibres = fibres
        if not callable(labels) and not isinstance(labels, Mapping):
            if not is_row(labels) or len(labels) != len(fibres):
                raise InputError(
                    f"the labels must be a function, or have an entry for {len(fibres)} top states"
                )
            labels = dict(enumerate(labels))
        self._labels = [
            dict(zip(fibre, _given(labels, y, fibre), strict=True)) for y, fibre in enumerate(fibres)
        ]
        self._states: list[dict[int, int]] = [{} for _ in fibres]
        for y, labelled in enumerate(self._labels):
            for x, z in labelled.items():
                if (other := self._states[y].setdefault(z, x)) != x:
                    raise InputError(f"over top state {y}, states {other} and {x} both have the label {z}")
        self.degree = 1 + max(map(max, self._states))

    def used(self, y: int) -> Sequence[int]:
        return sorted(self._states[y])

    def label(self, y: int, x: int) -> int:
        return self._labels[y][x]

    def state(self, y: int, z: int) -> int | None:
        return self._states[y].get(z)


def _given(labels: Any, y: int, fibre: Sequence[int]) -> Iterable[int]:
    if callable(labels):
        values = [labels(y, x) for x in fibre]
    elif isinstance(entry := labels.get(y), Mapping):
        values = [entry.get(x) for x in fibre]
    elif is_row(entry) and len(entry) == len(fibre):
        values = entry
    else:
        raise InputError(
            f"the labels over top state {y} must be a dict, or a list for its {len(fibre)} states, "
            f"not {describe(entry)}" + (f" of {len(entry)}" if is_row(entry) else "")
        )
    return [
        whole_number(z, f"the label of state {x} over top state {y}", 0, MAX_SIZE)
        for x, z in zip(fibre, values, strict=True)
    ]
