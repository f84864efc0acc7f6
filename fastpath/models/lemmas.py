"""Kinds of constraint that are recognised in the clauses, and propagated better than the clauses would be."""

from collections.abc import Iterator

from fastpath.models.clauses import Clause
from fastpath.models.formulas import Apply, Equal, Term, Variable, free_variables

Line = tuple[str, int]  # an operation, and the argument in which it is a bijection


def cancellation(clause: Clause) -> Line | None:
    """The bijection that the clause states, if it is `f(x,y) = f(x,z) -> y = z` or the like."""
    if len(clause) != 2:
        return None
    (negative, premise), (positive, conclusion) = sorted(clause, key=lambda literal: literal[0])
    if negative or not positive or not isinstance(premise, Equal) or not isinstance(conclusion, Equal):
        return None
    s, t = premise.parts
    if not (isinstance(s, Apply) and isinstance(t, Apply) and s.symbol == t.symbol and len(s.parts) <= 2):
        return None
    places = [place for place, (a, b) in enumerate(zip(s.parts, t.parts, strict=True)) if a != b]
    arguments = {*s.parts, *t.parts}
    if (
        len(places) == 1
        and len(arguments) == len(s.parts) + 1
        and all(isinstance(argument, Variable) for argument in arguments)
        and set(conclusion.parts) == {s.parts[places[0]], t.parts[places[0]]}
    ):
        return s.symbol, places[0]
    return None


def bijections(clause: Clause) -> Iterator[Line]:
    """The bijections that an identity `t = y` implies, as the domain is finite."""
    if len(clause) == 1 and clause[0][0] and isinstance(clause[0][1], Equal):
        for term, y in (clause[0][1].parts, clause[0][1].parts[::-1]):
            if isinstance(y, Variable) and y.name in free_variables(term):
                yield from factors(term, y)


def factors(term: Term, y: Variable) -> Iterator[Line]:
    """The term is a bijection in y. While y is in one argument only, that argument is one too."""
    while isinstance(term, Apply):
        places = [place for place, part in enumerate(term.parts) if y.name in free_variables(part)]
        if len(places) != 1:
            return
        others = term.parts[: places[0]] + term.parts[places[0] + 1 :]
        if len(others) <= 1 and all(isinstance(other, Variable) for other in others):
            yield term.symbol, places[0]
        term = term.parts[places[0]]
