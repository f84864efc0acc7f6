from fastpath.tree import TreeSearch

class RandomTree(TreeSearch):
    def __init__(self, seed: int, height: int, most: int, rarity: int = ...) -> None: ...
