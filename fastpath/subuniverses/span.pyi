from collections.abc import Sequence

from fastpath.cells import Array
from fastpath.tables import Tables

def generated(tables: Tables, generators: Sequence[int] | Array) -> Array: ...
def generating_set(tables: Tables, needed: Sequence[int] | Array = ...) -> Array: ...
