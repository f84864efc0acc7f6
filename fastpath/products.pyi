from collections.abc import Iterable, Sequence

from numpy.typing import ArrayLike

from fastpath.cells import Array

class Product: ...

class Transformations(Product):
    def __init__(self, degrees: Sequence[int], generators: Iterable[tuple[int, int, ArrayLike]]) -> None: ...
    def images(self, rows: Array) -> Array: ...

class Partitions(Product):
    def __init__(self, degree: int, generators: Sequence[Sequence[int]]) -> None: ...

class Relations(Product):
    def __init__(self, degree: int, generators: Sequence[Sequence[int]]) -> None: ...

class PartitionedRelations(Product):
    def __init__(self, degree: int, generators: Sequence[Sequence[int]]) -> None: ...
