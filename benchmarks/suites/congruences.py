"""Congruences of shuffled tables beside the table oracle, from the ladder up to ten times its size.

The oracle is a C++ program for one associative table, which times itself once it has read its file. We are
given a bare array, so our time includes checking it and testing it for associativity.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import semigroupoids as sg
from benchmarks.measure import Row, agree, command, mean_row, peer, timed
from benchmarks.suites.ladder import LADDER, member, shuffled


def row(name: str) -> Row:
    work, table = f"Congruences of {name}", shuffled(member(name).table, 0)[0]
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "table"), table, "%d")
        output = command([peer("TABLE_ORACLE"), Path(folder, "table"), "cong"]).answer.stdout
    theirs = dict(word.split("=") for word in output.split())
    ours = timed(lambda: list(sg.congruences(table)))
    counts = [
        len(ours.answer),
        sg.principal_congruences(table).count(),
        sg.minimal_congruences(table).count(),
    ]
    agree(work, counts, [int(theirs[key]) for key in ("congruences", "principal", "atoms")])
    return Row(
        work, ours.seconds, "table oracle", float(theirs["cong_ms"]) / 1000, note=f"{len(table):,} elements"
    )


def run() -> Iterator[Row]:
    sg.congruences([[0]]).count()  # imports
    rows = list(map(row, LADDER))
    yield from rows
    yield mean_row("Congruences on the ladder", rows, 1)
    yield from map(row, ["brauer 5", "full_transformation 5", "jones 9"])
