"""Split a finite algebra into the eigenspaces of one element, without a Gröbner basis.

Adding ``f(element)`` to an ideal makes coefficients swell in Buchberger's
algorithm. In linear algebra they stay near the size of the answer.
"""

import math
import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import dropwhile
from typing import Any

from sage.arith.misc import previous_prime

from ..backends.flint import (
    IntegerMatrix,
    IntegerPolynomial,
    RationalMatrix,
    dense_polynomial,
    new_matrix,
    rational,
    stack,
)
from ..backends.normal_forms import NormalForms, Vector
from ..backends.polynomials import Polynomial, terms
from ..context import checkpoint
from .finite import FiniteAlgebra
from .relations import Products, annihilator_basis, empty_spans, linear_relations
from .submodule import Submodule


class Operator:
    """Multiplication by an element of a finite algebra."""

    def __init__(self, algebra: FiniteAlgebra, element: Polynomial) -> None:
        self.algebra, self.element = algebra, element
        self._scalar = int if algebra.characteristic else rational
        self._terms = [(exponents, self._scalar(value)) for exponents, value in terms(element)]
        self._powers: list[Vector] = []

    @property
    def _forms(self) -> NormalForms:
        return self.algebra.normal_forms

    def _times(self, vector: Vector) -> Vector:
        products = []
        for exponents, value in self._terms:
            product = vector
            for variable, exponent in enumerate(exponents):
                for _ in range(exponent):
                    product = self._forms.times(variable, product)
            products.append((value, product))
        return self._forms.combination(products)

    def _power(self, exponent: int) -> Vector:
        while len(self._powers) <= exponent:
            self._powers.append(self._times(self._powers[-1]) if self._powers else self._forms.one)
        return self._powers[exponent]

    def _dense(self, f: Polynomial) -> Any:
        coefficients = [0] * (f.degree() + 1)
        for (k,), value in terms(f):
            coefficients[k] = self._scalar(value)
        return dense_polynomial(self.algebra.characteristic, coefficients)

    def _value(self, dense: Any) -> Vector:
        return self._forms.combination([(value, self._power(k)) for k, value in enumerate(dense.coeffs()) if value])

    @cached_property
    def minimal_polynomial(self) -> Polynomial:
        """The first linear relation among the powers of the element."""
        for span in empty_spans(self.algebra.characteristic):
            degree = 0
            while span.extend(self._power(degree)):
                degree += 1
            if found := linear_relations(self.algebra.line, {(k,): self._power(k) for k in range(degree + 1)}):
                return found[(degree,)]
        raise AssertionError("the primes never end")

    def is_killed_by(self, f: Polynomial) -> bool:
        """Is ``f(element)`` zero?"""
        return not self._value(self._dense(f))

    def _cofactors(self, factors: Sequence[Polynomial]) -> list[Any]:
        dense = list(map(self._dense, factors))
        whole = math.prod(dense[1:], start=dense[0])
        return [whole // f for f in dense]

    def _annihilator(self, dense: Any) -> Submodule:
        ideal = self.algebra.ideal
        return ideal.like(annihilator_basis(ideal.ring, Products(self._forms.times, self._value(dense))), is_basis=True)

    def eigen_ideals_as_annihilators(self, factors: Sequence[Polynomial]) -> list[Submodule]:
        """Return what :meth:`eigen_ideals` does, at a cost that does not grow with the number of eigenvectors.

        A cofactor is a unit modulo one of the ideals and zero modulo the others, so that one is its annihilator.
        """
        return list(map(self._annihilator, self._cofactors(factors)))

    def nilpotent_part(self) -> Submodule:
        """Return the intersection of the primary components whose primes contain the element."""
        ideal, values = self.algebra.ideal, self._dense(self.minimal_polynomial).coeffs()
        cofactor = dense_polynomial(self.algebra.characteristic, list(dropwhile(lambda value: value == 0, values)))
        return self._annihilator(cofactor) if cofactor.degree() else ideal

    def _orbits(self, length: int, source: random.Random) -> Iterator[Any]:
        """Yield matrices, up to scalars, of a random functional times the first powers of the element."""
        characteristic, dimension = self.algebra.characteristic, self.algebra.ideal.degree
        matrix = self.algebra.multiplication_matrix(self.element)
        if characteristic:
            transposed = matrix.transpose()  # FLINT would transpose a matrix on the right for each product.
        else:
            numerators, denominator = matrix.numer_denom()
        while True:
            start = [
                source.randrange(characteristic) if characteristic else source.randint(-9, 9) for _ in range(dimension)
            ]
            rows = [new_matrix(characteristic, [start])]
            while len(rows) < length:
                checkpoint()
                if characteristic:
                    rows.append((transposed * rows[-1].transpose()).transpose())
                else:
                    integers, scale = rows[-1].numer_denom()
                    rows.append(RationalMatrix(integers * numerators) / (scale * denominator))
            orbit = stack(rows, characteristic)
            yield orbit if characteristic else orbit.numer_denom()[0]

    def eigen_ideals(self, factors: Sequence[Polynomial], source: random.Random) -> list[Submodule]:
        """Return the ideal plus ``f(element)``, for coprime ``f`` whose product kills the element.

        The functionals that vanish on such an ideal are those of the form ``w * cofactor(element)``.
        Random ``w`` are taken until the dimensions add up.
        """
        characteristic = self.algebra.characteristic
        shifts = []
        for f, cofactor in zip(factors, self._cofactors(factors), strict=True):
            values = (cofactor if characteristic else cofactor.numer()).coeffs()
            rows = [[0] * k + values + [0] * (f.degree() - 1 - k) for k in range(f.degree())]
            shifts.append(new_matrix(characteristic, rows) if characteristic else IntegerMatrix(rows))
        orbits = self._orbits(sum(f.degree() for f in factors), source)
        functionals: list[list[list[Any]]] = [[] for _ in factors]
        growing = list(range(len(factors)))
        while sum(map(len, functionals)) < self.algebra.ideal.degree:
            orbit, grown = next(orbits), []
            prime = characteristic or int(previous_prime(source.getrandbits(60) | 1 << 60))
            for i in growing:
                checkpoint()
                rows = _independent_rows(functionals[i] + (shifts[i] * orbit).tolist(), characteristic, prime)
                if len(rows) > len(functionals[i]):
                    functionals[i] = rows
                    grown.append(i)
            growing = grown or list(range(len(factors)))
        return [self.algebra.kernel_of(new_matrix(characteristic, rows)) for rows in functionals]


def component_at(ideal: Submodule, point: Submodule) -> Submodule:
    """Return the primary component of a zero-dimensional ideal at one of its primes."""
    # The smallest heads come first, for multiplying by them needs the fewest reductions.
    for f in reversed(point.canonical):
        ideal = Operator(FiniteAlgebra(ideal), f).nilpotent_part()
    return ideal.like(ideal.basis, is_basis=True)


def _independent_rows(rows: list[list[Any]], characteristic: int, prime: int) -> list[list[Any]]:
    """Return rows that have the same span modulo ``prime`` and are independent there, hence also over the rationals."""
    if characteristic:
        echelon, rank = new_matrix(prime, rows).rref()
        return list(echelon.tolist()[:rank])
    echelon, rank = new_matrix(prime, IntegerMatrix(rows).transpose()).rref()
    chosen = [rows[next(j for j in range(i, len(rows)) if echelon[i, j])] for i in range(rank)]
    contents = [IntegerPolynomial(row).content() for row in chosen]
    return [[entry // content for entry in row] for row, content in zip(chosen, contents, strict=True)]
