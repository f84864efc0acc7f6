"""Permutation groups in SymPy, and the names of the well-known ones."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import factorial, prod
from typing import Any

MAX_NAMED = 100_000  # the order past which only symmetric and alternating groups are named

# A perfect group of one of these orders is simple, and is the only simple group of its order.
SIMPLE = {
    60: "A5", 168: "PSL(3,2)", 360: "A6", 504: "PSL(2,8)", 660: "PSL(2,11)", 1092: "PSL(2,13)",
}  # fmt: skip


def permutation_group(permutations: Iterable[Sequence[int]], degree: int) -> Any:
    from sympy.combinatorics import Permutation, PermutationGroup

    return PermutationGroup(
        [Permutation(list(images)) for images in permutations] or [Permutation(degree - 1)]
    )


def group_order(group: Any) -> int:
    """Spares a large symmetric or alternating group its stabiliser chain."""
    if group.degree > 12 and group.is_transitive() and group.is_alt_sym():  # a "yes" is never wrong
        return factorial(group.degree) // (1 + all(g.is_even for g in group.generators))
    return int(group.order())


def group_name(group: Any) -> str | None:
    """A name that determines the group up to isomorphism, or None. A dihedral group is named by its order.

    >>> group_name(permutation_group([[1, 2, 3, 0], [3, 2, 1, 0]], 4))
    'D8'
    """
    order = group_order(group)
    moved = len({x for g in group.generators for x in g.support()})
    if order == 1:
        return "1"
    if moved > 2 and order >= moved and factorial(min(moved, order.bit_length() + 1)) in (order, 2 * order):
        if order == factorial(moved):
            return f"S{moved}"
        if moved > 3 and 2 * order == factorial(moved):
            return f"A{moved}"
    if order > MAX_NAMED:
        return None
    if len(group.generators) == 1:
        return f"C{order}"
    if group.is_abelian:
        return " x ".join(f"C{factor}" for factor in _invariant_factors(group.abelian_invariants()))
    return _non_abelian_name(group, order)


def _invariant_factors(prime_powers: Iterable[int]) -> list[int]:
    from sympy import primefactors

    by_prime: dict[int, list[int]] = {}
    for power in sorted(map(int, prime_powers), reverse=True):
        by_prime.setdefault(primefactors(power)[0], []).append(power)
    rank = max(map(len, by_prime.values()))
    return [prod(powers[i] for powers in by_prime.values() if i < len(powers)) for i in range(rank)]


def _non_abelian_name(group: Any, order: int) -> str | None:
    from sympy import factorint

    if order > max(SIMPLE):
        return None
    if order == 6:
        return "S3"
    counts = Counter(int(g.order()) for g in group.generate())
    half = order // 2
    # A cyclic subgroup of index 2, outside which every element has order 2.
    if order % 2 == 0 and counts[half] and counts[2] == half + (half % 2 == 0):
        return f"D{order}"
    derived = int(group.derived_subgroup().order())
    if derived == order:
        return SIMPLE.get(order)
    primes = sorted(Counter(factorint(order)).elements())
    if len(primes) == 2:
        return f"C{primes[1]} : C{primes[0]}"
    if order == 20 and not counts[10]:
        return "C5 : C4"
    if (order, derived) == (120, 60) and not counts[10]:
        return "S5"
    return {(8, 2): "Q8", (12, 3): "C3 : C4", (12, 4): "A4", (24, 8): "SL(2,3)", (24, 12): "S4"}.get(
        (order, derived)
    )
