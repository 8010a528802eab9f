"""Gröbner bases over the rationals by lifting.

If the generators are homogeneous, a candidate is right when it is a Gröbner
basis, contains them, and has the leading monomials of a basis modulo a prime
([Arn2003], Theorem 7.1). Otherwise that test can pass for a larger ideal, so a
proof homogenizes the generators first.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import starmap
from typing import Any

import numpy

from ..backends import msolve
from ..backends.division import IntegerBasis
from ..backends.ideals import are_members, buchberger
from ..backends.normal_forms import NormalForms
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
from ..context import current, report
from ..runtime import attempt, parallel_map, worker_count
from .lifting import Image, image_of, lift, permissible_primes

# msolve is a separate program: it wins only on bases that take Singular longer than this.
_SECONDS_BEFORE_MSOLVE = 0.1
_SECONDS_PER_PAIR_AND_TERM = 1e-6
_SHARES_PER_WORKER = 16
# A table of normal forms is four times as quick as division, if coefficients are long and the elements share monomials.
_LONG_BITS, _DENSE = 400, 0.06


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


def _critical_pairs(basis: Sequence[Polynomial]) -> Iterator[tuple[int, int]]:
    """Yield pairs whose syzygies, with those of coprime pairs, generate all of the leading monomials (Schreyer)."""
    heads = numpy.array(list(map(leading_exponents, basis)), dtype=numpy.int32)
    for i in range(1, len(heads)):
        multipliers = numpy.maximum(heads[:i] - heads[i], 0)
        left = multipliers.sum(axis=1).argsort(kind="stable")
        while len(left):
            least = multipliers[j := int(left[0])]
            if (least != heads[j]).any():
                yield i, j
            (variables,) = least.nonzero()
            left = left[(multipliers[left[:, None], variables] < least[variables]).any(axis=1)]


class _Criterion:
    """Reduces critical pairs, and given polynomials, by a candidate for a basis. It travels as plain terms."""

    def __init__(self, basis: Sequence[Polynomial], members: Sequence[Polynomial], order: Any) -> None:
        self.basis, self.members = ([to_plain(integral(f)) for f in part] for part in (basis, members))
        self.size, self.order = basis[0].parent().ngens(), order

    @cached_property
    def _by_flint(self) -> IntegerBasis:
        return IntegerBasis(self.size, (f.items() for f in self.basis))

    @cached_property
    def _for_pairs(self) -> NormalForms | IntegerBasis:
        is_long = max(abs(next(iter(f.values()))) for f in self.basis).bit_length() > _LONG_BITS
        if is_long and sum(map(len, self.basis)) > _DENSE * len(self.basis) * len(set[Exponents]().union(*self.basis)):
            return NormalForms(0, self.basis)
        return self._by_flint

    @cached_property
    def _by_singular(self) -> list[Polynomial]:
        return [from_terms(working_ring(0, self.size, self.order), f) for f in self.basis]

    def __call__(self, share: tuple[Sequence[tuple[int, int]], range]) -> bool:
        pairs, indices = share
        ring = working_ring(0, self.size, self.order)
        members = [from_terms(ring, self.members[i]) for i in indices]
        if self.order == "degrevlex":
            divisors = self._by_flint
            return all(f in divisors for f in members) and all(starmap(self._for_pairs.pair_reduces_to_zero, pairs))
        basis = self._by_singular

        def multiple(f: Polynomial, g: Polynomial) -> Polynomial:
            multiplier = tuple(max(b - a, 0) for a, b in zip(leading_exponents(f), leading_exponents(g), strict=True))
            return from_terms(ring, {multiplier: g.lc()}) * f

        members += [multiple(basis[i], basis[j]) - multiple(basis[j], basis[i]) for i, j in pairs]
        return all(are_members(ring, members, basis))


def is_groebner_basis(
    basis: Sequence[Polynomial], members: Sequence[Polynomial] = (), order: Any = "degrevlex"
) -> bool:
    """Apply Buchberger's criterion over the rationals, and test that the ideal contains ``members``."""
    if not basis:
        return not any(members)
    report("proving the lifted basis")
    basis = sorted(basis, key=lambda f: f.lm())
    pairs = list(_critical_pairs(basis))
    count = 1 if worker_count() == 1 else min(len(pairs) + 1, _SHARES_PER_WORKER * worker_count())
    seconds = _SECONDS_PER_PAIR_AND_TERM * len(pairs) * sum(f.number_of_terms() for f in basis)
    shares = [(pairs[k::count], range(k, len(members), count)) for k in range(count)]
    return all(parallel_map(_Criterion(basis, members, order), shares, seconds / count))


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
