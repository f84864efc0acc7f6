from fastpath.tree import TreeSearch

MAX_OBJECTS: int

class ArrowTypeSearch(TreeSearch):
    def __init__(self, objects: tuple[int, int], arrows: tuple[int, int], reflexive: bool = ...) -> None: ...
