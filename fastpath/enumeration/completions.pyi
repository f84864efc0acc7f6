from numpy.typing import ArrayLike

from fastpath.tree import TreeSearch

OPEN: int

class CompletionSearch(TreeSearch):
    def __init__(
        self,
        size: int,
        pattern: ArrayLike,
        same: ArrayLike | None = ...,
        *,
        typed: bool = ...,
        category: bool = ...,
        objects: int = ...,
        connected: bool = ...,
        not_3_nilpotent: bool = ...,
    ) -> None: ...
