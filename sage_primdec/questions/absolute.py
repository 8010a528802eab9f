"""The primes over the algebraic closure that lie above a prime.

They are conjugate. Their number is the degree of the prime's field of constants, and that field is the
least over which one of them is defined.
"""

import itertools
import operator
import random
from collections.abc import Iterable
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_constructor import GF

from ..algebra.extension import Extension, contract
from ..algebra.submodule import Submodule, ideal_of
from ..backends.grading import unit_grading
from ..backends.ideals import buchberger
from ..backends.number_fields import Univariate, factors_over, shortened
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    Ring,
    block_ring,
    from_terms,
    is_large_prime,
    move,
    support,
    terms,
    widened,
)
from ..context import random_source, report
from ..primes.function_field import linear_forms, minimal_polynomial_factors
from ..primes.minimal import minimal_primes
from .absolute_points import Point, line_of, linear_constant, possible_degrees, shared_field, simple_points

# So many points are asked before the costly steps, and in positive characteristic so many slices.
_POINTS, _SLICES = 3, 6

type Equation = dict[Exponents, Univariate]


class Conjugate(NamedTuple):
    """An absolutely prime ideal over the field of ``modulus``, with monic generators.

    If a variable is a constant, one generator gives its value, and no other holds it.
    """

    modulus: Univariate
    equations: list[Equation]

    def shortened(self) -> Conjugate:
        """Return the same, with a shorter polynomial for the field."""
        modulus, root = shortened(self.modulus)
        if modulus == self.modulus:
            return self
        powers = [root**0]
        while len(powers) < modulus.degree():
            powers.append(powers[-1] * root % modulus)
        return Conjugate(
            modulus,
            [
                {e: sum(map(operator.mul, value, powers, strict=False)) for e, value in f.items()}
                for f in self.equations
            ],
        )

    def without_constants(self, count: int) -> tuple[list[Univariate], Conjugate]:
        """Drop the variables from ``count`` on, which are constants. Return their values first, and then a zero."""
        zero, values, equations = 0 * self.modulus, {}, []
        for f in self.equations:
            if head := next((e for e in f if any(e[count:])), None):
                values[head.index(1)] = -f.get((0,) * len(head), zero)
            else:
                equations.append({e[:count]: value for e, value in f.items()})
        return [*(values[i] for i in sorted(values)), zero], Conjugate(self.modulus, equations)


def flattened(equation: Equation, ring: Ring) -> Polynomial:
    """Return the equation in a working ring whose last variable stands for the generator of the field."""
    return from_terms(ring, {(*e, k): c for e, value in equation.items() for k, c in enumerate(value) if c})


def _extended(prime: Submodule, modulus: Univariate) -> Submodule:
    ring = widened(prime.ring, 1)
    return ideal_of(ring, [*move(prime.short_generators, ring), flattened({(0,) * prime.ring.ngens(): modulus}, ring)])


def _over_field(modulus: Univariate, generators: Iterable[Polynomial], size: int) -> Conjugate:
    """Return the reduced basis over the field. With its generator in a last block, that is the reduced basis."""
    line = modulus.parent()
    ring = block_ring(int(line.characteristic()), size, 1)
    equations = []
    for f in sorted(buchberger(ring, move(generators, ring)), reverse=True, key=lambda f: f.lm())[:-1]:
        grouped: dict[Exponents, dict[int, object]] = {}
        for e, c in terms(f / f.lc()):
            grouped.setdefault(e[:-1], {})[e[-1]] = c
        equations.append({e: line(value) for e, value in grouped.items()})
    return Conjugate(modulus, equations)


def _absolute_factor(f: Polynomial, modulus: Univariate) -> Equation | None:
    """Return a factor over the field whose degree is that of ``f`` divided by the field's.

    An irreducible ``f`` then has at least so many conjugate factors. The others need not be defined over this field.
    """
    return next((g for g in factors_over(f, modulus) if max(map(sum, g)) * modulus.degree() == f.degree()), None)


def _by_factoring(prime: Submodule, modulus: Univariate, source: random.Random, forms: int) -> Conjugate | None:
    """Split the prime over a field, if the variables or so many linear forms show that it consists of constants.

    Its degree must bound that of the constants. An absolute factor of a relation among functions then shows it.
    """
    if len(prime.basis) == 1:
        factor = _absolute_factor(prime.basis[0], modulus)
        return Conjugate(modulus, [factor]) if factor else None
    extension, extended = Extension(prime, prime.independent_set), _extended(prime, modulus)
    ring = extended.ring
    variables = [prime.ring.gen(i) for i in reversed(extension.bound)]
    for element in itertools.chain(variables, itertools.islice(linear_forms(extension, source), forms)):
        ((relation, _),) = minimal_polynomial_factors(extension, element)
        if factor := _absolute_factor(relation, modulus):
            images = [*ring.gens()[:-1], move([element], ring)[0], ring.gens()[-1]]
            equation = flattened(factor, widened(ring, 1))(*images)
            return _over_field(modulus, contract(extended.plus([equation]), extension.free).basis, prime.ring.ngens())
        if relation.degrees()[-1] == extension.degree:
            break
    return None


