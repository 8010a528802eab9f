"""Prove an ideal prime from random linear slices modulo a prime number.

Let ``D`` be the degree of the ideal. Suppose that the highest forms of some of its elements, restricted to a
subspace of the complementary dimension, leave a quotient of length ``D``. Then the ideal's quotient is a free
module of rank ``D`` over the ring of the subspace's equations, and so it is unmixed. The characteristic polynomial
of an element specializes to each parallel slice, and so do its factors. If it is square-free there, then each
component is reduced, and its degree is a sum of degrees of factors. If only ``D`` is always such a sum, it is prime.

If the ideal is known to be unmixed, any finite length will do there. The quotient is then a finite module of rank
``D``, and it is free near each slice of length ``D``.
"""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import islice, repeat

from ..algebra.finite import FiniteAlgebra
from ..algebra.spans import few_generators
from ..algebra.submodule import Submodule, ideal_of
from ..backends import msolve
from ..backends.factoring import factor, factor_degrees
from ..backends.polynomials import Polynomial, from_terms, integral, move, terms, working_ring
from ..context import random_source
from ..groebner.lifting import permissible_primes

# The characteristic polynomial of a larger slice takes many seconds. Beyond a few points, msolve finds it sooner.
_MOST_POINTS, _FEW_POINTS = 5000, 40
# A few slices nearly always leave no common sum, unless the Galois group is small.
_DIRECTIONS, _SLICES, _IN_VAIN = 4, 4, 5
_FEW_EQUATIONS, _SHORT = 4, 30


class _Direction:
    """A family of parallel slices, with ``count`` coordinates, modulo a prime."""

    def __init__(self, equations: Sequence[Polynomial], count: int, prime: int, source: random.Random) -> None:
        self._ring = ring = working_ring(prime, equations[0].parent().ngens())
        self._small, self._source = working_ring(prime, count), source
        self._equations = [f for f in move(map(integral, equations), ring) if f]
        self._images = [sum(source.randrange(prime) * x for x in ring.gens()[:count]) for _ in ring.gens()]
        # The slices are graphs over the variables of the highest degrees, which keeps the expansions short.
        degrees = [max(column) for column in zip(*(f.degrees() for f in equations), strict=True)]
        self._coordinates = sorted(range(ring.ngens()), key=lambda i: -degrees[i])[:count]
        for i, x in zip(self._coordinates, ring.gens(), strict=False):
            self._images[i] = x

    def _restrict(self, equations: Sequence[Polynomial], images: Sequence[Polynomial]) -> Submodule:
        return ideal_of(self._small, move((f(*images) for f in equations), self._small))

    def at_infinity(self) -> Submodule:
        """Return the highest forms on the slice through the origin."""
        forms = [from_terms(self._ring, {e: c for e, c in terms(f) if sum(e) == f.degree()}) for f in self._equations]
        return self._restrict(forms, self._images)

    def factor_degrees(self, degree: int, is_plain: bool, is_free: bool) -> list[int] | None:
        """Factor a characteristic polynomial on a random slice, unless that is too long or not square-free."""
        prime, draw = int(self._ring.characteristic()), self._source.randrange
        images = [f if i in self._coordinates else f + draw(prime) for i, f in enumerate(self._images)]
        points, variables = self._restrict(self._equations, images), self._small.gens()
        if not is_free and points.degree != degree:
            return None
        polynomial = msolve.eliminant(points.short_generators) if degree > _FEW_POINTS else None
        if polynomial is None:
            # Multiplying by the last variable needs the fewest reductions, but it may not separate the points.
            form = variables[-1] if is_plain else sum(draw(prime) * x for x in variables)
            algebra = FiniteAlgebra(points)
            polynomial = algebra.univariate(algebra.multiplication_matrix(form).minpoly().coeffs())
        degrees = factor_degrees(polynomial)
        return degrees if sum(degrees) == degree else None


def _primes(equations: Sequence[Polynomial]) -> Iterator[int]:
    characteristic = int(equations[0].parent().characteristic())
    return repeat(characteristic) if characteristic else permissible_primes(equations)


def _proves_prime(equations: Sequence[Polynomial], codimension: int, degree: int, is_unmixed: bool = False) -> bool:
    if degree > _MOST_POINTS:
        return False
    source = random_source("slices")
    possible, in_vain, is_plain, is_reduced = (1 << degree) - 2, 0, True, False
    for prime in islice(_primes(equations), _DIRECTIONS):
        direction = _Direction(equations, codimension, prime, source)
        if (top := direction.at_infinity()).dimension:
            # Over a large field, that was no bad luck.
            in_vain += 1 if prime < degree**2 else _IN_VAIN
        elif top.degree != degree and not is_unmixed:
            return False
        for _ in range(0 if top.dimension or in_vain >= _IN_VAIN else _SLICES):
            degrees = direction.factor_degrees(degree, is_plain, is_free=top.degree == degree)
            is_plain, is_reduced = is_plain and degrees is not None, is_reduced or degrees is not None
            sums = -1 if degrees is None else sums_of(degrees)
            in_vain = 0 if possible & ~sums else in_vain + 1 + (degrees is None)
            if not (possible := possible & sums) and is_reduced:
                return True
            if in_vain >= _IN_VAIN:
                break
        if in_vain >= _IN_VAIN:
            break
    return False


def sums_of(degrees: Sequence[int]) -> int:
    """Return the sums of some of these numbers, as a set of bits."""
    sums = 1
    for degree in degrees:
        sums |= sums << degree
    return sums


def is_prime_complete_intersection(ideal: Submodule) -> bool:
    """Prove, if possible, that an ideal is prime, with no Gröbner basis.

    If the highest forms of ``c`` generators meet in a point of a subspace of dimension ``c``, they are a regular
    sequence, and the degree is Bézout's number.
    """
    equations = few_generators(ideal)
    degree = math.prod(int(f.degree()) for f in equations)
    return 0 < len(equations) < ideal.ring.ngens() and degree > 0 and _proves_prime(equations, len(equations), degree)


def is_prime_by_slices(ideal: Submodule, is_unmixed: bool = False) -> bool:
    """Prove, if possible, that a proper ideal of positive dimension is prime. It may be known to be unmixed."""
    # The reduced basis of a prime is irreducible.
    if any(sum(k for _, k in factor(f)) > 1 for f in ideal.basis if f.number_of_terms() <= _SHORT):
        return False
    is_graded = all(f.is_homogeneous() for f in ideal.generators)
    equations: Sequence[Polynomial] = ideal.short_generators if is_graded else ideal.basis
    if len(equations) > _FEW_EQUATIONS * ideal.codimension:
        equations = _lowest(equations, ideal.codimension, ideal.degree)
    is_unmixed = is_unmixed or len(few_generators(ideal)) == ideal.codimension  # Macaulay
    return bool(equations) and _proves_prime(equations, ideal.codimension, ideal.degree, is_unmixed)


def _lowest(equations: Sequence[Polynomial], codimension: int, degree: int) -> Sequence[Polynomial]:
    """Most of a basis is redundant, and expands to long polynomials. Go up the degrees while the slice shrinks."""
    prime, length = next(_primes(equations)), math.inf
    for bound in sorted({f.degree() for f in equations}):
        lowest = [f for f in equations if f.degree() <= bound]
        top = _Direction(lowest, codimension, prime, random_source("lowest equations")).at_infinity()
        if not top.dimension:
            if top.degree in (degree, length):
                return lowest
            length = top.degree
    return equations
