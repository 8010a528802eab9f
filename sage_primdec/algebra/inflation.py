"""Arithmetic in a weighted order, without leaving the working ring.

An ideal that is homogeneous only for some weights can have a short Gröbner basis for those, and a huge one for the
total degree. Raising each variable to its weight turns the first into a basis for the total degree. The ring is a free
module over the image of that map. So the map keeps dimensions and inclusions, commutes with intersections, colons
and saturations, and multiplies the degrees of all ideals with one associated prime by the same number. It does not
keep primes prime.
"""

import operator
from collections.abc import Iterable, Sequence

from ..backends.grading import positive_grading
from ..backends.polynomials import Polynomial, from_large_terms, from_terms, inverse_permutation, terms
from .submodule import Submodule

# This leaves the inflated computation as much room below the limit on degrees as real inputs need.
_LOW_DEGREE = 300


class Inflation:
    """Raises the variables to their weights, and puts the heavy ones first. With no weights, it changes nothing."""

    def __init__(self, weights: Sequence[int] = ()) -> None:
        # A heavy variable is mostly a function of the light ones, and then it should lead.
        self._order = sorted(range(len(weights)), key=lambda i: -weights[i])
        self._weights = [weights[i] for i in self._order]

    @classmethod
    def homogenizing(cls, ideal: Submodule) -> Inflation:
        """Return the map for weights in which an ideal is homogeneous. It has none if the total degree serves."""
        generators = ideal.short_generators
        if ideal.rank > 1 or all(f.is_homogeneous() for f in generators):
            return cls()
        return cls(positive_grading(generators, _LOW_DEGREE) or ())

    def __bool__(self) -> bool:
        return bool(self._weights)

    def images(self, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        """Apply the map."""
        if not self:
            return list(polynomials)
        reorder = operator.itemgetter(*self._order)
        return [
            from_large_terms(
                f.parent(), {tuple(map(operator.mul, reorder(e), self._weights, strict=True)): c for e, c in terms(f)}
            )
            for f in polynomials
        ]

    def preimages(self, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        """Undo :meth:`images`."""
        if not self:
            return list(polynomials)
        restore = operator.itemgetter(*inverse_permutation(self._order))

        def root(exponents: Sequence[int]) -> tuple[int, ...]:
            assert not any(map(operator.mod, exponents, self._weights, strict=True)), "the polynomial is not an image"
            return tuple(restore(list(map(operator.floordiv, exponents, self._weights, strict=True))))

        return [from_terms(f.parent(), {root(e): c for e, c in terms(f)}) for f in polynomials]

    def of(self, ideal: Submodule) -> Submodule:
        """Return the ideal that the images generate."""
        return ideal.like(self.images(ideal.short_generators)) if self else ideal

    def back(self, ideal: Submodule) -> Submodule:
        """Undo :meth:`of`. The reduced basis of such an ideal consists of images."""
        return ideal.like(self.preimages(ideal.basis)) if self else ideal
