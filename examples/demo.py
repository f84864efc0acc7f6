"""A first look: a goal on a small semigroupoid, and then the kernels on a monoid of 429 elements."""

from kanren import eq, run, var

import semigroupoids as sg
from relational import homomorphismo

E = sg.Semigroupoid.from_generators([(0, 0, [1, 0]), (0, 1, [0, 0]), (0, 1, [0, 1]), (1, 1, [0, 0])])
print(E.summary())
for arrow, (dom, cod, images) in enumerate(E.arrows):
    print(f"  arrow {arrow}: {dom} -> {cod} by {list(images)}")

f = tuple(var() for _ in range(E.size))
print("Its permissive endomorphisms that fix arrow 0, by a goal:")
for images in sorted(run(0, f, eq(f[0], 0), homomorphismo(E, E, f, strict=False))):
    print(" ", images)

J = sg.families.jones(7)
print(f"\nThe Jones monoid of degree 7 has {J.size} elements.")
print("Blocks in each of its congruences:", sorted(len(partition) for partition in sg.congruences(J)))
print("Order of its automorphism group:", sg.automorphism_group(J).order())
