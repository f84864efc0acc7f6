"""How a cascade is held: as a machine that reads coordinates from the top and writes their images.

A *place* is what the machine remembers of the coordinates above. Many prefixes share a place, so a cascade
with exponentially many dependencies can be small. The place None acts as the identity from there down.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from fastpath.cells import Array
from fastpath.errors import LimitError

Place = Hashable
IDENTITY = -1  # the number of the place None in a `Tabulated`

MAX_STEPS = 20_000_000


class Rule(ABC):
    start: Place = 0
    maker: object = None  # the decomposition of which this is a lift

    @abstractmethod
    def step(self, level: int, place: Place, coordinate: int) -> tuple[int, Place]:
        """The image of a coordinate, and the place on the next level."""


@dataclass(eq=False)
class Tabulated(Rule):
    """On each level, `images[place, coordinate]` and `following[place, coordinate]`."""

    images: list[Array]
    following: list[Array]

    def step(self, level: int, place: Place, coordinate: int) -> tuple[int, Place]:
        assert isinstance(place, int)
        below = self.following[level].item(place, coordinate)
        return self.images[level].item(place, coordinate), None if below == IDENTITY else below


class Composite(Rule):
    """One rule after another. Its place is the tuple of theirs."""

    def __init__(self, factors: Sequence[Rule]) -> None:
        self.factors = tuple(part for rule in factors for part in getattr(rule, "factors", (rule,)))
        self.start = tuple(rule.start for rule in self.factors)
        makers = {id(rule.maker) for rule in factors}
        self.maker = factors[0].maker if len(makers) == 1 else None

    def step(self, level: int, place: Place, coordinate: int) -> tuple[int, Place]:
        assert isinstance(place, tuple)
        below = []
        for rule, own in zip(self.factors, place, strict=True):
            if own is not None:
                coordinate, own = rule.step(level, own, coordinate)
            below.append(own)
        return coordinate, None if below.count(None) == len(below) else tuple(below)


def tabulate(rule: Rule, degrees: Sequence[int], most: int = MAX_STEPS) -> Tabulated:
    """The least machine for a rule. Equal cascades give equal tables; only the root may be the identity."""
    images, following, places, steps = [], [], [rule.start], 0
    for level, degree in enumerate(degrees):
        steps += len(places) * degree
        if steps > most:
            raise LimitError(f"writing out this cascade is past the limit of {most:,} steps")
        numbers: dict[Place, int] = {None: IDENTITY}
        moves = [
            (image, numbers.setdefault(below, len(numbers) - 1))
            for place in places
            for image, below in (rule.step(level, place, y) for y in range(degree))
        ]
        table = np.array(moves, np.intc).reshape(len(places), degree, 2)
        images.append(table[:, :, 0])
        following.append(table[:, :, 1])
        places = list(numbers)[1:]
    merged = np.full(len(places) + 1, IDENTITY, np.intc)  # the last entry is for the index -1
    for level in reversed(range(len(degrees))):
        images[level], following[level], merged = _merge(images[level], merged[following[level]], level == 0)
    return Tabulated(images, following)


def _merge(images: Array, following: Array, is_root: bool) -> tuple[Array, Array, Array]:
    """The distinct places of one level, in sorted order, and the new number of each old one."""
    degree = images.shape[1]
    rows = np.hstack([images, following])
    active = (images != np.arange(degree)).any(1) | (following != IDENTITY).any(1) | is_root
    keys = [row.tobytes() for row in rows[active]]
    number = {key: index for index, key in enumerate(sorted(set(keys)))}
    distinct = np.frombuffer(b"".join(number), np.intc).reshape(len(number), 2 * degree)
    merged = np.full(len(rows) + 1, IDENTITY, np.intc)
    merged[:-1][active] = [number[key] for key in keys]
    return distinct[:, :degree], distinct[:, degree:], merged
