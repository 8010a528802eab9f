"""Simple points modulo a prime, as the roots of one polynomial in which the coordinates are polynomials.

msolve guesses those polynomials. For an irreducible factor, the polynomials that vanish at its roots are a maximal
ideal. Distinct maximal ideals above an ideal are all of them if their degrees add up to its own.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..algebra.relations import Products, annihilator_basis
from ..algebra.submodule import Submodule
from ..backends import msolve
from ..backends.flint import dense_polynomial
from ..backends.polynomials import Polynomial, Ring, move, terms, widened
from ..context import checkpoint, random_source


class Parametrization(NamedTuple):
    """A polynomial of FLINT's with one root for each point, and the coordinates as polynomials in that root."""

    modulus: Any
    coordinates: list[Any]

    @classmethod
    def guess(cls, generators: Sequence[Polynomial], degree: int) -> Parametrization | None:
        """Return one for so many points, unless they are not simple, or a random linear form does not separate them."""
        ring = widened(generators[0].parent(), 1)
        prime = int(ring.characteristic())
        source = random_source("separating form", prime)
        form = sum(source.randrange(1, prime) * x for x in ring.gens())
        found = msolve.guessed_parametrization([*filter(None, move(generators, ring)), form])
        if found is None or len(found[0]) != degree + 1 or len(found[1]) != ring.ngens() - 1:
            return None
        return cls(dense_polynomial(prime, found[0]), [dense_polynomial(prime, values) for values in found[1]])

    def _monomials(self, divisor: Any) -> Products:
        residues = [coordinate % divisor for coordinate in self.coordinates]
        return Products(lambda i, vector: vector * residues[i] % divisor, divisor**0)

    def values(self, polynomials: Sequence[Polynomial]) -> list[Any]:
        """Return polynomials in the coordinates as polynomials in the root."""
        monomials, found = self._monomials(self.modulus), []
        for f in polynomials:
            checkpoint()
            found.append(sum((monomials[e] * int(c) for e, c in terms(f)), self.modulus * 0))
        return found

    def vanishing(self, ring: Ring, divisor: Any) -> list[Polynomial]:
        """Return the reduced basis of the points at the roots of a divisor of the modulus."""
        return annihilator_basis(ring, self._monomials(divisor))


def parametrized_maximal_ideals(ideal: Submodule) -> list[Submodule] | None:
    """Return the primes of a zero-dimensional ideal, or ``None`` if it is not radical or the guess fails."""
    points = Parametrization.guess(ideal.short_generators, ideal.degree)
    if points is None or any(points.values(ideal.short_generators)):
        return None
    primes = {ideal.like(points.vanishing(ideal.ring, f), is_basis=True) for f, _ in points.modulus.factor()[1]}
    return list(primes) if sum(prime.degree for prime in primes) == ideal.degree else None
