"""A search for minimal primes that keeps the ideal's coordinates: find one largest component, and saturate it away.

The search by substitution must cover every degenerate case, and those can be far harder than the components.
Here they never come up. Any largest component will do, so the routes may differ in which one they find.
"""

from collections.abc import Callable, Iterable

from ..algebra.arithmetic import saturation
from ..algebra.spans import few_generators
from ..algebra.submodule import Submodule
from ..context import current, extend_budget
from ..runtime import Question, Route
from .interpolation import guessed_equations
from .orbits import Orbits
from .pieces import CLOSURE
from .points import maximal_ideals
from .slices import is_prime_by_slices
from .splitting import Splitter


def _by_substitution(ideal: Submodule, _: bool) -> Submodule:
    pieces = Splitter(ideal.ring).pieces(ideal.short_generators, ideal.codimension)
    return CLOSURE(next(piece for piece in pieces if piece.dimension == ideal.dimension), ideal, [])


def _by_points(ideal: Submodule, _: bool) -> Submodule | None:
    """If the guessed equations keep the dimension, a largest component of their zeros is one of the ideal's."""
    equations = guessed_equations(ideal)
    if not equations or (smaller := ideal.like([*ideal.short_generators, *equations])).dimension < ideal.dimension:
        return None
    return LARGEST_COMPONENT(smaller, False)


# A prime of the dimension of an ideal, above it. The second argument may vouch that the ideal is unmixed.
LARGEST_COMPONENT: Question[Submodule] = Question(
    "largest component",
    Route("substitution", _by_substitution, seconds=0.1),
    Route("slices", lambda ideal, is_unmixed: ideal if is_prime_by_slices(ideal, is_unmixed) else None, seconds=0.5),
    Route("points", _by_points, seconds=0.5),
)


def _component_among(primes: Iterable[Submodule], ideal: Submodule) -> Submodule | None:
    return next((prime for prime in primes if prime.dimension == ideal.dimension and ideal <= prime), None)


class PeelingSearch:
    """One search, which goes on where it was when its time ran out."""

    def __init__(self, orbits: Orbits, ideal: Submodule, height: int) -> None:
        self._orbits, self._rest, self._height = orbits, ideal, height
        self._found: list[Submodule] = []
        self._removed, self._count = 0, len(few_generators(ideal))

    def primes(self, known: Callable[[int], Iterable[Submodule]]) -> list[Submodule]:
        """Return the minimal primes up to the height. ``known`` gives primes of a dimension that may be among them."""
        while (rest := self._rest).dimension >= 0 and rest.codimension <= self._height:
            if self._removed < len(self._found):
                self._rest = saturation(rest, self._found[self._removed])
                self._removed += 1
            elif not rest.dimension:
                return self._found + maximal_ideals(rest)
            else:
                started = current().work_time()
                # Away from the larger components, the ideal is a complete intersection (Macaulay).
                is_unmixed = rest.codimension == self._count
                prime = _component_among(known(rest.dimension), rest) or LARGEST_COMPONENT(rest, is_unmixed)
                if prime <= rest:
                    return [*self._found, prime]
                self._found += self._orbits.primes(prime)
                # Any other search would have to find these primes too.
                extend_budget(current().work_time() - started)
        return self._found
