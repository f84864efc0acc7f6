"""The searches on which running in parallel is measured, with their known counts."""

import semigroupoids as sg
from semigroupoids import theories

LONG_SEARCHES = {
    "semigroups of order 7": (lambda **run: sg.all_semigroups(7, progress=False, **run), 1_627_672),
    "IP loops of order 13": (lambda **run: sg.models(theories.IP_LOOP, 13, progress=False, **run), 10_342),
    "arrow types of 9 objects": (lambda **run: sg.all_arrow_types(9, progress=False, **run), 86_180_547),
}
