"""Progress, for any work that takes more than a second. Short work pays only for keeping a `Meter`."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from time import monotonic
from typing import ParamSpec, Self, TypeVar

from fastpath.pulse import spent

T = TypeVar("T")
P = ParamSpec("P")


def in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def is_wanted(progress: bool | None) -> bool:
    """Whether to show progress: as asked, or else where somebody is watching."""
    if progress is not None:
        return progress
    try:
        watching = sys.stderr.isatty() or in_notebook()
    except (AttributeError, ValueError):  # there is no stderr, or it is closed
        return False
    return watching and os.environ.get("SEMIGROUPOIDS_PROGRESS") != "0"


class Meter:
    """How far some work is. The work sets the fields, and the screen reads them.

    `found` counts results, which are called `noun`. `done` and `left` measure the work in any one unit, and
    `earlier` is what an earlier run did.
    """

    found = 0
    done = earlier = 0.0
    left: float | None = None
    note = ""
    active = 0.0  # when it last handed over results
    busy = True  # false while the caller has the results, and may be sitting at a prompt

    def __init__(self, name: str, progress: bool | None = None, noun: str = "found") -> None:
        self.name, self.noun, self.shown = name, noun, is_wanted(progress)

    @property
    def share(self) -> float | None:
        behind = self.earlier + self.done
        return None if self.left is None or not behind else behind / (behind + self.left)

    def __enter__(self) -> Self:
        if self.shown:
            from semigroupoids.running.screen import SCREEN

            self.began, self.spent_before, self._screen = monotonic(), spent(), SCREEN
            SCREEN.add(self)
        return self

    def __exit__(self, *_: object) -> None:
        if self.shown:
            self._screen.remove(self)

    def watch(self, items: Iterable[T]) -> Iterator[T]:
        """The items, with this meter on the screen while they are made."""
        return self._watch(items) if self.shown else iter(items)

    def _watch(self, items: Iterable[T]) -> Iterator[T]:
        with self:
            for item in items:
                self._screen.refresh()
                self.busy, self.active = False, monotonic()
                yield item
                self.busy = True


def watched(function: Callable[P, T]) -> Callable[P, T]:
    """Show the time that a call has taken and the rate of its kernels, once it has taken a second."""

    @wraps(function)
    def with_progress(*arguments: P.args, **keywords: P.kwargs) -> T:
        if not is_wanted(None):
            return function(*arguments, **keywords)
        with Meter(function.__name__, True):
            return function(*arguments, **keywords)

    return with_progress
