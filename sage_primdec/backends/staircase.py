"""Dimension, degree and standard monomials of monomial ideals."""

import math
import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import accumulate, compress, islice, zip_longest
from operator import and_, getitem

from .covers import hitting_sets, minimal_sets
from .flint import IntegerPolynomial
from .polynomials import (
    Exponents,
    Polynomial,
    Ring,
    disjoint_groups,
    from_terms,
    is_large_prime,
    leading_exponents,
    support,
    working_ring,
)
from .singular import Generators, call

_LARGEST_SINGULAR_INTEGER = 2**31 - 1
_WIDE, _MOST_SETS = 28, 200
_FEW_SETS, _LOW_DEGREE = 8, 100
# Packed exponents lie side by side, each below a guard bit at this position.
GUARD = 31


class MonomialIdeal:
    """The ideal of the leading monomials of some polynomials."""

    def __init__(self, ring: Ring, polynomials: Sequence[Polynomial]) -> None:
        self._ring = ring
        self._polynomials = polynomials

    @classmethod
    def of(cls, size: int, corners: Iterable[Exponents]) -> MonomialIdeal:
        """Return the ideal with these exponents."""
        ring = working_ring(2, size)
        return cls(ring, [from_terms(ring, {corner: 1}) for corner in corners])

    @classmethod
    def leading(cls, ring: Ring, basis: Sequence[Polynomial]) -> MonomialIdeal:
        """Return the leading ideal. Singular would refuse one over a large prime field."""
        if is_large_prime(ring):
            return cls.of(ring.ngens(), map(leading_exponents, basis))
        return cls(ring, [f.lm() for f in basis])

    @property
    def _argument(self) -> Generators:
        return Generators(self._ring, self._polynomials, True)

    @cached_property
    def _is_wide(self) -> bool:
        """Singular's search for independent sets takes exponential time, where its Hilbert series does not."""
        return self._ring.ngens() > _WIDE and sum(1 for m in self._supports if m.bit_count() > 1) > _WIDE

    @cached_property
    def _supports(self) -> list[int]:
        return minimal_sets({sum(1 << i for i in support(f)) for f in self._polynomials})

    @cached_property
    def _numerator(self) -> list[int]:
        """Singular does not see that the series of monomials in disjoint variables is a product."""
        numerator = IntegerPolynomial(1)
        for _, group in disjoint_groups(self._polynomials, support):
            numerator *= IntegerPolynomial(
                [*map(int, call("hilb", self._ring, Generators(self._ring, group, True), 1))]
            )
        return list(map(int, numerator.coeffs()))

    def index_in(self, larger: MonomialIdeal) -> int:
        """Count the monomials that only a larger, proper ideal has. They must be finitely many."""
        series = [a - b for a, b in zip_longest(self._numerator, larger._numerator, fillvalue=0)]
        for _ in range(self._ring.ngens()):
            series = list(accumulate(series))
        return sum(series)

    def has_series_of(self, other: MonomialIdeal) -> bool:
        """Have the two the same Hilbert series?"""
        return self._numerator == other._numerator

    def is_section_of(self, smaller: MonomialIdeal, degree: int) -> bool:
        """Is the Hilbert series the one that a regular form of this degree leaves of the smaller ideal's?"""
        series = IntegerPolynomial(smaller._numerator)
        return bool(IntegerPolynomial(self._numerator) == series - series.left_shift(degree))

    @cached_property
    def _hilbert(self) -> tuple[int, int]:
        """The dimension and the degree, from the order of the Hilbert numerator at one."""
        numerator, dimension = self._numerator, self._ring.ngens()
        while not sum(numerator):
            numerator, dimension = list(accumulate(numerator)), dimension - 1
        return dimension, sum(numerator)

    @cached_property
    def _radical(self) -> MonomialIdeal:
        """In many variables, its series can be thousands of times as quick. Its degree counts the independent sets."""
        if all(f.degree() == len(support(f)) for f in self._polynomials):
            return self
        size = self._ring.ngens()
        return MonomialIdeal.of(size, (tuple(mask >> i & 1 for i in range(size)) for mask in self._supports))

    def _slices(self, sets: Iterable[Sequence[int]]) -> list[list[Exponents]]:
        """For each set, return the exponents in the other variables."""
        corners = [leading_exponents(f) for f in self._polynomials]
        return [[tuple(k for i, k in enumerate(c) if i not in free) for c in corners] for free in sets]

    @cached_property
    def dimension(self) -> int:
        """The Krull dimension of the quotient; -1 for the unit ideal."""
        return self._radical._hilbert[0] if self._is_wide else int(call("dim", self._ring, self._argument))

    def _search(self) -> Iterator[tuple[int, ...]]:
        size = self._ring.ngens()
        for cover in hitting_sets(self._supports, size - self.dimension):
            yield tuple(i for i in range(size) if not cover >> i & 1)

    @cached_property
    def independent_set(self) -> tuple[int, ...]:
        """A largest set of variables in which no monomial of the ideal lives."""
        if not self._polynomials:
            return tuple(range(self._ring.ngens()))
        return next(self._search()) if self._is_wide else _members(call("indepSet", self._ring, self._argument))

    @cached_property
    def independent_sets(self) -> list[tuple[int, ...]]:
        """All the largest such sets; with many variables, some of them."""
        if not self._polynomials or not self.dimension:
            return [self.independent_set]
        if self._is_wide:
            return list(islice(self._search(), _MOST_SETS))
        return [_members(flags) for flags in call("indepSet", self._ring, self._argument, 0)]

    @cached_property
    def degree(self) -> int:
        """The degree of the quotient."""
        if not self._polynomials:
            return 1
        if self._is_wide:
            if self._radical is self or self._radical._hilbert[1] > _FEW_SETS:
                return self._hilbert[1]
            return sum(map(count_standard_monomials, self._slices(self.independent_sets)))
        degrees = sorted((f.degree() for f in self._polynomials), reverse=True)
        if math.prod(degrees[: self._ring.ngens() - self.dimension]) > _LARGEST_SINGULAR_INTEGER:
            sets = list(islice(self._search(), _FEW_SETS + 1))
            if len(sets) > _FEW_SETS:
                # There can be millions of them, and a series of a low degree is quick.
                if degrees[0] <= _LOW_DEGREE:
                    return self._hilbert[1]
                sets = self.independent_sets
            slices = self._slices(sets)
            if sum(map(_box_volume, slices)) > _LARGEST_SINGULAR_INTEGER:
                return sum(map(count_standard_monomials, slices))
        return int(call("mult", self._ring, self._argument))

    def standard_monomials(self) -> list[Exponents]:
        """Return the monomials outside a zero-dimensional ideal, smallest first."""
        return [leading_exponents(f) for f in sorted(call("kbase", self._ring, self._argument)) if f]


