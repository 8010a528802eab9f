"""Membership over the rationals, by FLINT's division of integer polynomials.

With long coefficients it is ten times as fast as Singular's ``reduce``, but each polynomial has to be converted.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from ..context import checkpoint, leave_user_process
from .flint import library
from .polynomials import Polynomial, integral, terms, total_length

# Converting pays from this many bits in a leading coefficient, and this many terms to reduce.
_LONG_BITS = 20
_MANY_TERMS = 300


def has_long_coefficients(basis: Sequence[Polynomial]) -> bool:
    """Could an :class:`IntegerBasis` beat Singular, given enough to reduce?"""
    return (
        bool(basis)
        and not basis[0].parent().characteristic()
        and any(f.lc().height().nbits() > _LONG_BITS for f in basis)
    )


def has_long_coefficient(f: Polynomial) -> bool:
    """Has any term of ``f`` a long rational coefficient?"""
    return not f.parent().characteristic() and any(c.height().nbits() > _LONG_BITS for c in f.coefficients())


def has_many_terms(elements: Sequence[Polynomial]) -> bool:
    """Is this enough to reduce?"""
    return total_length(elements) >= _MANY_TERMS


class IntegerBasis:
    """Polynomials of a working ring over the rationals, scaled to integers, to divide by."""

    def __init__(self, size: int, basis: Iterable[Iterable[tuple[tuple[int, ...], Any]]]) -> None:
        """``basis`` holds the terms of each polynomial, with integer coefficients."""
        self._context = library.fmpz_mpoly_ctx.get(("x", size), "degrevlex")
        self._elements = [self._convert(pairs) for pairs in basis]
        # FLINT takes the first divisor that fits, and a long one can make a thousand times the work.
        self._divisors = library.fmpz_mpoly_vec(sorted(self._elements, key=len), self._context)

    @classmethod
    def of(cls, basis: Sequence[Polynomial]) -> IntegerBasis:
        """Convert polynomials of Singular's."""
        return cls(basis[0].parent().ngens(), (terms(integral(f)) for f in basis))

    def _convert(self, pairs: Iterable[tuple[tuple[int, ...], Any]]) -> Any:
        return self._context.from_dict({exponents: int(value) for exponents, value in pairs})

    def _reduces_to_zero(self, f: Any) -> bool:
        leave_user_process()
        checkpoint()
        return not f or not f.reduction_primitive_part(self._divisors)

    def __contains__(self, f: Polynomial) -> bool:
        return self._reduces_to_zero(self._convert(terms(integral(f))))

    def pair_reduces_to_zero(self, i: int, j: int) -> bool:
        """Does the S-polynomial of these two elements leave no remainder?"""
        return self._reduces_to_zero(self._elements[i].spoly(self._elements[j]))
