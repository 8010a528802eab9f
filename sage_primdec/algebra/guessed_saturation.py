"""Saturation of an ideal with a dense basis: msolve guesses it, and a Hilbert series modulo a prime proves it.

A form ``F`` multiplies ``R/(I : F^k)`` onto the kernel of ``R/I -> R/(I + F^k)``. Modulo a prime at which the basis of
``I`` has no pole, the first of those two keeps its Hilbert function, and that of the second cannot fall. So the
saturation leaves no smaller a quotient than it does modulo the prime. Elements of it whose heads reach that bound
are its Gröbner basis.
"""

from collections.abc import Sequence

from ..backends import msolve
from ..backends.polynomials import (
    Polynomial,
    check_degree,
    homogenize,
    integral,
    leading_exponents,
    move,
    power,
    total_length,
    widened,
)
from ..backends.staircase import MonomialIdeal
from ..context import checkpoint, current
from ..groebner.guessed import is_reduced
from ..groebner.lifting import permissible_primes
from .submodule import Submodule

_LONG, _MANY_TERMS, _SHARED = 30, 2000, 3


def has_dense_basis(module: Submodule) -> bool:
    """Has this ideal a known, long basis whose elements share their monomials? Then F4 is far quicker."""
    if module.rank > 1 or not module.has_basis or (module.ring.characteristic() and not msolve.takes(module.ring)):
        return False
    length = total_length(basis := module.basis)
    if length <= max(_MANY_TERMS, _LONG * len(basis)) or not msolve.executable():
        return False
    return length > _SHARED * len({exponents for f in basis for exponents in f.exponents(False)})


def _graph_heads(ideal: Submodule, f: Polynomial) -> Sequence[Polynomial] | None:
    """Return the heads, modulo a prime, after homogenizing and adjoining a root of ``f`` as the last variable."""
    if not ideal.ring.characteristic():
        ideal = ideal.image(next(permissible_primes([*ideal.basis, f])))
    graded, wide = widened(ideal.ring, 1), widened(ideal.ring, 2)
    *forms, form = move(homogenize([*ideal.basis, *move([integral(f)], ideal.ring)], graded), wide)
    return msolve.leading_monomials([*forms, form - power(wide.gens()[-1], form.degree())])


def _is_carried(ideal: Submodule, f: Polynomial, exponent: int, elements: Sequence[Polynomial]) -> bool:
    """Most elements need a lower power, which is far shorter."""
    check_degree(exponent * f.degree() + max(g.degree() for g in elements))
    for _ in range(exponent):
        checkpoint()
        elements = ideal.outside([f * g for g in elements])
    return not elements


def saturate_by_guess(ideal: Submodule, f: Polynomial) -> Submodule | None:
    """Return the saturation of an ideal by a polynomial that is not constant, unless the guess fails."""
    if ideal.is_whole() or not (heads := _graph_heads(ideal, f)):
        return None
    corners, degree = list(map(leading_exponents, heads)), int(f.degree())
    # The root divides a form as often as it divides its head (Bayer).
    if not (exponent := -(-max(corner[-1] for corner in corners) // degree)):
        return ideal
    if not (guess := msolve.guessed_saturation(ideal.short_generators, f)) or not is_reduced(guess):
        return None
    bound = MonomialIdeal.of(len(corners[0]), ((*corner[:-1], 0) for corner in corners))
    if not bound.is_section_of(MonomialIdeal.leading(ideal.ring, guess), degree):
        return None
    if current().proof and not _is_carried(ideal, f, exponent, guess):
        return None
    return ideal.like(guess, is_basis=True)
