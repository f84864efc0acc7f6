"""SymPy's permutation groups as structures."""

from typing import Any

from fastpath.cells import describe
from fastpath.errors import InputError, LimitError
from fastpath.limits import MAX_SIZE
from semigroupoids.semigroupoid import Semigroupoid

__all__ = ["from_permutation_group"]


def from_permutation_group(group: Any) -> Semigroupoid:
    """A SymPy `PermutationGroup` as a semigroup of maps. Element 0 is the identity.

    Both libraries compose from left to right, and `arrows[x][2]` is the array form of element x.

    >>> from sympy.combinatorics import AlternatingGroup
    >>> A = from_permutation_group(AlternatingGroup(4))
    >>> A.size, A.arrows[1]
    (12, (0, 0, (1, 2, 0, 3)))
    """
    from sympy.combinatorics import PermutationGroup

    if not isinstance(group, PermutationGroup):
        raise InputError(f"expected a SymPy PermutationGroup, not {describe(group)}")
    if group.order() > MAX_SIZE:
        raise LimitError(f"the order of this group is past the limit of {MAX_SIZE:,} elements")
    maps = [range(max(group.degree, 1)), *(generator.array_form for generator in group.generators)]
    return Semigroupoid.from_transformations(filter(None, maps))
