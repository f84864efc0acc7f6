"""The choice between the pure goals and the kernels."""

from typing import Literal, get_args

import numpy as np

from fastpath.cells import describe
from fastpath.errors import InputError

Engine = Literal["auto", "relational", "fastpath"]
ENGINES: tuple[Engine, ...] = get_args(Engine)

UpTo = Literal["equality", "isomorphism", "anti-isomorphism"]
EQUIVALENCES: tuple[UpTo, ...] = get_args(UpTo)


def check_choice(value: object, choices: tuple[str, ...], what: str) -> None:
    """Refuse a value that is none of the named choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {what} {value!r}: expected one of {', '.join(map(repr, choices))}")


def check_engine(engine: object) -> None:
    check_choice(engine, ENGINES, "engine")


def check_flags(**flags: object) -> None:
    """Refuse what is neither True nor False, such as the "left" of `congruences(S, "left")`."""
    for name, flag in flags.items():
        if not isinstance(flag, int | np.integer | np.bool_) or flag not in (0, 1):
            raise InputError(f"{name} must be True or False, not {describe(flag)}")
