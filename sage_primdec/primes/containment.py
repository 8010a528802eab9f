"""The canonical order of primes, and the minimal ones among them."""

from collections.abc import Iterable
from functools import cached_property, total_ordering
from itertools import groupby

from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, support, terms


def variables_in(prime: Submodule) -> int:
    """Return the variables that lie in a prime, as a set of bits."""
    return sum(1 << support(f)[0] for f in prime.basis if f.number_of_terms() == 1 == f.degree())


@total_ordering
class _Terms:
    """The terms of a polynomial, which are read only if they decide a comparison."""

    def __init__(self, f: Polynomial) -> None:
        self._polynomial = f

    @cached_property
    def _ranks(self) -> list[tuple[object, ...]]:
        is_modular = self._polynomial.parent().characteristic()
        return [(sum(e), e[::-1], c.lift() if is_modular else c) for e, c in terms(self._polynomial)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Terms) and self._polynomial == other._polynomial

    def __lt__(self, other: "_Terms") -> bool:
        return self._ranks < other._ranks


def sort_key(prime: Submodule) -> tuple[object, ...]:
    """Order primes by falling dimension, and then canonically."""
    return -prime.dimension, list(map(_Terms, prime.canonical))


def minimal_among(primes: Iterable[Submodule]) -> list[Submodule]:
    """Return the primes that contain no other of them, each once."""
    minimal: list[tuple[Submodule, int]] = []
    for _, level in groupby(
        sorted(dict.fromkeys(primes), key=lambda prime: -prime.dimension), lambda prime: prime.dimension
    ):
        pairs = [(prime, variables_in(prime)) for prime in level]
        minimal += [
            (prime, variables)
            for prime, variables in pairs
            if not any(
                inner & variables == inner and (inner.bit_count() == len(other.basis) or other <= prime)
                for other, inner in minimal
            )
        ]
    return [prime for prime, _ in minimal]
