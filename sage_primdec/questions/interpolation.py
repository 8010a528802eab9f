"""The ideal of a finite subscheme of projective space, by linear algebra in each degree (Buchberger and Möller)."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..algebra.relations import graded_basis
from ..algebra.submodule import Submodule
from ..backends.flint import new_matrix, plain, rational
from ..backends.polynomials import Exponents, Polynomial, from_terms, terms
from ..context import leave_user_process

# FLINT cannot be interrupted. With up to this many columns, it is quick.
_HARMLESS_COLUMNS = 64


def _conditions(parts: Sequence[Submodule], monomials: Sequence[Polynomial]) -> Any:
    """Return the matrix whose columns are the normal forms of the monomials modulo all the parts."""
    characteristic = int(parts[0].ring.characteristic())
    convert = int if characteristic else rational
    rows: dict[tuple[int, Exponents], list[Any]] = {}
    for i, part in enumerate(parts):
        for j, remainder in enumerate(part.reduce(monomials)):
            for exponents, value in terms(remainder):
                if (i, exponents) not in rows:
                    rows[i, exponents] = [0] * len(monomials)
                rows[i, exponents][j] = convert(value)
    return new_matrix(characteristic, len(rows), len(monomials), [entry for row in rows.values() for entry in row])


def _relations(parts: Sequence[Submodule], candidates: Sequence[Exponents]) -> dict[Exponents, Polynomial]:
    """Return for each monomial that depends on smaller ones the relation that says so."""
    ring = parts[0].ring
    if len(candidates) > _HARMLESS_COLUMNS:
        leave_user_process()
    echelon, rank = _conditions(parts, [from_terms(ring, {m: 1}) for m in candidates]).rref()
    standard: list[Exponents] = []
    relations = {}
    for j, monomial in enumerate(candidates):
        if len(standard) < rank and echelon[len(standard), j]:
            standard.append(monomial)
        else:
            tail = {m: plain(-echelon[i, j]) for i, m in enumerate(standard)}
            relations[monomial] = from_terms(ring, {monomial: 1, **tail})
    return relations


def interpolate(parts: Sequence[Submodule]) -> Submodule:
    """Intersect homogeneous ideals that are primary to distinct primes of dimension one."""
    basis = graded_basis(parts[0].ring.ngens(), sum(part.degree for part in parts), partial(_relations, parts))
    return parts[0].like(basis, is_basis=True)
