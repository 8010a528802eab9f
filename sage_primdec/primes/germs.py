"""A random curve through a smooth point of a variety, modulo a prime, as power series."""

import itertools
import random
from collections.abc import Iterator, Sequence
from itertools import islice, repeat

from ..algebra.finite import FiniteAlgebra
from ..algebra.submodule import Submodule
from ..backends.flint import dense_polynomial, new_matrix, pivot_columns
from ..backends.polynomials import Polynomial, size, substitute, value_at
from ..backends.series import Curve
from ..context import checkpoint, random_source
from ..groebner.lifting import permissible_primes

# A random fibre of a geometrically irreducible component has a rational point about two times in three.
_DRAWS, _MOST_DRAWS = 8, 100
_TINY_FIELD, _TINY_DRAWS = 7, 40
_WORD = 2**62
# The points of a fibre are found by a dense matrix.
_MOST_POINTS = 3000
_LOW_DEGREE = 40


class Germ:
    """A random curve through a smooth point, which Newton's method expands as far as it is asked to."""

    def __init__(self, ideal: Submodule, free: Sequence[int], point: Sequence[int], source: random.Random) -> None:
        ring, prime = ideal.ring, int(ideal.ring.characteristic())
        self._source, self._free = source, free
        self._bound = [i for i in range(ring.ngens()) if i not in self._free]
        self.curve = Curve(prime, [dense_polynomial(prime, [value]) for value in point], 1)
        self._system: list[list[Polynomial]] = []
        jacobian: list[list[int]] = []
        for f in sorted(ideal.generators, key=size):
            row = [f._derivative(ring.gen(i)) for i in self._bound]
            values = [int(self.curve(entry)[0]) for entry in row]
            if new_matrix(prime, [*jacobian, values]).rank() > len(jacobian):
                jacobian.append(values)
                self._system.append([*row, f])
                if len(jacobian) == len(row):
                    break

    def expand(self, precision: int) -> Curve:
        """Return the curve to at least this precision."""
        while (old := self.curve).precision < precision:
            checkpoint()
            prime, coordinates = old.prime, list(old.coordinates)
            for i in self._free:
                higher = [self._source.randrange(prime) for _ in range(old.precision)]
                coordinates[i] += dense_polynomial(prime, higher).left_shift(old.precision)
            curve = Curve(prime, coordinates, 2 * old.precision)
            for i, step in zip(self._bound, curve.solve([list(map(curve, row)) for row in self._system]), strict=True):
                coordinates[i] -= step
            self.curve = Curve(prime, coordinates, curve.precision)
        return self.curve


def _smooth_point(ideal: Submodule, free: Sequence[int], source: random.Random) -> list[int] | None:
    """Pin an independent set, and return a simple rational point of a fibre, if one turns up.

    In a tower of equations, such as circles, only one fibre in as many as it has points has a rational one.
    """
    ring, prime = ideal.ring, int(ideal.ring.characteristic())
    for draw in itertools.count(1):
        values = {i: source.randrange(prime > 2, prime) for i in free}
        fibre = ideal.like([*substitute(ideal.generators, values), *map(ring.gen, values)])
        if fibre.dimension or fibre.degree > _MOST_POINTS:
            return None
        algebra = FiniteAlgebra(fibre)
        matrix = algebra.multiplication_matrix(sum(source.randrange(prime) * x for x in ring.gens()))
        simple = [f for f, multiplicity in matrix.charpoly().factor()[1] if multiplicity == 1]
        if roots := [root for f in simple if f.degree() == 1 for root, _ in f.roots()]:
            break
        if draw * _DRAWS >= min(3 * sum(f.degree() for f in simple), _MOST_DRAWS):
            return None
    root = source.choice(sorted(map(int, roots)))
    for i in range(fibre.degree):
        matrix[i, i] -= root
    # Evaluation at the point is a left eigenvector, and the first standard monomial is one.
    kernel, _ = matrix.transpose().nullspace()
    evaluation = new_matrix(prime, 1, fibre.degree, [kernel[i, 0] / kernel[0, 0] for i in range(fibre.degree)])
    coordinates = (evaluation * algebra.columns(fibre.reduce(ring.gens()))).entries()
    return [values.get(i, int(value)) for i, value in enumerate(coordinates)]


def _rational_point(ideal: Submodule, source: random.Random) -> list[int] | None:
    """Return a random point over a tiny field, with random values on an independent set, if there is one."""
    ring, prime = ideal.ring, int(ideal.ring.characteristic())
    values = {i: source.randrange(prime) for i in ideal.independent_set}
    rest = ideal.like([*substitute(ideal.short_generators, values), *(x**prime - x for x in ring.gens())])
    if rest.is_whole():
        return None
    for i in sorted(set(range(ring.ngens())).difference(values)):
        sections = ((value, rest.plus([ring.gen(i) - value])) for value in source.sample(range(prime), prime))
        values[i], rest = next(pair for pair in sections if not pair[1].is_whole())
    return [values[i] for i in range(ring.ngens())]


def _germ_over_tiny_field(ideal: Submodule, source: random.Random) -> Germ | None:
    """The few rational points are mostly special for a given projection. So the tangent space chooses the variables."""
    prime, variables = int(ideal.ring.characteristic()), set(range(ideal.ring.ngens()))
    for point in filter(None, (_rational_point(ideal, source) for _ in range(_TINY_DRAWS))):
        equations = range(len(ideal.short_generators))
        jacobian = [[int(value_at(row[j], point)) if j in row else 0 for row in ideal.jacobian] for j in equations]
        echelon, rank = new_matrix(prime, jacobian).rref()
        if rank == ideal.codimension:
            return Germ(ideal, sorted(variables.difference(pivot_columns(echelon, rank))), point, source)
    return None


def _images(ideal: Submodule) -> Iterator[Submodule]:
    """Yield the ideal modulo primes. A long one shows more of each coefficient, but Singular is slow with it."""
    if ideal.ring.characteristic():
        yield from repeat(ideal)
    primes = permissible_primes(ideal.basis)
    if ideal.degree <= _LOW_DEGREE:
        primes = permissible_primes(ideal.basis, below=_WORD)
    yield from map(ideal.modulo, primes)


def random_germ(ideal: Submodule) -> Germ | None:
    """Return a curve that is likely to lie on just one of the largest components, if a smooth point turns up."""
    if ideal.ring.characteristic() >= _WORD or not ideal.dimension or not ideal.basis:
        return None
    source = random_source("point on a component")
    for image in islice(_images(ideal), _DRAWS):
        if (point := _smooth_point(image, ideal.independent_set, source)) is not None:
            return Germ(image, ideal.independent_set, point, source)
    return _germ_over_tiny_field(ideal, source) if 0 < ideal.ring.characteristic() <= _TINY_FIELD else None
