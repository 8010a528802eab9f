"""Chinese remainders and rational reconstruction, for the coefficients of polynomials."""

import marshal
import math
from array import array
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from sage.rings.integer import Integer

from ..backends.flint import weighted_sum
from ..backends.polynomials import Exponents, Terms
from ..context import checkpoint
from ..runtime import parallel_map

_SECONDS_PER_RESIDUE = 1e-6


class Residues(NamedTuple):
    """A polynomial modulo a prime, in a form that is small to keep and quick to send."""

    head: Exponents
    monomials: bytes
    values: Sequence[int]

    @classmethod
    def of(cls, f: Terms) -> Residues:
        """Pack terms. Version 2 of ``marshal`` writes equal monomials as equal bytes."""
        return cls(next(iter(f)), marshal.dumps(tuple(f), 2), array("q", f.values()))

    def terms(self) -> Terms:
        """Undo :meth:`of`."""
        return dict(zip(marshal.loads(self.monomials), self.values, strict=True))


class _Reconstruction:
    """Lifts from all the primes but the last, and tests at that one."""

    def __init__(self, primes: Sequence[int]) -> None:
        *known, self.fresh = primes
        self.modulus = modulus = Integer(math.prod(known))
        self.weights = [int((modulus // prime) * (modulus // prime).inverse_mod(prime)) for prime in known]

    def fractions(self, rows: Sequence[Sequence[int]]) -> list[Any] | None:
        """Return the rational numbers with these residues, which have one row for each prime."""
        checkpoint()
        modulus, bound = self.modulus, (self.modulus // 2).isqrt()
        lifted, denominator = [], Integer(1)
        for residue, expected in zip(map(Integer, weighted_sum(rows[:-1], self.weights)), rows[-1], strict=True):
            # The coefficients of a polynomial share most of their denominator, which spares Euclid's algorithm.
            numerator = (residue * denominator + bound) % modulus - bound
            if numerator <= bound and denominator <= bound:
                value = numerator / denominator
            else:
                try:
                    value = (residue % modulus).rational_reconstruction(modulus)
                except ArithmeticError:
                    return None
                denominator = denominator.lcm(value.denominator())
            if not value.denominator() % self.fresh or value % self.fresh != expected:
                return None
            lifted.append(value)
        return lifted

    def __call__(self, images: Sequence[Residues]) -> Terms | None:
        if _have_one_shape(images):
            monomials, rows = marshal.loads(images[0].monomials), [image.values for image in images]
        else:
            unpacked = [image.terms() for image in images]
            monomials = list(dict.fromkeys(chain.from_iterable(unpacked)))
            rows = [[f.get(monomial, 0) for monomial in monomials] for f in unpacked]
        values = self.fractions(rows)
        return None if values is None else dict(zip(monomials, values, strict=True))


def fractions_modulo(polynomials: Sequence[Terms], prime: int) -> list[Terms] | None:
    """Return the polynomials with the shortest fractions that have these residues, if all of them have one."""
    modulus = Integer(prime)
    try:
        return [{e: Integer(c).rational_reconstruction(modulus) for e, c in f.items()} for f in polynomials]
    except ArithmeticError:
        return None


def _have_one_shape(images: Sequence[Residues]) -> bool:
    return all(image.monomials == images[0].monomials for image in images)


def reconstruct(members: Sequence[tuple[int, Sequence[Residues]]]) -> list[Terms] | None:
    """Return polynomials over the rationals with these images, found without the last prime; or ``None``."""
    if len(members) < 2:
        return None
    reconstruction = _Reconstruction([prime for prime, _ in members])
    polynomials = list(zip(*(image for _, image in members), strict=True))
    # Most attempts fail, and the last terms show that cheaply.
    for images in filter(_have_one_shape, polynomials):
        if reconstruction.fractions([image.values[-1:] for image in images]) is None:
            return None
    seconds = _SECONDS_PER_RESIDUE * len(members) * max((len(images[0].values) for images in polynomials), default=0)
    lifted = [f for f in parallel_map(reconstruction, polynomials, seconds) if f is not None]
    return lifted if len(lifted) == len(polynomials) else None
