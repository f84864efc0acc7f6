"""Comparisons with the peers. `python -m benchmarks [SUITE...]` runs them."""
