"""Finite extensions of the prime field inside ``QQbar``, ``AA`` or the closure of a finite field.

A question over such a closure has finitely many coefficients, and is asked over a field that holds them.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from sage.rings import abc
from sage.rings.algebraic_closure_finite_field import AlgebraicClosureFiniteField_generic
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics

from ..backends.number_fields import Univariate

# Up to this degree a root is made exact at once, so that the coefficients of an answer print and compare quickly.
_EXACT_DEGREE = 8


def is_closure(ring: Any) -> bool:
    """Is this ``QQbar``, ``AA``, or the algebraic closure of a finite field?"""
    return isinstance(ring, abc.AlgebraicField_common | AlgebraicClosureFiniteField_generic)


@dataclass(frozen=True)
class Subfield:
    """The field that a ``root`` of ``modulus`` generates. ``coordinates`` writes an element in that root."""

    closure: Any
    modulus: Univariate
    root: Any
    coordinates: Callable[[Any], Univariate]

    @classmethod
    def holding(cls, closure: Any, elements: Iterable[Any]) -> Subfield:
        """Return the field that these elements of the closure generate."""
        line = PolynomialRing(closure.prime_subfield(), "t")
        elements = list(dict.fromkeys([closure.zero(), closure.one(), *elements]))
        if closure.characteristic():
            least = [element.as_finite_field_element(minimal=True)[:2] for element in elements]
            degree = math.lcm(*(int(home.degree()) for home, _ in least))
            home, embedding = closure.subfield(degree)
            values = [closure.inclusion(each.degree(), degree)(value).polynomial().list() for each, value in least]
        else:
            home, images, embedding = number_field_elements_from_algebraics(elements, minimal=True)
            values = [home(image).list() for image in images]
        known = dict(zip(elements, map(line, values), strict=True))

        def coordinates(element: Any) -> Univariate:
            if element not in known:  # Sage has computed with the given elements, as when it takes a gcd.
                value = next(root for root, _ in element.minpoly().roots(home) if embedding(root) == element)
                known[element] = line(list(value.polynomial() if closure.characteristic() else value.list()))
            return known[element]

        if home.degree() == 1:
            return cls(closure, line.gen(), closure.zero(), coordinates)
        return cls(closure, line(home.polynomial().list()), closure(embedding(home.gen())), coordinates)

    @property
    def degree(self) -> int:
        """The degree over the prime field."""
        return int(self.modulus.degree())

    def inside(self, modulus: Univariate, image: Univariate, root: Any = None) -> Subfield:
        """Return a larger field, in which our root is ``image``. It needs a root only for making elements."""
        return Subfield(self.closure, modulus, root, lambda element: self.coordinates(element)(image) % modulus)

    def roots_above(self, modulus: Univariate, image: Univariate) -> list[Any]:
        """Return the roots of ``modulus`` at which ``image`` is our root. Above ``AA``, they lie in ``QQbar``."""
        if self.closure.characteristic():
            home, embedding = self.closure.subfield(modulus.degree())
            roots = sorted(modulus.roots(home, multiplicities=False), key=lambda root: root.polynomial())
            return [root for root in map(embedding, roots) if image(root) == self.root]
        roots, precision = modulus.roots(QQbar, multiplicities=False), 64
        # Their number is known, so intervals decide, which is far quicker than an exact comparison.
        while len(roots) * self.degree > modulus.degree():
            intervals = ComplexIntervalField(precision := 2 * precision)
            wanted = self.root.interval(intervals)
            roots = [root for root in roots if intervals(image(root.interval(intervals))).overlaps(wanted)]
        for root in roots if modulus.degree() <= _EXACT_DEGREE else ():
            root.exactify()
        return roots

    def is_in_closure(self, root: Any) -> bool:
        """Does one of those roots lie in the closure? In ``AA`` only the real ones do."""
        return self.closure is not AA or not root.imag()


_CHOSEN: ContextVar[Subfield | None] = ContextVar("sage_primdec_subfield", default=None)


def chosen_subfield(closure: Any) -> Subfield | None:
    """Return the field in which questions over this closure are asked at present."""
    subfield = _CHOSEN.get()
    return subfield if subfield is not None and subfield.closure is closure else None


@contextmanager
def working_in(subfield: Subfield) -> Iterator[None]:
    """Let the presentations that are made meanwhile use this field in place of its closure."""
    token = _CHOSEN.set(subfield)
    try:
        yield
    finally:
        _CHOSEN.reset(token)
