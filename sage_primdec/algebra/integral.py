"""Submodules of free modules over a polynomial ring over the integers, and their fibres over prime fields.

Vectors are encoded as in :mod:`.submodule`. Normal forms and bases are not
canonical here, so submodules are compared by membership alone.
"""

import math
import operator
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce

from ..backends.ideals import normal_forms
from ..backends.integers import colon_generators, integer_ring, meet_generators, saturation_basis, strong_basis, thinned
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    Ring,
    from_terms,
    integral,
    leading_exponents,
    terms,
    working_ring,
)
from .submodule import Submodule


def _divides(first: Exponents, second: Exponents) -> bool:
    return all(map(operator.le, first, second, strict=True))


def lift(f: Polynomial, ring: Ring) -> Polynomial:
    """Return ``f`` over the integers. It has no denominators; modulo a prime, take the smallest residues."""
    if p := int(f.parent().characteristic()):
        return from_terms(ring, {e: k if 2 * (k := int(c)) <= p else k - p for e, c in terms(f)})
    return from_terms(ring, {e: c.numerator() for e, c in terms(f)})


class IntegerModule:
    """An immutable submodule of ``ZZ[x]^rank``, in ``size`` variables."""

    def __init__(self, size: int, rank: int, generators: Iterable[Polynomial] = (), is_basis: bool = False) -> None:
        """``is_basis`` vouches that the generators are a strong Gröbner basis."""
        self.size, self.rank = size, rank
        self.ring = integer_ring(size)
        self.carrier = self.ring if rank == 1 else integer_ring(size + rank)
        self.units = (self.ring.one(),) if rank == 1 else self.carrier.gens()[size:]
        self.generators = tuple(f for f in generators if f)
        self._is_basis = is_basis

    @classmethod
    def of(cls, module: Submodule) -> IntegerModule:
        """Return the span over the integers of generators that have integer coefficients."""
        zero = cls(module.ring.ngens(), module.rank)
        return zero.like(lift(f, zero.carrier) for f in module.generators)

    def like(self, generators: Iterable[Polynomial], is_basis: bool = False) -> IntegerModule:
        """Return the submodule of the same free module with these generators."""
        return IntegerModule(self.size, self.rank, generators, is_basis)

    def ideal(self, generators: Iterable[Polynomial]) -> IntegerModule:
        """Return the ideal of the same ring with these generators."""
        return IntegerModule(self.size, 1, generators)

    @property
    def whole(self) -> IntegerModule:
        """The free module."""
        return self.like(self.units, is_basis=True)

    def plus(self, vectors: Iterable[Polynomial]) -> IntegerModule:
        """Return the span of this submodule and ``vectors``."""
        return self.like([*vars(self).get("basis", self.generators), *vectors])

    def plus_multiples(self, scalars: Iterable[Polynomial]) -> IntegerModule:
        """Add the free module times the ideal of ``scalars``, which may be integers."""
        return self.plus(self.carrier._element_constructor_(f) * unit for f in scalars for unit in self.units)

    def times(self, ideal: IntegerModule) -> IntegerModule:
        """Return the product with an ideal."""
        scalars = map(self.carrier._element_constructor_, ideal.basis)
        return self.like(dict.fromkeys(f * vector for f in scalars for vector in self.basis))

    def over(self, characteristic: int) -> Submodule:
        """Return the span of the generators over a prime field."""
        zero = Submodule(working_ring(characteristic, self.size), self.rank, ())
        return zero.like(from_terms(zero.carrier, {e: int(c) for e, c in terms(f)}) for f in self.generators)

    def entries(self, vectors: Iterable[Polynomial]) -> list[list[Polynomial]]:
        """Return the lists of entries of encoded vectors, over the rationals."""
        rational = self.like(vectors).over(0)
        return list(map(rational.entries, rational.generators))

    # Bases and membership

    def encode(self, vectors: Iterable[Polynomial]) -> list[Polynomial]:
        """Return generators of the ideal that stands for the span of ``vectors``."""
        return [*vectors, *(e * f for i, e in enumerate(self.units) for f in self.units[i:] if self.rank > 1)]

    def parts(self, elements: Iterable[Polynomial], degree: int = 1) -> list[Polynomial]:
        """Return the vectors, or for degree zero the scalars, that make up elements of such an ideal."""
        if self.rank == 1:
            return list(elements)
        size, ring = self.size, self.carrier if degree else self.ring
        end = ring.ngens()
        found = ({e[:end]: c for e, c in terms(f) if sum(e[size:]) == degree} for f in elements)
        return [from_terms(ring, part) for part in found if part]

    @cached_property
    def basis(self) -> tuple[Polynomial, ...]:
        """A minimal strong Gröbner basis with positive leading coefficients, by falling leading monomial."""
        found: Sequence[Polynomial] = self.generators
        if not self._is_basis and len(found) > 1:
            found = self.parts(strong_basis(self.carrier, self.encode(found)))
        kept: list[tuple[Exponents, int, Polynomial]] = []
        for f in sorted(found, key=lambda f: (f.lm(), abs(f.lc()))):
            head, leading = leading_exponents(f), int(f.lc())
            if not any(leading % c == 0 and _divides(e, head) for e, c, _ in kept):
                kept.append((head, leading, f if leading > 0 else -f))
        return tuple(f for _, _, f in reversed(kept))

    def reduce(self, vectors: Sequence[Polynomial]) -> list[Polynomial]:
        """Return remainders, which are zero exactly for the members."""
        return normal_forms(self.carrier, vectors, self.basis)

    def outside(self, vectors: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the non-zero remainders."""
        return [f for f in self.reduce(vectors) if f]

    def __le__(self, other: IntegerModule) -> bool:
        return not other.outside(self.generators)

    def is_whole(self) -> bool:
        """Is this the whole free module?"""
        return self.whole <= self

    def torsion_order(self, vectors: Sequence[Polynomial]) -> int:
        """Return the least positive integer that multiplies all the vectors into this submodule, or else zero."""
        heads = [(leading_exponents(f), int(f.lc())) for f in self.basis]
        order = 1
        while vectors := self.outside(vectors):
            # Whatever integer does it must multiply this leading term into the leading terms of the submodule.
            head, leading = leading_exponents(vectors[0]), int(vectors[0].lc())
            least = math.gcd(*(c for e, c in heads if _divides(e, head)))
            if not least:
                return 0
            step = least // math.gcd(least, leading)
            assert step > 1, "the remainder is reducible"
            order, vectors = order * step, [step * f for f in vectors]
        return order

    @property
    def evident_exponent(self) -> int:
        """An integer that kills the quotient, read from the generators alone; zero if they show none."""
        terms_only = [f for f in self.generators if f.number_of_terms() == 1]
        return math.lcm(*(math.gcd(*(int(f.lc()) for f in terms_only if f.lm() == unit)) for unit in self.units))

    # Intersections, colons and saturations

    def intersection(self, other: IntegerModule) -> IntegerModule:
        """Return the intersection."""
        if self <= other or other <= self:
            return self if self <= other else other
        if math.gcd(first := self.evident_exponent, second := other.evident_exponent) == 1 and first and second:
            # By the Chinese remainder theorem.
            return self.like([*(second * f for f in self.basis), *(first * f for f in other.basis)])
        return self.like(self.parts(meet_generators(self.carrier, self.encode(self.basis), self.encode(other.basis))))

    def meet_all(self, others: Iterable[IntegerModule]) -> IntegerModule:
        """Return the intersection with all the others."""
        return reduce(IntegerModule.intersection, others, self)

    def colon(self, scalars: Iterable[Polynomial]) -> IntegerModule:
        """Return the vectors that all the scalars, which may be integers, multiply into this submodule."""
        divisors = [self.carrier._element_constructor_(f) for f in scalars if f]
        if not divisors or not self.generators:
            return self if divisors else self.whole
        return self.like(self.parts(colon_generators(self.carrier, self.encode(self.basis), divisors)))

    def annihilator(self, other: IntegerModule | None = None) -> IntegerModule:
        """Return the ideal of the scalars that multiply ``other``, by default everything, into this submodule."""
        if other is None and self.rank == 1:
            return self
        vectors = self.outside(self.units if other is None else other.generators)
        if not vectors or not self.generators:
            return self.ideal([] if vectors else [self.ring.one()])
        return self.ideal(self.parts(colon_generators(self.carrier, self.encode(self.basis), vectors), 0))

    def saturation(self, scalars: Sequence[Polynomial]) -> tuple[IntegerModule, int]:
        """Return the saturation by the ideal of ``scalars``, and the least power of that ideal which gives it."""
        module, exponent = self, 0
        while not (larger := module.colon(scalars)) <= module:
            module, exponent = larger, exponent + 1
        return module, exponent

    def saturated(self, factors: Iterable[Polynomial]) -> IntegerModule:
        """Return the saturation by the product of ``factors``."""
        module = self
        for f in factors:
            generators = module.encode(vars(module).get("basis", module.generators))
            found = saturation_basis(self.carrier, generators, self.carrier._element_constructor_(f))
            module = self.like(self.parts(found), is_basis=True)
        return module


def preimage(module: Submodule) -> IntegerModule:
    """Return the vectors over the integers whose images lie in a submodule over a prime field."""
    zero = IntegerModule(module.ring.ngens(), module.rank)
    if p := int(module.ring.characteristic()):
        return zero.like([*(lift(f, zero.carrier) for f in module.canonical), *(p * e for e in zero.units)], True)
    basis = [lift(integral(f), zero.carrier) for f in module.canonical]
    # Division by this basis needs no denominators but its leading coefficients.
    denominator = math.lcm(*(int(f.lc()) for f in basis))
    return (
        zero.like(basis, True)
        if denominator == 1 or len(basis) == 1
        else zero.like(basis).saturated([thinned(denominator)])
    )
