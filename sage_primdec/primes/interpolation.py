"""Guess equations of a component from a random curve on it, modulo a prime.

A smooth point lies on one component, and so does a curve through it. The polynomials that vanish on
a general such curve, to a high order, are equations of that component. Nothing here is proved.
"""

import itertools
import random
from collections.abc import Iterator, Sequence
from itertools import islice, repeat
from typing import Any

from ..algebra.finite import FiniteAlgebra
from ..algebra.submodule import Submodule
from ..backends.flint import IntegerMatrix, dense_polynomial, new_matrix
from ..backends.grading import gradings
from ..backends.polynomials import Exponents, Polynomial, from_terms, size, substitute
from ..backends.series import Curve
from ..context import checkpoint, random_source
from ..groebner.lifting import permissible_primes
from ..groebner.reconstruction import fractions_modulo

# A random fibre of a geometrically irreducible component has a rational point about two times in three.
_DRAWS, _MOST_DRAWS = 8, 100
_WORD = 2**62
# The points of a fibre are found by a dense matrix.
_MOST_POINTS = 3000
# Linear algebra stops at this many monomials of one degree, and of one multidegree.
_MOST_MONOMIALS, _WIDEST_BLOCK = 12000, 600
_HIGHEST_DEGREE = 8
# After the first relations, it goes on only while a degree has this few monomials.
_FEW_MONOMIALS = 1500
# Equations beyond the number of unknowns, against chance solutions.
_MARGIN = 12
# A random residue passes for a short fraction about once in so many times.
_CHANCE = 500
_WIDEST_LATTICE, _LOW_DEGREE = 80, 40

Relation = dict[Exponents, Any]
# Relations of one multidegree.
Block = list[Relation]


def _pivot_columns(echelon: Any, rank: int) -> list[int]:
    pivots: list[int] = []
    for row in range(rank):
        pivots.append(next(j for j in range(pivots[-1] + 1 if pivots else 0, echelon.ncols()) if echelon[row, j]))
    return pivots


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


class _Germ:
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


def _relations(germ: _Germ, monomials: Sequence[Exponents]) -> Iterator[Relation]:
    """Yield, for each monomial that depends on the earlier ones along the curve, that relation, with it first."""
    count = len(monomials) + _MARGIN
    curve = germ.expand(count)
    rows = [curve.coefficients(monomial, count) for monomial in monomials]
    echelon, rank = new_matrix(curve.prime, rows).transpose().rref()
    if rank < len(monomials):
        pivots = _pivot_columns(echelon, rank)
        for j in sorted(set(range(len(monomials))).difference(pivots)):
            yield {monomials[j]: 1, **{monomials[k]: c for i, k in enumerate(pivots) if (c := int(-echelon[i, j]))}}


def _next_degree(standard: list[Exponents], heads: set[Exponents]) -> list[Exponents]:
    """Return the monomials that are not among the heads, and all of whose divisors are standard, smallest first."""
    known, found = set(standard), []
    for i in reversed(range(len(standard[0]) if standard else 0)):
        for monomial in standard:
            if (
                not any(monomial[i + 1 :])
                and (multiple := (*monomial[:i], monomial[i] + 1, *monomial[i + 1 :])) not in heads
            ):
                divisors = ((*multiple[:j], k - 1, *multiple[j + 1 :]) for j, k in enumerate(multiple[:i]) if k)
                if known.issuperset(divisors):
                    found.append(multiple)
        if len(found) > _MOST_MONOMIALS:
            return []
    return found


def _vanishing(ideal: Submodule, germ: _Germ) -> list[Relation]:
    """Go up the degrees, until one has no relation though the last had. Every component keeps the ideal's gradings."""
    count, heads, is_lifted = ideal.ring.ngens(), set(ideal.staircases[0]), not ideal.ring.characteristic()
    # One random combination of the gradings tells their degrees apart.
    source = random_source("grading")
    factors = [(source.getrandbits(48), row) for row in gradings(ideal.generators)]
    weights = [sum(factor * row[i] for factor, row in factors) for i in range(count)]
    standard = [(0,) * count]
    blocks = {0: list(standard)}
    found: list[Relation] = []
    for _ in range(_HIGHEST_DEGREE):
        monomials, grown = _next_degree(standard, heads), {}
        for monomial in monomials:
            key = sum(map(int.__mul__, monomial, weights))
            grown[key] = blocks.setdefault(key, [])
            grown[key].append(monomial)
        if not grown or max(map(len, grown.values())) > _WIDEST_BLOCK or (found and len(monomials) > _FEW_MONOMIALS):
            break
        before, is_last = len(found), False
        for block in grown.values():
            checkpoint()
            relations = list(_relations(germ, block))
            exact = _as_fractions(relations, germ.curve.prime) if is_lifted else relations
            if exact is None:  # The heads must stay, for the relations that hold on the conjugates may need them.
                found += (short := _short_relations(relations, germ.curve.prime))
                is_last |= bool(short)
            for relation in exact or ():
                found.append(relation)
                heads.add(head := next(iter(relation)))
                block.remove(head)
        standard = [monomial for monomial in monomials if monomial not in heads]
        if is_last or 0 < before == len(found):
            break
    return found


def _as_fractions(block: Block, prime: int) -> Block | None:
    """Return the relations over the rationals, if their coefficients are too short to be chance."""
    if (fractions := fractions_modulo(block, prime)) is None:
        return None
    return fractions if all(c.height() ** 2 * _CHANCE < prime for f in fractions for c in f.values()) else None


def _short_relations(block: Block, prime: int) -> list[Relation]:
    """Return integer combinations that are too short to be chance. They vanish on the conjugate components too."""
    monomials = list({e: None for f in block for e in f})
    if len(monomials) > _WIDEST_LATTICE:
        return []
    heads = {next(iter(f)) for f in block}
    rows = [[f.get(e, 0) for e in monomials] for f in block]
    rows += [[prime * (e == other) for e in monomials] for other in monomials if other not in heads]
    chance = prime ** (1 - len(block) / len(monomials))
    short = (
        list(map(int, row))
        for row in IntegerMatrix(rows).lll().tolist()
        if int(max(map(abs, row))) ** 2 * _CHANCE < chance
    )
    return [dict(zip(monomials, row, strict=True)) for row in short]


def _images(ideal: Submodule) -> Iterator[Submodule]:
    """Yield the ideal modulo primes. A long one shows more of each coefficient, but Singular is slow with it."""
    if ideal.ring.characteristic():
        yield from repeat(ideal)
    primes = permissible_primes(ideal.basis)
    if ideal.degree <= _LOW_DEGREE:
        primes = permissible_primes(ideal.basis, below=_WORD)
    yield from map(ideal.modulo, primes)


def guessed_equations(ideal: Submodule) -> list[Polynomial]:
    """Return polynomials outside an ideal that are likely to vanish on one of its largest components."""
    if ideal.ring.characteristic() >= _WORD or not ideal.dimension or not ideal.basis:
        return []
    source = random_source("point on a component")
    for image in islice(_images(ideal), _DRAWS):
        if (point := _smooth_point(image, ideal.independent_set, source)) is not None:
            relations = _vanishing(ideal, _Germ(image, ideal.independent_set, point, source))
            return [from_terms(ideal.ring, f) for f in relations]
    return []
