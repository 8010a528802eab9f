"""Decompose an ideal on which both of Sage's own algorithms run out of time."""

import time

from sage_primdec import catalog

I = catalog.adjacent_minors(2, 3, 5)
print("The adjacent 2 x 2 minors of a generic 3 x 5 matrix:", *I.gens(), sep="\n  ")
start = time.perf_counter()
D = I.decompose()
print(f"\nDecomposed in {time.perf_counter() - start:.2f} s.\n\n{D}\n")
print(D.embedded()[0])
print("\nverify():", D.verify())
