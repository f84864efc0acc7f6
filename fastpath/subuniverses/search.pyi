from collections.abc import Sequence

from fastpath.cells import Array
from fastpath.tables import Tables
from fastpath.tree import TreeSearch

class SubuniverseSearch(TreeSearch):
    def __init__(
        self, tables: Tables, pattern: Sequence[int] | None = ..., symmetries: Array | None = ...
    ) -> None: ...

class MaximalSearch(SubuniverseSearch):
    def __init__(self, tables: Tables, classes: Array, symmetries: Array | None = ...) -> None: ...

class PreimageSearch(TreeSearch):
    def __init__(self, source: Tables, target: Tables, generators: Sequence[int] | Array) -> None: ...
