"""Prove an ideal prime from random linear slices modulo a prime number.

Let ``D`` be the degree of the ideal. Suppose that the highest forms of some of its elements, restricted to a
subspace of the complementary dimension, leave a quotient of length ``D``. Then the ideal's quotient is a free
module of rank ``D`` over the ring of the subspace's equations, and so it is unmixed. The characteristic polynomial
of an element specializes to each parallel slice, and so do its factors. If it is square-free there, then each
component is reduced, and its degree is a sum of degrees of factors. If only ``D`` is always such a sum, it is prime.

If the ideal is known to be unmixed, any finite length will do there. The quotient is then a finite module of rank
``D``, and it is free near each slice of length ``D``. Over a tiny field, the slices are taken over extensions.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, cycle, islice, repeat

from ..algebra.finite import FiniteAlgebra
from ..algebra.spans import few_generators
from ..algebra.submodule import Submodule, ideal_of
from ..backends import msolve
from ..backends.factoring import factor, factor_degrees
from ..backends.ideals import normal_forms
from ..backends.polynomials import Polynomial, from_terms, integral, move, terms, working_ring
from ..context import random_source
from ..groebner.lifting import permissible_primes
from .points import maximal_ideals, sums_of

# The characteristic polynomial of a larger slice takes many seconds. Beyond a few points, msolve finds it sooner.
_MOST_POINTS, _FEW_POINTS = 5000, 40
# A few slices nearly always leave no common sum, unless the Galois group is small.
_DIRECTIONS, _SLICES, _IN_VAIN = 4, 4, 5
# A slice of a prime has a rational point two times in three, so five in a row are no rarity. Fifteen are.
PATIENT = 3
_ENOUGH_SCALARS, _FORMS, _SMALL_ALGEBRA = 16, 3, 60
_FEW_EQUATIONS, _SHORT = 4, 30


def _modulus(x: Polynomial, degree: int, source: random.Random) -> Polynomial:
    """Return a random irreducible polynomial in a variable over a prime field."""
    prime = int(x.parent().characteristic())
    draws = (x**degree + sum(source.randrange(prime) * x**k for k in range(degree)) for _ in repeat(None))
    return next(f for f in draws if factor(f) == [(f, 1)])


class _Direction:
    """A family of parallel slices, with ``count`` coordinates, over a finite field.

    If that has an ``extension`` degree above one, a further variable stands for its generator.
    """

    def __init__(
        self, equations: Sequence[Polynomial], count: int, prime: int, source: random.Random, extension: int = 1
    ) -> None:
        self._ring = ring = working_ring(prime, equations[0].parent().ngens())
        self._small, self._source = working_ring(prime, count + (extension > 1)), source
        self._equations = [f for f in move(map(integral, equations), ring) if f]
        self._field_basis = [1, *(ring.gen(count) ** k for k in range(1, extension))]
        self._field = [_modulus(ring.gen(count), extension, source)] if extension > 1 else []
        self._images = [sum(self._scalar() * x for x in ring.gens()[:count]) for _ in ring.gens()]
        # The slices are graphs over the variables of the highest degrees, which keeps the expansions short.
        degrees = [max(column) for column in zip(*(f.degrees() for f in equations), strict=True)]
        self._coordinates = sorted(range(ring.ngens()), key=lambda i: -degrees[i])[:count]
        for i, x in zip(self._coordinates, ring.gens(), strict=False):
            self._images[i] = x

    def _scalar(self) -> Polynomial:
        return sum(self._source.randrange(int(self._ring.characteristic())) * power for power in self._field_basis)

    def _restrict(self, equations: Sequence[Polynomial], images: Sequence[Polynomial]) -> Submodule:
        restricted = normal_forms(self._ring, [f(*images) for f in equations], self._field)
        return ideal_of(self._small, move([*self._field, *restricted], self._small))

    def _length(self, points: Submodule) -> int:
        return points.degree // len(self._field_basis)

    def length_at_infinity(self) -> int | None:
        """Return the length that the highest forms leave on the slice through the origin, if it is finite."""
        forms = [from_terms(self._ring, {e: c for e, c in terms(f) if sum(e) == f.degree()}) for f in self._equations]
        top = self._restrict(forms, self._images)
        return None if top.dimension else self._length(top)

    def _degrees_over_extension(self, points: Submodule) -> list[int]:
        """An element with a square-free characteristic polynomial over the prime field shows the residue fields."""
        algebra, coordinates = FiniteAlgebra(points), self._ring.gens()[: len(self._coordinates)]
        for _ in range(_FORMS):
            (form,) = move([sum(self._scalar() * x for x in (1, *coordinates))], self._small)
            if sum(degrees := factor_degrees(algebra.characteristic_polynomial(form))) == points.degree:
                return [degree // len(self._field_basis) for degree in degrees]
        return []

    def factor_degrees(self, degree: int, is_plain: bool, is_free: bool) -> list[int] | None:
        """Return the degrees of the points of a random slice, if it is not too long and they prove to be simple."""
        images = [f if i in self._coordinates else f + self._scalar() for i, f in enumerate(self._images)]
        points, variables = self._restrict(self._equations, images), self._small.gens()
        if not is_free and self._length(points) != degree:
            return None
        if self._field and points.degree > _SMALL_ALGEBRA:
            degrees = self._degrees_over_extension(points)
        elif self._field or self._ring.characteristic() < degree:  # No linear form may tell the points apart.
            degrees = list(map(self._length, maximal_ideals(points)))
        elif degree > _FEW_POINTS and (polynomial := msolve.eliminant(points.short_generators)) is not None:
            degrees = factor_degrees(polynomial)
        else:
            # Multiplying by the last variable needs the fewest reductions, but it may not separate the points.
            form = variables[-1] if is_plain else sum(self._scalar() * x for x in variables)
            algebra = FiniteAlgebra(points)
            degrees = factor_degrees(algebra.univariate(algebra.multiplication_matrix(form).minpoly().coeffs()))
        return degrees if sum(degrees) == degree else None


def _fields(equations: Sequence[Polynomial]) -> Iterator[tuple[int, int]]:
    """Yield characteristics and degrees of finite fields. Over a tiny one, nearly all slices can be special."""
    if not (prime := int(equations[0].parent().characteristic())):
        return zip(permissible_primes(equations), repeat(1))
    least = next(k for k in range(1, _ENOUGH_SCALARS) if prime**k >= _ENOUGH_SCALARS)
    return zip(repeat(prime), chain([1], cycle([least, least + 1] if least > 1 else [1])))


def _proves_prime(
    equations: Sequence[Polynomial],
    codimension: int,
    degree: int,
    patience: int = PATIENT,
    is_unmixed: Callable[[], bool] = lambda: False,
) -> bool:
    if degree > _MOST_POINTS:
        return False
    source = random_source("slices")
    possible, in_vain, is_plain, is_reduced = (1 << degree) - 2, 0.0, True, False
    for prime, extension in islice(_fields(equations), patience * _DIRECTIONS):
        direction, size = _Direction(equations, codimension, prime, source, extension), prime**extension
        if (length := direction.length_at_infinity()) is None:
            # Over a large field, that was no bad luck.
            in_vain += 1 if size < degree**2 else _IN_VAIN
        elif length != degree and not is_unmixed():
            return False
        for _ in range(0 if length is None or in_vain >= _IN_VAIN else _SLICES):
            degrees = direction.factor_degrees(degree, is_plain, is_free=length == degree)
            is_plain, is_reduced = is_plain and degrees is not None, is_reduced or degrees is not None
            sums = -1 if degrees is None else sums_of(degrees)
            in_vain = 0 if possible & ~sums else in_vain + (1 / patience if is_reduced else 1 + (extension == 1))
            if not (possible := possible & sums) and is_reduced:
                return True
            if in_vain >= _IN_VAIN:
                break
        if size < _ENOUGH_SCALARS:
            in_vain = 0
        elif in_vain >= _IN_VAIN:
            break
    return False


def is_prime_complete_intersection(ideal: Submodule) -> bool:
    """Prove, if possible, that an ideal is prime, with no Gröbner basis.

    If the highest forms of ``c`` generators meet in a point of a subspace of dimension ``c``, they are a regular
    sequence, and the degree is Bézout's number.
    """
    equations = few_generators(ideal)
    degree = math.prod(int(f.degree()) for f in equations)
    return 0 < len(equations) < ideal.ring.ngens() and degree > 0 and _proves_prime(equations, len(equations), degree)


def is_prime_by_slices(ideal: Submodule, is_unmixed: bool = False, patience: int = PATIENT) -> bool:
    """Prove, if possible, that an ideal is a prime of positive dimension. It may be known to be unmixed."""
    # The reduced basis of a prime is irreducible.
    short = (f for f in ideal.basis if f.number_of_terms() <= _SHORT)
    if ideal.dimension <= 0 or any(sum(k for _, k in factor(f)) > 1 for f in short):
        return False
    # That can take a Gröbner basis, so it is asked only if the slices at infinity leave it open.
    return _slice(ideal, patience, cache(lambda: is_unmixed or _is_complete_intersection(ideal)))


def has_prime_hull(ideal: Submodule) -> bool:
    """Prove, if possible, that the components of the largest dimension make one prime. Slices see no others."""
    return ideal.dimension > 0 and _slice(ideal, 1, lambda: True)


def _slice(ideal: Submodule, patience: int, is_unmixed: Callable[[], bool]) -> bool:
    is_graded = all(f.is_homogeneous() for f in ideal.generators)
    equations: Sequence[Polynomial] = ideal.short_generators if is_graded else ideal.basis
    if len(equations) > _FEW_EQUATIONS * ideal.codimension:
        equations = _lowest(equations, ideal.codimension, ideal.degree)
    return bool(equations) and _proves_prime(equations, ideal.codimension, ideal.degree, patience, is_unmixed)


def _is_complete_intersection(ideal: Submodule) -> bool:
    """Do the generators show that, or the elements of the lowest degrees in the basis?"""
    count, basis = ideal.codimension, sorted(ideal.basis, key=lambda f: f.degree())
    if count in (len(few_generators(ideal)), len(basis)):
        return True
    return basis[count - 1].degree() < basis[count].degree() and ideal <= ideal.like(basis[:count])


def _lowest(equations: Sequence[Polynomial], codimension: int, degree: int) -> Sequence[Polynomial]:
    """Most of a basis is redundant, and expands to long polynomials. Go up the degrees while the slice shrinks."""
    (prime, extension), length = list(islice(_fields(equations), 2))[-1], None
    for bound in sorted({f.degree() for f in equations}):
        lowest = [f for f in equations if f.degree() <= bound]
        direction = _Direction(lowest, codimension, prime, random_source("lowest equations"), extension)
        if (shorter := direction.length_at_infinity()) is not None:
            if shorter in (degree, length):
                return lowest
            length = shorter
    return equations
