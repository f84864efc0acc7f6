from collections.abc import Sequence

from fastpath.cells import Array
from fastpath.tables import Tables

def generated(
    tables: Tables, pairs: Sequence[Sequence[int]] | Array, strict: bool
) -> tuple[Array, None] | tuple[None, tuple[int, int]]: ...
