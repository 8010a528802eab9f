"""Equations that are solved for a variable, as shared objects, so that a search substitutes each only once."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..algebra.arithmetic import saturate, saturate_by_all
from ..algebra.submodule import Submodule
from ..backends.factoring import distinct_factors, factor
from ..backends.polynomials import (
    Polynomial,
    Terms,
    check_degree,
    from_terms,
    is_large_prime,
    product,
    size,
    support,
    terms,
)
from ..context import checkpoint

_LOW_DEGREE = 8
# Among substitutions that add equally many terms, the one into the lowest degrees is the cheapest.
_DEGREES_PER_TERM = 100


class Factor:
    """A monic polynomial. Within one :class:`FactorTable` it is irreducible, and equal means identical."""

    def __init__(self, polynomial: Polynomial, number: int) -> None:
        self.polynomial = polynomial
        self.number = number
        self.degrees = tuple(polynomial.degrees())
        self.variables = support(polynomial)
        self.size = size(polynomial)
        self._coefficients: dict[int, dict[int, Polynomial]] = {}

    def __hash__(self) -> int:
        return self.number

    @cached_property
    def pivots(self) -> list[Pivot]:
        """The ways to solve for a variable of degree one."""
        return [Pivot(self, i) for i in self.variables if self.degrees[i] == 1]

    @cached_property
    def small_supports(self) -> set[int]:
        """The variables, as sets of bits, of the terms that have at most two."""
        exponents = self.polynomial.exponents(False)
        return {sum(1 << i for i, k in enumerate(e) if k) for e in exponents if len(e) - e.count(0) <= 2}

    def coefficients(self, variable: int) -> dict[int, Polynomial]:
        """Return the non-zero coefficients of the powers of ``variable``."""
        if variable not in self._coefficients:
            f, ring, degree = self.polynomial, self.polynomial.parent(), self.degrees[variable]
            if degree > _LOW_DEGREE or is_large_prime(ring):
                parts: dict[int, Terms] = {}
                for e, value in terms(f):
                    parts.setdefault(e[variable], {})[(*e[:variable], 0, *e[variable + 1 :])] = value
                found = {k: from_terms(ring, part) for k, part in parts.items()}
            else:  # Division by a variable drops the terms that lack it.
                found, x = {}, ring.gen(variable)
                for k in range(degree):
                    found[k], f = f - (quotient := f // x) * x, quotient
                found[degree] = f
            self._coefficients[variable] = {k: c for k, c in found.items() if c}
        return self._coefficients[variable]

    def at_fraction(self, variable: int, numerator: Polynomial, denominator: Polynomial) -> Polynomial:
        """Substitute a fraction for a variable, and clear the denominator."""
        checkpoint()
        coefficients, degree = self.coefficients(variable), self.degrees[variable]
        if not numerator:
            return coefficients.get(0, numerator)
        check_degree(self.size[1] + degree * max(numerator.degree() - 1, denominator.degree()))
        return sum(c * numerator**k * denominator ** (degree - k) for k, c in coefficients.items())


# A polynomial up to units and multiplicities: its distinct factors. ``None`` is zero.
type Equation = tuple[Factor, ...]


@dataclass(frozen=True)
class Pivot:
    """An equation ``coefficient*x + rest``, solved for the variable ``x``."""

    equation: Factor
    variable: int

    @cached_property
    def coefficient(self) -> Polynomial:
        """The coefficient of the variable."""
        f = self.equation.polynomial
        return f._derivative(f.parent().gen(self.variable))

    @cached_property
    def rest(self) -> Polynomial:
        """The terms without the variable."""
        f = self.equation.polynomial
        return f - self.coefficient * f.parent().gen(self.variable)

    @cached_property
    def is_safe(self) -> bool:
        """Is the coefficient a constant?"""
        return bool(self.coefficient.is_constant())

    @cached_property
    def width(self) -> int:
        """The number of terms in the coefficient or in the rest, whichever has more."""
        count = int(self.coefficient.number_of_terms())
        return max(count, self.equation.size[0] - count)

    def eliminate_from(self, f: Factor) -> Polynomial:
        """Substitute for the variable, and clear the denominator."""
        return f.at_fraction(self.variable, -self.rest, self.coefficient)

    def cost(self, occurrences: Occurrences) -> float:
        """Estimate how many terms the substitution adds to some polynomials, among which is its own equation."""
        width, total = self.width, 0
        for k, (count, length) in occurrences[self.variable].items():
            if k == 1:
                count, length = count - 1, length - self.equation.size[0]
            total += _DEGREES_PER_TERM * length * (math.comb(width + k - 1, k) - 1) + count * k
        return total / _DEGREES_PER_TERM


class Occurrences(dict[int, dict[int, tuple[int, int]]]):
    """For a variable and a degree, how many of some polynomials have that degree in it, and their number of terms."""

    def __init__(self, polynomials: Collection[Factor]) -> None:
        self._polynomials = polynomials

    def __missing__(self, variable: int) -> dict[int, tuple[int, int]]:
        table = self[variable] = {}
        for f in self._polynomials:
            if k := f.degrees[variable]:
                count, length = table.get(k, (0, 0))
                table[k] = count + 1, length + f.size[0]
        return table


def pull_back(primary: Submodule, solved: Sequence[Pivot]) -> Submodule:
    """Return the polynomials that substitution takes into a primary ideal, at whose prime no coefficient vanishes."""
    variables = []
    for pivot in reversed(solved):
        factors = distinct_factors([pivot.coefficient])
        variables += [f for f in factors if f.is_gen()]
        primary = saturate_by_all(primary.plus([pivot.equation.polynomial]), (f for f in factors if not f.is_gen()))
    return saturate(primary, product(dict.fromkeys(variables), primary.ring))


class FactorTable:
    """The factorizations and substitutions of one search."""

    def __init__(self) -> None:
        self._factors: dict[Polynomial, Factor] = {}
        self._factored: dict[Polynomial, Equation] = {}
        self._substituted: dict[tuple[Factor, Factor, int], Equation | None] = {}

    def equation(self, f: Polynomial) -> Equation:
        """Return the distinct factors of a non-zero polynomial."""
        found = self._factored.get(f)
        if found is None:
            found = self._factored[f] = tuple(self._intern(g) for g, _ in factor(f))
        return found

    def _intern(self, f: Polynomial) -> Factor:
        return self._factors.get(f) or self._factors.setdefault(f, Factor(f, len(self._factors)))

    def substitute(self, equation: Equation, pivot: Pivot) -> Equation | None:
        """Eliminate the pivot's variable, and clear the denominator."""
        result: list[Factor] = []
        for f in equation:
            if not f.degrees[pivot.variable]:
                result.append(f)
                continue
            key = f, pivot.equation, pivot.variable
            if key not in self._substituted:
                image = pivot.eliminate_from(f)
                self._substituted[key] = self.equation(image) if image else None
            factors = self._substituted[key]
            if factors is None:
                return None
            result += factors
        return tuple(dict.fromkeys(result))
