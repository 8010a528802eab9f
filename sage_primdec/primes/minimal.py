"""Minimal primes and radicals."""

import math
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import islice
from typing import Any

from ..algebra.affine_maps import AffineMap
from ..algebra.arithmetic import annihilator, intersect_all
from ..algebra.coordinates import graded_coordinates
from ..algebra.guessed_saturation import has_dense_basis
from ..algebra.spans import few_generators
from ..algebra.submodule import Submodule
from ..backends.factoring import factor
from ..backends.polynomials import Polynomial
from ..context import current, extend_budget
from ..groebner.lifting import permissible_primes
from ..runtime import LONG_TURN, Question, Route, attempt
from .binomial import cell_primes, is_binomial, is_solvable
from .chart_search import ChartSearch, Search
from .cones import cone_primes, may_be_cone
from .containment import minimal_among, sort_key
from .orbits import Orbits
from .peeling import PeelingSearch
from .points import maximal_ideals
from .slices import is_prime_by_slices, is_prime_complete_intersection
from .substitution import SubstitutionSearch

__all__ = [
    "MINIMAL_PRIMES",
    "falls_into_cases",
    "is_prime",
    "may_be_points",
    "minimal_among",
    "minimal_primes",
    "radical",
    "sort_key",
]


_SMALL = 60
_MANY_PRODUCTS = 4
# Any search has to find the bases of the primes.
_SECONDS_FOR_ANSWERS = 2.0
_SECONDS_FOR_A_CHART = _SECONDS_FOR_A_BASIS = 0.05
# Where a basis is in reach over the rationals, it takes up to so many times as long as modulo a prime.
_SECONDS_FOR_AN_IMAGE, _RATIONALS_PER_PRIME = 0.3, 8
# The lift of a basis is lost if it is stopped, and no other search ends on many dense equations.
_SECONDS_BEFORE_AN_IMAGE, _SECONDS_FOR_DENSE_POINTS = 0.35, 10.0
# Finitely many points with a known basis have no better route.
_SECONDS_FOR_POINTS = 20.0


def _misses_the_axes(equations: Sequence[Polynomial]) -> bool:
    pure = {e.index(max(e)) if any(e) else -1 for f in equations for e in f.exponents(False) if sum(e) == max(e)}
    return -1 in pure or len(pure) == equations[0].parent().ngens()


def may_be_points(ideal: Submodule) -> bool:
    """Has an ideal with no known basis enough equations, of a shape that can leave finitely many points?"""
    is_long = not ideal.has_basis and len(few_generators(ideal)) >= ideal.ring.ngens()
    return is_long and _misses_the_axes(ideal.generators)


def falls_into_cases(ideal: Submodule) -> bool:
    """Do many equations factor, while the basis is slow? The cases are then far simpler than their union."""
    products = (f for f in ideal.generators if len(factor(f)) > 1)
    if len(ideal.generators) < _MANY_PRODUCTS or len(list(islice(products, _MANY_PRODUCTS))) < _MANY_PRODUCTS:
        return False
    return not attempt(lambda: bool(ideal.basis), _SECONDS_FOR_A_BASIS)


def _searches(ideal: Submodule, height: int) -> tuple[Search, Search]:
    problem = _Problem(ideal, height)
    return problem.at_a_glance, partial(MINIMAL_PRIMES, problem)


