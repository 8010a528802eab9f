"""The canonical order of primes, and the minimal ones among them."""

from collections.abc import Iterable
from functools import cached_property, total_ordering
from itertools import compress, groupby

from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, size, support, terms
from ..context import off_the_clock

_SAMPLED = 5
_SECONDS_FOR_A_BASIS = 2.0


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

    def __lt__(self, other: _Terms) -> bool:
        return self._ranks < other._ranks


def sort_key(prime: Submodule) -> tuple[object, ...]:
    """Order primes by falling dimension, and then canonically."""
    return -prime.dimension, list(map(_Terms, prime.canonical))


class _Smaller:
    """A prime that others may contain."""

    def __init__(self, prime: Submodule, variables: int) -> None:
        self.prime, self.variables = prime, variables
        self.is_coordinate = variables.bit_count() == len(prime.basis)

    @cached_property
    def sample(self) -> Polynomial:
        """A short element, which few primes hold unless they contain this one."""
        forms = sorted((f for f in self.prime.basis if not f.is_gen()), key=size)[:_SAMPLED]
        return sum(k * f for k, f in enumerate(forms, 1))


def _contains_one(prime: Submodule, variables: int, others: Iterable[_Smaller]) -> bool:
    """One reduction of all their samples takes far less time than one for each."""
    candidates = [other for other in others if other.variables & variables == other.variables]
    if any(other.is_coordinate for other in candidates):
        return True
    if len(candidates) > 2:
        candidates = list(compress(candidates, prime.memberships([other.sample for other in candidates])))
    return any(other.prime <= prime for other in candidates)


def minimal_among(primes: Iterable[Submodule]) -> list[Submodule]:
    """Return the primes that contain no other of them, each once."""
    minimal: list[_Smaller] = []
    for _, level in groupby(
        sorted(dict.fromkeys(primes), key=lambda prime: -prime.dimension), lambda prime: prime.dimension
    ):
        pairs = [(prime, variables_in(prime)) for prime in level]
        minimal += [_Smaller(*pair) for pair in pairs if not _contains_one(*pair, minimal)]
    return [each.prime for each in minimal]


def as_answer(prime: Submodule) -> Submodule:
    """Return a prime with its basis as generators. Every search would need that, so this one is not stopped soon."""
    with off_the_clock(_SECONDS_FOR_A_BASIS):
        return prime.like(prime.basis, is_basis=True)
