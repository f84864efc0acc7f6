from numpy.typing import ArrayLike

from fastpath.actions.search import ActionSearch

class Embeddings(ActionSearch):
    def __init__(
        self,
        generators: ArrayLike,
        right: ArrayLike,
        classes: ArrayLike,
        kinds: ArrayLike,
        degrees: ArrayLike,
        adjacency: ArrayLike,
    ) -> None: ...
