from collections.abc import Iterable, Sequence

from fastpath.cells import Array

class Form:
    def __init__(
        self, parts: Iterable[tuple[bytes, Sequence[bytes] | None, bool]], end: bytes, labels: list[bytes]
    ) -> None: ...
    def fill(self, rows: Array, number: int = ...) -> bytes: ...
