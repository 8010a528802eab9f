"""Truncated power series modulo a prime, by FLINT."""

from collections.abc import Sequence
from typing import Any

from .flint import dense_polynomial
from .polynomials import Exponents, Polynomial, terms

type Series = Any


class Curve:
    """A point whose coordinates are power series. It remembers the values of monomials."""

    def __init__(self, prime: int, coordinates: Sequence[Series], precision: int) -> None:
        self.prime, self.coordinates, self.precision = prime, list(coordinates), precision
        self._values = {(0,) * len(coordinates): dense_polynomial(prime, [1])}

    def times(self, first: Series, second: Series) -> Series:
        """Return the truncated product."""
        return (first * second).truncate(self.precision)

    def monomial(self, exponents: Exponents) -> Series:
        """Return the value of a monomial."""
        missing = []
        while exponents not in self._values:
            i = next(i for i, k in enumerate(exponents) if k)
            missing.append((exponents, i))
            exponents = (*exponents[:i], exponents[i] - 1, *exponents[i + 1 :])
        value = self._values[exponents]
        for exponents, i in reversed(missing):
            value = self._values[exponents] = self.times(value, self.coordinates[i])
        return value

    def __call__(self, f: Polynomial) -> Series:
        """Return the value of a polynomial over the same field."""
        return sum((self.monomial(e) * int(c) for e, c in terms(f)), dense_polynomial(self.prime, []))

    def solve(self, rows: list[list[Series]]) -> list[Series]:
        """Solve a linear system, with the right side last, whose matrix is invertible at the origin."""
        for k in range(len(rows)):
            position = next(i for i in range(k, len(rows)) if rows[i][k][0])
            rows[k], rows[position] = rows[position], rows[k]
            inverse = rows[k][k].inverse_series_trunc(self.precision)
            pivot = rows[k] = [self.times(inverse, entry) if entry else entry for entry in rows[k]]
            for i, row in enumerate(rows):
                if i != k and row[k]:
                    rows[i] = [a - self.times(row[k], b) if b else a for a, b in zip(row, pivot, strict=True)]
        return [row[-1] for row in rows]

    def coefficients(self, exponents: Exponents, count: int) -> list[Any]:
        """Return the first coefficients of the value of a monomial."""
        found: list[Any] = self.monomial(exponents).truncate(count).coeffs()
        return found + [0] * (count - len(found))
