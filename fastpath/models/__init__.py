"""The search for the finite models of first-order formulas.

`formulas` are turned into `clauses`, which `lemmas` strengthens and `layout` flattens. The `search` fills one
cell at a time, the `propagator` draws the consequences, and `dominance` rejects isomorphic copies.
"""
