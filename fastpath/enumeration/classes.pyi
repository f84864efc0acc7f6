from enum import IntEnum

from numpy.typing import ArrayLike

from fastpath.tree import TreeSearch

MAX_ARROWS: int

class Role(IntEnum):
    ANY = 0
    IDENTITY = 1
    IDEMPOTENT = 2
    NOT_IDEMPOTENT = 3
    GROUP_IDENTITY = 4
    IN_GROUP = 5
    LEVEL = 6

class ClassSearch(TreeSearch):
    def __init__(
        self,
        size: int,
        frames: ArrayLike,
        *,
        partial: bool = ...,
        anti: bool = ...,
        commutative: bool = ...,
        connected: bool = ...,
        not_3_nilpotent: bool = ...,
    ) -> None: ...
