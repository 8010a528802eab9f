"""A saturation that is known to be prime: F4 finds it modulo a prime number, and its dimension proves the lift.

A saturated ideal above the given one contains the prime. If it has the prime's dimension, it is the prime.
So no element has to be traced back to the given ideal, whose own basis is often out of reach.
"""

from collections.abc import Sequence
from functools import partial

from ..algebra.bayer import saturate_by_root
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, Terms, from_terms, integral, move, product
from ..groebner.criterion import is_groebner_basis
from ..groebner.lifting import Image, image_of, lift_unless_refused, permissible_primes
from ..groebner.reconstruction import fractions_modulo


def _image(ideal: Submodule, f: Polynomial, prime: int) -> Image | None:
    image = ideal.modulo(prime)
    saturated = saturate_by_root(image, *move([integral(f)], image.ring))
    return image_of(saturated.basis) if saturated else None


def _proved(ideal: Submodule, dimension: int, candidate: list[Terms]) -> Submodule | None:
    """The candidate has no pole at some prime number, and is saturated there. If it is a basis, it is saturated."""
    lifted = ideal.like([integral(from_terms(ideal.ring, f)) for f in candidate], is_basis=True)
    return lifted if lifted.dimension == dimension and is_groebner_basis(lifted.basis, ideal.generators) else None


def prime_by_f4(ideal: Submodule, factors: Sequence[Polynomial], dimension: int) -> Submodule | None:
    """Return the saturation by the factors, which must be a prime of this dimension, unless F4 or the lift fails."""
    f = product(factors, ideal.ring)
    if ideal.ring.characteristic():
        return (saturated := saturate_by_root(ideal, f)) and ideal.like(saturated.basis, is_basis=True)
    compute, accept = partial(_image, ideal, f), partial(_proved, ideal, dimension)
    primes = permissible_primes([*ideal.generators, f])
    if not (image := compute(first := next(primes))):
        return None
    # The coefficients of a prime are mostly short, and then a second image would only double the time.
    candidate = fractions_modulo(image, first)
    return (accept(candidate) if candidate else None) or lift_unless_refused(compute, accept, primes)
