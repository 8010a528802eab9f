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


def _rows(matrix: Any) -> list[Exponents]:
    return [tuple(map(int, row)) for row in matrix.tolist()]


class Coordinates:
    """Monomial coordinates of the torus, of which some lattice involves only as many as its rank."""

    def __init__(self, lattice: Sequence[Exponents]) -> None:
        """``lattice`` holds generators, not all zero."""
        echelon, change = flint.fmpz_mat([list(row) for row in lattice]).transpose().hnf(transform=True)
        self.rank = int(echelon.rank())
        self._change = change

    @cached_property
    def monomials(self) -> list[Exponents]:
        """The exponents of those coordinates: a basis of the saturation of the lattice."""
        return _rows(self._change.inv().numer_denom()[0].transpose())[: self.rank]

    def express(self, exponents: Exponents) -> Exponents:
        """Return an element of the saturation in that basis."""
        return _rows(flint.fmpz_mat([list(exponents)]) * self._change.transpose())[0][: self.rank]

    def point(self, values: Sequence[Any]) -> list[Any]:
        """Return the point at which those coordinates have these values, and the others are one."""
        return [evaluate_monomial(values, column[: self.rank]) for column in _rows(self._change.transpose())]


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
