from fastpath.enumeration.filling import Filling

class Leader:
    def __init__(self, table: Filling) -> None: ...
