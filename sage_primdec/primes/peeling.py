"""A search for minimal primes that keeps the ideal's coordinates: find one largest component, and saturate it away.

The search by substitution must cover every degenerate case, and those can be far harder than the components.
Here they never come up. Any largest component will do, so the routes may differ in which one they find.
"""

from collections.abc import Callable, Iterable
from functools import partial

from ..algebra.arithmetic import saturate, saturation
from ..algebra.guessed_saturation import has_dense_basis
from ..algebra.spans import few_generators
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, mean_length, size, substitute, support
from ..context import current, extend_budget
from ..groebner.lifting import permissible_primes
from ..runtime import Question, Route
from .containment import minimal_among
from .interpolation import guessed_equations
from .orbits import Orbits
from .pieces import CLOSURE
from .points import maximal_ideals
from .slices import PATIENT, is_prime_by_slices
from .splitting import Splitter

# Substitution ends on an ideal with a dense basis at once or hardly ever. So each step here buys this much time.
_SECONDS_FOR_DENSE, _MOST_SECONDS_FOR_DENSE = 3.0, 20.0
# Beyond this much bought time, the other searches get their share. This one loses only the step that it is in.
_MOST_SECONDS = 2.5
_LONG_EQUATION = 15


def _by_substitution(ideal: Submodule, _: bool) -> Submodule:
    pieces = Splitter(ideal.ring).pieces(ideal.short_generators, ideal.codimension)
    return CLOSURE(next(piece for piece in pieces if piece.dimension == ideal.dimension), ideal, [])


def _by_slices(ideal: Submodule, is_unmixed: bool, patience: int = 1) -> Submodule | None:
    return ideal if is_prime_by_slices(ideal, is_unmixed, patience) else None


def _by_points(ideal: Submodule, _: bool) -> Submodule | None:
    """If the guessed equations keep the dimension, a largest component of their zeros is one of the ideal's."""
    equations = guessed_equations(ideal)
    if not equations or (smaller := ideal.like([*ideal.short_generators, *equations])).dimension < ideal.dimension:
        return None
    return _by_slices(smaller, False) or LARGEST_COMPONENT(smaller, False)


def _by_hyperplane(ideal: Submodule, _: bool) -> Submodule | None:
    """Multiple components have no smooth points, but they mostly lie where a variable vanishes."""
    image = ideal if ideal.ring.characteristic() else ideal.modulo(next(permissible_primes(ideal.basis)))
    for i in (support(x)[0] for x in ideal.outside(ideal.ring.gens())):
        if _section(image, i).dimension == ideal.dimension == (section := _section(ideal, i)).dimension:
            return LARGEST_COMPONENT(section, False)
    return None


def _section(ideal: Submodule, variable: int) -> Submodule:
    return ideal.like([ideal.ring.gen(variable), *substitute(ideal.short_generators, {variable: 0})])


def _has_long_equations(ideal: Submodule, _: bool) -> bool:
    return mean_length(ideal.short_generators) > _LONG_EQUATION and not has_dense_basis(ideal)


# A prime of the dimension of an ideal, above it. The second argument may vouch that the ideal is unmixed.
LARGEST_COMPONENT: Question[Submodule] = Question(
    "largest component",
    Route("hyperplane", _by_hyperplane, lambda ideal, _: has_dense_basis(ideal), seconds=2.0),
    Route("slices", _by_slices, _has_long_equations, seconds=0.5),
    Route("substitution", _by_substitution, seconds=0.1),
    Route("slices", _by_slices, lambda ideal, _: has_dense_basis(ideal), seconds=4.0),
    Route(
        "slices", _by_slices, lambda *task: not (has_dense_basis(task[0]) or _has_long_equations(*task)), seconds=0.5
    ),
    Route("points", _by_points, seconds=0.5),
    Route("slices", partial(_by_slices, patience=PATIENT), delay=0.5),
    key=lambda ideal, is_unmixed: (ideal.ring, ideal.generators, is_unmixed),
)


def _component_among(primes: Iterable[Submodule], ideal: Submodule) -> Submodule | None:
    return next((prime for prime in primes if prime.dimension == ideal.dimension and ideal <= prime), None)


class PeelingSearch:
    """One search, which goes on where it was when its time ran out."""

    def __init__(
        self, orbits: Orbits, ideal: Submodule, height: int, search: Callable[[Submodule, int], list[Submodule]]
    ) -> None:
        """``search`` finds the minimal primes of a hyperplane section, up to a codimension."""
        self._orbits, self._ideal, self._height, self._search = orbits, ideal, height, search
        self._rest = ideal
        self._sections: dict[Polynomial, list[Submodule]] = {}
        self._found: list[Submodule] = []
        self._removed, self._count = 0, len(few_generators(ideal))
        self._spare_seconds = _MOST_SECONDS
        self._seconds_for_dense = _MOST_SECONDS_FOR_DENSE

    def primes(self, known: Callable[[int], Iterable[Submodule]]) -> list[Submodule]:
        """Return the minimal primes up to the height. ``known`` gives primes of a dimension that may be among them."""
        peeled = self._peel(known)
        if not self._sections:
            return peeled
        return minimal_among([*peeled, *(prime for primes in self._sections.values() for prime in primes)])

    def _without(self, prime: Submodule) -> Submodule:
        """Saturate a prime away. From a dense ideal, all that lies in a hyperplane with it goes at once.

        One saturation then serves for several, and the section is left to the other searches, with the short input.
        """
        rest, ideal = self._rest, self._ideal
        forms = rest.outside([f for f in prime.canonical if f.degree() == 1]) if has_dense_basis(rest) else []
        if not forms:
            return saturation(rest, prime)
        if not any(f in self._sections for f in forms):
            form = min(forms, key=size)
            self._sections[form] = self._search(ideal.like([*ideal.generators, form]), self._height)
        return saturate(rest, next(f for f in forms if f in self._sections))

    def _buy(self, seconds: float) -> None:
        extend_budget(seconds := min(seconds, self._spare_seconds))
        self._spare_seconds -= seconds

    def _peel(self, known: Callable[[int], Iterable[Submodule]]) -> list[Submodule]:
        while (rest := self._rest).dimension >= 0 and rest.codimension <= self._height:
            if self._seconds_for_dense > 0 and has_dense_basis(rest):
                extend_budget(_SECONDS_FOR_DENSE)
                self._seconds_for_dense -= _SECONDS_FOR_DENSE
            if self._removed < len(self._found):
                if rest <= (prime := self._found[self._removed]):
                    self._rest = self._without(prime)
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
                self._buy(current().work_time() - started)
        return self._found
