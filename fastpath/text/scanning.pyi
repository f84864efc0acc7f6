from collections.abc import Sequence

from fastpath.cells import Array

def numbers(text: bytes, start: int = ...) -> tuple[Array, int]: ...

class Template:
    def __init__(
        self,
        pieces: list[bytes],
        columns: Sequence[int],
        size: int,
        operations: int,
        base: int,
        undefined: bytes,
        comments: bytes,
    ) -> None: ...
    def scan(self, text: bytes, start: int, most: int) -> tuple[Array, int]: ...

class Vocabulary:
    def __len__(self) -> int: ...
    def since(self, count: int) -> list[bytes]: ...
    def number(self, word: bytes) -> int: ...
    def split(self, line: bytes, separator: int) -> Array: ...
