"""How a search runs: in slices, on threads or a cluster, with progress shown and results saved."""

__all__: list[str] = []
