"""The errors that every layer raises."""

from collections.abc import Sequence


class Error(Exception):
    """The base of every error that the library raises."""


class InputError(Error, ValueError):
    """A value is not what was expected. The message names the cause and the place."""


class LimitError(InputError):
    """The input is past one of the stated limits."""


class WitnessedError(InputError):
    """A law fails, and `witness` holds the elements at which it does."""

    def __init__(self, message: str, witness: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.witness = tuple(witness)


class NotAssociativeError(WitnessedError):
    """`witness` is a triple with (ab)c different from a(bc)."""


class NotTypableError(WitnessedError):
    """`witness` is a pair whose product contradicts every typing, or the given one."""
