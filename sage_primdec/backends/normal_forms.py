"""Normal forms as vectors of FLINT's, from a table of those of monomials (Faugère, Gianni, Lazard and Mora).

Division finds the normal form of the same monomials again for each polynomial. Here each is found once.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any

from ..context import checkpoint
from .flint import IntegerPolynomial, RationalPolynomial, dense_polynomial, library
from .polynomials import Exponents, Terms
from .staircase import Multiples

# A polynomial of FLINT's in one variable. Its coefficients are those of ``NormalForms.monomials``.
type Vector = Any


def shifted(monomial: Exponents, variable: int, step: int = 1) -> Exponents:
    """Multiply a monomial by a power of a variable."""
    return (*monomial[:variable], monomial[variable] + step, *monomial[variable + 1 :])


class NormalForms:
    """The quotient by the ideal with a given Gröbner basis, over a prime field."""

    def __init__(self, characteristic: int, basis: Sequence[Terms]) -> None:
        """Each element of ``basis`` has integer coefficients, and its head first."""
        self.characteristic, self._basis = characteristic, basis
        self._heads = [next(iter(f)) for f in basis]
        self._leading = Multiples(self._heads)
        # The standard monomials that have occurred, in that order.
        self.monomials: list[Exponents] = []
        self._places: dict[Exponents, int | Exponents] = {}
        self._products: dict[int, list[int | Exponents]] = {}
        self._table: dict[Exponents, tuple[Any, Any]] = {}
        self.one: Vector = self._sum([(self._place((0,) * len(self._heads[0])), 1)], 1)

    def _place(self, monomial: Exponents) -> int | Exponents:
        """Return the position of a standard monomial, and any other monomial itself."""
        if monomial not in self._places:
            if monomial in self._leading:
                self._places[monomial] = monomial
            else:
                self._places[monomial] = len(self.monomials)
                self.monomials.append(monomial)
        return self._places[monomial]

    def _fraction(self, vector: Vector) -> tuple[Any, Any]:
        return (vector, 1) if self.characteristic else (vector.numer(), vector.denom())

    def _product(self, variable: int, numerator: Any) -> list[tuple[int | Exponents, Any]]:
        places = self._products.setdefault(variable, [])
        places += [self._place(shifted(m, variable)) for m in self.monomials[len(places) : len(numerator)]]
        return [pair for pair in zip(places, numerator.coeffs(), strict=False) if pair[1]]

    def _tail(self, index: int) -> tuple[list[tuple[int | Exponents, Any]], Any]:
        (_, leading), *tail = self._basis[index].items()
        return [(self._place(monomial), -value) for monomial, value in tail], leading

    def _missing(self, placed: Iterable[tuple[int | Exponents, Any]]) -> list[Exponents]:
        return [place for place, _ in placed if not isinstance(place, int) and place not in self._table]

    def _tabulate(self, pending: list[Exponents]) -> None:
        """An entry needs only those of smaller monomials. The chains are too long for recursion."""
        while pending:
            if (monomial := pending[-1]) in self._table:
                pending.pop()
                continue
            index = self._leading.first_divisor(monomial)
            if (head := self._heads[index]) == monomial:
                placed, denominator = self._tail(index)
            else:
                # The last variable leads out of the standard monomials least often.
                variable = max(i for i, k in enumerate(head) if k < monomial[i])
                if (smaller := shifted(monomial, variable, -1)) not in self._table:
                    pending.append(smaller)
                    continue
                numerator, denominator = self._table[smaller]
                placed = self._product(variable, numerator)
            if missing := self._missing(placed):
                pending += missing
            else:
                self._table[monomial] = self._fraction(self._sum(placed, denominator))

    def _sum(self, placed: Sequence[tuple[int | Exponents, Any]], denominator: Any) -> Vector:
        self._tabulate(self._missing(placed))
        standard = [0] * len(self.monomials)
        summands = []
        for place, value in placed:
            if isinstance(place, int):
                standard[place] = value
            else:
                summands.append((value, *self._table[place]))
        vector = dense_polynomial(self.characteristic, standard) if self.characteristic else IntegerPolynomial(standard)
        return self._add([(1, vector, 1), *summands], denominator)

    def _add(self, summands: Sequence[tuple[Any, Any, Any]], denominator: Any) -> Vector:
        """Each summand is a factor, a numerator and a divisor. A sum of two fractions would cost a common divisor."""
        checkpoint()
        if self.characteristic:
            total = sum((vector * value for value, vector, _ in summands), dense_polynomial(self.characteristic, []))
            return total if denominator == 1 else total * pow(denominator, -1, self.characteristic)
        common = reduce(library.fmpz.lcm, {divisor for _, _, divisor in summands}, library.fmpz(1))
        parts = (vector * (common // divisor * value) for value, vector, divisor in summands)
        return RationalPolynomial(sum(parts, IntegerPolynomial()), common * denominator)

    def combination(self, pairs: Sequence[tuple[Any, Vector]]) -> Vector:
        """Return the sum of the products of FLINT's scalars with vectors."""
        if len(pairs) == 1:
            return pairs[0][1] * pairs[0][0]
        if self.characteristic:
            return self._add([(value, vector, 1) for value, vector in pairs], 1)
        return self._add([(value.p, vector.numer(), value.q * vector.denom()) for value, vector in pairs], 1)

    def times(self, variable: int, vector: Vector) -> Vector:
        """Return the normal form of a product."""
        numerator, denominator = self._fraction(vector)
        return self._sum(self._product(variable, numerator), denominator)

    def _starting_with(self, index: int, monomial: Exponents) -> Vector:
        """Reduce a multiple of the head of one element by that element first, and then by the table."""
        head, steps = self._heads[index], []
        while monomial != head and self._leading.first_divisor(monomial) != index:
            steps.append(max(i for i, k in enumerate(head) if k < monomial[i]))
            monomial = shifted(monomial, steps[-1], -1)
        vector = self._sum(*self._tail(index)) if monomial == head else self._sum([(monomial, 1)], 1)
        for variable in reversed(steps):
            vector = self.times(variable, vector)
        return vector

    def pair_reduces_to_zero(self, i: int, j: int) -> bool:
        """Do two elements leave the same remainder of the least common multiple of their heads?

        Here the elements need not be a Gröbner basis. If all their critical pairs pass, they are one (Buchberger).
        """
        multiple = tuple(map(max, self._heads[i], self._heads[j], strict=True))
        return bool(self._starting_with(i, multiple) == self._starting_with(j, multiple))
