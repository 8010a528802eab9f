"""Primary submodules above a module, made from powers of the generators of a prime."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ..algebra.arithmetic import saturate_by_all
from ..algebra.extension import contract
from ..algebra.inflation import Inflation
from ..algebra.operator import component_at
from ..algebra.submodule import Submodule
from ..backends.polynomials import mean_length, power
from ..modular.hull import lifted_hull
from ..primes.binomial import is_smooth_on_torus
from ..primes.cones import component_by_chart, may_be_cone
from ..primes.containment import variables_in
from ..primes.minimal import minimal_primes
from ..runtime import LONG_TURN, Question, Route
from .double_quotients import second_saturated_quotient
from .fibre import Fibre, has_full_rank
from .layers import component_by_layers
from .local_equations import LocalEquations
from .prime_hull import (
    SHORT_EQUATION,
    contraction,
    contraction_with_products,
    has_fibres,
    has_long_equation,
    hull_at,
    layers_by_degree,
    may_swell,
)
from .separators import separator

_SMALL_FIELD = 200
_FEW_PRIMES = 8
_LOW_EXPONENT = 5
_LONG = 1000


class Component(NamedTuple):
    """A primary submodule and its prime."""

    primary: Submodule
    prime: Submodule


type Hull = Callable[[Submodule, Submodule], Submodule]


def bracket_hull(module: Submodule, prime: Submodule, exponents: Sequence[int], hull: Hull = hull_at) -> Submodule:
    """Return the hull of ``module`` plus the generators of ``prime`` to these powers.

    It is primary if the prime is in the support, and for large exponents it is a
    component if the prime is associated ([IY2020], Lemmas 54 and 58).
    """
    if module.rank == 1 and set(exponents) <= {1}:
        return prime
    powers = module.multiples(map(power, prime.canonical, exponents, strict=True))
    bracket = module.like(powers)
    if len(prime.basis) == prime.codimension and module <= bracket:
        return bracket  # A complete intersection is unmixed (Macaulay).
    generators = bracket.reduce(module.short_generators) if prime.is_linear else module.short_generators
    return hull(module.like([*powers, *generators]), prime)


def exponent_ladder(prime: Submodule, fibre: Fibre | None) -> Iterator[list[int]]:
    """Yield the guessed exponents, and then ever larger ones. The ladder depends on the seed alone."""
    exponents = list(fibre.exponents) if fibre else [1] * len(prime.basis)
    while True:
        yield exponents
        exponents = [k + (k + 1) // 2 for k in exponents]


def certified_isolated(
    module: Submodule, prime: Submodule, exponents: Sequence[int], hull: Hull = hull_at
) -> Submodule | None:
    """Return the component at ``prime`` if these powers prove that it is isolated."""
    primary = bracket_hull(module, prime, [k + 1 for k in exponents], hull)
    # If the lower powers lie in it too, they lie in the localization, by Nakayama's lemma.
    return (
        primary
        if all(primary.memberships(module.multiples(map(power, prime.canonical, exponents, strict=True))))
        else None
    )


def _isolated_by_powers(
    module: Submodule, prime: Submodule, fibre: Fibre | None, *_: object, hull: Hull = hull_at
) -> Submodule:
    return next(filter(None, (certified_isolated(module, prime, e, hull) for e in exponent_ladder(prime, fibre))))


def _isolated_by_saturation(module: Submodule, prime: Submodule, *_: object) -> Submodule:
    return second_saturated_quotient(contract(module, prime.independent_set), prime)


# The component at a minimal prime, of equations that have been simplified near it.
LOCAL_COMPONENT: Question[Submodule] = Question(
    "component of local equations",
    Route("layers", component_by_layers, seconds=0.5),
    Route("powers", lambda ideal, prime: _isolated_by_powers(ideal, prime, Fibre.draw(ideal, prime)), seconds=0.25),
    Route("saturation", _isolated_by_saturation, delay=1.0),
)


def _isolated_by_local_equations(ideal: Submodule, prime: Submodule, *_: object) -> Submodule | None:
    """If the equations stay as they are, this would only repeat its rivals."""
    local = LocalEquations(ideal, prime)
    return local.pull_back(LOCAL_COMPONENT(local.ideal, local.prime)) if local.are_simpler else None


def _has_equations(module: Submodule, prime: Submodule, *_: object, long: bool) -> bool:
    if module.rank > 1 or (not prime.dimension and module.has_basis and not module.dimension):
        return False
    return (not prime.dimension or mean_length(module.short_generators) > SHORT_EQUATION) == long


def _by_separator(module: Submodule, prime: Submodule, _: object, primes: Sequence[Submodule]) -> Submodule:
    """Saturating by an element of each other associated prime leaves the component."""
    primary = saturate_by_all(
        module, separator(prime, [other for other in primes or minimal_primes(module) if other != prime])
    )
    return primary.like(primary.basis, is_basis=True)


def _has_separator(_: Submodule, prime: Submodule, __: object, primes: Sequence[Submodule], short: bool) -> bool:
    """It is short if the primes are few, or if variables serve: a basis is divided by many of those at once."""
    if not primes:
        return False
    outside = ~variables_in(prime)
    by_variables = (variables_in(other) & outside for other in primes if other != prime)
    return short == (prime.dimension > 0 and (len(primes) <= _FEW_PRIMES or all(by_variables)))


def _by_jacobian(ideal: Submodule, prime: Submodule, *_: object) -> Submodule | None:
    """Over a small field, every fibre may be special. So the rank is taken at the prime itself."""
    return prime if has_full_rank(ideal, prime.independent_set, prime, is_prime=True) else None


def _is_finite_and_long(module: Submodule, prime: Submodule, *_: object) -> bool:
    """Then the exponents may be too high to be found one by one."""
    return not prime.dimension and module.has_basis and not module.dimension and module.degree > _LONG


def _is_finite_and_may_swell(module: Submodule, *_: object) -> bool:
    is_rational = module.rank == 1 and not module.ring.characteristic()
    return is_rational and module.has_basis and not module.dimension and module.degree <= _LONG


def _is_over_small_field(module: Submodule, prime: Submodule, *_: object) -> bool:
    return module.rank == 1 and prime.dimension > 0 and 0 < module.ring.characteristic() < _SMALL_FIELD


def _unless_powers_are_high(ideal: Submodule, prime: Submodule, fibre: Fibre | None, *_: object) -> Submodule | None:
    """A special fibre guesses exponents that are too low. Only where they are high are powers the best way even so."""
    return None if fibre and max(fibre.exponents) > _LOW_EXPONENT else _isolated_by_local_equations(ideal, prime)


def _suits_products(module: Submodule, prime: Submodule, fibre: Fibre | None, *_: object) -> bool:
    return bool(fibre) and has_fibres(module, prime) and prime.is_linear and has_long_equation(module)


def _by_layers(module: Submodule, prime: Submodule, *_: object) -> Submodule:
    return component_by_layers(module, prime)


def _by_chart(ideal: Submodule, prime: Submodule, *_: object) -> Submodule:
    return component_by_chart(ideal, prime, isolated_primary)


def _is_line_of_cone(module: Submodule, prime: Submodule, *_: object) -> bool:
    return module.rank == 1 and prime.dimension == 1 and may_be_cone(module)


COMPONENT: Question[Submodule] = Question(
    "isolated component",
    Route("Jacobian", _by_jacobian, _is_over_small_field, seconds=0.2),
    Route("separator", _by_separator, partial(_has_separator, short=True), seconds=0.5),
    Route("separator", _by_separator, _is_finite_and_long, seconds=1.0),
    Route("low powers", _unless_powers_are_high, _is_over_small_field, seconds=0.2, delay=math.inf),
    Route("local equations", _isolated_by_local_equations, partial(_has_equations, long=True), seconds=0.15),
    Route("layers", _by_layers, partial(_has_equations, long=True), seconds=0.6, turn=LONG_TURN),
    Route("powers", partial(_isolated_by_powers, hull=contraction), seconds=0.5),
    Route("layers", _by_layers, lambda *problem: not _has_equations(*problem, long=True), seconds=0.5),
    Route("chart", _by_chart, _is_line_of_cone, seconds=8.0),
    Route("products", partial(_isolated_by_powers, hull=contraction_with_products), _suits_products, seconds=1.5),
    Route("eigenspaces", lambda ideal, prime, *_: component_at(ideal, prime), _is_finite_and_may_swell, seconds=5.0),
    Route("lifted powers", partial(_isolated_by_powers, hull=lifted_hull), may_swell, delay=0.5),
    Route("local equations", _isolated_by_local_equations, partial(_has_equations, long=False), seconds=0.5),
    Route("layers by degree", layers_by_degree, lambda module, *_: Inflation.homogenizing(module), delay=0.5),
    Route("separator", _by_separator, partial(_has_separator, short=False)),
    Route("saturation", _isolated_by_saturation, delay=1.0),
)


def isolated_primary(module: Submodule, prime: Submodule, associated: Sequence[Submodule] = ()) -> Submodule:
    """Return the component at a minimal prime, which is the localization there.

    It helps to give primes among which are all the ``associated`` ones.
    """
    if not prime.basis:
        return contract(module, prime.independent_set)
    if is_smooth_on_torus(module, prime):
        return prime
    fibre = Fibre.draw(module, prime)
    if fibre and fibre.proves_reduced():
        return prime
    if module.ring.characteristic() and not prime.dimension:
        fibre = None  # It is the problem itself, so a guess would cost as much as the answer.
    return COMPONENT(module, prime, fibre, associated)
