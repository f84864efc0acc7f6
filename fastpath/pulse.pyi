from collections.abc import Callable
from contextlib import AbstractContextManager

def listening(listener: Callable[[], object]) -> AbstractContextManager[None]: ...