class _Problem:
    """An ideal, the largest codimension that is asked for, and the searches that are under way."""

    def __init__(self, ideal: Submodule, height: int | None) -> None:
        self.ideal, self._orbits = ideal, Orbits(ideal)
        # Krull's height theorem.
        self._count = len(few_generators(ideal))
        self.height = min(self._count, ideal.ring.ngens() if height is None else height)
        self.peeling = PeelingSearch(self._orbits, ideal, self.height, minimal_primes)
        self._charts = ChartSearch(_searches)
        self._searches: dict[float, SubstitutionSearch] = {}

    def _search(self, eagerness: float = 120, saturates: bool = True) -> SubstitutionSearch:
        if eagerness not in self._searches:
            self._searches[eagerness] = SubstitutionSearch(self._orbits, self.ideal, self.height, eagerness, saturates)
        return self._searches[eagerness]

    def by_substitution(self, **options: Any) -> list[Submodule]:
        return self._search(**options).primes()

    def by_quick_substitution(self, seconds: float = 0.05) -> list[Submodule] | None:
        return self._search().primes_if_quick(seconds)

    def by_substitution_and_f4(self) -> list[Submodule] | None:
        return self._search().primes_after_f4()

    def at_a_glance(self) -> list[Submodule] | None:
        primes = attempt(self.by_quick_substitution, _SECONDS_FOR_A_CHART)
        self._search().is_stuck = False  # So short a turn does not show that.
        return primes

    def by_peeling_main_piece(self) -> list[Submodule] | None:
        return self.by_peeling() if self._search().has_main_piece else None

    def by_early_peeling(self) -> list[Submodule] | None:
        return self.by_peeling() if self._search().has_few_pieces else None

    def by_peeling_with_basis(self) -> list[Submodule]:
        """In a race, each rival would compute the basis for itself."""
        self._allow_for_basis()
        return self.by_peeling()

    def _allow_for_basis(self, dense_seconds: float = 0.0) -> None:
        """A prime field tells whether the basis is within reach."""
        if not self.ideal.has_basis and not self.ideal.ring.characteristic():
            image, started = self.ideal.modulo(next(permissible_primes(self.ideal.generators))), current().work_time()
            if attempt(lambda: bool(image.basis), _SECONDS_FOR_AN_IMAGE):
                extend_budget(_RATIONALS_PER_PRIME * (current().work_time() - started + _SECONDS_FOR_AN_IMAGE))
                if dense_seconds and has_dense_basis(image):
                    extend_budget(dense_seconds)

    def by_peeling(self) -> list[Submodule]:
        searches = self._searches.values()
        return self.peeling.primes(
            lambda dimension: (prime for each in searches for prime in each.known_primes(dimension))
        )

    def by_charts(self, must_translate: bool = False) -> list[Submodule] | None:
        return self._charts.primes(self.ideal, self.height, must_translate)

    @cached_property
    def _regraded(self) -> tuple[_Problem, AffineMap] | None:
        coordinates = graded_coordinates(self.ideal)
        return coordinates and (_Problem(coordinates.ideal, self.height), coordinates.back)

    def in_graded_coordinates(self) -> list[Submodule] | None:
        if not self._regraded:
            return None
        problem, back = self._regraded
        primes = [prime for prime in MINIMAL_PRIMES(problem) if prime.codimension <= self.height]
        extend_budget(_SECONDS_FOR_ANSWERS)
        return list(map(back.of, primes))

    def as_cone(self, is_patient: bool = True) -> list[Submodule] | None:
        return cone_primes(self.ideal, minimal_primes, is_patient)

    def may_be_cone(self) -> bool:
        return may_be_cone(self.ideal)

    def as_points(self) -> list[Submodule] | None:
        if not attempt(lambda: bool(self.ideal.basis), _SECONDS_BEFORE_AN_IMAGE):
            self._allow_for_basis(_SECONDS_FOR_DENSE_POINTS)
        if self.ideal.dimension > 0:
            return None
        extend_budget(_SECONDS_FOR_POINTS)
        return maximal_ideals(self.ideal)

    def may_be_points(self) -> bool:
        return may_be_points(self.ideal) and not falls_into_cases(self.ideal)

    def by_cells(self) -> list[Submodule]:
        return minimal_among(cell_primes(self.ideal, self.height))

    def by_slices(self) -> list[Submodule] | None:
        is_proved = (is_prime_by_slices if self.ideal.has_basis else is_prime_complete_intersection)(self.ideal)
        return [self.ideal] if is_proved else None

    def may_have_slices(self) -> bool:
        return self.ideal.has_basis or self._count < self.ideal.ring.ngens()

    def by_early_slices(self) -> list[Submodule] | None:
        """Most ideals that are prime are proved so sooner than their degenerate cases are searched."""
        ideal = self.ideal
        if not self._search().has_few_pieces or ideal.ring.ngens() > _SMALL:
            return None
        basis = attempt(lambda: ideal.basis, _SECONDS_FOR_A_BASIS)
        if not basis or len(basis) > _SMALL or ideal.dimension < 2 or self._search().has_other_prime():
            return None
        return [ideal] if is_prime_by_slices(ideal, patience=1) else None

    def has_cells(self, solvable: bool) -> bool:
        return is_binomial(self.ideal) and is_solvable(self.ideal) == solvable


