"""Submodules that agree with a given one at a prime, and have shed components elsewhere.

Nothing here computes a Gröbner basis of the given submodule, whose cost would depend on those components.
"""

import itertools

from ..algebra.arithmetic import annihilator
from ..algebra.extension import contract
from ..algebra.submodule import Submodule
from ..backends.factoring import factor
from ..backends.polynomials import Polynomial, move, power, product, support
from .prime_hull import hull_at


def is_in_support(module: Submodule, prime: Submodule) -> bool:
    """Does ``prime`` contain an associated prime? By Nakayama's lemma, the fibre there tells."""
    if module.rank == 1:
        return module <= prime
    return not contract(module.like(module.multiples(prime.basis)) + module, prime.independent_set).is_whole()


def without_units(module: Submodule, prime: Submodule) -> Submodule:
    """Cancel the scalar factors of the generators that lie outside ``prime``."""

    def is_unit(f: Polynomial) -> bool:
        return max(support(f)) < module.ring.ngens() and move([f], module.ring)[0] not in prime

    def cancelled(vector: Polynomial) -> Polynomial:
        return product((power(f, k) for f, k in factor(vector) if not is_unit(f)), module.carrier)

    generators = list(map(cancelled, module.generators))
    is_same = all(f.degree() == g.degree() for f, g in zip(generators, module.generators, strict=True))
    return module if is_same else module.like(dict.fromkeys(generators))


def _model_among(vectors: list[Polynomial], module: Submodule, prime: Submodule) -> Submodule | None:
    """Span the vectors up to the least degree that holds ``module``, and prove the two equal at ``prime``."""
    for degree in sorted({f.degree() for f in vectors}):
        model = module.like(f for f in vectors if f.degree() <= degree)
        if module <= model:
            # Nakayama's lemma. This sum differs from the model only along the prime.
            multiples = prime * model
            smaller = multiples.plus(multiples.reduce(module.generators))
            return None if annihilator(smaller, model) <= prime else model
    return None


def _hull_with_powers(module: Submodule, prime: Submodule, exponent: int) -> Submodule:
    total = module.like(module.multiples(power(f, exponent) for f in prime.canonical)) + module
    # The basis comes first: an elimination homogenizes its generators, which brings back at infinity what is far away.
    return hull_at(total.like(total.basis, is_basis=True), prime)


def local_model(module: Submodule, prime: Submodule) -> Submodule:
    """Return a submodule between ``module`` and its localization at a non-zero ``prime`` of the support.

    The localization is the intersection of the hulls of ``module`` plus powers of the prime (Krull). So in each
    degree their reduced bases become its own in the end, and the elements that two of them share are the guess.
    """
    if not module.generators:
        return module
    exponents = (2 + k + k * k // 4 for k in itertools.count())
    bases = (_hull_with_powers(module, prime, exponent).canonical for exponent in exponents)
    guesses = ([f for f in later if f in earlier] for earlier, later in itertools.pairwise(bases))
    return next(filter(None, (_model_among(guess, module, prime) for guess in guesses)))
