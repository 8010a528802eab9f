"""A guess of the basis over the rationals, in a working ring, and its proof.

A Gröbner basis that contains the generators is theirs if its quotient is no smaller than theirs, up to each large
degree. One prime does not show that, for points can go to infinity there. Let ``J`` be the ideal of the homogenized
generators, and ``J : h^k`` its saturation modulo the prime. The Hilbert function of ``J : h^k`` is that of ``J`` less
that of ``J + h^k``, and the first cannot fall modulo the prime. So it is enough that the second does not rise.
That takes the basis of ``J + h^k``, which is mostly far simpler than that of ``J``.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from ..backends import msolve
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    homogenize,
    leading_exponents,
    total_length,
    widened,
)
from ..backends.staircase import MonomialIdeal, Multiples
from ..context import current
from ..runtime import LONG_TURN, Question, Route
from .criterion import is_groebner_basis
from .lifted import lift_by_primes, modular_heads

# The part at infinity is proved outside the race only if it has at most this many times the terms of the basis.
_COMPARABLE = 2

# What is probably the reduced basis, up to scalars. Where the routes differ, one of them fails the proof.
GUESS: Question[list[Polynomial]] = Question(
    "guessed basis",
    Route("msolve", msolve.guessed_basis, lambda _: msolve.executable(), seconds=10.0, turn=3 * LONG_TURN),
    Route("prime by prime", partial(lift_by_primes, order="degrevlex", is_proved=False)),
)


def _heads(basis: Iterable[Polynomial]) -> set[Exponents]:
    return set(map(leading_exponents, basis))


def minimal_monomials(monomials: Iterable[Exponents]) -> set[Exponents]:
    """Return those that no other of them divides."""
    kept, covered = set(), Multiples()
    for monomial in sorted(monomials, key=sum):
        if monomial not in covered:
            covered.add(monomial)
            kept.add(monomial)
    return kept


def is_reduced(basis: Sequence[Polynomial]) -> bool:
    """Does no head divide another term?"""
    covered = Multiples(heads := minimal_monomials(_heads(basis)))
    tails = {monomial for f in basis for monomial in f.exponents(False)[1:]}
    return len(heads) == len(basis) and not any(monomial in covered for monomial in tails)


class Guess(NamedTuple):
    """Reduced polynomials with the right heads modulo a prime, and those of the part at infinity, if still due."""

    basis: list[Polynomial]
    infinite_basis: Sequence[Polynomial] = ()
    infinite_generators: Sequence[Polynomial] = ()

    def bounds_the_quotient(self) -> bool:
        """Prove that the true quotient is no larger than the heads of the guess say."""
        return not current().proof or is_groebner_basis(self.infinite_basis, self.infinite_generators)

    def is_right(self, generators: Sequence[Polynomial]) -> bool:
        """Prove that this is the basis of the generators from which it was guessed."""
        return not current().proof or (self.bounds_the_quotient() and is_groebner_basis(self.basis, generators))


def guess_basis(generators: Sequence[Polynomial]) -> Guess | None:
    """Return a guess, or ``None`` if it or the prime is unlucky."""
    if not is_reduced(basis := GUESS(generators)):
        return None
    if not current().proof:
        return Guess(basis)
    ring = widened(generators[0].parent(), 1)
    graded = homogenize(generators, ring)
    heads = modular_heads(graded)
    # In the reverse lexicographic order, the heads of ``J : h^k`` and ``J + h^k`` follow from those of ``J`` (Bayer).
    if minimal_monomials(head[:-1] for head in heads) != _heads(basis):
        return None
    power = ring.gens()[-1] ** max(head[-1] for head in heads)
    heads = minimal_monomials([*heads, leading_exponents(power)])
    if MonomialIdeal.of(ring.ngens(), heads).dimension <= 0:
        return Guess(basis)
    guess = Guess(basis, GUESS([*graded, power]), [*graded, power])
    if _heads(guess.infinite_basis) != heads:
        return None
    if total_length(guess.infinite_basis) <= _COMPARABLE * total_length(basis):
        return guess
    return Guess(basis) if guess.bounds_the_quotient() else None