# The main searches go on where they were stopped, so they take turns in this process before they race.
MINIMAL_PRIMES: Question[list[Submodule]] = Question(
    "minimal primes",
    Route("cells", _Problem.by_cells, partial(_Problem.has_cells, solvable=False), seconds=1.0),
    Route("points", _Problem.as_points, _Problem.may_be_points, seconds=4.0, delay=math.inf),
    Route("cone", partial(_Problem.as_cone, is_patient=False), _Problem.may_be_cone, seconds=0.35, delay=math.inf),
    Route("substitution", _Problem.by_quick_substitution, seconds=0.2, delay=math.inf),
    Route("peeling", _Problem.by_peeling_main_piece, seconds=0.2, delay=math.inf),
    Route("graded coordinates", _Problem.in_graded_coordinates, seconds=1.0, turn=LONG_TURN),
    Route("slices", _Problem.by_early_slices, seconds=0.25, delay=math.inf),
    Route("charts", partial(_Problem.by_charts, must_translate=True), seconds=0.7, delay=math.inf),
    Route("substitution", partial(_Problem.by_quick_substitution, seconds=0.15), seconds=0.3, delay=math.inf),
    Route("cone", _Problem.as_cone, _Problem.may_be_cone, seconds=0.3, turn=LONG_TURN),
    Route("charts", _Problem.by_charts, seconds=0.7, delay=math.inf),
    Route("peeling", _Problem.by_early_peeling, seconds=0.25, delay=math.inf),
    Route("substitution", _Problem.by_substitution, seconds=0.6, turn=LONG_TURN),
    Route("charts", _Problem.by_charts, seconds=1.2, turn=LONG_TURN),
    Route("peeling", _Problem.by_peeling_with_basis, seconds=0.6, turn=LONG_TURN),
    Route("substitution and F4", _Problem.by_substitution_and_f4, seconds=0.6, delay=math.inf),
    Route("slices", _Problem.by_slices, _Problem.may_have_slices, turn=LONG_TURN),
    Route("cells", _Problem.by_cells, partial(_Problem.has_cells, solvable=True), delay=1.0),
    Route("little substitution", partial(_Problem.by_substitution, eagerness=2, saturates=False), delay=2.0),
    Route("all substitutions", partial(_Problem.by_substitution, eagerness=math.inf), delay=6.0),
    key=lambda problem: (problem,),
)


def minimal_primes(module: Submodule, height: int | None = None) -> list[Submodule]:
    """Return the minimal primes of the quotient, in canonical order; with ``height``, up to that codimension."""
    if module.components is not None:
        primes = minimal_among(prime for _, prime in module.components)
    elif (ideal := annihilator(module)).has_basis and ideal.is_linear:
        primes = [ideal]
    elif ideal.has_basis and ideal.dimension <= 0:
        primes = maximal_ideals(ideal)
    else:
        primes = MINIMAL_PRIMES(_Problem(ideal, height))
    return sorted((prime for prime in primes if height is None or prime.codimension <= height), key=sort_key)


def radical(module: Submodule) -> Submodule:
    """Return the radical of the annihilator of the quotient."""
    return intersect_all(minimal_primes(module), module.ideal([module.ring.one()], is_basis=True))


def _is_its_minimal_prime(ideal: Submodule) -> bool:
    primes = minimal_primes(ideal)
    return len(primes) == 1 and primes[0] <= ideal


PRIMALITY: Question[bool] = Question(
    "primality",
    Route("minimal primes", _is_its_minimal_prime, seconds=0.2),
    # This needs no basis, of the ideal or of an answer.
    Route("slices", lambda ideal: is_prime_complete_intersection(ideal) or None, seconds=1.0),
)


def is_prime(ideal: Submodule) -> bool:
    """Tell whether an ideal is prime."""
    if ideal.components is not None:
        return len(ideal.components) == 1 and ideal.components[0][0] == ideal.components[0][1]
    return PRIMALITY(ideal)
