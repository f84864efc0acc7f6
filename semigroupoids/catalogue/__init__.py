"""Saved searches: one SQLite file that survives a crash, resumes, merges and answers queries."""

from semigroupoids.catalogue.reading import Catalogue, UnfinishedWarning

__all__ = ["Catalogue", "UnfinishedWarning"]
