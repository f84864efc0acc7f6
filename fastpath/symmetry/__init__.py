"""Canonical forms and automorphism groups, by individualising and refining on the tables."""
