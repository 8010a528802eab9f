"""Test a decomposition in the user's own coefficient field, by Sage's conversions and Singular's own modules.

A proof in the working ring is only as good as the translation to it. So nothing here uses that
translation, or our reading of term orders. Being prime and being primary are left to the proof.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.laurent_polynomial_ring_base import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base, MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.ring import Field

from ..backends.syzygies import Vectors, conductor, relations_modulo
from ..errors import VerificationError

# Only whole reductions can be stopped, and Singular may miss an overflow. Within these sizes neither matters.
_MOST_TERMS = 500
_HIGHEST_DEGREE = 100
_POLYNOMIAL = MPolynomialRing_base, PolynomialRing_generic


class _Undecided(Exception):
    """Sage has no quick arithmetic for this."""


class _Arithmetic:
    """Spans of vectors over the user's ring, as spans over a polynomial ring of Singular's."""

    def __init__(self, user_ring: Any) -> None:
        self._user_ring, self._cover, equations = user_ring, user_ring, []
        if isinstance(user_ring, QuotientRing_nc | BooleanPolynomialRing_base):
            self._cover, equations = user_ring.cover_ring(), user_ring.defining_ideal().gens()
        self._is_laurent = isinstance(self._cover, LaurentPolynomialRing_generic)
        self._ordered = ordered = self._cover.polynomial_ring() if self._is_laurent else self._cover
        if not isinstance(ordered, _POLYNOMIAL) or not ordered.ngens():
            raise _Undecided
        is_tower = isinstance(ordered.base_ring(), _POLYNOMIAL)
        self._flatten = ordered.flattening_morphism() if is_tower else None
        flat = ordered if self._flatten is None else self._flatten.codomain()
        if not isinstance(flat.base_ring(), Field) or (self._is_laurent and (self._flatten or equations)):
            raise _Undecided
        try:
            self.ring = PolynomialRing(flat.base_ring(), flat.ngens(), "v", implementation="singular")
            is_multivariate = isinstance(ordered, MPolynomialRing_base)
            self._small = [x for x in ordered.gens() if is_multivariate and (x + 1).lm() == 1]
        except NotImplementedError, AttributeError, TypeError:
            raise _Undecided from None
        self._equations = [self._convert(f) for f in equations]

    def _convert(self, f: Any) -> Any:
        f = self._cover(f)
        coefficients = (f if self._flatten is None else self._flatten(f)).monomial_coefficients()
        terms = {tuple(key) if hasattr(key, "__len__") else (key,): value for key, value in coefficients.items()}
        if len(terms) > _MOST_TERMS or max(map(sum, terms), default=0) > _HIGHEST_DEGREE:
            raise _Undecided
        return self.ring(terms)

    def _vectors(self, thing: Any) -> Iterator[Sequence[Any]]:
        if isinstance(thing, Ideal_generic):
            yield from ([f] for f in thing.gens())
            return
        yield from (vector.list() for vector in thing.gens())
        holder = thing.ambient_module()
        while hasattr(holder, "free_cover"):
            yield from (vector.list() for vector in holder.relations().gens())
            holder = holder.cover().ambient_module()

    def _row(self, vector: Sequence[Any]) -> list[Any]:
        if isinstance(self._user_ring, QuotientRing_nc):
            vector = [self._user_ring(f).lift() for f in vector]
        if self._is_laurent:
            vector = list(map(self._cover, vector))
            exponents = (e if hasattr(e, "__len__") else [e] for f in vector for e in f.exponents())
            unit = prod(self._cover.gens()) ** -min(map(min, exponents), default=0)
            vector = [unit * f for f in vector]
        return list(map(self._convert, vector))

    def rows(self, thing: Any) -> Vectors:
        """Return generators of the preimage in the free module over :attr:`ring`."""
        rank = 1 if isinstance(thing, Ideal_generic) else thing.degree()
        rows = list(map(self._row, self._vectors(thing)))
        rows += [[f * int(i == j) for j in range(rank)] for f in self._equations for i in range(rank)]
        return [row for row in rows if any(row)] or [[self.ring.zero()] * rank]

    def colon(self, smaller: Vectors, larger: Vectors) -> Vectors:
        """Return a Gröbner basis of the ideal that multiplies the second span into the first."""
        return [[f] for f in conductor(self.ring, smaller, larger)]

    def _holds_unit(self, basis: Vectors) -> bool:
        ring = self.ring
        while self._is_laurent:
            basis, smaller = self.colon(basis, [[prod(ring.gens())]]), basis
            if any(f.is_unit() for (f,) in self.colon(smaller, basis)):
                break
        if not self._small or any(f.is_unit() for (f,) in basis):
            return any(f.is_unit() for (f,) in basis)
        if len(self._small) == self._ordered.ngens():
            basis = [*basis, *([self._convert(x)] for x in self._small)]
        elif self._flatten is None:
            ring = ring.change_ring(order=self._ordered.term_order())
        else:
            raise _Undecided
        return any(f.lm() == 1 for f in conductor(ring, [[ring(f)] for (f,) in basis], [[ring.one()]]))

    def contains(self, larger: Vectors, smaller: Vectors) -> bool:
        """Does the first span contain the second, once the units of a local order are inverted?"""
        smaller = [row for row in smaller if any(row) and row not in larger]
        return not smaller or self._holds_unit(self.colon(larger, smaller))

    def meet(self, first: Vectors, second: Vectors) -> Vectors:
        """Return the intersection."""
        columns = list(zip(*first, strict=True))
        return [
            [sum(a * b for a, b in zip(weights, column, strict=True)) for column in columns]
            for weights in relations_modulo(self.ring, first, second) or [[self.ring.zero()] * len(first)]
        ]

    def has_power_in(self, ideal: Vectors, f: Any, exponent: int) -> bool:
        """Does this power of ``f`` lie in the ideal?"""
        while exponent and not self._holds_unit(ideal := self.colon(ideal, [[f]])):
            exponent -= 1
        return bool(exponent)


def _faults(thing: Any, ambient: Any, components: Iterable[Any]) -> Iterator[str]:
    is_ideal = isinstance(thing, Ideal_generic)
    sage = _Arithmetic(thing.ring() if is_ideal else thing.base_ring())
    one = [[sage.ring.one()]]
    given = sage.rows(thing)
    zero = [] if is_ideal else sage.rows(thing.zero_submodule())
    whole = one if is_ideal else sage.rows(thing.ambient_module())
    if ambient is not None:
        whole = sage.rows(ambient) + zero
    meet = whole
    for index, component in sorted(enumerate(components), key=lambda pair: -pair[1].dimension()):
        primary, prime = sage.rows(component.primary) + zero, sage.rows(component.prime)
        if not sage.contains(primary, given):
            yield f"component {index} does not contain the input"
        if whole is not one and not sage.contains(whole, primary):
            yield f"component {index} does not lie in the ambient module"
        if sage.contains(prime, one):
            yield f"the prime of component {index} is the whole ring"
        annihilator = primary if whole is one else sage.colon(primary, whole)
        # The prime to the power of the length kills the quotient.
        if annihilator != prime and not (
            sage.contains(prime, annihilator)
            and all(sage.has_power_in(annihilator, f, component.multiplicity()) for (f,) in prime if f)
        ):
            yield f"the prime of component {index} is not its radical"
        if meet is not whole and sage.contains(primary, meet):
            yield f"component {index} is redundant"
        meet = primary if meet is whole else sage.meet(meet, primary)
    if not sage.contains(given, meet):
        yield "the intersection is larger than the input"


def check_in_own_ring(thing: Any, ambient: Any, components: Iterable[Any]) -> bool:
    """Raise :class:`VerificationError` at the first fault. Return whether Sage could decide every test."""
    if not isinstance(thing, Ideal_generic) and not thing.degree():
        return False
    try:
        for fault in _faults(thing, ambient, components):
            raise VerificationError(f"by Sage's arithmetic in the given ring, {fault}")
    except _Undecided, OverflowError:
        return False
    return True
