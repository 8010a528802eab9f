"""The primes of an ideal that is zero-dimensional over a field of rational functions.

The quotient is then a finite algebra over that field. It is a field when some
element has an irreducible minimal polynomial of full degree, and any element with
a reducible one splits it. That is factoring over algebraic extensions, by norms.
"""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from functools import reduce

from ..algebra.arithmetic import eliminate, saturate, saturation
from ..algebra.extension import Extension, contract
from ..algebra.finite import FiniteAlgebra, Powers
from ..algebra.submodule import Submodule
from ..backends.factoring import factor, greatest_common_divisor
from ..backends.grading import rehomogenize, unit_grading
from ..backends.polynomials import (
    Polynomial,
    from_large_terms,
    from_terms,
    move,
    power,
    size,
    substitute,
    support,
    terms,
    widened,
)
from ..context import random_source
from ..runtime import LONG_TURN, Question, Route
from .frobenius import frobenius_preimage, radical_by_frobenius
from .interpolation import guessed_equations
from .points import action_of, maximal_ideals, sums_of
from .towers import characteristic_polynomial, tower_of

# So many random forms follow the sums of the variables of a tower.
_MORE_FORMS = 2


def generic_primes(extension: Extension) -> list[Submodule]:
    """Return the primes above the ideal that contain no polynomial in the free variables."""
    if not extension.free:
        return maximal_ideals(extension.module)
    if graded := unit_grading(extension.generators, extension.free):
        return _through_dehomogenization(extension, *graded)
    if extension.degree <= 1:
        return [extension.contraction] * extension.degree
    for f in sorted(extension.basis, key=size):
        factors = _bound_factors(f, extension)
        if len(factors) > 1 or factors[0][1] > 1:
            return _split(extension, [g for g, _ in factors])
    if _specializes_to_a_field(extension, random_source("specialization")):
        return [extension.contraction]
    return GENERIC_PRIMES(extension)


def _by_points(extension: Extension) -> list[Submodule] | None:
    """Split by equations that are guessed for one component. They serve if they lower the degree, but not to zero."""
    ideal, free = extension.module, extension.free
    equations = guessed_equations(ideal)
    if not equations or not 0 < (part := Extension(ideal.plus(equations), free)).degree < extension.degree:
        return None
    primes = generic_primes(part)
    return [*primes, *generic_primes(Extension(reduce(saturation, primes, ideal), free))]


def _by_minimal_polynomials(extension: Extension) -> list[Submodule]:
    source = random_source("function field")
    inseparable: dict[int, int] = {}
    for variable in _promising_variables(extension, source):
        outcome, exponent = _try(extension, extension.module.ring.gen(variable))
        if outcome is not None:
            return outcome
        if exponent > 1:
            inseparable[variable] = exponent
    if inseparable:
        return _through_separable_part(extension, inseparable)
    for form in linear_forms(extension, source):
        outcome, _ = _try(extension, form)
        if outcome is not None:
            return outcome
    raise AssertionError("the linear forms never end")


def _by_norms(extension: Extension) -> list[Submodule] | None:
    """A square-free characteristic polynomial is the minimal one, and its factors tell the fields apart."""
    if not (tower := tower_of(extension)):
        return None
    ideal = extension.module
    variables = [ideal.ring.gen(i) for _, i in reversed(tower)]
    forms = itertools.chain(itertools.accumulate(variables), linear_forms(extension, random_source("norms")))
    for form in itertools.islice(forms, len(tower) + _MORE_FORMS):
        factors = [(f, k) for f, k in factor(characteristic_polynomial(tower, form)) if f.degrees()[-1]]
        if all(k == 1 for _, k in factors):
            pieces = [ideal.plus([evaluate(f, form, ideal)]) for f, _ in factors] if len(factors) > 1 else [ideal]
            return [contract(piece, extension.free) for piece in pieces]
    return None


def _has_algebraic_constant(extension: Extension) -> bool:
    """Then a minimal polynomial is a norm from a number field, and the equations of a component are far shorter."""
    return any(f.degree() > 1 and len(support(f)) == 1 for f in extension.basis)


