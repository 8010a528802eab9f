"""Buchberger's criterion over the rationals."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import starmap
from typing import Any

import numpy

from ..backends.division import IntegerBasis
from ..backends.ideals import are_members
from ..backends.normal_forms import NormalForms
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    from_terms,
    integral,
    leading_exponents,
    to_plain,
    working_ring,
)
from ..context import report
from ..runtime import parallel_map, worker_count

_SECONDS_PER_PAIR_AND_TERM = 1e-6
_SHARES_PER_WORKER = 16
# A table of normal forms is four times as quick as division, if coefficients are long and the elements share monomials.
_LONG_BITS, _DENSE = 400, 0.06
# Sparse matrices modulo primes are several times as quick, if coefficients are short and each monomial recurs.
# The seconds are those of the estimate above, which is mostly too high.
_SHORT_BITS, _SHARED, _SECONDS_BEFORE_MATRICES = 160, 8, 10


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
    def _terms_per_monomial(self) -> float:
        return sum(map(len, self.basis)) / len(set[Exponents]().union(*self.basis))

    def suits_matrices(self) -> bool:
        is_short = all(abs(value).bit_length() <= _SHORT_BITS for f in self.basis for value in f.values())
        return self.order == "degrevlex" and is_short and self._terms_per_monomial > _SHARED

    @cached_property
    def _by_flint(self) -> IntegerBasis:
        return IntegerBasis(self.size, (f.items() for f in self.basis))

    @cached_property
    def _for_pairs(self) -> NormalForms | IntegerBasis:
        is_long = max(abs(next(iter(f.values()))) for f in self.basis).bit_length() > _LONG_BITS
        if is_long and self._terms_per_monomial > _DENSE * len(self.basis):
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
    criterion = _Criterion(basis, members, order)
    seconds = _SECONDS_PER_PAIR_AND_TERM * len(pairs) * sum(f.number_of_terms() for f in basis)
    if seconds > _SECONDS_BEFORE_MATRICES and criterion.suits_matrices():
        from .modular_criterion import pairs_reduce_to_zero  # Loading SciPy takes longer than most calls.

        if (verdict := pairs_reduce_to_zero(criterion.basis, pairs)) is not None:
            return verdict and criterion(([], range(len(members))))
    count = 1 if worker_count() == 1 else min(len(pairs) + 1, _SHARES_PER_WORKER * worker_count())
    shares = [(pairs[k::count], range(k, len(members), count)) for k in range(count)]
    return all(parallel_map(criterion, shares, seconds / count))
