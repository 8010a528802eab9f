"""The default: the first strategy that applies, judged by properties of the input alone."""

import math
from collections.abc import Callable, Sequence
from functools import cache

from ..algebra.coordinates import graded_coordinates
from ..algebra.inflation import Inflation
from ..algebra.spans import few_generators, linear_basis
from ..algebra.submodule import Submodule
from ..algebra.summands import direct_sum, summands
from ..backends.factoring import factor
from ..backends.polynomials import Polynomial, disjoint_groups, power, support
from ..context import current, logger, publishing, report
from ..localization.components import Component
from ..localization.fibre import Fibre
from ..primes.minimal import falls_into_cases, may_be_points, minimal_primes
from ..primes.points import simple_points
from . import disjoint, kawazoe_noro, monomial
from .floor import floor_of
from .isolated import isolated_components
from .no_embedded import lacks_embedded_primes, meet_modulo_a_prime

_HIGH_DEGREE = 500


def _principal(ideal: Submodule) -> list[Component] | None:
    if ideal.rank > 1 or len(ideal.short_generators) != 1:
        return None
    logger.info("factoring, because the ideal is principal")
    factors = factor(ideal.short_generators[0])
    return [Component(ideal.like([power(f, k)], True), ideal.like([f], True)) for f, k in factors]


def _are_monomials(polynomials: Sequence[Polynomial]) -> bool:
    return all(f.number_of_terms() == 1 for f in polynomials)


def _few_variables(ideal: Submodule) -> list[int]:
    """Return the variables in the basis, if they are at most half of all."""
    variables = sorted({i for f in ideal.basis for i in support(f)})
    return variables if len(variables) <= ideal.ring.ngens() // 2 else []


def _monomial(ideal: Submodule) -> list[Component] | None:
    if ideal.rank > 1 or not _are_monomials(ideal.basis if ideal.has_basis else ideal.generators):
        return None
    logger.info("irreducible decomposition, because the ideal is monomial")
    return [] if ideal.is_whole() else monomial.decompose(ideal)


def _disjoint(ideal: Submodule) -> list[Component] | None:
    if ideal.rank > 1 or any(f.is_constant() for f in ideal.generators):
        return None
    if len(blocks := disjoint_groups(ideal.generators, support)) < 2:
        return None
    logger.info("one block at a time, because the generators fall into %d disjoint sets of variables", len(blocks))
    with publishing(None):
        return disjoint.decompose(ideal, blocks, decompose)


def _direct_sum(module: Submodule) -> list[Component] | None:
    """A direct sum of submodules that are primary to one prime, or everything, is primary to it."""
    if len(module.blocks) < 2:
        return None
    logger.info("one summand at a time, because the generators fall into %d blocks of positions", len(module.blocks))
    blocks = summands(module)
    with publishing(None):
        found = {
            part: {prime: primary for primary, prime in decompose(part)}
            for part in dict.fromkeys(part for _, part in blocks)
        }
    return [
        Component(
            direct_sum(module, ((positions, found[part].get(prime, part.whole)) for positions, part in blocks)), prime
        )
        for prime in dict.fromkeys(prime for primaries in found.values() for prime in primaries)
    ]


def _graded_coordinates(ideal: Submodule) -> list[Component] | None:
    """Embedded components depend on the coordinates. So Bézout's number decides whether to look, and not the clock."""
    if math.prod(sorted(int(f.degree()) for f in ideal.generators)[-ideal.ring.ngens() :]) < _HIGH_DEGREE:
        return None
    if not (coordinates := graded_coordinates(ideal)):
        return None
    logger.info("other coordinates, because the generators have more gradings and fewer terms in them")
    restore, sender = cache(coordinates.back.of), current().sender

    def restored(components: Sequence[Component]) -> list[Component]:
        return [Component(*map(restore, component)) for component in components]

    with publishing(sender and (lambda components: sender(restored(components)))):
        components = decompose(coordinates.ideal)
    report("Gröbner basis")
    return restored(components)


def _are_all(module: Submodule, isolated: list[Component]) -> bool:
    primes = [prime for _, prime in isolated]
    return lacks_embedded_primes(decompose, module, primes) or meet_modulo_a_prime(module, isolated)


