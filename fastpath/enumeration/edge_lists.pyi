from numpy.typing import ArrayLike

from fastpath.tree import TreeSearch

class EdgeListSearch(TreeSearch):
    def __init__(
        self, objects: int, pattern: ArrayLike, same: ArrayLike | None = ..., increasing: bool = ...
    ) -> None: ...
