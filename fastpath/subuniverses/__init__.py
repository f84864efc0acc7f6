"""Subuniverses: generated, all, maximal, and those that map onto another structure."""
