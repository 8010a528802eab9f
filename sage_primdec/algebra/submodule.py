"""Submodules of free modules over a working ring. An ideal is the case of rank one.

A vector of rank ``r > 1`` is stored as a polynomial that is linear in ``r``
further variables ``e_i``, and a submodule as the ideal that its vectors and all
products ``e_i*e_j`` generate (Nagata's idealization). Sums, intersections and
colons commute with that, so one arithmetic serves ideals and modules, and the
rank is never left to Singular, which loses it.
"""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import Any

from ..backends import staircase
from ..backends.division import IntegerBasis, has_long_coefficients, has_many_terms
from ..backends.ideals import are_members, normal_forms
from ..backends.polynomials import (
    Polynomial,
    Ring,
    Terms,
    check_degree,
    complete_order,
    disjoint_groups,
    from_terms,
    integral,
    inverse_permutation,
    leading_exponents,
    monic,
    move,
    permute,
    substitute,
    support,
    terms,
    to_plain,
    widened,
    working_ring,
)
from ..groebner.bases import degree_basis


@cache
def _encoding(ring: Ring, rank: int) -> tuple[Ring, tuple[Polynomial, ...], dict[Polynomial, None]]:
    if rank == 1:
        return ring, (ring.one(),), {}
    carrier = widened(ring, rank)
    units = carrier.gens()[ring.ngens() :]
    return carrier, units, {e * f: None for i, e in enumerate(units) for f in units[i:]}