# The primes of an algebra that was not shown to be a field at once.
GENERIC_PRIMES: Question[list[Submodule]] = Question(
    "primes over a function field",
    Route("points", _by_points, _has_algebraic_constant, seconds=0.15, delay=math.inf),
    Route("norms", _by_norms, tower_of, seconds=0.08, delay=math.inf),
    Route("minimal polynomials", _by_minimal_polynomials, seconds=0.2, delay=math.inf),
    Route("points", _by_points, seconds=0.5),
    Route("norms", _by_norms, tower_of, seconds=0.5, turn=LONG_TURN),
    Route("minimal polynomials", _by_minimal_polynomials, seconds=0.5, turn=LONG_TURN),
)


def _through_dehomogenization(extension: Extension, variable: int, weights: list[int]) -> list[Submodule]:
    """Set a free variable of weight one to one: where it is a unit, the variety is a torus times that slice."""
    ideal = extension.module
    sliced = ideal.like([*substitute(extension.generators, {variable: 1}), ideal.ring.gen(variable)])
    primes = []
    for prime in generic_primes(Extension(sliced, [i for i in extension.free if i != variable])):
        cone = ideal.like(rehomogenize(f, variable, weights) for f in substitute(prime.basis, {variable: 0}))
        # Homogenizing a basis for a degree order by that degree leaves nothing to saturate.
        primes.append(
            cone
            if all(weights[i] == 1 for f in prime.basis for i in support(f))
            else saturate(cone, ideal.ring.gen(variable))
        )
    return primes


def _bound_factors(f: Polynomial, extension: Extension) -> list[tuple[Polynomial, int]]:
    return [(g, k) for g, k in factor(f) if not set(support(g)) <= set(extension.free)]


def _split(extension: Extension, factors: Sequence[Polynomial]) -> list[Submodule]:
    pieces = [Extension(extension.module.plus([f]), extension.free) for f in factors]
    return list(dict.fromkeys(prime for piece in pieces for prime in generic_primes(piece)))


def minimal_polynomial_factors(extension: Extension, element: Polynomial) -> list[tuple[Polynomial, int]]:
    """Factor the minimal polynomial of ``element``. Its variable is one more than the ring has."""
    ring = widened(extension.module.ring, 1)
    if not extension.free:
        minimal = Powers(FiniteAlgebra(extension.module), element).minimal_polynomial
        padding = (0,) * extension.module.ring.ngens()
        return [(from_terms(ring, {padding + e: c for e, c in terms(f)}), k) for f, k in factor(minimal)]
    variable = ring.gens()[-1]
    *generators, image = move([*extension.basis, element], ring)
    relations = eliminate([*generators, variable - image], extension.bound)
    # Over the function field, the relations generate a principal ideal.
    relation = greatest_common_divisor(sorted(relations, key=size))
    return [(f, k) for f, k in factor(relation) if f.degree(variable)]


def evaluate(f: Polynomial, element: Polynomial, ideal: Submodule) -> Polynomial:
    """Put ``element`` for the variable of a minimal polynomial, modulo ``ideal``, by Horner's rule."""
    value = ideal.ring.zero()
    for k in range(f.degrees()[-1], -1, -1):
        coefficient = from_terms(ideal.ring, {e[:-1]: c for e, c in terms(f) if e[-1] == k})
        (value,) = ideal.reduce([value * element + coefficient])
    return value


def _try(extension: Extension, element: Polynomial) -> tuple[list[Submodule] | None, int]:
    """Return the primes if ``element`` decides them; otherwise its degree of inseparability."""
    factors = minimal_polynomial_factors(extension, element)
    f, multiplicity = factors[0]
    if len(factors) > 1 or multiplicity > 1:
        return _split(extension, [evaluate(g, element, extension.module) for g, _ in factors]), 1
    if f.degrees()[-1] == extension.degree:
        return [extension.contraction], 1
    characteristic, exponent = int(element.parent().characteristic()), 1
    while characteristic and all(e[-1] % (exponent * characteristic) == 0 for e, _ in terms(f)):
        exponent *= characteristic
    return None, exponent


