"""Guesses about a module near a prime, made on a small problem.

The independent variables of the prime get random values modulo a prime number.
The prime then cuts out finitely many points, and the module near them is, with
high probability, as it is at the prime. Only the methods named ``proves`` are proofs,
unless the fibre is the module itself.
"""

from collections.abc import Collection, Sequence
from functools import cached_property

from sage.arith.misc import previous_prime

from ..algebra.arithmetic import saturation
from ..algebra.finite import FiniteAlgebra
from ..algebra.spans import enlarge
from ..algebra.submodule import Submodule
from ..backends.flint import new_matrix
from ..backends.polynomials import Polynomial, integral, move, size, substitute, support, value_at, working_ring
from ..context import random_source
from .least_powers import least_powers
from .socle import socle_of

_FIRST_PRIME = 536870879
_DRAWS = 4
# Up to this degree of the points, linear algebra finds the socle before a colon does.
_LOW_DEGREE = 6
_SHORT_BITS = 32

# Sage imports several modules when it first reduces modulo a prime; that belongs to loading, not to a call.
substitute(move(working_ring(0, 1).gens(), working_ring(_FIRST_PRIME, 1)), {0: 2})


class Fibre:
    """A module and the generators of a prime above it, with the independent variables pinned."""

    def __init__(self, module: Submodule, prime: Submodule, draw: int, torsion: Submodule | None = None) -> None:
        """``torsion``, if known, generates the elements of the quotient that live in the prime's dimension or below."""
        source = random_source("fibre", draw)
        characteristic = int(module.ring.characteristic())
        generators = list(prime.canonical)
        self._is_faithful = True
        # At a maximal ideal nothing is pinned. Short coefficients need no modulus either, and then nothing is guessed.
        self.is_exact = bool(torsion and not prime.dimension and (characteristic or _is_short(module, prime)))
        if not characteristic and not self.is_exact:
            characteristic = int(previous_prime(_FIRST_PRIME - 1000 * draw)) if draw else _FIRST_PRIME
            module, torsion = module.modulo(characteristic), torsion and torsion.modulo(characteristic)
            generators = [integral(f) for f in generators]
            self._is_faithful = all(f.lc().numerator() % characteristic for f in generators)
            generators = move(generators, module.ring)
        ring = module.ring
        values = [source.randrange(characteristic > 2, characteristic or 1) for _ in ring.gens()]
        self._values = {i: values[i] for i in prime.independent_set}
        self._source, self._torsion = module, torsion
        self.generators = substitute(generators, self._values)
        self.point = module.ideal([*self.generators, *map(ring.gen, self._values)])
        self._is_faithful &= len(self.generators) == len(generators) and self.point.dimension == 0

    @classmethod
    def draw(cls, module: Submodule, prime: Submodule, torsion: Submodule | None = None) -> Fibre | None:
        """Return a fibre in which the prime cuts out points, unless the field is too small to find one."""
        return next((fibre for k in range(_DRAWS) if (fibre := cls(module, prime, k, torsion))._is_faithful), None)

    @cached_property
    def module(self) -> Submodule:
        """The specialized module. The pinned variables act as zero."""
        source = self._source
        if not self._values:
            return source
        pins = source.multiples(map(source.ring.gen, self._values))
        return source.like([*substitute(source.short_generators, self._values), *pins])

    @cached_property
    def _equations(self) -> list[Polynomial]:
        """The basis of the points, without the pinned variables."""
        return [f for f in self.point.basis if self._values.keys().isdisjoint(support(f))]

    def value_of(self, f: Polynomial) -> int:
        """Return the value on the fibre of a polynomial in the independent variables, with integer coefficients."""
        ring = self._source.ring
        (image,) = move([f], ring)
        return int(value_at(image, [ring.base_ring()(self._values.get(i, 0)) for i in range(ring.ngens())]))

    def independent(self, vectors: Sequence[Polynomial]) -> list[Polynomial]:
        """Guess a basis, over the prime's field of fractions, among vectors that the prime takes into the module."""
        module, monomials = self.module, FiniteAlgebra(self.point).monomials
        pivots: dict[Polynomial, Polynomial] = {}
        chosen = []
        for vector in vectors:
            images = substitute(move([integral(vector)], module.carrier), self._values)
            if enlarge(pivots, module.reduce([module.scalar(m) * image for image in images for m in monomials])):
                chosen.append(vector)
        return chosen

    def proves_reduced(self) -> bool:
        """Prove, if possible, that an ideal inside the prime equals it locally.

        That holds if the Jacobian matrix has full rank modulo the prime, and a minor
        that is a unit on the fibre does not lie in the prime.
        """
        source = self._source
        if source.rank > 1:
            return False
        # The pinned variables go back to their values, for the derivatives are shared with other fibres.
        pins = [source.ring.gen(i) - value for i, value in self._values.items()]
        points = source.like([*self._equations, *pins], is_basis=True)
        return has_full_rank(source, self._values, points, is_prime=False)

    def proves_minimal(self) -> bool:
        """Prove, if possible, that a prime in the support is minimal there: the fibre is finite near its points.

        A larger component would have a larger dimension at each of them, also modulo a prime number.
        """
        module = self.module
        if module.dimension <= 0:
            return True
        elsewhere = saturation(module, self.point)
        return (elsewhere + self.point * module.whole).is_whole()

    @cached_property
    def socle(self) -> Sequence[Polynomial]:
        """A basis of the elements of the quotient that the prime kills. There are some if it is associated."""
        variables = [x for i, x in enumerate(self._source.ring.gens()) if i not in self._values]
        torsion = self._torsion if self._torsion and self.point.degree <= _LOW_DEGREE else None
        vectors = substitute(torsion.generators, self._values) if torsion else None
        return socle_of(self.module, self._equations, vectors, variables, self.point)

    @property
    def exponents(self) -> Sequence[int]:
        """Small exponents, one for each generator of the prime, whose powers cut out a component."""
        return self._cut_out[1]

    @property
    def component(self) -> Submodule:
        """The module plus those powers, which is primary if the fibre :attr:`is_exact`."""
        primary = self._cut_out[0]
        return primary.like(primary.basis, is_basis=True)

    @cached_property
    def _cut_out(self) -> tuple[Submodule, list[int]]:
        return least_powers(self.module, self.socle, self.generators)


