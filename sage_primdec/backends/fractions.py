"""Rational functions over a prime field, by FLINT. Sage's own need Singular's gcd, which fails modulo large primes."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from ..context import checkpoint
from .factoring import from_flint, to_flint
from .flint import new_matrix
from .polynomials import Polynomial, Ring


class RationalFunction:
    """A quotient of two coprime polynomials of FLINT's. The denominator is monic."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Any, denominator: Any) -> None:
        self.numerator, self.denominator = numerator, denominator

    @classmethod
    def of(cls, f: Polynomial) -> RationalFunction:
        """Convert a polynomial of a working ring."""
        numerator = to_flint(f)
        return cls(numerator, numerator.context().constant(1))

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.numerator, self.denominator)

    def __invert__(self) -> RationalFunction:
        leading = self.numerator.leading_coefficient()
        return RationalFunction(self.denominator / leading, self.numerator / leading)

    def __add__(self, other: RationalFunction) -> RationalFunction:
        if self.denominator == other.denominator:
            return RationalFunction(*_cancel(self.numerator + other.numerator, self.denominator))
        mine, theirs = _cancel(self.denominator, other.denominator)
        return RationalFunction(*_cancel(self.numerator * theirs + other.numerator * mine, self.denominator * theirs))

    def __mul__(self, other: RationalFunction) -> RationalFunction:
        a, d = _cancel(self.numerator, other.denominator)
        c, b = _cancel(other.numerator, self.denominator)
        return RationalFunction(a * c, b * d)


def _cancel(numerator: Any, denominator: Any) -> tuple[Any, Any]:
    """Divide both by their greatest common divisor, which FLINT makes monic."""
    if denominator.is_one() or (common := numerator.gcd(denominator)).is_one():
        return numerator, denominator
    return numerator / common, denominator / common


def rank_at(rows: Sequence[Mapping[Any, RationalFunction]], point: Sequence[int], characteristic: int) -> int:
    """Return a lower bound for the rank of sparse rows: that at a point. A row with a pole there counts for nothing."""
    columns = {key: j for j, key in enumerate({key for row in rows for key in row})}
    matrix = new_matrix(characteristic, len(rows), len(columns))
    for i, row in enumerate(rows):
        checkpoint()
        values = {key: (f.numerator(*point), f.denominator(*point)) for key, f in row.items()}
        if all(denominator for _, denominator in values.values()):
            for key, (numerator, denominator) in values.items():
                matrix[i, columns[key]] = numerator
                matrix[i, columns[key]] /= denominator
    return int(matrix.rank())


def coprime_multiples(fractions: Sequence[RationalFunction], ring: Ring) -> list[Polynomial]:
    """Return coprime polynomials in the ratio of these non-zero fractions."""
    multiple = reduce(lambda f, g: f * (g / f.gcd(g)), (each.denominator for each in fractions))
    numerators = [each.numerator * (multiple / each.denominator) for each in fractions]
    common = reduce(lambda f, g: f.gcd(g), numerators)
    return [from_flint(f / common, ring) for f in numerators]
