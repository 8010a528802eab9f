"""Primes over the integers, and the primary submodules that belong to them.

A prime is the preimage of a prime over the rationals, or of one modulo a prime number.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from ..algebra.extension import Extension
from ..algebra.integral import IntegerModule, lift, preimage
from ..algebra.submodule import Submodule
from ..backends.integers import prime_root
from ..backends.polynomials import (
    Polynomial,
)
from ..localization import single_prime
from ..primes import minimal


class Prime:
    """The preimage of the prime ``fibre``, which lives over a prime field."""

    def __init__(self, fibre: Submodule) -> None:
        self.fibre = fibre
        self.characteristic = int(fibre.ring.characteristic())

    @cached_property
    def ideal(self) -> IntegerModule:
        """The ideal itself."""
        return preimage(self.fibre)

    @property
    def dimension(self) -> int:
        """The Krull dimension of the quotient."""
        return self.fibre.dimension + (not self.characteristic)

    @property
    def sort_key(self) -> tuple[object, ...]:
        """Orders primes by falling dimension, then by characteristic, and then canonically."""
        return -self.dimension, self.characteristic, minimal.sort_key(self.fibre)

    def holds(self, ideal: IntegerModule) -> bool:
        """Does this prime contain the ideal?"""
        return ideal.over(self.characteristic) <= self.fibre

    def first_outside(self, ideal: IntegerModule) -> Polynomial:
        """Return the lowest element of the basis of a larger or incomparable ideal that this prime lacks."""
        return next(f for f in reversed(ideal.basis) if not self.holds(ideal.like([f])))

    def __le__(self, other: Prime) -> bool:
        if self.characteristic == other.characteristic:
            return self.fibre.dimension >= other.fibre.dimension and self.fibre <= other.fibre
        return not self.characteristic and self.dimension > other.dimension and other.holds(self.ideal)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Prime) and self.characteristic == other.characteristic and self.fibre == other.fibre

    def __hash__(self) -> int:
        return hash(self.fibre)


def minimal_among(primes: Iterable[Prime]) -> list[Prime]:
    """Return those of some distinct primes that contain no other."""
    found: list[Prime] = []
    for prime in sorted(primes, key=lambda prime: -prime.dimension):
        if not any(other.dimension > prime.dimension and other <= prime for other in found):
            found.append(prime)
    return found


def layers(module: IntegerModule, p: int) -> list[Submodule]:
    """Return submodules over the prime field, whose quotients are the factors of the filtration by powers of ``p``.

    Some such power must kill the quotient by the module.
    """
    found = []
    while not module.is_whole():
        found.append(module.over(p))
        module = module.colon([p])
    return found


def hull(module: IntegerModule, prime: Prime) -> IntegerModule:
    """Return the component of a submodule whose only minimal prime is this one, of positive characteristic.

    Once no layer has torsion over the independent variables, the whole quotient has none.
    """
    if not prime.dimension:
        return module
    distinct = dict.fromkeys(layers(module, prime.characteristic))
    factors = dict.fromkeys(f for layer in distinct for f in Extension(layer, prime.fibre.independent_set).extractor)
    return module.saturated(lift(f, module.ring) for f in factors)


def length(primary: IntegerModule, prime: Prime) -> int:
    """Return the length at the prime of the quotient by a primary submodule."""
    fibre, p = prime.fibre, prime.characteristic
    if not p:
        return primary.over(0).degree // max(fibre.degree, 1)
    # A monomial counts as often as ``p`` divides the least leading coefficient that goes with it.
    heads = [(int(f.lc().valuation(p)), f.lm()) for f in primary.basis]
    total = 0
    for low, high in pairwise(sorted({0, *(k for k, _ in heads)})):
        layer = primary.like(monomial for k, monomial in heads if k <= low).over(p)
        total += (high - low) * layer.degree * (layer.dimension == fibre.dimension)
    return total // max(fibre.degree, 1)


def _characteristic_of(module: IntegerModule) -> int | None:
    """Return the one characteristic that a prime with this primary submodule could have."""
    exponent = module.torsion_order(module.units)
    return prime_root(exponent) if exponent else 0


def as_prime(ideal: IntegerModule) -> Prime | None:
    """Return the ideal as a prime, if it is one."""
    if (characteristic := _characteristic_of(ideal)) is None:
        return None
    prime = Prime(ideal.over(characteristic))
    return prime if prime.ideal <= ideal and minimal.is_prime(prime.fibre) else None


def prime_of(module: IntegerModule) -> Prime | None:
    """Return the prime to which the submodule is primary, if there is one."""
    if (characteristic := _characteristic_of(module)) is None:
        return None
    fibre = module.over(characteristic)
    if not characteristic:
        found = single_prime.prime_of(fibre) if preimage(fibre) <= module else None
        return None if found is None else Prime(found)
    primes: Sequence[Prime] = list(map(Prime, minimal.minimal_primes(fibre)))
    return primes[0] if len(primes) == 1 and hull(module, primes[0]) <= module else None
