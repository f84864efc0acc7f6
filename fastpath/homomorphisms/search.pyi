from collections.abc import Sequence

from fastpath.cells import Array
from fastpath.tables import Tables
from fastpath.tree import TreeSearch

class HomomorphismSearch(TreeSearch):
    def __init__(
        self,
        source: Tables,
        target: Tables,
        strict: bool = ...,
        injective: bool = ...,
        surjective: bool = ...,
        reflect: bool = ...,
        pinned: Sequence[int] | Array | None = ...,
        same: Sequence[int] | Array | None = ...,
        most_checks: int = ...,
    ) -> None: ...
