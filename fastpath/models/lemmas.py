"""Kinds of constraint that are recognised in the clauses, and consequences that propagate better."""

from collections.abc import Iterator, Sequence
from itertools import chain

from fastpath.models.clauses import Clause, simplified
from fastpath.models.formulas import Apply, Equal, Term, Variable, free_variables

LONGEST_ROTATED = 6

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


def identity(clause: Clause) -> list[tuple[Term, Term]]:
    """The sides of the clause in both orders, if it is one equation."""
    match clause:
        case ((True, Equal((s, t))),):
            return [(s, t), (t, s)]
    return []


def retractions(clause: Clause) -> list[tuple[Term, Variable]]:
    """The sides of the clause, if it is an identity `t = y` with y in t."""
    return [(t, y) for t, y in identity(clause) if isinstance(y, Variable) and y.name in free_variables(t)]


def factors(term: Term, y: Variable) -> Iterator[tuple[Apply, int]]:
    """The subterms that have y in just one argument, from the outside in, each with that argument."""
    while isinstance(term, Apply):
        places = [place for place, part in enumerate(term.parts) if y.name in free_variables(part)]
        if len(places) != 1:
            return
        yield term, places[0]
        term = term.parts[places[0]]


def bijections(clause: Clause) -> Iterator[Line]:
    """If maps of a finite set compose to the identity, each is a bijection."""
    for term, y in retractions(clause):
        for factor, place in factors(term, y):
            others = factor.parts[:place] + factor.parts[place + 1 :]
            if len(others) <= 1 and all(isinstance(other, Variable) for other in others):
                yield factor.symbol, place


def rotations(clause: Clause) -> Iterator[Clause]:
    """If `f(g(y)) = y` on a finite set, then `g(f(y)) = y`, which propagates from other cells."""
    for term, y in retractions(clause):
        maps = list(factors(term, y))
        if len(maps) <= LONGEST_ROTATED and maps and maps[-1][0].parts[maps[-1][1]] == y:
            for cut in range(1, len(maps)):
                rotated: Term = y
                for factor, place in reversed(maps[cut:] + maps[:cut]):
                    rotated = Apply(
                        factor.symbol, (*factor.parts[:place], rotated, *factor.parts[place + 1 :])
                    )
                if lemma := simplified(((True, Equal((rotated, y))),)):
                    yield lemma


def cancelled_products(clauses: Sequence[Clause]) -> Iterator[Clause]:
    """If `*` is associative and `s*t` is a left identity, then `s*(t*y) = y`; and so on the right."""
    equations = [sides for clause in clauses for sides in identity(clause)]
    y = Variable("y")  # those of clauses have numbers for names
    for symbol in dict.fromkeys(s.symbol for s, t in equations if isinstance(s, Apply) and associates(s, t)):
        products = [(*s.parts, t) for s, t in equations if isinstance(s, Apply) and s.symbol == symbol]
        left = {e for e, x, value in products if isinstance(x, Variable) and x == value}
        right = {e for x, e, value in products if isinstance(x, Variable) and x == value}
        for s, t, e in products:
            if free_variables(e) or not free_variables(s) or not free_variables(t):
                continue
            terms = [Apply(symbol, (s, Apply(symbol, (t, y))))] * (e in left)
            terms += [Apply(symbol, (Apply(symbol, (y, s)), t))] * (e in right)
            yield from filter(None, (simplified(((True, Equal((term, y))),)) for term in terms))


def associates(s: Term, t: Term) -> bool:
    """Whether the terms are `(x*y)*z` and `x*(y*z)`."""
    match s:
        case Apply(f, (Apply(g, (Variable() as x, Variable() as y)), Variable() as z)):
            return f == g and len({x, y, z}) == 3 and t == Apply(f, (x, Apply(f, (y, z))))
    return False


def with_lemmas(clauses: Sequence[Clause]) -> list[Clause]:
    """The clauses, and others that follow from them in a finite structure."""
    more = [*clauses, *cancelled_products(clauses)]
    return list(dict.fromkeys(chain(more, *map(rotations, more))))
