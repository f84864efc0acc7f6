from collections.abc import Sequence
from typing import NamedTuple

from fastpath.cells import Array
from fastpath.tables import Tables

VERSION: int

class Canoniser: ...

class Symmetry(NamedTuple):
    labelling: Array
    generators: Array
    orbits: Array
    order: int
    base: tuple[int, ...]
    factors: tuple[int, ...]

def symmetry(
    tables: Tables, colours: Sequence[int] | Array | None = ..., canonical: bool = ...
) -> Symmetry: ...
def canonical_cells(tables: Tables) -> tuple[Array, Array]: ...
