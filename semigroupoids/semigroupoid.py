"""A typed, associative composition table."""

from typing import Any

from relational.structure import table_size
from semigroupoids.algebra import Algebra

__all__ = ["Semigroupoid"]


class Semigroupoid(Algebra):
    def __init__(self, rows: Any, typing: Any = None, *, names: Any = None) -> None:
        super().__init__(table_size(rows), {"*": rows}, names=names)
