"""What the simple points of a prime tell about its field of constants.

The constants are the elements of the function field that are algebraic over the prime field. A regular
local ring is integrally closed, so it holds them, and they embed in the residue field of each simple point.
"""

import itertools
import math
import operator
import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from sage.arith.misc import divisors, primes_first_n, rational_reconstruction
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..algebra.finite import FiniteAlgebra, Powers
from ..algebra.submodule import Submodule
from ..backends.flint import new_matrix, plain
from ..backends.number_fields import (
    SHORTENED_DEGREE,
    Univariate,
    common_zeros,
    factor_degrees,
    least_factor,
    minimal_polynomial,
)
from ..backends.polynomials import Polynomial, Ring, integral, move, terms
from ..context import publishing
from ..engine import automatic
from ..primes.points import trial_elements

_SIEVE_PRIMES = 25
_MODULUS = 536870909


def line_of(ring: Ring) -> Any:
    """Return Sage's polynomials in one variable over the prime field of a working ring."""
    return PolynomialRing(ring.base_ring(), "t")


class Point:
    """A maximal ideal, and its residue field."""

    def __init__(self, ideal: Submodule) -> None:
        self.ideal, self.degree = ideal, ideal.degree
        self._algebra, self._line = FiniteAlgebra(ideal), line_of(ideal.ring)

    def _generators(self, attempts: int | None = None) -> Iterator[Powers]:
        elements = itertools.islice(trial_elements(self._algebra), attempts)
        candidates = (Powers(self._algebra, element) for element in elements)
        return (powers for powers in candidates if powers.minimal_polynomial.degree() == self.degree)

    def has_generator(self) -> bool:
        """Look briefly for one element that generates the quotient, by an ideal that need not be maximal."""
        if found := next(self._generators(self.ideal.ring.ngens() + 10), None):
            self._generator = found
        return bool(found)

    @cached_property
    def _generator(self) -> Powers:
        is_long = self.degree > SHORTENED_DEGREE and not self.ideal.ring.characteristic()
        if is_long and (form := self._small_form()) is not None:
            return Powers(self._algebra, form)
        return next(self._generators())

    def _small_form(self) -> Polynomial | None:
        """Look for a generator with small weights, one variable at a time. Modulo a prime, degrees only drop."""
        if any(int(integral(f).lc()) % _MODULUS == 0 for f in self.ideal.basis):
            return None
        image = self.ideal.like(self.ideal.basis).modulo(_MODULUS)
        algebra = FiniteAlgebra(image)

        def degree(f: Polynomial) -> int:
            return int(Powers(algebra, move([f], image.ring)[0]).minimal_polynomial.degree())

        form = self.ideal.ring.zero()
        for x in reversed(self.ideal.ring.gens()):
            form = max((form + weight * x for weight in (0, 1, -1, 2, -2, 3)), key=degree)
            if degree(form) == self.degree:
                return form
        return None

    def _univariate(self, powers: Powers) -> Univariate:
        return self._line({k: c for (k,), c in terms(powers.minimal_polynomial)})

    def minimal_polynomial(self, f: Polynomial) -> Univariate:
        """Return the minimal polynomial of the value of ``f``."""
        return self._univariate(Powers(self._algebra, f))

    @cached_property
    def modulus(self) -> Univariate:
        """The minimal polynomial of a generator of the residue field."""
        return self._univariate(self._generator)

    def values(self, elements: Sequence[Polynomial]) -> list[Univariate]:
        """Return the values of the elements, as polynomials in that generator."""
        field = self._line.base_ring()
        powers = [self._generator.evaluate(self._algebra.line.gen() ** k) for k in range(self.degree)]
        echelon = self._algebra.columns([*powers, *self.ideal.reduce(elements)]).rref()[0]
        columns = range(self.degree, echelon.ncols())
        return [self._line([field(plain(echelon[i, j])) for i in range(self.degree)]) for j in columns]


def _random_polynomial(ring: Ring, size: int, source: random.Random) -> Polynomial:
    """Return a sum of ``size`` terms, of degree up to one more."""
    monomials = (math.prod(source.choices(ring.gens(), k=source.randint(1, size + 1))) for _ in range(size))
    return sum(source.randrange(1, ring.characteristic()) * monomial for monomial in monomials)