class Multiples:
    """The multiples of a growing list of monomials."""

    def __init__(self, monomials: Iterable[Exponents] = ()) -> None:
        self._monomials = list(monomials)
        # For a variable and an exponent, the positions of the monomials that do not exceed it, as a set of bits.
        self._fitting: list[dict[int, int]] = [{} for _ in self._monomials[0]] if self._monomials else []

    def add(self, exponents: Exponents) -> None:
        """Take in one more monomial."""
        self._fitting, bit = self._fitting or [{} for _ in exponents], 1 << len(self._monomials)
        for fitting, own in zip(self._fitting, exponents, strict=True):
            for k in fitting:
                if own <= k:
                    fitting[k] |= bit
        self._monomials.append(exponents)

    def divisors(self, exponents: Exponents) -> int:
        """Return the positions in the list of the monomials that divide this one, as a set of bits."""
        try:
            return int(
                reduce(and_, map(getitem, self._fitting, exponents, strict=False), (1 << len(self._monomials)) - 1)
            )
        except KeyError:
            for i, k in enumerate(exponents):
                if k not in self._fitting[i]:
                    self._fitting[i][k] = sum(1 << j for j, other in enumerate(self._monomials) if other[i] <= k)
            return self.divisors(exponents)

    def first_divisor(self, exponents: Exponents) -> int:
        """Return the least of those positions, or -1."""
        return ((found := self.divisors(exponents)) & -found).bit_length() - 1

    def __contains__(self, exponents: Exponents) -> bool:
        return bool(self.divisors(exponents))


def pack(exponents: Iterable[int]) -> int:
    """Return one integer that holds all the exponents."""
    return int.from_bytes(array("I", exponents), sys.byteorder)


def _members(flags: Iterable[int]) -> tuple[int, ...]:
    return tuple(i for i, flag in enumerate(flags) if flag)


def _box_volume(corners: Sequence[Exponents]) -> int:
    """Bound the number of standard monomials by the pure powers."""
    pure = [corner for corner in corners if sum(corner) == max(corner)]
    return math.prod(min(filter(None, column)) for column in zip(*pure, strict=True))


def count_standard_monomials(corners: Sequence[Exponents]) -> int:
    """Count the monomials outside the zero-dimensional ideal with these exponents."""
    if not all(map(any, corners)):
        return 0
    if not corners:
        return 1
    # Variables that only their pure powers involve are factors of a box.
    mixed = [corner for corner in corners if sum(corner) > max(corner)]
    is_tied = [any(column) for column in zip(*mixed, strict=True)] or [False] * len(corners[0])
    if not all(is_tied):
        box = math.prod(
            min(filter(None, column))
            for column, tied in zip(zip(*corners, strict=True), is_tied, strict=True)
            if not tied
        )
        return box * count_standard_monomials([c for corner in corners if any(c := tuple(compress(corner, is_tied)))])
    steps = sorted({0, *(corner[-1] for corner in corners)})
    return sum(
        (high - low) * count_standard_monomials([corner[:-1] for corner in corners if corner[-1] <= low])
        for low, high in zip(steps, steps[1:], strict=False)
    )
