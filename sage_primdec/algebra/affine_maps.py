"""Invertible affine maps of the variables, and the images of ideals under them."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..backends.flint import new_matrix, plain, rational
from ..backends.polynomials import Polynomial, Ring, from_terms, terms
from ..backends.staircase import MonomialIdeal
from ..context import checkpoint, current
from ..groebner.guessed import GUESS, is_reduced
from ..runtime import LONG_TURN, Question, Route
from .submodule import Submodule


def matrix_of(forms: Sequence[Polynomial]) -> Any:
    """Return the square matrix with a row for each form. The last column holds the constant terms."""
    characteristic, count = int(forms[0].parent().characteristic()), len(forms)
    matrix = new_matrix(characteristic, count, count)
    for row, f in enumerate(forms):
        for e, c in terms(f):
            matrix[row, e.index(1) if any(e) else count - 1] = int(c) if characteristic else rational(c)
    return matrix


class AffineMap(NamedTuple):
    """An automorphism of a ring. The rows of the matrix are the images of the variables, and then of one."""

    ring: Ring
    matrix: Any

    @property
    def forms(self) -> list[Polynomial]:
        """The images of the variables."""
        ring, field = self.ring, self.ring.base_ring()
        monomials = [f.exponents(False)[0] for f in (*ring.gens(), ring.one())]
        rows = (zip(monomials, row, strict=True) for row in self.matrix.tolist()[:-1])
        return [from_terms(ring, {m: field(plain(c)) for m, c in row if c}) for row in rows]

    def inverse(self) -> AffineMap:
        """Return the map that undoes this one."""
        return AffineMap(self.ring, self.matrix.inv())

    def apply(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the images of polynomials."""
        forms, images = self.forms, []
        for f in polynomials:
            checkpoint()
            images.append(f(*forms))
        return images

    def expansion(self, polynomials: Sequence[Polynomial]) -> int:
        """Bound the number of terms in the images of all the monomials."""
        widths = [(i, int(f.number_of_terms()) - 1) for i, f in enumerate(self.forms) if f.number_of_terms() > 1]
        exponents = (e for f in polynomials for e in f.exponents(False))
        return sum(
            min(math.prod(math.comb(e[i] + width, width) for i, width in widths), math.comb(sum(e) + len(e), len(e)))
            for e in exponents
        )

    def of(self, ideal: Submodule) -> Submodule:
        """Return the image of an ideal, with its Gröbner basis."""
        return ideal.like(IMAGE(self, ideal, self.apply(ideal.basis)), is_basis=True) if ideal.basis else ideal


def _by_lifting(change: AffineMap, ideal: Submodule, images: Sequence[Polynomial]) -> list[Polynomial] | None:
    """The map keeps degrees. So elements of the image are a basis if their heads have the ideal's Hilbert series."""
    guess = GUESS(images)
    heads, known = (MonomialIdeal.leading(ideal.ring, each) for each in (guess, ideal.basis))
    if not is_reduced(guess) or not heads.has_series_of(known):
        return None
    return guess if not current().proof or all(ideal.memberships(change.inverse().apply(guess))) else None


IMAGE: Question[Sequence[Polynomial]] = Question(
    "basis in other coordinates",
    Route("from the generators", lambda _, ideal, images: list(ideal.like(images).basis), seconds=0.2),
    Route("lifted", _by_lifting, lambda change, *_: not change.ring.characteristic(), turn=8 * LONG_TURN),
)