class Submodule:
    """An immutable submodule of ``ring^rank`` that remembers what it has computed about itself."""

    def __init__(self, ring: Ring, rank: int, generators: Iterable[Polynomial], is_basis: bool = False) -> None:
        """``is_basis`` vouches that the generators are a reduced Gröbner basis, up to scalars."""
        self.ring, self.rank = ring, rank
        self.carrier, self.units, self._squares = _encoding(ring, rank)
        self.generators = tuple(f for f in generators if f)
        self._basis = self.generators if is_basis else None
        self._known: tuple[Polynomial, ...] = ()
        self._images: dict[int, Submodule] = {}
        # The primary components with their primes, if whoever made this submodule has proved them already.
        self.components: list[tuple[Submodule, Submodule]] | None = None
        # Is it known that no coordinates with more gradings turn up for these generators?
        self.is_best_graded = False

    def __reduce__(self) -> tuple[Any, ...]:
        shape = int(self.ring.characteristic()), self.ring.ngens(), self.rank
        if "canonical_terms" in vars(self):
            facts = {
                name: vars(self)[name] for name in ("canonical_terms", "dimension", "degree") if name in vars(self)
            }
            return _rebuild_canonical, (*shape, facts)
        generators = [to_plain(f) for f in self.generators]
        basis = generators if self._basis is self.generators else self._basis and [to_plain(f) for f in self._basis]
        return _rebuild, (*shape, generators, basis)

    def __repr__(self) -> str:
        return f"Submodule(rank {self.rank}, {list(self.generators)})"

    # Construction

    def like(self, generators: Iterable[Polynomial], is_basis: bool = False) -> Submodule:
        """Return the submodule of the same free module with these generators."""
        return Submodule(self.ring, self.rank, generators, is_basis)

    def ideal(self, generators: Iterable[Polynomial], is_basis: bool = False) -> Submodule:
        """Return the ideal of the same ring with these generators."""
        return Submodule(self.ring, 1, generators, is_basis)

    @property
    def whole(self) -> Submodule:
        """The free module."""
        return self.like(self.units, is_basis=True)

    def scalar(self, f: Polynomial) -> Polynomial:
        """Return an element of the ring in the form that multiplies vectors."""
        return f if self.rank == 1 else self.carrier._element_constructor_(f)

    def multiples(self, scalars: Iterable[Polynomial]) -> list[Polynomial]:
        """Return generators of the free module times the ideal of ``scalars``."""
        return [self.scalar(f) * unit for f in scalars for unit in self.units]

    def vector(self, entries: Sequence[Polynomial]) -> Polynomial:
        """Encode a list of ring elements."""
        pairs = zip(entries, self.units, strict=True)
        return sum((self.scalar(f) * unit for f, unit in pairs if f), self.carrier.zero())

    def entries(self, vector: Polynomial) -> list[Polynomial]:
        """Undo :meth:`vector`."""
        if self.rank == 1:
            return [vector]
        size = self.ring.ngens()
        parts: list[Terms] = [{} for _ in self.units]
        for exponents, coefficient in terms(vector):
            parts[exponents.index(1, size) - size][exponents[:size]] = coefficient
        return [from_terms(self.ring, part) for part in parts]

    def encode(self, vectors: Iterable[Polynomial]) -> list[Polynomial]:
        """Return generators of the ideal that stands for the span of ``vectors``."""
        return [*vectors, *self._squares]

    def decode(self, generators: Iterable[Polynomial]) -> list[Polynomial]:
        """Keep the vectors among the elements of a reduced basis of such an ideal."""
        if self.rank == 1:
            return list(generators)
        return [f for f in generators if f.number_of_terms() > 1 or f.degree() != 2 or f.lm() not in self._squares]

    # Gröbner basis and membership

    @property
    def has_basis(self) -> bool:
        """Is the Gröbner basis known already?"""
        return self._basis is not None

    @property
    def basis(self) -> tuple[Polynomial, ...]:
        """The reduced Gröbner basis, up to scalars."""
        if self._basis is None:
            new = self.generators[len(self._known) :]
            if self._known:
                basis = degree_basis(self.carrier, new, self.encode(self._known))
            else:
                basis = [f for block in self.blocks if block[1] for f in self._block_basis(*block)]
            self._basis = tuple(self.decode(basis))
        return self._basis

    @cached_property
    def blocks(self) -> list[tuple[list[int], list[Polynomial]]]:
        """The positions in groups, each with its generators, so that no generator joins two groups."""
        if self.rank == 1:
            return [([0], list(self.generators))]
        size = self.ring.ngens()
        groups = disjoint_groups(self.generators, lambda f: (i - size for i in support(f) if i >= size))
        used = {i for positions, _ in groups for i in positions}
        return [*groups, *(([i], []) for i in range(self.rank) if i not in used)]

    def _block_basis(self, positions: Sequence[int], vectors: Sequence[Polynomial]) -> list[Polynomial]:
        if len(positions) == self.rank:
            return degree_basis(self.carrier, self.encode(vectors))
        squares = (self.units[i] * self.units[j] for i in positions for j in positions if i <= j)
        return degree_basis(self.carrier, [*vectors, *squares])

    def adopt_basis(self, basis: Iterable[Polynomial]) -> None:
        """Remember a reduced Gröbner basis that was proved elsewhere."""
        self._basis = tuple(basis)

    @cached_property
    def canonical(self) -> tuple[Polynomial, ...]:
        """The reduced monic Gröbner basis, by falling leading monomial."""
        return tuple(sorted(map(monic, self.basis), key=lambda f: f.lm(), reverse=True))

    @cached_property
    def canonical_terms(self) -> list[list[Terms]]:
        """The entries of that basis, in Python's own types."""
        return self.plain_entries(self.canonical)

    def prepare_for_answer(self) -> object:
        """Compute and remember what an answer needs. It travels along, and at the end only one core would work."""
        return self.canonical_terms, self.degree

    def plain_entries(self, vectors: Iterable[Polynomial]) -> list[list[Terms]]:
        """Return the entries of encoded vectors, in Python's own types."""
        return [[to_plain(f) for f in self.entries(vector)] for vector in vectors]

    @property
    def short_generators(self) -> tuple[Polynomial, ...]:
        """The generators, or the basis if it is known and shorter."""
        return self._basis if self._basis is not None and len(self._basis) <= len(self.generators) else self.generators

    @cached_property
    def jacobian(self) -> list[dict[int, Polynomial]]:
        """For each variable, the derivatives of the short generators that are not zero, by their positions."""
        rows: list[dict[int, Polynomial]] = [{} for _ in self.carrier.gens()]
        for j, f in enumerate(self.short_generators):
            for i in support(f):
                if derivative := f._derivative(self.carrier.gen(i)):
                    rows[i][j] = derivative
        return rows

    def reduce(self, vectors: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the normal forms."""
        return normal_forms(self.carrier, vectors, self.basis)

    def memberships(self, vectors: Sequence[Polynomial]) -> list[bool]:
        """Tell for each vector whether it lies in this submodule."""
        if has_many_terms(vectors) and self._has_long_coefficients:
            return [f in self._integer_basis for f in vectors]
        return are_members(self.carrier, vectors, self.basis)

    @cached_property
    def _has_long_coefficients(self) -> bool:
        return has_long_coefficients(self.basis)

    @cached_property
    def _integer_basis(self) -> IntegerBasis:
        return IntegerBasis.of(self.basis)

    def outside(self, vectors: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the vectors that do not lie in this submodule."""
        return [f for f, inside in zip(vectors, self.memberships(vectors), strict=True) if not inside]

    def __contains__(self, vector: Polynomial) -> bool:
        return self.memberships([vector])[0]

    def __le__(self, other: Submodule) -> bool:
        generators = self.short_generators
        return all(other.memberships(generators[:3])) and all(other.memberships(generators[3:]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Submodule) and self.rank == other.rank and self.canonical == other.canonical

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(tuple((f.lm(), f.constant_coefficient()) for f in self.canonical))

    @property
    def is_linear(self) -> bool:
        """Do polynomials of degree one generate this ideal?"""
        return all(f.degree() == 1 for f in self.basis)

    def is_whole(self) -> bool:
        """Is this the whole free module?"""
        return len([f for f in self.basis if f.degree() == self.units[0].degree()]) == self.rank

    # Sums and products

    def plus(self, vectors: Iterable[Polynomial]) -> Submodule:
        """Return the span of this submodule and ``vectors``."""
        known = self._basis or ()
        total = self.like([*(known or self.generators), *vectors])
        total._known = known
        return total

    def __add__(self, other: Submodule) -> Submodule:
        return self.plus(other.short_generators)

    def __mul__(self, module: Submodule) -> Submodule:
        """Multiply ``module`` by this ideal."""
        scalars = [module.scalar(f) for f in self.short_generators]
        products = dict.fromkeys(f * vector for f in scalars for vector in module.short_generators)
        check_degree(max((f.degree() for f in products), default=0))
        return module.like(products)

    def restricted(self, variables: Sequence[int]) -> Submodule:
        """Return this ideal in a ring of only the given variables, which include all that it uses."""
        ring = working_ring(int(self.ring.characteristic()), len(variables))
        positions = inverse_permutation(complete_order(variables, self.ring.ngens()))
        # A variable that the basis lacks can occur in the generators, and then may have any value.
        absent = {i: 0 for f in self.generators for i in support(f) if i not in variables}
        generators = substitute(self.generators, absent)
        smaller = Submodule(ring, 1, move(permute(generators, positions, self.ring), ring))
        if self._basis is self.generators:
            return smaller.like(smaller.generators, is_basis=True)
        if self._basis is not None:
            smaller.adopt_basis(move(permute(self._basis, positions, self.ring), ring))
        return smaller

    def extended(self, ring: Ring, variables: Sequence[int]) -> Submodule:
        """Undo :meth:`restricted`. The variables are in ascending order, so a basis stays one."""
        return Submodule(ring, 1, permute(self.basis, complete_order(variables, ring.ngens()), ring), is_basis=True)

    def modulo(self, prime: int) -> Submodule:
        """Reduce integral multiples of the generators modulo a prime number."""
        if prime not in self._images:
            ring = working_ring(prime, self.ring.ngens())
            carrier = _encoding(ring, self.rank)[0]
            self._images[prime] = Submodule(ring, self.rank, move(map(integral, self.generators), carrier))
        return self._images[prime]

    def image(self, prime: int) -> Submodule:
        """Reduce the basis modulo a prime number at which it has no pole. It stays a basis."""
        zero = self.like([]).modulo(prime)
        return zero.like(move(map(integral, self.basis), zero.carrier), is_basis=True)

    # What the leading monomials tell about the quotient of the free module

    @cached_property
    def staircases(self) -> list[list[tuple[int, ...]]]:
        """For each position, the exponents of the leading monomials there."""
        size = self.ring.ngens()
        found: list[list[tuple[int, ...]]] = [[] for _ in self.units]
        for exponents in map(leading_exponents, self.basis):
            found[exponents.index(1, size) - size if self.rank > 1 else 0].append(exponents[:size])
        return found

    @cached_property
    def _monomial_ideals(self) -> list[staircase.MonomialIdeal]:
        if self.rank == 1:
            return [staircase.MonomialIdeal.leading(self.ring, self.basis)]
        return [staircase.MonomialIdeal.of(self.ring.ngens(), corners) for corners in self.staircases]

    @cached_property
    def dimension(self) -> int:
        """The Krull dimension of the quotient; -1 if that is zero."""
        return max(ideal.dimension for ideal in self._monomial_ideals)

    @property
    def codimension(self) -> int:
        """The number of variables less the dimension."""
        return int(self.ring.ngens()) - self.dimension

    @cached_property
    def degree(self) -> int:
        """The degree of the quotient; in dimension zero, its dimension as a vector space."""
        return sum(ideal.degree for ideal in self._monomial_ideals if ideal.dimension == self.dimension >= 0)

    @cached_property
    def independent_set(self) -> tuple[int, ...]:
        """A largest set of variables that are algebraically independent on the support of the quotient."""
        return next(ideal for ideal in self._monomial_ideals if ideal.dimension == self.dimension).independent_set

    @cached_property
    def independent_sets(self) -> list[tuple[int, ...]]:
        """All those sets that the leading monomials reveal."""
        ideals = [ideal for ideal in self._monomial_ideals if ideal.dimension == self.dimension]
        return list(dict.fromkeys(free for ideal in ideals for free in ideal.independent_sets))


def _rebuild(
    characteristic: int, size: int, rank: int, generators: list[Terms], basis: list[Terms] | None
) -> Submodule:
    ring = working_ring(characteristic, size)
    carrier = _encoding(ring, rank)[0]
    module = Submodule(ring, rank, [from_terms(carrier, f) for f in generators], is_basis=basis is generators)
    if basis is not None and basis is not generators:
        module.adopt_basis(from_terms(carrier, f) for f in basis)
    return module


def _rebuild_canonical(characteristic: int, size: int, rank: int, facts: dict[str, Any]) -> Submodule:
    """The terms that have travelled serve again, when the submodule is part of an answer."""
    zero = Submodule(working_ring(characteristic, size), rank, ())
    ring, rows = zero.ring, facts["canonical_terms"]
    if rank == 1:
        basis = [from_terms(ring, f) for (f,) in rows]
    else:
        basis = [zero.vector([from_terms(ring, f) for f in row]) for row in rows]
    module = zero.like(basis, is_basis=True)
    vars(module).update(facts, canonical=module.basis)
    return module


def ideal_of(ring: Ring, generators: Iterable[Polynomial], is_basis: bool = False) -> Submodule:
    """Return the ideal with these generators."""
    return Submodule(ring, 1, generators, is_basis)
