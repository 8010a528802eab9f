"""Questions about one prime: guess on a fibre, and then prove.

The proofs rest on the socle ``(I : P)/I`` at ``P``. The prime is associated when
it is non-zero there, and a primary module above ``I`` is a component when it meets it in zero.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from ..kernel.arithmetic import annihilator, annihilator_of, intersection, quotient, saturate
from ..kernel.extension import contract, strip_monomials
from ..kernel.polynomials import product, size
from ..kernel.submodule import Submodule
from ..primes.minimal import minimal_primes
from ..runtime import race
from .components import bracket_hull, certified_isolated, exponent_ladder
from .criteria import isolated_prime_criterion
from .fibre import Fibre

T = TypeVar("T")

_PATIENCE_SECONDS = 0.4


class _Socle:
    """The socle at a prime, computed in any localization that keeps the prime."""

    def __init__(self, module: Submodule, prime: Submodule, is_contracted: bool) -> None:
        self.module, self.prime, self.is_contracted = module, prime, is_contracted
        self.colon = quotient(module, prime)

    def survives_in(self, larger: Submodule) -> bool:
        """Is some element of ``larger``, a part of the colon, non-zero at the prime?"""
        vectors = sorted(self.module.outside(larger.basis), key=size)
        if self.is_contracted:
            return bool(vectors)
        return any(annihilator_of(self.module, vector) <= self.prime for vector in vectors)

    def is_nonzero(self) -> bool:
        return self.survives_in(self.colon)

    def is_avoided_by(self, primary: Submodule) -> bool:
        return not self.survives_in(intersection(self.colon, primary))


def _on_socle(module: Submodule, prime: Submodule, question: Callable[[_Socle], T]) -> T:
    """Race three localizations. Each is far the fastest on some inputs, and stalls on others."""
    free = prime.independent_set

    def stripped() -> Submodule:
        return module.like(strip_monomials(module.generators, free))

    variables = product(map(module.ring.gen, free), module.ring)
    routes = [
        lambda: [question(_Socle(saturate(stripped(), variables), prime, False))],
        lambda: [question(_Socle(contract(module, free), prime, True))],
        lambda: [question(_Socle(stripped(), prime, False))],
    ]
    return race(routes if free else routes[1:2], _PATIENCE_SECONDS)[0]


def _isolated_component(module: Submodule, prime: Submodule, fibre: Fibre | None) -> Submodule | None:
    """Return the component if the fibre suggests, and a proof confirms, that the prime is isolated."""
    if fibre is None or not (module.rank > 1 or module <= prime):
        return None
    if module.rank == 1 and fibre.proves_reduced():
        return prime
    if fibre.socle and fibre.looks_isolated():
        primary = certified_isolated(module, prime, fibre.exponents)
        return None if primary is None or primary.is_whole() else primary
    return None


def _component_from_socle(module: Submodule, fibre: Fibre | None, socle: _Socle) -> Submodule | None:
    if not socle.is_nonzero():
        return None
    candidates = (bracket_hull(module, socle.prime, exponents) for exponents in exponent_ladder(socle.prime, fibre))
    return next(filter(socle.is_avoided_by, candidates))


def primary_component(module: Submodule, prime: Submodule) -> Submodule | None:
    """Return a component at ``prime``, or ``None`` if that is not associated."""
    if module.rank == 1 and not module <= prime:
        return None
    fibre = Fibre.draw(module, prime)
    return _isolated_component(module, prime, fibre) or _on_socle(
        module, prime, partial(_component_from_socle, module, fibre)
    )


def is_associated_prime(module: Submodule, prime: Submodule) -> bool:
    """Is ``prime`` associated?"""
    if module.rank == 1 and not module <= prime:
        return False
    is_isolated = _isolated_component(module, prime, Fibre.draw(module, prime)) is not None
    return is_isolated or _on_socle(module, prime, _Socle.is_nonzero)


def is_isolated_prime(module: Submodule, prime: Submodule) -> bool:
    """Is ``prime`` a minimal prime?"""
    if not annihilator(module) <= prime:
        return False
    routes = [
        lambda: [prime in minimal_primes(module, prime.codimension)],
        lambda: [isolated_prime_criterion(contract(module, prime.independent_set), prime)],
    ]
    return _isolated_component(module, prime, Fibre.draw(module, prime)) is not None or race(routes, 1.0)[0]


def is_component(module: Submodule, prime: Submodule, primary: Submodule) -> bool:
    """Is ``primary``, which is primary to ``prime`` and contains ``module``, a component?"""
    return _on_socle(module, prime, lambda socle: socle.is_nonzero() and socle.is_avoided_by(primary))


def prime_of(module: Submodule) -> Submodule | None:
    """Return the prime to which ``module`` is primary, or ``None``."""
    primes = minimal_primes(module)
    return primes[0] if len(primes) == 1 and contract(module, primes[0].independent_set) <= module else None
