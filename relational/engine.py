"""The choice between the pure goals and the kernels."""

from typing import Literal, get_args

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
