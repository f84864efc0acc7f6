"""Mace4's `portable` layout, which is one nested list."""

from collections.abc import Iterator

from fastpath.limits import check_extent
from semigroupoids.algebra import Algebra
from semigroupoids.formats.mace4 import Model
from semigroupoids.formats.repeats import Record, repeats
from semigroupoids.formats.terms import Term, Terms
from semigroupoids.formats.text import Text, shown
from semigroupoids.shape import Batch


def read(text: Text) -> Iterator[Batch | Algebra]:
    terms, line = Terms(text), text.line
    terms.expect(b"[")
    previous = None
    for _ in terms.each(b"]", line):
        term = terms.term(1)
        algebra, record = _model(terms, term)
        yield algebra
        if record is not None and previous is not None:  # each of the others has a comma before it
            whole = Record(record.shape, (previous, term.span[1]), record.tables, record.free)
            yield from repeats(text, whole, b"-")
        previous = text.offset


def _model(terms: Terms, term: Term) -> tuple[Algebra, Record | None]:
    text, parts = terms.text, terms.items(term, "a model")
    if len(parts) != 3 or not parts[1].is_list:
        raise text.error("a model in Mace4's portable layout is [size, [remarks], [tables]]", term.line)
    model = Model(text, terms.number(parts[0], "the size"), term.line)
    for entry in terms.items(parts[2], "the tables"):
        fields = terms.items(entry, "a table")
        if [field.kind for field in fields[:2]] != ["string"] * 2 or len(fields) != 4:
            raise text.error("a table in Mace4's portable layout is [kind, symbol, arity, cells]", entry.line)
        kind, name, arity = fields[0].value, fields[1].value, terms.number(fields[2], "the arity")
        if kind not in model.tables:
            raise text.error(f"expected a function or a relation, but found {shown(kind)}", entry.line)
        with text.blaming(entry.line):
            check_extent(model.size, arity, f"{kind} {shown(name)}")
        if arity != fields[3].depth:
            raise text.error(f"{kind} {shown(name)} has arity {arity}, but its table does not", entry.line)
        model.add(kind, name, terms.cells(fields[3], model.size, f"{kind} {shown(name)}"), fields[3].span)
    return model.finished(term.span, parts[1].span, {})
