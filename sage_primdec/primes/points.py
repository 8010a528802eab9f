"""The maximal ideals above a zero-dimensional ideal, by minimal polynomials."""

from collections.abc import Iterator

from ..kernel.algebra import FiniteAlgebra, Powers
from ..kernel.factoring import factor
from ..kernel.polynomials import product
from ..kernel.singular import Polynomial
from ..kernel.submodule import Submodule
from ..runtime import random_source


def maximal_ideals(ideal: Submodule) -> list[Submodule]:
    """Return the primes that contain an ideal of dimension zero or less."""
    found: list[Submodule] = []
    pending = [(ideal, 0)]
    while pending:
        ideal, settled = pending.pop()
        if ideal.degree == 1:
            found.append(ideal)
        elif ideal.degree:
            pieces, primes, settled = _split(ideal, settled)
            found += primes
            pending += [(piece, settled) for piece in pieces]
    return list(dict.fromkeys(found))


def _split(ideal: Submodule, settled: int) -> tuple[list[Submodule], list[Submodule], int]:
    """Return larger ideals that cover the same points: some to split further, and some proved prime.

    The first ``settled`` of the trial elements have an irreducible minimal polynomial already.
    """
    algebra = FiniteAlgebra(ideal)
    for number, element in enumerate(trial_elements(algebra)):
        if number < settled or element.is_constant():
            continue
        powers = Powers(algebra, element)
        minimal = powers.minimal_polynomial
        factors = factor(minimal)
        if factors[0][0].degree() == ideal.degree:
            return [], [ideal], number
        if factors[0][0].degree() < minimal.degree():
            pieces = list(_pieces(ideal, element, powers, [f for f, _ in factors]))
            # A piece is a field if the subfield that the element generates fills it.
            primes = [piece for piece, f in pieces if piece.degree == f.degree()]
            return [piece for piece, f in pieces if piece.degree > f.degree()], primes, min(number + 1, ideal.ring.ngens())
    raise AssertionError("the trial elements never end")


def _pieces(
    ideal: Submodule, element: Polynomial, powers: Powers, factors: list[Polynomial]
) -> Iterator[tuple[Submodule, Polynomial]]:
    """Yield ``ideal + f(element)`` for each factor. Halving the list keeps most of the ideals small."""
    if len(factors) <= 4:
        for f in factors:
            yield ideal.plus([powers.evaluate(f)]), f
        return
    middle = len(factors) // 2
    for half in factors[:middle], factors[middle:]:
        part = ideal.plus([powers.evaluate(product(half, half[0].parent()))])
        yield from _pieces(part, element, Powers(FiniteAlgebra(part), element), half)


def trial_elements(algebra: FiniteAlgebra) -> Iterator[Polynomial]:
    """Yield the variables, last first, and then ever more general random elements.

    Over a prime field a general element either has a reducible minimal
    polynomial or shows that the algebra is a field. Over a small field no linear
    form need be general, so all the standard monomials take part in the end.
    """
    ring = algebra.ideal.ring
    yield from algebra.ideal.reduce(ring.gens()[::-1])
    source = random_source("trial elements")
    variables = [f for f in algebra.monomials if f.degree() == 1]
    bound = 3
    while True:
        for _ in range(2):
            monomials = algebra.monomials if 0 < algebra.characteristic < bound else variables
            yield sum((source.randint(-bound, bound) * f for f in monomials), ring.zero())
        bound *= 4
