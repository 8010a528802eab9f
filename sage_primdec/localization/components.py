"""Primary submodules above a module, made from powers of the generators of a prime."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ..kernel.extension import contract
from ..kernel.polynomials import mean_length, power
from ..kernel.submodule import Submodule
from ..modular.hull import lifted_hull
from ..primes.binomial import is_smooth_on_torus
from ..runtime import race
from .double_quotients import second_saturated_quotient
from .fibre import Fibre
from .local_equations import LocalEquations

_PATIENCE_SECONDS = 0.5
# Powers are cheap beside equations with up to this many terms on average, and swell beside longer ones.
_SHORT_EQUATION = 4


class Component(NamedTuple):
    """A primary submodule and its prime."""

    primary: Submodule
    prime: Submodule


Hull = Callable[[Submodule, Submodule], Submodule]


def _may_swell(module: Submodule, prime: Submodule) -> bool:
    return module.rank == 1 and not module.ring.characteristic() and prime.dimension > 0 and not _is_linear(prime)


def _contraction(module: Submodule, prime: Submodule) -> Submodule:
    return contract(module, prime.independent_set)


def _hull(module: Submodule, prime: Submodule) -> Submodule:
    """Return the component of a module whose support is the prime. If coefficients swell, lifting is the way out."""
    hulls = [_contraction, lifted_hull] if _may_swell(module, prime) else [_contraction]
    return race([partial(hull, module, prime) for hull in hulls], _PATIENCE_SECONDS)


def bracket_hull(module: Submodule, prime: Submodule, exponents: Sequence[int], hull: Hull = _hull) -> Submodule:
    """Return the hull of ``module`` plus the generators of ``prime`` to these powers.

    It is primary if the prime is in the support, and for large exponents it is a
    component if the prime is associated ([IY2020], Lemmas 54 and 58).
    """
    if module.rank == 1 and set(exponents) <= {1}:
        return prime
    powers = module.multiples(map(power, prime.canonical, exponents))
    bracket = module.like(powers)
    if len(prime.basis) == prime.codimension and module <= bracket:
        return bracket  # A complete intersection is unmixed (Macaulay).
    generators = bracket.reduce(module.short_generators) if _is_linear(prime) else module.short_generators
    return hull(module.like([*powers, *generators]), prime)


def _is_linear(prime: Submodule) -> bool:
    return all(f.degree() == 1 for f in prime.basis)


def exponent_ladder(prime: Submodule, fibre: Fibre | None) -> Iterator[list[int]]:
    """Yield the guessed exponents, and then ever larger ones. The ladder depends on the seed alone."""
    exponents = list(fibre.exponents) if fibre else [1] * len(prime.basis)
    while True:
        yield exponents
        exponents = [k + (k + 1) // 2 for k in exponents]


def certified_isolated(
    module: Submodule, prime: Submodule, exponents: Sequence[int], hull: Hull = _hull
) -> Submodule | None:
    """Return the component at ``prime`` if these powers prove that it is isolated."""
    primary = bracket_hull(module, prime, [k + 1 for k in exponents], hull)
    # If the lower powers lie in it too, they lie in the localization, by Nakayama's lemma.
    return primary if all(primary.memberships(module.multiples(map(power, prime.canonical, exponents)))) else None


def _isolated_by_powers(module: Submodule, prime: Submodule, fibre: Fibre | None, hull: Hull = _hull) -> Submodule:
    return next(filter(None, (certified_isolated(module, prime, e, hull) for e in exponent_ladder(prime, fibre))))


def _isolated_by_saturation(module: Submodule, prime: Submodule) -> Submodule:
    return second_saturated_quotient(contract(module, prime.independent_set), prime)


def _isolated_by_steps(ideal: Submodule, prime: Submodule) -> Submodule:
    """Descend through the hulls of ``ideal + prime^k``, each made from the last. None is larger than the answer."""
    primary = prime
    while True:
        multiples = prime * primary
        smaller = _hull(multiples.plus(multiples.reduce(ideal.short_generators)), prime)
        if primary <= smaller:  # Nakayama's lemma.
            return primary
        primary = smaller


def _isolated_by_local_equations(ideal: Submodule, prime: Submodule) -> Submodule:
    local = LocalEquations(ideal, prime)
    ideal, prime = local.ideal, local.prime
    routes = [
        lambda: _isolated_by_steps(ideal, prime),
        lambda: _isolated_by_powers(ideal, prime, Fibre.draw(ideal, prime)),
        lambda: _isolated_by_saturation(ideal, prime),
    ]
    return local.pull_back(race(routes, _PATIENCE_SECONDS / 2))


def isolated_primary(module: Submodule, prime: Submodule) -> Submodule:
    """Return the component at a minimal prime, which is the localization there."""
    if not prime.basis:
        return contract(module, prime.independent_set)
    if is_smooth_on_torus(module, prime):
        return prime
    fibre = Fibre.draw(module, prime)
    if fibre and fibre.proves_reduced():
        return prime
    if module.ring.characteristic() and not prime.dimension:
        fibre = None  # It is the problem itself, so a guess would cost as much as the answer.
    by_powers = partial(_isolated_by_powers, module, prime, fibre)
    routes: list[Callable[[], Submodule]] = [
        partial(by_powers, _contraction),
        lambda: _isolated_by_saturation(module, prime),
    ]
    if module.rank == 1 and prime.dimension:
        position = 0 if mean_length(module.short_generators) > _SHORT_EQUATION else 1
        routes.insert(position, lambda: _isolated_by_local_equations(module, prime))
    if _may_swell(module, prime):
        routes.insert(1, partial(by_powers, lifted_hull))
    return race(routes, _PATIENCE_SECONDS)
