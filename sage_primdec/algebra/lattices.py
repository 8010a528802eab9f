"""Binomial equations on the torus, where they are integer linear algebra.

The integer work comes first, with short vectors, and the constants are touched last: a
rational number to the power of an entry of an echelon form can be too long for any memory.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from ..backends.factoring import factor
from ..backends.flint import (
    IntegerMatrix,
)
from ..backends.polynomials import Exponents, working_ring

_HIGHEST_ROOT = 100
_MOST_BITS = 10**6
_MOST_BITS_IN_A_SOLUTION = 256

# The equation ``x^exponents == value``. Exponents may be negative, and the value is not zero.
type TorusEquation = tuple[Exponents, Any]


def _bits(value: Any) -> int:
    """Return about how much each further factor adds to the length of a power."""
    return 0 if value.parent().characteristic() else int(value.height().nbits()) - 1


def evaluate_monomial(point: Sequence[Any], exponents: Iterable[int]) -> Any:
    """Return the value of a Laurent monomial at a point of the torus."""
    value = point[0].parent().one()
    for coordinate, exponent in zip(point, exponents, strict=True):
        if exponent and not coordinate.is_one():
            value *= coordinate**exponent
    return value


def _bounded_value(point: Sequence[Any], exponents: Exponents) -> Any:
    if sum(abs(k) * _bits(c) for c, k in zip(point, exponents, strict=True) if k) > _MOST_BITS:
        raise OverflowError(f"a coefficient of over {_MOST_BITS} bits is needed; rescale variables to remove constants")
    return evaluate_monomial(point, exponents)


def _matrix(rows: Iterable[Exponents]) -> Any:
    return IntegerMatrix(list(map(list, rows)))


def _rows(matrix: Any) -> list[Exponents]:
    return [tuple(map(int, row)) for row in matrix.tolist()]


def shortened(equations: Sequence[TorusEquation]) -> list[TorusEquation] | None:
    """Return equivalent equations that are independent and have small exponents, unless they contradict."""
    short: list[TorusEquation] = []
    step = 2 * len(equations[0][0]) if equations else 1
    for start in range(0, len(equations), step):
        rows, values = zip(*short, *equations[start : start + step], strict=True)
        reduced, change = map(_rows, _matrix(rows).lll(transform=True))
        relations = [factors for row, factors in zip(reduced, change, strict=True) if not any(row)]
        if relations and not all(_bounded_value(values, each).is_one() for each in _rows(_matrix(relations).lll())):
            return None
        short = [
            (row, _bounded_value(values, factors)) for row, factors in zip(reduced, change, strict=True) if any(row)
        ]
    return short


class Consequences:
    """The products of powers of some independent equations."""

    def __init__(self, equations: Sequence[TorusEquation]) -> None:
        self._equations = equations

    @cached_property
    def _matrices(self) -> tuple[Any, Any]:
        """The exponents as rows, and a right inverse of that over the rationals."""
        basis = _matrix(row for row, _ in self._equations)
        return basis, basis.transpose() * (basis * basis.transpose()).inv()

    def __contains__(self, equation: TorusEquation) -> bool:
        if equation in self._equations:
            return True
        if not self._equations:
            return False
        basis, inverse = self._matrices
        row = _matrix([equation[0]])
        factors, denominator = (row * inverse).numer_denom()
        if denominator != 1 or factors * basis != row:
            return False
        return bool(_bounded_value([value for _, value in self._equations], _rows(factors)[0]) == equation[1])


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
        return [_bounded_value(values, row) for row in _rows(self._matrices[1])]


def _solve_independent(equations: Sequence[TorusEquation]) -> list[Any] | None:
    rows, constants = zip(*equations, strict=True)
    coordinates = Coordinates(rows)
    triangular, change = map(_rows, _matrix(map(coordinates.express, rows)).hnf(transform=True))
    field = constants[0].parent()
    variable = working_ring(int(field.characteristic()), 1).gen()
    values = [field.one()] * coordinates.rank
    for i, row in reversed(list(enumerate(triangular))):
        if row[i] > _HIGHEST_ROOT:
            return None
        power = _bounded_value(constants, change[i]) / _bounded_value(values, row)
        if _bits(power) > _HIGHEST_ROOT * _MOST_BITS_IN_A_SOLUTION:
            return None
        f, _ = factor(variable ** row[i] - power)[0]
        if f.degree() > 1:
            return None
        values[i] = -f.constant_coefficient()
    return coordinates.point(values)


def solve_on_torus(equations: Sequence[TorusEquation]) -> list[Any] | None:
    """Look for a short solution in the prime field, taking the first root wherever there is a choice."""
    if all(value.is_one() for _, value in equations):
        return [equations[0][1]] * len(equations[0][0])
    try:
        independent = shortened(equations)
        point = _solve_independent(independent) if independent else None
    except OverflowError:
        return None
    return point if point and max(map(_bits, point)) <= _MOST_BITS_IN_A_SOLUTION else None
