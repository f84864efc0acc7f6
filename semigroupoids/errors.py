"""The errors that the library raises."""

from fastpath.errors import Error, InputError, LimitError, NotAssociativeError, NotTypableError

__all__ = ["Error", "InputError", "LimitError", "NotAssociativeError", "NotTypableError"]