def _few_equations(ideal: Submodule) -> list[Component] | None:
    """Find the minimal primes without a Gröbner basis, which a complete intersection never needs.

    That also suits more equations, if many of them factor.
    """
    if ideal.rank > 1:
        return None
    count = len(equations := few_generators(ideal))
    if count >= ideal.ring.ngens() and not (may_be_points(ideal) and falls_into_cases(ideal)):
        return None
    report("minimal primes")
    primes = minimal_primes(ideal)
    is_complete_intersection = all(prime.codimension == count for prime in primes)
    # Bézout's bound holds for the degrees counted with multiplicities. If it is reached without them, each is one.
    if is_complete_intersection and sum(prime.degree for prime in primes) == math.prod(f.degree() for f in equations):
        logger.info("the primes themselves, because their degrees reach Bézout's bound for a complete intersection")
        return [Component(prime, prime) for prime in primes]
    if is_complete_intersection and len(primes) == 1:
        logger.info("the ideal itself, because a complete intersection has no embedded component (Macaulay)")
        # A search in another process may have found the basis for the prime alone.
        fibre = None if ideal.has_basis else Fibre.draw(ideal, primes[0])
        return [Component(primes[0] if fibre and fibre.proves_reduced() else ideal, primes[0])]
    is_unmixed = is_complete_intersection or not any(prime.dimension for prime in primes)
    isolated = isolated_components(ideal, primes, is_unmixed)
    if is_unmixed:
        logger.info(
            "isolated components only, because a complete intersection (Macaulay) or a finite set has no others"
        )
        return isolated
    report("Gröbner basis")
    if not (floor := floor_of(ideal)).inflation and _are_all(ideal, isolated):
        return isolated
    logger.info("kawazoe-noro, because there may be embedded components")
    return isolated + kawazoe_noro.embedded_components(ideal, isolated, floor)


def _may_be_special(inflation: Inflation, image: Submodule) -> bool:
    """Could the ideal be monomial, or have a linear part? Those strategies choose other embedded components."""
    if _are_monomials(image.basis) or _few_variables(image):
        return True
    variables = image.ring.gens()
    return len(linear_basis(image.reduce(inflation.images(variables)))) < len(variables)


def _weighted(ideal: Submodule) -> list[Component] | None:
    """The clock has a say in this, so it may only stand in for strategies that have the same output."""
    report("Gröbner basis")
    if not (floor := floor_of(ideal)).inflation or floor.image.dimension <= 0 or _may_be_special(*floor):
        return None
    logger.info("kawazoe-noro in a weighted order, because the basis is far shorter there")
    report("minimal primes")
    isolated = isolated_components(ideal, minimal_primes(ideal))
    return isolated + kawazoe_noro.embedded_components(ideal, isolated, floor)


def _simple_points(ideal: Submodule) -> list[Component] | None:
    if ideal.rank > 1 or ideal.has_basis or ideal.ring.characteristic():
        return None
    report("Gröbner basis")
    if (primes := simple_points(ideal)) is None:
        return None
    logger.info("the lifted primes themselves, because their degrees reach a bound on the number of points")
    return [Component(prime, prime) for prime in primes]


def _by_basis(module: Submodule) -> list[Component] | None:
    report("Gröbner basis")
    return [] if module.is_whole() else _principal(module) or _monomial(module)


def _linear_part(ideal: Submodule) -> list[Component] | None:
    """Set the linear elements of the basis aside, if most variables then drop out."""
    if ideal.rank > 1:
        return None
    rest = ideal.like((f for f in ideal.basis if f.degree() > 1), is_basis=True)
    if not (variables := _few_variables(rest)):
        return None
    logger.info("a smaller ring, because only %d variables occur in equations that are not linear", len(variables))
    linear = [f for f in ideal.basis if f.degree() == 1]
    with publishing(None):
        components = decompose(rest.restricted(variables))
    return [Component(*(each.extended(ideal.ring, variables).plus(linear) for each in pair)) for pair in components]


def _square_free(ideal: Submodule) -> list[Component] | None:
    if ideal.rank > 1 or any(max(corner) > 1 for corner in ideal.staircases[0]):
        return None
    logger.info("the minimal primes themselves, because square-free leading monomials make an ideal radical")
    return [Component(prime, prime) for prime in minimal_primes(ideal)]


def _points(module: Submodule) -> list[Component] | None:
    if module.dimension > 0:
        return None
    logger.info("linear algebra, because the dimension is zero")
    report("minimal primes")
    primes = minimal_primes(module)
    if module.rank == 1 and sum(prime.degree for prime in primes) == module.degree:
        return [Component(prime, prime) for prime in primes]
    if len(primes) == 1:
        return [Component(module, primes[0])]
    return isolated_components(module, primes, is_unmixed=True)


_STRATEGIES: list[Callable[[Submodule], list[Component] | None]] = [
    _principal,
    _monomial,
    _disjoint,
    _direct_sum,
    _graded_coordinates,
    _few_equations,
    _weighted,
    _simple_points,
    _by_basis,
    _linear_part,
    _points,
    _square_free,
]


def decompose(module: Submodule) -> list[Component]:
    """Return an irredundant primary decomposition."""
    if module.components is not None:
        return [Component(*pair) for pair in module.components]
    for strategy in _STRATEGIES:
        if (components := strategy(module)) is not None:
            return components
    logger.info("kawazoe-noro, because there is no special structure")
    return kawazoe_noro.decompose(module, _are_all)