def _of_orbit(prime: Submodule, variable: int | None, weights: list[int]) -> Conjugate:
    """Split a point; or the orbit of one under a grading, in which ``variable`` has weight one."""
    point = Point(prime if variable is None else prime.plus([prime.ring.gen(variable) - 1]))
    size, one = prime.ring.ngens(), point.modulus**0
    equations = []
    for i, value in enumerate(point.values(prime.ring.gens())):
        if i != variable:
            weight = weights[i] if value else 0
            head = tuple(int(j == i) + (j == variable) * max(-weight, 0) for j in range(size))
            tail = tuple((j == variable) * max(weight, 0) for j in range(size))
            equations.append({head: one, tail: -value} if value else {head: one})
    return Conjugate(point.modulus, equations)


def _over_finite_field(prime: Submodule, least: int) -> Conjugate | None:
    """The degree of the constants is the greatest common divisor of those of the simple points (Lang and Weil)."""
    source, bound = random_source("simple points"), prime.degree
    for attempt, points in enumerate(simple_points(prime, source), 1):
        if (bound := possible_degrees(points, bound, least)[-1]) == least:
            return None
        if attempt % _SLICES:
            continue
        modulus = line_of(prime.ring)(GF((prime.ring.characteristic(), bound), "root", proof=False).modulus())
        if is_large_prime(prime.ring):  # Singular cannot factor there.
            if len(primes := minimal_primes(_extended(prime, modulus))) == bound:
                return _over_field(modulus, primes[0].basis, prime.ring.ngens())
        elif conjugate := _by_factoring(prime, modulus, source, attempt):
            return conjugate
    raise AssertionError("the slices never end")


def _over_rationals(prime: Submodule, least: int) -> Conjugate | None:
    """Points bound the degree from above, and a field of constants that is exhibited, from below."""
    source, bound = random_source("simple points"), prime.degree
    points: list[Point] = []
    for found in filter(None, simple_points(prime, source)):
        points.append(min(found, key=lambda point: point.degree))
        possible = possible_degrees([*points[-_POINTS:-1], *found], bound, least)
        if possible == [least]:
            return None
        if len(points) < _POINTS:
            continue
        if len(prime.basis) > 1 and (constant := linear_constant(prime, points[-_POINTS:], possible[-1], source)):
            form, modulus = constant
            extended = _extended(prime, modulus)
            value = extended.ring.gens()[-1] - move([form], extended.ring)[0]
            return _over_field(modulus, [*extended.generators, value], prime.ring.ngens())
        first, second = sorted(points[-_POINTS:], key=lambda point: point.degree)[:2]
        most, modulus = shared_field(first, second, source)
        if (degree := max(d for d in possible if d <= most)) == least:
            return None
        conjugate = modulus.degree() == degree and _by_factoring(prime, shortened(modulus)[0], source, len(points))
        if conjugate:
            return conjugate
    raise AssertionError("the slices never end")


def _split(prime: Submodule, least: int) -> Conjugate | None:
    if prime.degree == least:
        return None
    if not prime.dimension:
        return _of_orbit(prime, None, [0] * prime.ring.ngens())
    used = {i for f in prime.basis for i in support(f)}
    if unused := [i for i in range(prime.ring.ngens()) if i not in used]:
        found = _split(prime.plus(map(prime.ring.gen, unused)), least)
        return found and found._replace(
            equations=[f for f in found.equations if not any(e[i] for e in f for i in unused)]
        )
    if prime.dimension == 1 and (graded := unit_grading(prime.basis, prime.independent_set)):
        return _of_orbit(prime, *graded)
    return (_over_finite_field if prime.ring.characteristic() else _over_rationals)(prime, least)


def conjugate_above(prime: Submodule, least: int = 1) -> Conjugate | None:
    """Return one of the absolute primes above a prime, over the least field.

    The prime is known to have a field of constants of degree ``least``. If it has no more, return ``None``.
    """
    report("fields of definition")
    found = _split(prime, least)
    return None if found is None or found.modulus.degree() == least else found.shortened()
