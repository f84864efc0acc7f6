"""From a path or a stream to structures, in bulk where the file allows."""

import errno
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np

from fastpath.cells import describe, whole_number
from fastpath.errors import Error, InputError
from semigroupoids.algebra import Algebra
from semigroupoids.formats import FORMATS, json, lists, mace4, smallcats, table, transitions, uacalc
from semigroupoids.formats.detection import detected
from semigroupoids.formats.generators import Generators, generators_of
from semigroupoids.formats.lines import plain_lines
from semigroupoids.formats.text import CODE_PAGE, Text
from semigroupoids.laws import check_associative
from semigroupoids.semigroupoid import Semigroupoid
from semigroupoids.shape import Batch

Source = str | os.PathLike[str] | IO[Any]
Item = Batch | Algebra | Generators

ALIASES = {
    "csv": "table",
    "tsv": "table",
    "markdown": "table",
    "latex": "table",
    "jsonl": "json",
    "cream": "gap",
}


def source_name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "the stream"


def _checked(source: Source, format: str | None, base: int | None) -> str | None:
    """The format's own name. Faults of the arguments are raised here, before anything is iterated."""
    if base is not None:
        whole_number(base, "the base", 0, 2)
    if isinstance(source, str | os.PathLike):
        if "\n" in os.fsdecode(source) or "\0" in os.fsdecode(source):
            raise InputError("expected the path of a file: to read a string, wrap it in io.StringIO")
        if source != "-" and not os.path.exists(source):
            raise MissingFileError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(source))
    elif not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, not {describe(source)}")
    if format is not None and str(format).lower() not in (*FORMATS, *ALIASES):
        raise InputError(f"there is no format {format!r} to read: the formats are {', '.join(FORMATS)}")
    return None if format is None else ALIASES.get(format.lower(), format.lower())


class MissingFileError(FileNotFoundError, Error):
    """There is no such file."""

    def __str__(self) -> str:
        return f"{self.filename}: {self.strerror}"


@contextmanager
def opened(source: Source) -> Iterator[Text]:
    if not isinstance(source, str | os.PathLike):
        yield Text(source, source_name(source))
    elif source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        yield Text(sys.stdin.buffer if hasattr(sys.stdin, "buffer") else sys.stdin, source_name(source))
    else:
        with open(source, "rb") as stream:
            yield Text(stream, source_name(source))


def _is_catalogue(source: Source) -> bool:
    if not isinstance(source, str | os.PathLike) or source == "-" or not os.path.isfile(source):
        return False
    with open(source, "rb") as stream:
        return stream.read(16) == b"SQLite format 3\0"


def _parsed(text: Text, format: str | None, base: int | None, maps: bool = False) -> Iterator[Item]:
    if format in (None, "table"):
        found = detected(text)
        format = found if format is None else "table" if found not in ("lists", "gap") else "lists"
    if format == "mace4":
        return mace4.read(text)
    if format == "uacalc":
        return uacalc.read(text)
    if format == "smallcats":
        return smallcats.read(text)
    if format == "json":
        return json.read(text, base, maps)
    if format == "transitions":
        return iter([transitions.read(text, base)])
    if format == "table":
        return _table_or_transitions(text, base) if maps else table.read(text, base)
    return lists.read(text, base, maps, is_gap=format == "gap")


def _items(source: Source, format: str | None, base: int | None, maps: bool = False) -> Iterator[Item]:
    if format is None and _is_catalogue(source):
        from semigroupoids.catalogue import Catalogue

        assert isinstance(source, str | os.PathLike)
        yield from Catalogue(source).batches()
        return
    with opened(source) as text:
        for item in _parsed(text, format, base, maps):
            if text.decoder.is_code_page and not "".join(getattr(item, "names", None) or ()).isascii():
                warnings.warn(f"{text.name}: {CODE_PAGE}", stacklevel=2)
            yield item


def read_batches(
    source: Source, format: str | None = None, base: int | None = None
) -> Iterator[Batch | Algebra]:
    """The structures in order: a `Batch` for a run of one shape, and an `Algebra` for any other."""
    items = _items(source, _checked(source, format, base), base)
    return (item.closed() if isinstance(item, Generators) else item for item in items)


def each_structure(items: Iterator[Batch | Algebra], name: str) -> Iterator[Algebra]:
    count = 0
    for item in items:
        if isinstance(item, Algebra):
            count += 1
            yield item
            continue
        for row in item.rows:
            count += 1
            try:
                algebra = item.shape.build(row)
            except InputError as error:
                error.args = (f"{name}, structure {count}: {error}",)
                raise
            yield algebra


def read_generators(source: Source, format: str | None = None, base: int | None = None) -> Generators:
    """The maps of the only automaton or structure there, which are not closed under composition."""
    items, name = _items(source, _checked(source, format, base), base, maps=True), source_name(source)
    found = next(items, None)
    if found is None or next(items, None) is not None or (isinstance(found, Batch) and len(found.rows) > 1):
        raise InputError(f"{name}: one structure is needed, but it holds {'several' if found else 'none'}")
    if isinstance(found, Generators):
        return found
    algebra = found.shape.build(found.rows[0]) if isinstance(found, Batch) else found
    try:
        if _is_square_of_maps(algebra):
            maps = [(0, 0, images.astype(np.intc)) for images in algebra.table]
            return Generators(maps, (algebra.size,), algebra.names, place=name)
        return generators_of(algebra)
    except InputError as error:
        error.args = (f"{name}: {error}",)
        raise


def _is_square_of_maps(algebra: Algebra) -> bool:
    """A square that is total and is not associative can only be as many maps as states."""
    if isinstance(algebra, Semigroupoid) or [t.ndim for t in algebra.operations.values()] != [2]:
        return False
    try:
        check_associative(algebra)
    except InputError:
        return algebra.is_total
    return False


def _table_or_transitions(text: Text, base: int | None) -> Iterator[Item]:
    """A multiplication table of a semigroupoid is read as one, and anything else as an automaton."""
    whole = text.rest()
    try:
        tables = list(each_structure(table.read(Text(io.BytesIO(whole), text.name), base), text.name))
        rows = sum(
            not line.is_empty and not line.is_rule for line in plain_lines(Text(io.BytesIO(whole), ""))
        )
        is_one_short = (
            len(tables) == 1 and rows == tables[0].size + 1 and not re.search(rb"[^-0-9\s,;]", whole)
        )
        if tables and not any(map(_is_square_of_maps, tables)) and not is_one_short:
            return iter(tables)
    except InputError:
        pass
    return iter([transitions.read(text, base)])
