"""Gradings in which an ideal is homogeneous."""

import math
from collections.abc import Iterator, Sequence

from .flint import IntegerMatrix
from .polynomials import Polynomial, from_large_terms, terms

_LARGEST_SCALE = 12


def gradings(polynomials: Sequence[Polynomial]) -> list[list[int]]:
    """Return a basis, over the rationals, of the integer weights in which every polynomial is homogeneous."""
    differences = {(0,) * polynomials[0].parent().ngens()}
    for f in polynomials:
        first, *rest = f.exponents(False)
        differences.update(tuple(map(int.__sub__, first, other, strict=True)) for other in rest)
    kernel, nullity = IntegerMatrix(sorted(differences)).nullspace()
    return [[int(kernel[i, j]) for i in range(kernel.nrows())] for j in range(nullity)]


def positive_grading(polynomials: Sequence[Polynomial], highest: float = math.inf) -> list[int] | None:
    """Return small positive weights in which every polynomial is homogeneous, if some lie near the total degree.

    They must not take a monomial of the polynomials' degree beyond the ``highest`` weighted degree.
    """
    if not polynomials or not (found := gradings(polynomials)):
        return None
    basis = IntegerMatrix([[weight // math.gcd(*row) for weight in row] for row in found]).lll()
    nearest = (basis * basis.transpose()).solve(basis * IntegerMatrix([[1]] * basis.ncols())).entries()
    for scale in range(1, _LARGEST_SCALE + 1):
        rounded = IntegerMatrix([[(2 * scale * c + 1).floor() // 2 for c in nearest]])
        if min(weights := list(map(int, (rounded * basis).entries()))) > 0:
            return weights if max(weights) * max(f.degree() for f in polynomials) <= highest else None
    return None


def unit_gradings(polynomials: Sequence[Polynomial], variables: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
    """Yield variables, the last first, each with an integer grading of the polynomials that gives it weight one."""
    if all(f.number_of_terms() == 1 for f in polynomials):
        return
    found = gradings(polynomials)
    for variable in reversed(variables):
        for weights in found:
            if weights[variable] and not any(weight % weights[variable] for weight in weights):
                yield variable, [weight // weights[variable] for weight in weights]
                break


def unit_grading(polynomials: Sequence[Polynomial], variables: Sequence[int]) -> tuple[int, list[int]] | None:
    """Return the first of those."""
    return next(unit_gradings(polynomials, variables), None)


def rehomogenize(f: Polynomial, variable: int, weights: Sequence[int]) -> Polynomial:
    """Homogenize ``f``, which lacks ``variable``, by that variable of weight one."""
    graded = [(sum(map(int.__mul__, e, weights, strict=True)), e, value) for e, value in terms(f)]
    top = max(degree for degree, _, _ in graded)
    return from_large_terms(f.parent(), {(*e[:variable], top - d, *e[variable + 1 :]): c for d, e, c in graded})
