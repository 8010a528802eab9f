"""Gröbner bases over the rationals by lifting.

If the generators are homogeneous, a candidate is right when it is a Gröbner
basis, contains them, and has the leading monomials of a basis modulo a prime
([Arn2003], Theorem 7.1). Otherwise that test can pass for a larger ideal, so a
proof homogenizes the generators first.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..backends import msolve
from ..backends.ideals import buchberger
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    Terms,
    from_terms,
    integral,
    leading_exponents,
    move,
    to_plain,
    working_ring,
)
from ..context import current
from ..runtime import attempt
from .criterion import is_groebner_basis
from .lifting import Image, image_of, lift, permissible_primes

# msolve is a separate program: it wins only on bases that take Singular longer than this.
_SECONDS_BEFORE_MSOLVE = 0.1


class _ModularBasis:
    """Computes the reduced basis of fixed generators modulo a prime."""

    def __init__(self, generators: Sequence[Polynomial], order: Any) -> None:
        self.generators = [to_plain(integral(f)) for f in generators]
        self.size, self.order = generators[0].parent().ngens(), order
        self.is_slow = False

    def __call__(self, prime: int) -> Image:
        ring = working_ring(prime, self.size, self.order)
        generators = [from_terms(ring, f) for f in self.generators]
        by_singular = partial(buchberger, ring, generators)
        basis = None
        if msolve.takes(ring):
            basis = None if self.is_slow else attempt(by_singular, _SECONDS_BEFORE_MSOLVE)
            self.is_slow = basis is None
            basis = basis or msolve.reduced_basis(generators)
        return image_of(basis or by_singular())


def lift_by_primes(generators: Sequence[Polynomial], order: Any, is_proved: bool) -> list[Polynomial]:
    """Return the reduced basis, up to scalars. It can be proved only if the generators are homogeneous."""
    ring = generators[0].parent()

    def accept(candidate: list[Terms]) -> list[Polynomial] | None:
        basis = [integral(from_terms(ring, f)) for f in candidate]
        return basis if not is_proved or is_groebner_basis(basis, generators, order) else None

    return lift(_ModularBasis(generators, order), accept, permissible_primes(generators))


def lift_basis(generators: Sequence[Polynomial], order: Any) -> list[Polynomial]:
    """Return the reduced basis, up to scalars, of homogeneous generators."""
    return lift_by_primes(generators, order, current().proof)


def modular_heads(generators: Sequence[Polynomial]) -> set[Exponents]:
    """Return the leading monomials of the reduced basis modulo some prime, in a working ring."""
    ring = working_ring(next(permissible_primes(generators)), generators[0].parent().ngens())
    images = move(map(integral, generators), ring)
    return set(map(leading_exponents, msolve.leading_monomials(images) or buchberger(ring, images)))
