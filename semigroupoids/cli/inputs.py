"""The structures that a FILE argument names."""

import os
import re
from collections.abc import Iterator
from itertools import islice

from fastpath.errors import InputError
from semigroupoids.algebra import Algebra


def family(source: str) -> Algebra | None:
    """The structure that `name:degree` names, unless there is a file of that name."""
    match = re.fullmatch(r"([A-Za-z][\w-]+):(.*)", source)
    if match is None or os.path.exists(source):
        return None
    from semigroupoids.families import by_name

    if not re.fullmatch(r"[0-9]{1,9}", match[2]):
        raise InputError(f"{source}: there is no such file, and a family needs a degree, as in jones:7")
    return by_name(match[1].replace("-", "_"), int(match[2]))


def structures(source: str, format: str | None = None, base: int | None = None) -> Iterator[Algebra]:
    """Every structure in a file, in standard input or in a family, lazily."""
    if (member := family(source)) is not None:
        return iter([member])
    from semigroupoids.formats import read

    return iter(read(source, format=format, base=base))


def structure(source: str, format: str | None = None, base: int | None = None) -> Algebra:
    """The only structure there."""
    found = list(islice(structures(source, format, base), 2))
    if len(found) != 1:
        raise InputError(f"{source}: one structure is needed, but it holds {'several' if found else 'none'}")
    return found[0]