def has_full_rank(equations: Submodule, free: Collection[int], ideal: Submodule, is_prime: bool) -> bool:
    """Prove, if possible, that a largest minor of the Jacobian matrix lies in no minimal prime of ``ideal``.

    The matrix has a row for each variable that is not ``free``.
    """
    derivatives = [row for i, row in enumerate(equations.jacobian) if i not in free]
    forms = iter(ideal.reduce([f for row in derivatives for f in row.values()]))
    entries = [{j: f for j in row if (f := next(forms))} for row in derivatives]
    if not all(entries):
        return False
    columns, modulus = sorted(set[int]().union(*entries)), int(ideal.ring.characteristic())
    if entries and modulus and all(f.is_constant() for row in entries for f in row.values()):
        values = [[int(row[j].lc()) if j in row else 0 for j in columns] for row in entries]
        return bool(new_matrix(modulus, values).rank() == len(entries))
    rows = [[row.get(j, ideal.ring.zero()) for j in columns] for row in entries]
    while rows:
        row = rows.pop()
        column = min((j for j, entry in enumerate(row) if entry), key=lambda j: size(row[j]), default=None)
        if column is None or not (is_prime or row[column].is_constant() or ideal.plus([row[column]]).is_whole()):
            return False
        rows = [
            ideal.reduce([row[column] * b - other[column] * a for a, b in zip(row, other, strict=True)])
            if other[column]
            else other
            for other in rows
        ]
    return True


def _is_short(module: Submodule, prime: Submodule) -> bool:
    """Is the prime the origin, and is every coefficient in the module's basis a ratio of short integers?"""
    return all(f.is_gen() for f in prime.canonical) and all(
        c.height().nbits() <= _SHORT_BITS for f in module.canonical for c in f.coefficients()
    )
