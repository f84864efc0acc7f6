"""One structure of each isomorphism class, out of a stream of millions."""

from semigroupoids.filtering.stream import Filter, isofilter

__all__ = ["Filter", "isofilter"]
