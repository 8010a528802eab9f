"""A search for minimal primes that keeps the ideal's coordinates: find one largest component, and saturate it away.

The search by substitution must cover every degenerate case, and those can be far harder than the components.
Here they never come up. Any largest component will do, so the routes may differ in which one they find.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain

from ..algebra.arithmetic import saturate, saturation
from ..algebra.extension import contract
from ..algebra.guessed_saturation import has_dense_basis
from ..algebra.spans import few_generators
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, mean_length, size, substitute, support, total_length
from ..context import current, extend_budget
from ..groebner.lifting import permissible_primes
from ..runtime import Question, Route
from .containment import as_answer, minimal_among
from .interpolation import guessed_equations
from .orbits import Orbits
from .pieces import CLOSURE
from .points import maximal_ideals
from .slices import PATIENT, has_prime_hull, is_prime_by_slices
from .splitting import Splitter

# Substitution ends on an ideal with a dense basis at once or hardly ever. So each step here buys this much time.
_SECONDS_FOR_DENSE, _SECONDS_PER_TERM, _MOST_SECONDS_FOR_DENSE = 1.5, 3e-4, 30.0
# Beyond this much time for other steps, the other searches get their share. This one loses only the step that it is in.
_MOST_SECONDS = 2.5
# With guessed equations, the rest is mostly far simpler than what the other routes have before them.
_SECONDS_AFTER_A_GUESS = 3.0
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
    extend_budget(_SECONDS_AFTER_A_GUESS)
    return _by_slices(smaller, False) or LARGEST_COMPONENT(smaller, False)


def _by_hull(ideal: Submodule, is_unmixed: bool) -> Submodule | None:
    """This serves where smaller components are left, and for a prime that is not Cohen-Macaulay."""
    if is_unmixed or not has_prime_hull(ideal):
        return None
    return as_answer(contract(ideal, ideal.independent_set))


def _has_long_equations(ideal: Submodule, _: bool) -> bool:
    return mean_length(ideal.short_generators) > _LONG_EQUATION and not has_dense_basis(ideal)


# A prime of the dimension of an ideal, above it. The second argument may vouch that the ideal is unmixed.
LARGEST_COMPONENT: Question[Submodule] = Question(
    "largest component",
    Route("slices", _by_slices, _has_long_equations, seconds=0.5),
    Route("substitution", _by_substitution, seconds=0.1),
    Route("slices", _by_slices, lambda ideal, _: has_dense_basis(ideal), seconds=4.0),
    Route(
        "slices", _by_slices, lambda *task: not (has_dense_basis(task[0]) or _has_long_equations(*task)), seconds=0.5
    ),
    Route("points", _by_points, seconds=1.0),
    Route("hull", _by_hull, seconds=0.5),
    Route("slices", partial(_by_slices, patience=PATIENT), delay=0.5),
    key=lambda ideal, is_unmixed: (ideal.ring, ideal.generators, is_unmixed),
)


def _vanishing_variable(ideal: Submodule, variables: Sequence[Polynomial]) -> Polynomial | None:
    """Guess a variable that vanishes on a largest component. That also finds most of those with no smooth point."""
    image = ideal if ideal.ring.characteristic() else ideal.modulo(next(permissible_primes(ideal.basis)))
    for x in ideal.outside(variables):
        (i,) = support(x)
        if image.like([image.ring.gen(i), *substitute(image.generators, {i: 0})]).dimension == ideal.dimension:
            return x
    return None


def _thinner(ideal: Submodule, prime: Submodule) -> Submodule:
    """Add equations of a prime while they vanish on the whole variety. That mostly shortens the basis by far."""
    for f in sorted(prime.short_generators, key=size):
        if f not in ideal:
            if not saturate(ideal, f).is_whole():
                break
            ideal = ideal.like([*ideal.short_generators, f])
    return ideal


def _component_among(primes: Iterable[Submodule], ideal: Submodule) -> Submodule | None:
    return next((prime for prime in primes if prime.dimension == ideal.dimension and ideal <= prime), None)


class PeelingSearch:
    """One search, which goes on where it was when its time ran out."""

    def __init__(
        self, orbits: Orbits, ideal: Submodule, height: int, search: Callable[[Submodule, int], list[Submodule]]
    ) -> None:
        """``search`` finds the minimal primes of a hyperplane section, up to a codimension."""
        self._orbits, self._ideal, self._height, self._search = orbits, ideal, height, search
        self._rest, self._is_thinned = ideal, False
        self._sections: dict[Polynomial, list[Submodule]] = {}
        self._found: list[Submodule] = []
        # Those that have not been inverted.
        self._variables = list(ideal.ring.gens())
        self._removed, self._count = 0, len(few_generators(ideal))
        self._spare_seconds = _MOST_SECONDS
        self._seconds_for_dense = _MOST_SECONDS_FOR_DENSE

    def primes(self, known: Callable[[int], Iterable[Submodule]]) -> list[Submodule]:
        """Return the minimal primes up to the height. ``known`` gives primes of a dimension that may be among them."""
        peeled = self._peel(known)
        if not self._sections:
            return peeled
        return minimal_among([*peeled, *(prime for primes in self._sections.values() for prime in primes)])

    def _is_unmixed(self) -> bool:
        """Away from the larger components, the ideal is a complete intersection (Macaulay), unless it was added to."""
        return self._rest.codimension == self._count and not self._is_thinned

    def _without(self, prime: Submodule, is_dense: bool) -> Submodule:
        """Saturate a prime away. From a dense ideal, all that lies in a hyperplane with it goes at once.

        One saturation then serves for several, and the section is left to the other searches, with the short input.
        """
        rest = self._rest
        forms = rest.outside([f for f in prime.canonical if f.degree() == 1]) if is_dense else []
        if not forms:
            thinner = rest if self._is_unmixed() else _thinner(rest, prime)
            self._is_thinned |= thinner is not rest
            return saturation(thinner, prime)
        return self._off_hyperplane(min(forms, key=lambda f: (f not in self._sections, size(f))))

    def _off_hyperplane(self, form: Polynomial) -> Submodule:
        if form not in self._sections:
            self._search_section(form)
            self._buy_dense_step()
        return saturate(self._rest, form)

    def _search_section(self, form: Polynomial) -> None:
        """A symmetry takes the primes of a section to those of its image."""
        ideal = self._ideal
        for earlier, primes in self._sections.items():
            orbit = self._orbits.starting_at(ideal.like([earlier], is_basis=True))
            for hyperplane, symmetry in zip(orbit.primes[1:], orbit.maps, strict=True):
                if hyperplane.canonical == (form,):
                    self._sections[form] = list(map(symmetry.of, primes))
                    return
        self._sections[form] = self._search(ideal.like([*ideal.generators, form]), self._height)

    def _buy(self, seconds: float) -> None:
        extend_budget(seconds := min(seconds, self._spare_seconds))
        self._spare_seconds -= seconds

    def _buy_dense_step(self) -> None:
        seconds = max(_SECONDS_FOR_DENSE, _SECONDS_PER_TERM * total_length(self._rest.basis))
        extend_budget(seconds := min(seconds, self._seconds_for_dense))
        self._seconds_for_dense -= seconds

    def _peel(self, known: Callable[[int], Iterable[Submodule]]) -> list[Submodule]:
        while (rest := self._rest).dimension >= 0 and rest.codimension <= self._height:
            if is_dense := has_dense_basis(rest):
                self._buy_dense_step()
            if self._removed < len(self._found):
                if rest <= (prime := self._found[self._removed]):
                    self._rest = self._without(prime, is_dense)
                self._removed += 1
            elif not rest.dimension:
                return self._found + maximal_ideals(rest)
            elif is_dense and (x := _vanishing_variable(rest, self._variables)):
                self._rest = self._off_hyperplane(x)
                self._variables.remove(x)
            else:
                started = current().work_time()
                candidates = chain(*self._sections.values(), known(rest.dimension))
                prime = _component_among(candidates, rest) or LARGEST_COMPONENT(rest, self._is_unmixed())
                if prime <= rest:
                    return [*self._found, prime]
                self._found += self._orbits.primes(prime)
                # Any other search would have to find these primes too.
                self._buy(current().work_time() - started)
        return self._found
