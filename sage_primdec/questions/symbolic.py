"""Symbolic powers: the ordinary power, localized at the associated or at the minimal primes.

An ideal of a quotient ring comes as its preimage, with the ``relations`` of the ring.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from ..algebra.arithmetic import annihilator, intersect_all, intersection, quotient, saturation
from ..algebra.extension import Extension, contract, strip_monomials
from ..algebra.submodule import Submodule
from ..backends.division import has_long_coefficients
from ..backends.polynomials import Polynomial, check_degree, permute
from ..context import report
from ..engine import automatic
from ..engine.associated import associated_primes
from ..engine.isolated import isolated_components
from ..localization.components import Component
from ..localization.prime_hull import hull_at
from ..primes.minimal import minimal_among, minimal_primes
from ..runtime import Question, Route
from .interpolation import interpolate
from .powers import is_complete_intersection, ordinary_power, proper_part
from .symbolic_monomials import monomial_symbolic_power


class Power(NamedTuple):
    """The exponent, and the ring in which it is meant."""

    n: int
    relations: Sequence[Polynomial]

    def of(self, ideal: Submodule) -> Submodule:
        """Return the ordinary power."""
        return ordinary_power(ideal, self.n, self.relations)


# One primary ideal


def _hull_by_steps(primary: Submodule, prime: Submodule, power: Power) -> Submodule:
    """Localize after each factor, which keeps the embedded components small."""
    factor, result = proper_part(primary, power.relations), primary
    for _ in range(power.n - 1):
        result = hull_at((factor * result).plus(power.relations), prime)
    return result


def _hull_by_quotients(primary: Submodule, prime: Submodule, power: Power) -> Submodule | None:
    """Find an open set on which the ideal is a complete intersection. There every power is unmixed.

    So one small elimination tells by what to saturate, and no power needs one.
    """
    extension = Extension(primary, prime.independent_set)
    if len(extension.basis) > prime.codimension:
        return None
    result = primary
    for _ in range(power.n - 1):
        result = primary * result
        for f in extension.denominators:
            while not (larger := quotient(result, prime.like([f]))) <= result:
                result = larger
    return result


PRIMARY_POWER: Question[Submodule] = Question(
    "symbolic power of a primary ideal",
    Route("quotients", _hull_by_quotients, lambda _, __, power: not power.relations, seconds=1.0),
    Route("steps", _hull_by_steps, seconds=0.5),
    Route(
        "at once",
        lambda primary, prime, power: hull_at(power.of(primary), prime),
        lambda _, __, power: power.n > 2,
        delay=2.0,
    ),
)


def _primary_power(component: Component, power: Power) -> Submodule:
    primary, prime = component
    if not prime.dimension or is_complete_intersection(primary, power.relations):
        return power.of(primary)
    return PRIMARY_POWER(primary, prime, power)


def _isolated(ideal: Submodule) -> list[Component]:
    report("minimal primes")
    return isolated_components(ideal, minimal_primes(ideal))


# Points of projective space


def _saturated_by_last(ideal: Submodule) -> Submodule:
    """Saturate a homogeneous ideal by the last variable, which in our order is division (Bayer)."""
    return ideal.like(strip_monomials(ideal.basis, [ideal.ring.ngens() - 1]))


def _points_by_charts(ideal: Submodule, power: Power) -> Submodule:
    """On an affine chart the ordinary power is the symbolic one, so no prime is needed."""
    ring, size = ideal.ring, ideal.ring.ngens()
    result, uncovered = ideal.whole, ideal
    for i in reversed(range(size)):
        if uncovered.dimension <= 0:
            break
        uncovered = uncovered.plus([ring.gen(i)])
        swap = partial(permute, positions=[{i: size - 1, size - 1: i}.get(j, j) for j in range(size)], ring=ring)
        relations = swap(power.relations)
        chart = _saturated_by_last(ideal.like(swap(ideal.short_generators)))
        factor = proper_part(chart.like(chart.basis), relations)
        for _ in range(power.n - 1):
            chart = _saturated_by_last((factor * chart).plus(relations))
        result = intersection(result, ideal.like(swap(chart.generators)))
    return result


def _points_by_interpolation(ideal: Submodule, power: Power) -> Submodule:
    return interpolate([_primary_power(component, power) for component in _isolated(ideal)])


# Long coefficients swell in Buchberger's algorithm, and stay near the size of the answer in linear algebra.
POINTS_POWER: Question[Submodule] = Question(
    "symbolic power of points",
    Route("charts", _points_by_charts, lambda ideal, _: not has_long_coefficients(ideal.basis), seconds=0.3),
    Route("interpolation", _points_by_interpolation),
    Route("charts", _points_by_charts, lambda ideal, _: has_long_coefficients(ideal.basis), delay=2.0),
)


# Any ideal


def localized(ideal: Submodule, primes: Sequence[Submodule]) -> Submodule:
    """Remove the components whose primes lie in none of ``primes``, without computing a component.

    From the top dimension down, ``meet`` holds what stays. The largest components of ``ideal : meet`` are
    the next associated primes, and all that contains an unwanted one is unwanted too.
    """
    meet = ideal.whole
    while not meet <= ideal:
        rest = annihilator(ideal, meet)
        wanted = []
        for found in minimal_primes(rest, rest.codimension):
            if any(found <= prime for prime in primes):
                wanted.append(found.independent_set)
            else:
                ideal = saturation(ideal, found)
        if not rest.dimension:
            break
        for free in dict.fromkeys(wanted):
            meet = intersection(meet, contract(ideal, free))
    return ideal


def _by_components(_: Submodule, components: Sequence[Component], power: Power) -> Submodule:
    ordered = sorted(components, key=lambda component: -component.prime.dimension)
    return intersect_all((_primary_power(component, power) for component in ordered), ordered[0].prime.whole)


def _by_localizing(ideal: Submodule, components: Sequence[Component], power: Power) -> Submodule:
    return localized(power.of(ideal), [prime for _, prime in components])


ISOLATED_POWER: Question[Submodule] = Question(
    "symbolic power at minimal primes",
    Route("components", _by_components, seconds=2.0),
    Route("localization", _by_localizing, lambda _, components, __: len(components) > 1),
)


def _is_homogeneous(*generators: Polynomial) -> bool:
    return all(f.is_homogeneous() for f in generators)


def symbolic_power(ideal: Submodule, n: int, relations: Sequence[Polynomial], minimal: bool) -> Submodule:
    """Return the components of the ``n``-th power whose primes lie in an associated prime, or in a minimal one."""
    if not n or ideal.is_whole():
        return ideal.whole
    if not ideal.basis or (n == 1 and not minimal):
        return ideal
    check_degree(n * min(f.degree() for f in ideal.basis))
    power = Power(n, relations)
    if not relations and all(f.number_of_terms() == 1 for f in ideal.basis):
        return monomial_symbolic_power(ideal, n, minimal)
    if not ideal.dimension or is_complete_intersection(ideal, relations):
        return power.of(ideal)
    is_graded = _is_homogeneous(*ideal.basis, *relations)
    if is_graded and ideal.dimension == 1:
        is_embedded = not minimal and not quotient(ideal, ideal.like(ideal.ring.gens())) <= ideal
        return power.of(ideal) if is_embedded else POINTS_POWER(ideal, power)
    components = _isolated(ideal) if minimal else automatic.decompose(ideal)
    primes = [prime for _, prime in components]
    report("symbolic power")
    if len(minimal_among(primes)) == len(primes):
        return ISOLATED_POWER(ideal, components, power)
    if is_graded and not all(prime.dimension for prime in primes):
        return power.of(ideal)  # The irrelevant ideal is associated, and holds every homogeneous prime.
    return _by_localizing(ideal, components, power)


def is_uniformly_contained(ideal: Submodule, m: int, r: int, minimal: bool, offset: int) -> bool:
    """Does the theorem of Hochster and Huneke put the ``m``-th symbolic power into the ``r``-th ordinary one?

    The ring is regular. The theorem asks that ``m`` be at least ``r`` times the height of each associated prime,
    which is its codimension less ``offset``.
    """
    if m < r * (ideal.codimension - offset):
        return False
    primes = associated_primes(ideal)
    if minimal and len(minimal_among(primes)) < len(primes):
        return False
    return all(m >= r * (prime.codimension - offset) for prime in primes)
