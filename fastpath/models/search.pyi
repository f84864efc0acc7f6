from fastpath.models.layout import Problem
from fastpath.tree import TreeSearch

class ModelSearch(TreeSearch):
    def __init__(self, problem: Problem) -> None: ...
