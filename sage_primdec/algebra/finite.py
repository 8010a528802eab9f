"""Linear algebra, by FLINT, in the quotient by a zero-dimensional ideal."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from ..backends.flint import (
    new_matrix,
    pivot_columns,
    plain,
    rational,
)
from ..backends.normal_forms import NormalForms, shifted
from ..backends.polynomials import Exponents, Polynomial, from_terms, integral, terms, to_plain, working_ring
from ..backends.staircase import MonomialIdeal
from ..context import checkpoint, leave_user_process
from .submodule import Submodule

# FLINT cannot be interrupted. Up to these dimensions, over the rationals and modulo a prime, it is quick.
_HARMLESS_DIMENSIONS = 100, 400


def _corners(standard: Sequence[Exponents], size: int) -> list[Exponents]:
    """Return the minimal monomials outside a finite set that is closed under division."""
    inside = set(standard)
    border = {shifted(monomial, i) for monomial in standard for i in range(size)} - inside or {(0,) * size}
    return sorted(m for m in border if all(shifted(m, i, -1) in inside for i in range(size) if m[i]))


class FiniteAlgebra:
    """The quotient of a working ring by a zero-dimensional ideal.

    Polynomials in one variable are elements of the working ring with one variable.
    """

    def __init__(self, ideal: Submodule) -> None:
        self.ideal = ideal
        self.characteristic = int(ideal.ring.characteristic())
        self.line = working_ring(self.characteristic, 1)

    @cached_property
    def _index(self) -> dict[Exponents, int]:
        monomials = MonomialIdeal.leading(self.ideal.ring, self.ideal.basis).standard_monomials()
        self._stay_interruptible()
        return {exponents: i for i, exponents in enumerate(monomials)}

    def _stay_interruptible(self) -> None:
        if self.ideal.degree > _HARMLESS_DIMENSIONS[self.characteristic > 0]:
            leave_user_process()

    @cached_property
    def normal_forms(self) -> NormalForms:
        """The elements as vectors, which are quick to multiply by a variable."""
        self._stay_interruptible()
        return NormalForms(self.characteristic, [to_plain(integral(f)) for f in self.ideal.basis])

    @cached_property
    def monomials(self) -> list[Polynomial]:
        """The standard monomials, smallest first: a basis."""
        return [from_terms(self.ideal.ring, {exponents: 1}) for exponents in self._index]

    def columns(self, normal_forms: Sequence[Polynomial]) -> Any:
        """Return the matrix whose columns are the coordinates of these normal forms."""
        index = self._index
        matrix = new_matrix(self.characteristic, len(index), len(normal_forms))
        for j, f in enumerate(normal_forms):
            if self.characteristic:
                for exponents, value in terms(f):
                    matrix[index[exponents], j] = int(value)
            else:
                for exponents, value in terms(f):
                    matrix[index[exponents], j] = rational(value)
        checkpoint()
        return matrix

    def multiplication_matrix(self, element: Polynomial) -> Any:
        """Return the matrix of multiplication by ``element``."""
        return self.columns(self.ideal.reduce([element * monomial for monomial in self.monomials]))

    def characteristic_polynomial(self, element: Polynomial) -> Polynomial:
        """Return the characteristic polynomial of multiplication by ``element``."""
        return self.univariate(self.multiplication_matrix(element).charpoly().coeffs())

    def kernel_of(self, functionals: Any) -> Submodule:
        """Return the ideal on which the rows of a matrix vanish. Their common kernel must be an ideal."""
        echelon, rank = functionals.rref()
        monomials = list(self._index)
        standard = [monomials[j] for j in pivot_columns(echelon, rank)]
        ring = self.ideal.ring
        corners = _corners(standard, ring.ngens())
        # A corner is a standard monomial of the smaller ideal, or leads an element of its basis.
        images = echelon * self.columns(self.ideal.reduce([from_terms(ring, {corner: 1}) for corner in corners]))
        basis = [
            from_terms(ring, {corner: 1, **{m: plain(-images[i, j]) for i, m in enumerate(standard)}})
            for j, corner in enumerate(corners)
        ]
        return self.ideal.like(basis, is_basis=True)

    def univariate(self, coefficients: Iterable[Any]) -> Polynomial:
        """Return the polynomial with these coefficients of FLINT's, lowest first."""
        return from_terms(self.line, {(k,): plain(value) for k, value in enumerate(coefficients)})


class Powers:
    """The subalgebra that one element of a finite algebra generates."""

    def __init__(self, algebra: FiniteAlgebra, element: Polynomial) -> None:
        self.algebra, self.element = algebra, element
        self._powers = algebra.ideal.reduce([algebra.ideal.ring.one()])

    def _extend(self, count: int) -> None:
        while len(self._powers) < count:
            self._powers += self.algebra.ideal.reduce([self.element * self._powers[-1]])

    @cached_property
    def minimal_polynomial(self) -> Polynomial:
        """The first linear relation among the powers."""
        dimension = self.algebra.ideal.degree
        count = 4
        while True:
            count = dimension + 1 if 6 * count > dimension else 4 * count
            self._extend(count)
            echelon, rank = self.algebra.columns(self._powers[:count]).rref()
            if rank < count:
                return self.algebra.univariate([*(-echelon[i, rank] for i in range(rank)), 1])

    def evaluate(self, f: Polynomial) -> Polynomial:
        """Return the normal form of ``f(element)``."""
        self._extend(f.degree() + 1)
        return sum((value * self._powers[k] for (k,), value in terms(f)), self.algebra.ideal.ring.zero())