def simple_points(prime: Submodule, source: random.Random) -> Iterator[list[Point]]:
    """Yield the reduced points of ever more general slices. As few equations as the dimension cut each out."""
    ring, p = prime.ring, int(prime.ring.characteristic())
    choices = prime.independent_sets
    for attempt in itertools.count():
        bound = 20 << attempt // 2
        equations = [ring.gen(i) - source.randint(-bound, bound) for i in choices[attempt % len(choices)]]
        if p and attempt > 2:  # The field may be too small, or the projection inseparable.
            equations = [f + _random_polynomial(ring, attempt // 3, source) for f in equations]
        with publishing(None):
            components = automatic.decompose(prime.plus(equations))
        yield [Point(point) for primary, point in components if point.dimension == 0 and primary.degree == point.degree]


def possible_degrees(points: Sequence[Point], multiple: int, least: int) -> list[int]:
    """Return the multiples of ``least`` that divide ``multiple``, and that the field of constants could have as degree.

    Over the rationals: if some point has a simple root modulo ``p``, the constants embed in the ``p``-adic numbers.
    Then the polynomial of any point has a ``p``-adic factor, whose degree is its own divided by theirs.
    """
    possible = [int(d) for d in divisors(math.gcd(multiple, *(point.degree for point in points))) if d % least == 0]
    for p in primes_first_n(_SIEVE_PRIMES) if points and not points[0].ideal.ring.characteristic() else ():
        if len(possible) == 1:
            break
        patterns = [pattern for point in points if (pattern := factor_degrees(point.modulus, int(p)))]
        for pattern in patterns if any(1 in pattern for pattern in patterns) else ():
            sums = 1
            for degree in pattern:
                sums |= sums << degree
            possible = [d for d in possible if sums >> sum(pattern) // d & 1]
    return possible


def _combinations(elements: Sequence[Any], source: random.Random) -> Iterator[Any]:
    yield from elements
    for bound in itertools.count(1):
        yield sum(source.randint(-bound, bound) * element for element in elements)


def shared_field(first: Point, second: Point, source: random.Random) -> tuple[int, Univariate]:
    """Return a bound on the degree of the constants, and the polynomial of a field that is likely to be theirs.

    Over the first residue field, the polynomial of the second has a factor with constant coefficients,
    of its degree divided by theirs. For general points, no factor is smaller.
    """
    coefficients = least_factor(first.modulus, second.modulus)
    bound = second.degree // (len(coefficients) - 1)
    candidates = itertools.islice(_combinations(coefficients[-2::-1], source), len(coefficients) + 8)
    best = first.modulus.parent().gen()
    while best.degree() < bound and (element := next(candidates, None)) is not None:
        best = max(best, minimal_polynomial(element, first.modulus), key=lambda f: f.degree())
    return bound, best


def _forms_flat_at(prime: Submodule, points: Sequence[Point]) -> list[Polynomial]:
    """Guess, modulo a prime number, the linear forms that vanish on the tangent spaces at the points."""
    ring, size = prime.ring, prime.ring.ngens()
    conditions: list[list[int]] = []
    gradients = [g for f in prime.modulo(_MODULUS).generators for g in f.gradient()]
    for ideal in (point.ideal.like(point.ideal.basis).modulo(_MODULUS) for point in points):
        if ideal.dimension == 0 and (image := Point(ideal)).has_generator():
            values = image.values(gradients)
            jacobian = [values[i : i + size] for i in range(0, len(values), size)]
            for tangent in common_zeros(jacobian, image.modulus):
                conditions += ([int(entry[k]) for entry in tangent] for k in range(image.degree))
        if len(conditions) > 2 * size:
            break
    kernel, count = new_matrix(_MODULUS, conditions or [[0] * size]).nullspace()
    forms = []
    for j in range(count):
        last = next(kernel[i, j] for i in reversed(range(size)) if kernel[i, j])
        with suppress(ArithmeticError):
            weights = [rational_reconstruction(int(kernel[i, j] / last), _MODULUS) for i in range(size)]
            forms.append(sum(map(operator.mul, weights, ring.gens(), strict=True)))
    return forms


def linear_constant(
    prime: Submodule, points: Sequence[Point], degree: int, source: random.Random
) -> tuple[Polynomial, Univariate] | None:
    """Look for a linear form that is a constant of this degree. Return it with its minimal polynomial."""
    forms = prime.outside(_forms_flat_at(prime, points))
    smallest = min(points, key=lambda point: point.degree)
    for form in itertools.islice(_combinations(forms, source), len(forms) + 12 * (len(forms) > 1)):
        if (modulus := smallest.minimal_polynomial(form)).degree() == degree:
            rest = prime.ring.zero()
            for coefficient in reversed(modulus.list()):
                (rest,) = prime.reduce([rest * form + coefficient])
            return None if rest else (form, modulus)
    return None
