MAX_SIZE: int

class Filling:
    def __init__(self, size: int) -> None: ...
