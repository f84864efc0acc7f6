from fastpath.tree import TreeSearch

MAX_CELLS: int

class ActionSearch(TreeSearch): ...
