"""Formulas from trees: which symbols are connectives, variables, numerals, operations and relations."""

from collections.abc import Set
from dataclasses import dataclass, field

from fastpath.errors import InputError, LimitError
from fastpath.limits import MAX_ARITY
from fastpath.models.formulas import (
    FALSE,
    TRUE,
    And,
    Apply,
    Equal,
    Exists,
    ForAll,
    Formula,
    Iff,
    Not,
    Numeral,
    Or,
    Term,
    Variable,
)
from relational.axioms.parser import LIST, MAX_NESTING, Syntax
from relational.axioms.scanner import Scanner, shown

LARGEST_NUMERAL = 10**18  # any larger one is as much too large


def number_of(tree: Syntax) -> int | None:
    """The value of a numeral."""
    if tree.parts or not tree.symbol.isdigit():
        return None
    digits = tree.symbol.lstrip("0")
    return int(digits or "0") if len(digits) <= 18 else LARGEST_NUMERAL


@dataclass
class Meaning:
    """Reads trees, and gathers each symbol's arity and whether it is a relation."""

    scanner: Scanner
    roles: dict[str, str]  # of the connectives, by symbol
    is_prolog: bool
    symbols: dict[str, tuple[int, bool]] = field(default_factory=dict)

    def formula(self, tree: Syntax, bound: Set[str] = frozenset()) -> Formula:
        role, count = self.roles.get(tree.symbol, ""), len(tree.parts)
        if role.endswith("quantification") and count > 1:
            names = tuple(dict.fromkeys(map(self.bound_name, tree.parts[:-1])))
            body = self.formula(tree.parts[-1], bound | set(names))
            return (ForAll if role.startswith("universal") else Exists)(names, (body,))
        if role in ("conjunction", "disjunction") and count > 1:
            parts = tuple([self.formula(part, bound) for part in tree.parts])
            return And(parts) if role == "conjunction" else Or(parts)
        if role in ("equality", "negated_equality") and count == 2:
            equation = Equal((self.term(tree.parts[0], bound), self.term(tree.parts[1], bound)))
            return equation if role == "equality" else Not((equation,))
        if role in ("implication", "backward_implication", "equivalence") and count == 2:
            a, b = self.formula(tree.parts[0], bound), self.formula(tree.parts[1], bound)
            if role == "equivalence":
                return Iff((a, b))
            return Or((Not((a,)), b) if role == "implication" else (a, Not((b,))))
        if (role, count) == ("negation", 1):
            return Not((self.formula(tree.parts[0], bound),))
        if (role, count) == ("attribute", 2):
            return self.formula(tree.parts[0], bound)
        if role in ("true", "false") and not count:
            return TRUE if role == "true" else FALSE
        if self.is_variable(tree, bound):
            raise self.misplaced(tree, "a formula", "the variable")
        if role:
            raise self.misplaced(tree, "a formula", f"{count} arguments for")
        return self.applied(tree, bound, True)

    def term(self, tree: Syntax, bound: Set[str] = frozenset(), depth: int = 0) -> Term:
        """As in Mace4, a connective inside a term is an operation."""
        if self.is_variable(tree, bound):
            return Variable(tree.symbol)
        if (value := number_of(tree)) is not None:
            return Numeral(value)
        role = self.roles.get(tree.symbol, "")
        if role.endswith(("equality", "quantification", "attribute")):
            raise self.misplaced(tree, "a term", "a formula with")
        if depth > MAX_NESTING:
            raise self.scanner.error(
                tree.start, f"the nesting is past the limit of {MAX_NESTING}", LimitError
            )
        if role in ("conjunction", "disjunction") and len(tree.parts) > 2:
            tree = tree._replace(parts=(tree.parts[0], tree._replace(parts=tree.parts[1:])))
        return self.applied(tree, bound, False, depth)

    def is_variable(self, tree: Syntax, bound: Set[str]) -> bool:
        first, last = "AZ" if self.is_prolog else "uz"
        return not tree.parts and (tree.symbol in bound or first <= tree.symbol[0] <= last)

    def bound_name(self, tree: Syntax) -> str:
        if tree.parts or tree.symbol.isdigit():
            raise self.misplaced(tree, "a variable", "the term")
        return tree.symbol

    def applied(self, tree: Syntax, bound: Set[str], is_relation: bool, depth: int = 0) -> Apply:
        wanted, use = "a formula" if is_relation else "a term", (len(tree.parts), is_relation)
        if tree.symbol == LIST or tree.symbol.isdigit():
            raise self.misplaced(tree, wanted, "the list" if tree.symbol == LIST else "the numeral")
        if len(tree.parts) > MAX_ARITY:
            message = f"{shown(tree.symbol)} has arity {len(tree.parts)}, past the limit of {MAX_ARITY}"
            raise self.scanner.error(tree.start, message, LimitError)
        term = Apply(tree.symbol, tuple([self.term(part, bound, depth + 1) for part in tree.parts]))
        known = self.symbols.setdefault(tree.symbol, use)
        if known != use:
            raise self.scanner.error(
                tree.start,
                f"expected {shown(tree.symbol)} as {described(*known)}, as elsewhere, but found it as "
                f"{described(*use)}",
            )
        return term

    def misplaced(self, tree: Syntax, expected: str, found: str) -> InputError:
        return self.scanner.error(tree.start, f"expected {expected}, but found {found} {shown(tree.symbol)}")


def described(arity: int, is_relation: bool) -> str:
    return f"{'a relation' if is_relation else 'an operation'} of arity {arity}"
