"""The residue field of a prime, as a finite extension of the rational functions in an independent set."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from operator import add, le, sub
from typing import Any

from ..algebra.extension import Extension
from ..algebra.submodule import Submodule
from ..backends.fractions import RationalFunction, coprime_multiples
from ..backends.polynomials import Exponents, Polynomial, Terms, from_terms, terms
from ..backends.staircase import MonomialIdeal
from ..context import checkpoint

# An element of a field. It has ``+``, ``*``, a negative, an inverse under ``~``, and is false if it is zero.
type Scalar = Any

# A field of low degree is cheap to work in, but each further independent set costs a Gröbner basis.
_MOST_INDEPENDENT_SETS = 6


def accumulate[K](vector: dict[K, Scalar], summands: Iterable[tuple[K, Scalar]]) -> dict[K, Scalar]:
    """Add non-zero terms to a sparse vector, in place, and return it."""
    for key, value in summands:
        if key not in vector:
            vector[key] = value
        elif total := vector[key] + value:
            vector[key] = total
        else:
            del vector[key]
    return vector


def echelon[K](vectors: Iterable[dict[K, Scalar]], rank: Callable[[K], Any]) -> dict[K, dict[K, Scalar]]:
    """Return a monic basis of the span of sparse vectors, each under its key of the highest ``rank``."""
    pivots: dict[K, dict[K, Scalar]] = {}
    for vector in map(dict, vectors):
        while vector and (head := max(vector, key=rank)) in pivots:
            checkpoint()
            factor = -vector[head]
            accumulate(vector, ((key, factor * value) for key, value in pivots[head].items()))
        if vector:
            inverse = ~vector[head]
            pivots[head] = {key: inverse * value for key, value in vector.items()}
    return pivots


def independent_sets(prime: Submodule, containing: Sequence[int]) -> list[tuple[int, ...]]:
    """Return maximal independent sets of a prime that contain the given variables; none if those are dependent."""
    if not containing:
        return prime.independent_sets
    extension = Extension(prime, containing)
    if not all(map(any, extension.heads)):
        return []
    if not extension.heads:
        return [tuple(range(prime.ring.ngens()))]
    further = MonomialIdeal.of(len(extension.bound), extension.heads).independent_sets
    return [tuple(sorted([*containing, *(extension.bound[i] for i in free)])) for free in further]


class Algebraic:
    """An element of a residue field of higher degree, by its coordinates at the standard monomials."""

    __slots__ = ("coordinates", "field")

    def __init__(self, field: ResidueField, coordinates: dict[Exponents, Scalar]) -> None:
        self.field, self.coordinates = field, coordinates

    def __bool__(self) -> bool:
        return bool(self.coordinates)

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, {m: -c for m, c in self.coordinates.items()})

    def __add__(self, other: Algebraic) -> Algebraic:
        return Algebraic(self.field, accumulate(dict(self.coordinates), other.coordinates.items()))

    def __mul__(self, other: Algebraic) -> Algebraic:
        products = (
            (tuple(map(add, m, n, strict=True)), a * b)
            for m, a in self.coordinates.items()
            for n, b in other.coordinates.items()
        )
        return Algebraic(self.field, self.field.normal_form(accumulate({}, products)))

    def __invert__(self) -> Algebraic:
        """Write one as a combination of the multiples of this element by the standard monomials."""
        field = self.field
        ((origin, unit),) = field.one.coordinates.items()
        if self.coordinates.keys() == {origin}:
            return Algebraic(field, {origin: ~self.coordinates[origin]})
        monomials = field.standard_monomials
        # A row holds the coordinates of a combination, and under integers its coefficients.
        rows: list[dict[Any, Scalar]]
        rows = [{**(self * Algebraic(field, {m: unit})).coordinates, j: unit} for j, m in enumerate(monomials)]
        last = len(rows)
        relation = echelon([*rows, {origin: unit, last: unit}], lambda key: (isinstance(key, tuple), key))[last]
        return Algebraic(field, {m: -relation[j] for j, m in enumerate(monomials) if j in relation})


class ResidueField:
    """The fraction field of the quotient by ``prime``. If its degree is one, its elements are those of the base."""

    def __init__(self, prime: Submodule, choices: Sequence[tuple[int, ...]]) -> None:
        """Of the maximal independent sets in ``choices``, one is taken over which the degree is low."""
        choices = sorted(choices, key=lambda free: free[::-1], reverse=True)
        extension = Extension(prime, choices[0])
        for free in choices[1:_MOST_INDEPENDENT_SETS]:
            if extension.degree > 1:
                extension = min(extension, Extension(prime, free), key=lambda each: each.degree)
        self.prime, self.ring = prime, prime.ring
        self.free, self.bound, self.degree = extension.free, extension.bound, extension.degree
        self._origin = (0,) * len(self.bound)
        self._rules = []
        for head, f in zip(extension.heads, extension.basis, strict=True):
            tail = self._over_base(dict(terms(f)))
            scale = -~tail.pop(head)
            self._rules.append((head, [(m, scale * c) for m, c in tail.items()]))
        self._unit = self._base({(0,) * self.ring.ngens(): 1})
        self.one = self._element({self._origin: self._unit})
        self._monomials = {self._origin: self.one}

    @cached_property
    def standard_monomials(self) -> list[Exponents]:
        """A basis over the base, by its exponents in the bound variables."""
        return MonomialIdeal.of(len(self.bound), (head for head, _ in self._rules)).standard_monomials()

    def _base(self, polynomial: Terms) -> Scalar:
        f = from_terms(self.ring, polynomial)
        return RationalFunction.of(f) if self.free else f.constant_coefficient()

    def _over_base(self, polynomial: Terms) -> dict[Exponents, Scalar]:
        """Return the coefficient of each monomial in the bound variables."""
        if not self.free:
            return polynomial
        is_free = [i in self.free for i in range(self.ring.ngens())]
        groups: dict[Exponents, Terms] = {}
        for exponents, value in polynomial.items():
            group = groups.setdefault(tuple(exponents[i] for i in self.bound), {})
            group[tuple(k * flag for k, flag in zip(exponents, is_free, strict=True))] = value
        return {monomial: self._base(group) for monomial, group in groups.items()}

    def _element(self, coordinates: dict[Exponents, Scalar]) -> Scalar:
        if self.degree > 1:
            return Algebraic(self, coordinates)
        return coordinates[self._origin] if coordinates else self._base({})

    def coordinates(self, element: Scalar) -> Mapping[Exponents, Scalar]:
        """Return the non-zero coordinates of an element over the base."""
        if isinstance(element, Algebraic):
            return element.coordinates
        return {self._origin: element} if element else {}

    def normal_form(self, polynomial: dict[Exponents, Scalar]) -> dict[Exponents, Scalar]:
        """Reduce a polynomial in the bound variables, which is used up."""
        remainder = {}
        while polynomial:
            # The leading monomial, in the degree reverse lexicographic order.
            monomial = min(polynomial, key=lambda m: (-sum(m), m[::-1]))
            value = polynomial.pop(monomial)
            for head, tail in self._rules:
                if all(map(le, head, monomial, strict=True)):
                    checkpoint()
                    shift = tuple(map(sub, monomial, head, strict=True))
                    accumulate(polynomial, ((tuple(map(add, shift, m, strict=True)), value * c) for m, c in tail))
                    break
            else:
                remainder[monomial] = value
        return remainder

    def _monomial(self, monomial: Exponents) -> Scalar:
        if monomial not in self._monomials:
            if sum(monomial) == 1:
                value = self._element(self.normal_form({monomial: self._unit}))
            else:
                i = monomial.index(max(monomial))
                part = tuple((k + 1) // 2 * (j == i) for j, k in enumerate(monomial))
                value = self._monomial(part) * self._monomial(tuple(map(sub, monomial, part, strict=True)))
            self._monomials[monomial] = value
        return self._monomials[monomial]

    def __call__(self, polynomial: Terms) -> Scalar:
        """Return the residue of the polynomial with these non-zero terms."""
        summands = (
            (standard, c * a)
            for monomial, c in self._over_base(polynomial).items()
            for standard, a in self.coordinates(self._monomial(monomial)).items()
        )
        return self._element(accumulate({}, summands))

    def representatives(self, elements: Sequence[Scalar]) -> list[Polynomial]:
        """Return polynomials whose residues are these elements, all times one unit."""
        entries = [(i, m, c) for i, element in enumerate(elements) for m, c in self.coordinates(element).items()]
        coefficients = [c for _, _, c in entries]
        if self.free:
            coefficients = coprime_multiples(coefficients, self.ring)
        polynomials = [self.ring.zero()] * len(elements)
        for (i, monomial, _), c in zip(entries, coefficients, strict=True):
            placed = dict(zip(self.bound, monomial, strict=True))
            polynomials[i] += c * from_terms(self.ring, {tuple(placed.get(j, 0) for j in range(self.ring.ngens())): 1})
        return polynomials
