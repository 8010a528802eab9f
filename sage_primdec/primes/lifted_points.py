"""Many simple points over the rationals, by lifting their small components.

Linear algebra in a large algebra makes long numbers, where the components mostly have short ones. So these are
guessed from prime fields. Distinct maximal ideals above an ideal are all of them if their degrees add up to its own.
"""

from collections.abc import Callable, Sequence
from itertools import groupby

from ..algebra.finite import FiniteAlgebra
from ..algebra.operator import Operator
from ..algebra.submodule import Submodule
from ..backends.factoring import factor
from ..backends.flint import dense_polynomial
from ..backends.polynomials import Polynomial, Terms, from_terms, integral, terms, to_plain, working_ring
from ..groebner.criterion import is_groebner_basis
from ..groebner.lifting import Image, image_of, lift_unless_refused, permissible_primes
from .parametrization import Parametrization

# Up to this degree, a part is proved and split by exact arithmetic.
_SMALL = 40


class _Images:
    """Computes modulo a prime the basis of an ideal plus ``f(element)``, and then a one, for each factor ``f``."""

    def __init__(self, ideal: Submodule, element: Polynomial, factors: Sequence[Polynomial]) -> None:
        self.size, self.degree = ideal.ring.ngens(), ideal.degree
        self.generators = [to_plain(integral(f)) for f in ideal.short_generators]
        self.element, self.factors = dict(terms(element)), [to_plain(integral(f)) for f in factors]

    def __call__(self, prime: int) -> Image | None:
        ring = working_ring(prime, self.size)
        if (points := Parametrization.guess([from_terms(ring, f) for f in self.generators], self.degree)) is None:
            return None
        modulus, (element,) = points.modulus, points.values([from_terms(ring, self.element)])
        image: Image = []
        for f in self.factors:
            value = dense_polynomial(prime, [])
            for k in range(max(f)[0], -1, -1):
                value = (value * element + f.get((k,), 0) % prime) % modulus
            if (divisor := modulus.gcd(value)).degree() < 1:
                return None
            image += [*image_of(points.vanishing(ring, divisor)), {(0,) * self.size: 1}]
            modulus //= divisor
            element %= modulus
        return image if modulus.degree() == 0 else None


def _guessed_parts(ideal: Submodule, element: Polynomial, factors: Sequence[Polynomial]) -> list[Submodule] | None:
    """The bases of the parts are not proved, so they serve only for further guesses."""

    def accept(candidate: list[Terms]) -> list[Submodule]:
        runs = groupby((from_terms(ideal.ring, f) for f in candidate), lambda f: f.is_constant())
        return [ideal.like(basis, is_basis=True) for is_end, basis in runs if not is_end]

    primes = (prime for prime in permissible_primes(factors) if element.denominator() % prime)
    return lift_unless_refused(_Images(ideal, element, factors), accept, primes)


def _refined(part: Submodule, count: int) -> list[Submodule]:
    """Split a guess further, by the first ``count`` variables."""
    if part.degree <= _SMALL or not count:
        return [part]
    variable = part.ring.gen(count - 1)
    factors = [f for f, _ in factor(Operator(FiniteAlgebra(part), variable).minimal_polynomial)]
    if factors[0].degree() == part.degree:
        return [part]
    parts = _guessed_parts(part, variable, factors) if len(factors) > 1 else None
    return [finer for each in parts or [part] for finer in _refined(each, count - 1)]


def lifted_maximal_ideals(
    ideal: Submodule,
    element: Polynomial,
    factors: Sequence[Polynomial],
    split: Callable[[Submodule], list[Submodule]],
) -> list[Submodule] | None:
    """Return the primes of a zero-dimensional ideal, or ``None`` if it is not radical or a guess is wrong.

    The ``factors`` are those of the minimal polynomial of the linear ``element``. ``split`` finds a part's primes.
    """
    primes: set[Submodule] = set()
    for part in _guessed_parts(ideal, element, factors) or ():
        for guess in _refined(part, ideal.ring.ngens()):
            if guess.degree >= ideal.degree or not is_groebner_basis(guess.basis, ideal.generators):
                return None
            primes.update(split(guess))
    return list(primes) if sum(prime.degree for prime in primes) == ideal.degree else None
