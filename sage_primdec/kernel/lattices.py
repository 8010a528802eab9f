"""Binomial equations on the torus, where they are integer linear algebra."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import flint

from .factoring import factor
from .polynomials import Exponents, working_ring

_HIGHEST_ROOT = 100

# The equation ``x^exponents == value``. Exponents may be negative, and the value is not zero.
TorusEquation = tuple[Exponents, Any]


def evaluate_monomial(point: Sequence[Any], exponents: Iterable[int]) -> Any:
    """Return the value of a Laurent monomial at a point of the torus."""
    value = point[0].parent().one()
    for coordinate, exponent in zip(point, exponents, strict=True):
        if exponent:
            value *= coordinate**exponent
    return value


def echelon_form(equations: Iterable[TorusEquation]) -> list[TorusEquation] | None:
    """Return equivalent equations whose first variables differ and have positive exponents, unless they contradict."""
    pivots: dict[int, TorusEquation] = {}
    for row, value in equations:
        for i in range(len(row)):
            while row[i] and i in pivots:  # Euclid's algorithm on two rows.
                pivot, unit = pivots[i]
                k = row[i] // pivot[i]
                row, value = tuple(a - k * b for a, b in zip(row, pivot, strict=True)), value / unit**k
                if row[i]:
                    pivots[i], row, value = (row, value), pivot, unit
            if row[i]:
                pivots[i] = (row, value) if row[i] > 0 else (tuple(-a for a in row), ~value)
                break
        else:
            if not value.is_one():
                return None
    return [pivots[i] for i in sorted(pivots)]


def implies(echelon: Sequence[TorusEquation], equation: TorusEquation) -> bool:
    """Is ``equation`` a product of powers of equations in echelon form?"""
    row, value = equation
    for pivot, unit in echelon:
        i = next(i for i, a in enumerate(pivot) if a)
        if k := row[i] // pivot[i]:
            row, value = tuple(a - k * b for a, b in zip(row, pivot, strict=True)), value / unit**k
    return not any(row) and bool(value.is_one())


def _rows(matrix: Any) -> list[Exponents]:
    return [tuple(map(int, row)) for row in matrix.tolist()]


def _matrix(rows: Iterable[Exponents]) -> Any:
    return flint.fmpz_mat(list(map(list, rows)))


def shortened(equations: Sequence[TorusEquation]) -> list[TorusEquation]:
    """Return independent equations with small exponents that are equivalent to these consistent ones."""
    rows, change = _matrix(row for row, _ in equations).lll(transform=True)
    values = [value for _, value in equations]
    pairs = zip(_rows(rows), _rows(change), strict=True)
    return [(row, evaluate_monomial(values, factors)) for row, factors in pairs if any(row)]


class Coordinates:
    """Monomial coordinates of the torus, of which a lattice involves only as many as its rank.

    The exponents of those are a short basis of the saturation of the lattice.
    """

    def __init__(self, basis: Sequence[Exponents]) -> None:
        self.rank = len(basis)
        echelon, self._change = _matrix(basis).transpose().hnf(transform=True)
        self.is_saturated = all(echelon[i, i] == 1 for i in range(self.rank))

    @cached_property
    def _matrices(self) -> tuple[Any, Any]:
        """The exponents of the coordinates as rows, and a right inverse of that."""
        saturation = _matrix(_rows(self._change.inv().numer_denom()[0].transpose())[: self.rank])
        short, change = saturation.lll(transform=True)
        return short, _matrix(_rows(self._change)[: self.rank]).transpose() * change.inv().numer_denom()[0]

    def express(self, exponents: Exponents) -> Exponents:
        """Write a monomial in the saturation of the lattice in the coordinates."""
        return _rows(_matrix([exponents]) * self._matrices[1])[0]

    def expand(self, exponents: Exponents) -> Exponents:
        """Undo :meth:`express`."""
        return _rows(_matrix([exponents]) * self._matrices[0])[0]

    def point(self, values: Sequence[Any]) -> list[Any]:
        """Return a point at which the coordinates have these values."""
        return [evaluate_monomial(values, row) for row in _rows(self._matrices[1])]


def solve_on_torus(equations: Sequence[TorusEquation]) -> list[Any] | None:
    """Look for a solution in the prime field, taking the first root wherever there is a choice."""
    one = equations[0][1].parent().one()
    if all(value == one for _, value in equations):
        return [one] * len(equations[0][0])
    independent = echelon_form(equations)
    if independent is None:
        return None
    coordinates = Coordinates([row for row, _ in independent])
    triangular = echelon_form((coordinates.express(row), value) for row, value in independent) or []
    values = [one] * coordinates.rank
    line = working_ring(int(one.parent().characteristic()), 1)
    for i, (row, value) in reversed(list(enumerate(triangular))):
        if row[i] > _HIGHEST_ROOT:
            return None
        f, _ = factor(line.gen() ** row[i] - value / evaluate_monomial(values, row))[0]
        if f.degree() > 1:
            return None
        values[i] = -f.constant_coefficient()
    return coordinates.point(values)
