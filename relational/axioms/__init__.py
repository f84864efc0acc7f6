"""Axioms in the input language of Mace4.

The `scanner` cuts text into tokens, the `parser` builds trees by the operators' precedence, `meaning` turns a
tree into a formula, and the `reader` obeys a file's commands and gives a `Theory`.
"""
