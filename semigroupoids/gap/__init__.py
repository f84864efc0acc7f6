"""Structures from GAP, and GAP's check of our answers."""

from semigroupoids.gap.libraries import small_groups, small_semigroups
from semigroupoids.gap.process import GapError, GapMissingError, GapTimeoutError, available

__all__ = [
    "GapError",
    "GapMissingError",
    "GapTimeoutError",
    "available",
    "small_groups",
    "small_semigroups",
]
