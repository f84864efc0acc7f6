from collections.abc import Sequence

from fastpath.models.formulas import Formula
from fastpath.tables import Tables

class Evaluator: ...

def first_failure(
    tables: Tables, names: Sequence[str], formulas: Sequence[Formula]
) -> tuple[int, tuple[int, ...]] | None: ...
