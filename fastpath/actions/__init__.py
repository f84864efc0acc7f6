"""Searches for the actions of a semigroupoid on sets of states."""
