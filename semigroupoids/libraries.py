"""Whole libraries at once: one answer for each of many structures of one size and signature.

A library is an array of shape `(count, n, n)` with -1 for undefined, a `Search` for structures, or any
iterable of structures or tables. The answers come as one array, in the same order, and no structure is built
on the way. Each function takes `jobs=`, `scheduler=` and `progress=`.

>>> tables = [[[0, 0], [0, 1]], [[0, 1], [1, 1]], [[0, 0], [1, 1]]]
>>> automorphism_orders(tables).tolist()
[1, 1, 2]
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import groupby, islice
from typing import Any, Unpack

import numpy as np

from fastpath import library
from fastpath.cells import UNDEFINED, Array, cell_type, describe, operation_table
from fastpath.errors import InputError
from relational.structure import is_structure, standard_order
from semigroupoids.algebra import Algebra, AlgebraLike, as_algebra
from semigroupoids.running.spreading import spread
from semigroupoids.search import RunOptions, Search, batches_of
from semigroupoids.shape import Batch, Shape

__all__ = ["automorphism_orders", "canonical_forms", "congruence_counts", "monoliths"]

Library = Array | Iterable[AlgebraLike]

BATCH_CELLS = 1 << 18


def _standard(shape: Shape) -> Shape:
    """The symbols in the order that `canonical_form` takes them in."""
    sides = (dict(symbols) for symbols in (shape.operations, shape.relations))
    operations, relations = (
        tuple((n, side[n]) for n in standard_order(tuple(side.items()))) for side in sides
    )
    return Shape(shape.size, operations, relations)


def _reordered(batch: Batch | Algebra) -> Batch:
    if isinstance(batch, Algebra):
        batch = Batch(Shape.of(batch), Shape.of(batch).row(batch)[None])
    shape, columns, start = _standard(batch.shape), {}, 0
    symbols = batch.shape.operations + batch.shape.relations
    if symbols == shape.operations + shape.relations:
        return Batch(shape, batch.rows)
    for name, arity in symbols:
        columns[name] = batch.rows[:, start : start + shape.size**arity]
        start += shape.size**arity
    return Batch(shape, np.hstack([columns[name] for name, _ in shape.operations + shape.relations]))


def _rows_in_batch(shape: Shape) -> int:
    return max(1, BATCH_CELLS // max(1, shape.width))


def _array_batches(tables: Array) -> Iterator[Batch]:
    if tables.ndim != 3 or tables.shape[1] != tables.shape[2] or not tables.shape[1]:
        raise InputError(f"a library of tables has the shape (count, n, n), not {tables.shape}")
    if tables.dtype.kind not in "iu":
        raise InputError(f"the library holds {tables.dtype} values, but must hold integers")
    shape = Shape(tables.shape[1])
    step = _rows_in_batch(shape)
    for start in range(0, max(1, len(tables)), step):
        rows = tables[start : start + step].reshape(-1, shape.width)
        if len(rows) and (rows.min() < UNDEFINED or rows.max() >= shape.size):
            index = start + int(((rows < UNDEFINED) | (rows >= shape.size)).any(1).argmax())
            operation_table(tables[index], shape.size, f"table {index}")
        yield Batch(shape, rows)


def _shaped_rows(structures: Iterable[Any]) -> Iterator[tuple[Shape, Array]]:
    for index, structure in enumerate(structures):
        try:
            algebra = as_algebra(structure)
        except InputError as error:
            raise InputError(f"structure {index} of the library: {error}") from None
        shape = _standard(Shape.of(algebra))
        yield shape, shape.row(algebra)


def _listed_batches(structures: Iterable[Any]) -> Iterator[Batch]:
    for shape, run in groupby(_shaped_rows(structures), lambda pair: pair[0]):
        while rows := [row for _, row in islice(run, _rows_in_batch(shape))]:
            yield Batch(shape, np.stack(rows))


def _in_words(shape: Shape) -> str:
    symbols = ", ".join(f"{name}/{arity}" for name, arity in shape.operations + shape.relations)
    return f"{shape.size} elements with {symbols or 'no symbols'}"


def _batches(structures: Library) -> Iterator[Batch]:
    batches: Iterator[Batch]
    if isinstance(structures, np.ndarray) and structures.dtype != object and not np.ma.isMA(structures):
        batches = _array_batches(structures)
    elif isinstance(structures, Search) and (found := batches_of(structures)) is not None:
        batches = map(_reordered, found)
    elif (
        isinstance(structures, Iterable)
        and not isinstance(structures, str | bytes)
        and not is_structure(structures)
    ):
        batches = _listed_batches(structures)
    else:
        shown = "one structure" if is_structure(structures) else describe(structures)
        raise InputError(f"a library is an array of tables or a list of structures, not {shown}")
    first, count = None, 0
    for batch in batches:
        first = first or batch.shape
        if batch.shape != first:
            raise InputError(
                f"structure {count} of the library has {_in_words(batch.shape)}, "
                f"but the first has {_in_words(first)}"
            )
        count += len(batch.rows)
        yield batch


def _survey(name: str, answer: Callable[[Batch], Array], structures: Library, run: RunOptions) -> Array:
    total = (
        len(structures)
        if isinstance(structures, np.ndarray | list | tuple) and np.iterable(structures)
        else None
    )
    parts = list(spread(answer, _batches(structures), name, total, lambda batch: len(batch.rows), **run))
    return np.concatenate(parts) if parts else np.empty(0, np.int64)


def _forms(batch: Batch) -> Array:
    return batch.shape.arrange(library.canonical_rows(batch.shape.window(), batch.rows))


def _orders(batch: Batch) -> Array:
    factors = library.order_factors(batch.shape.window(), batch.rows)
    fits = batch.shape.size <= 20 or np.log2(factors).sum(1).max(initial=0) < 62  # 20! fits in 63 bits
    orders: Array = factors.astype(np.int64 if fits else object).prod(1)
    return orders


def _counts(strict: bool, batch: Batch) -> Array:
    return library.congruence_counts(batch.shape.window(), batch.rows, strict)


def _monoliths(strict: bool, batch: Batch) -> Array:
    return library.monolith_rows(batch.shape.window(), batch.rows, strict).astype(cell_type(batch.shape.size))


def canonical_forms(structures: Library, **run: Unpack[RunOptions]) -> Array:
    """The table of the `canonical_form` of each structure.

    >>> first, second = canonical_forms([[[0, 0], [0, 1]], [[0, 1], [1, 1]]])
    >>> bool((first == second).all())
    True

    With several symbols, each form is one flat row: the operations, then the relations, by arity and name.
    """
    return _survey("canonical_forms", _forms, structures, run)


def automorphism_orders(structures: Library, **run: Unpack[RunOptions]) -> Array:
    """The number of automorphisms of each structure: 64-bit integers, or Python's where one is too large.

    >>> automorphism_orders(np.zeros((2, 5, 5), int)).tolist()
    [24, 24]
    """
    return _survey("automorphism_orders", _orders, structures, run)


def congruence_counts(structures: Library, strict: bool = True, **run: Unpack[RunOptions]) -> Array:
    """The number of congruences of each structure.

    >>> congruence_counts([np.zeros((3, 3), int), [[0, 1, 2], [1, 2, 0], [2, 0, 1]]]).tolist()
    [5, 2]
    """
    return _survey("congruence_counts", partial(_counts, strict), structures, run)


def monoliths(structures: Library, strict: bool = True, **run: Unpack[RunOptions]) -> Array:
    """The `labels` of the monolith of each structure, and a row of -1 for one that has none.

    >>> monoliths([np.zeros((3, 3), int), [[0, 1, 2], [1, 2, 0], [2, 0, 1]]]).tolist()
    [[-1, -1, -1], [0, 0, 0]]
    """
    return _survey("monoliths", partial(_monoliths, strict), structures, run)
