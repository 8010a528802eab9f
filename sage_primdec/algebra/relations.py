"""Gröbner bases from the linear relations among the images of monomials (Buchberger and Möller)."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..backends.flint import IntegerMatrix, library, new_matrix, plain
from ..backends.normal_forms import Vector, shifted
from ..backends.polynomials import Exponents, Polynomial, Ring, from_terms
from ..context import checkpoint
from ..groebner.lifting import usual_primes

type Relations = dict[Exponents, Polynomial]


class Span:
    """A growing list of vectors that are independent modulo a prime. Rational ones are then independent too."""

    def __init__(self, characteristic: int, prime: int) -> None:
        self._characteristic, self._prime = characteristic, prime
        self._pivots: dict[int, Vector] = {}

    def extend(self, vector: Vector) -> bool:
        """Take in the vector if it is independent of the others, and tell whether it is."""
        checkpoint()
        if not self._characteristic:
            vector = library.nmod_poly(vector.numer(), self._prime)
        while (place := vector.degree()) in self._pivots:
            vector = vector - self._pivots[place] * vector[place]
        if place >= 0:
            self._pivots[place] = vector * (1 / vector[place])
        return bool(place >= 0)


def empty_spans(characteristic: int) -> Iterator[Span]:
    """Yield a span for one prime after the other. A relation that one of them shows may not hold over the rationals."""
    return (Span(characteristic, prime) for prime in usual_primes())


def linear_relations(ring: Ring, vectors: dict[Exponents, Vector]) -> Relations:
    """Return for each monomial whose vector depends on earlier ones the monic relation that says so."""
    characteristic, length = int(ring.characteristic()), max(1, *map(len, vectors.values()))
    columns = [(vector if characteristic else vector.numer()).coeffs() for vector in vectors.values()]
    columns = [column + [0] * (length - len(column)) for column in columns]
    checkpoint()
    if characteristic:
        echelon, rank = new_matrix(characteristic, columns).transpose().rref()
    else:
        echelon, denominator, rank = IntegerMatrix(columns).transpose().rref()
    free: dict[Exponents, Any] = {}
    relations = {}
    for j, (monomial, vector) in enumerate(vectors.items()):
        scale = 1 if characteristic else vector.denom()
        if len(free) < rank and echelon[len(free), j]:
            free[monomial] = scale
            continue
        checkpoint()
        tail = {m: value * -free[m] for i, m in enumerate(free) if (value := echelon[i, j])}
        if not characteristic:
            tail = {m: library.fmpq(value, denominator * scale) for m, value in tail.items()}
        relations[monomial] = from_terms(ring, {monomial: 1, **{m: plain(value) for m, value in tail.items()}})
    return relations


def next_monomials(standard: Sequence[Exponents]) -> list[Exponents]:
    """Return the monomials of the next degree whose divisors are all standard, smallest first."""
    multiples = Counter(shifted(m, i) for m in standard for i in range(len(m)))
    found = [m for m, count in multiples.items() if count == sum(map(bool, m))]
    return sorted(found, key=lambda m: m[::-1], reverse=True)


class Products:
    """The products of one element of an algebra with monomials. ``times`` multiplies by the variable of an index."""

    def __init__(self, times: Callable[[int, Vector], Vector], element: Vector) -> None:
        self._times, self._element = times, element
        self._known: dict[Exponents, Vector] = {}

    def __getitem__(self, monomial: Exponents) -> Vector:
        missing = []
        while any(monomial) and monomial not in self._known:
            missing.append((monomial, variable := max(i for i, k in enumerate(monomial) if k)))
            monomial = shifted(monomial, variable, -1)
        product = self._known.get(monomial, self._element)
        for multiple, variable in reversed(missing):
            product = self._known[multiple] = self._times(variable, product)
        return product


def annihilator_basis(ring: Ring, products: Products) -> list[Polynomial]:
    """Return the reduced basis of the polynomials that kill an element of a finite algebra."""
    for span in empty_spans(int(ring.characteristic())):
        vectors: dict[Exponents, Vector] = {}
        corners: set[Exponents] = set()
        candidates = [(0,) * ring.ngens()]
        while candidates:
            vectors |= {m: products[m] for m in candidates}
            standard = [m for m in candidates if span.extend(vectors[m])]
            corners |= set(candidates).difference(standard)
            candidates = next_monomials(standard)
        relations = linear_relations(ring, vectors)
        if relations.keys() == corners:
            return list(relations.values())
    raise AssertionError("the primes never end")


def graded_basis(size: int, degree: int, relations: Callable[[list[Exponents]], Relations]) -> list[Polynomial]:
    """Return the reduced basis of a finite subscheme of projective space, from the relations among forms.

    The Hilbert function rises to the ``degree`` and stays there, and no generator comes later
    than one degree after that. The basis is complete when the last critical pair has been passed too.
    """
    standard = [(0,) * size]
    basis: Relations = {}
    while True:
        checkpoint()
        is_stable, candidates = len(standard) == degree, next_monomials(standard)
        if not is_stable or len(candidates) > degree:
            basis |= relations(candidates)
        standard = [m for m in candidates if m not in basis]
        if is_stable and sum(standard[0]) >= sum(map(max, zip(*basis, strict=True))):
            return list(basis.values())