def _fibre(extension: Extension, source: random.Random, bound: int) -> FiniteAlgebra | None:
    """Give the free variables values, unless those make a leading coefficient vanish."""
    ring = extension.module.ring
    values = {i: source.randint(-bound, bound) for i in extension.free}
    if len(substitute(extension.denominators, values)) < len(extension.denominators):
        return None
    return FiniteAlgebra(extension.module.like([*substitute(extension.basis, values), *map(ring.gen, values)]))


def _specializes_to_a_field(extension: Extension, source: random.Random) -> bool:
    """Try to prove, by giving the free variables values, that the algebra is a field.

    Away from the denominators the algebra is free, so characteristic polynomials
    specialize, and so do their factors, being monic over a normal ring. If no
    proper degree is a sum of degrees of factors at every point, there is no factor.
    """
    ring = extension.module.ring
    characteristic = int(ring.characteristic())
    weights = {i: source.randint(1, 20) for i in extension.bound}
    form = sum(weight * ring.gen(i) for i, weight in weights.items())
    possible = (1 << extension.degree) - 2
    for _ in range(12 if characteristic else 3):
        fibre = _fibre(extension, source, characteristic or 30)
        if fibre is not None:
            polynomial = action_of(fibre, form).minimal_polynomial
            if polynomial.degree() < extension.degree:
                continue
            possible &= sums_of([int(f.degree()) for f, k in factor(polynomial) for _ in range(k)])
            if not possible:
                return True
    return False


def _promising_variables(extension: Extension, source: random.Random) -> list[int]:
    """Return the variables whose minimal polynomials are worth an elimination, cheapest first."""
    ring = extension.module.ring
    characteristic = int(ring.characteristic())
    fibre = None if 0 < characteristic <= extension.degree else _fibre(extension, source, characteristic or 30)
    if fibre is None:  # In small characteristic, every variable may hide an inseparable extension.
        return extension.bound[::-1]
    degrees = {}
    for i in extension.bound:
        polynomial = action_of(fibre, ring.gen(i)).minimal_polynomial
        if factor(polynomial)[0][0].degree() < polynomial.degree():
            degrees[i] = polynomial.degree()
    return sorted(degrees, key=lambda i: (degrees[i], -i))


def linear_forms(extension: Extension, source: random.Random) -> Iterator[Polynomial]:
    """Yield ever more general linear forms. In small characteristic, their coefficients become polynomials."""
    ring = extension.module.ring
    characteristic = int(ring.characteristic())
    linear = {head.index(1) for head in extension.heads if sum(head) == 1}
    variables = [ring.gen(i) for position, i in enumerate(extension.bound) if position not in linear]

    def coefficient(bound: int) -> Polynomial:
        number = source.randint(1, bound)
        if not characteristic or not extension.free:
            return ring(number)
        digits = ring.base_ring().order().parent()(number).digits(characteristic)
        return sum(digit * power(ring.gen(extension.free[0]), k) for k, digit in enumerate(digits))

    for step in itertools.count():
        yield sum((coefficient(3 << step) * variable for variable in variables), ring.zero())


def _through_separable_part(extension: Extension, exponents: dict[int, int]) -> list[Submodule]:
    """Find the primes when the variables are inseparable, and there may be no primitive element.

    The powers ``y^q`` of the variables are separable, so they generate a product of
    separable fields. The algebra is purely inseparable over that, and has the same spectrum.
    """
    ideal = extension.module.like(extension.basis)
    primes = []
    for prime in generic_primes(Extension(frobenius_preimage(ideal, exponents), extension.free)):
        images = [
            from_large_terms(
                ideal.ring, {tuple(k * exponents.get(i, 1) for i, k in enumerate(e)): c for e, c in terms(f)}
            )
            for f in prime.basis
        ]
        primes.append(radical_by_frobenius(contract(ideal.plus(images), extension.free)))
    return primes
