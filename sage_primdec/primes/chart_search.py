"""A search for minimal primes that divides by the ideal's symmetries, as one says "without loss of generality".

A component either has an image that meets a chart, or lies on its boundary. Each case has fewer variables.
"""

from collections.abc import Callable
from functools import partial

from ..algebra.spans import linear_basis
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, size, support
from ..context import current, extend_budget
from .chart import Chart
from .containment import minimal_among

# A case that is settled does not count against the search, up to so much time in all.
_MOST_SECONDS = 5.0

# Gives the minimal primes of one ideal up to a codimension, and perhaps others. It may decline.
type Search = Callable[[], list[Submodule] | None]


class ChartSearch:
    """One search, which goes on where it was when its time ran out."""

    def __init__(self, searches: Callable[[Submodule, int], tuple[Search, Search]]) -> None:
        """Each smaller ideal goes to the first of its ``searches``. If it has no chart, it then goes to the second."""
        self._searches = searches
        self._known: dict[tuple[int, tuple[Polynomial, ...]], list[Submodule]] = {}
        self._begun: dict[tuple[int, tuple[Polynomial, ...]], list[Search]] = {}
        self._charts: dict[tuple[Polynomial, ...], Chart | None] = {}
        self._swept: dict[tuple[Chart, Submodule], list[Submodule]] = {}
        self._spare_seconds = _MOST_SECONDS

    def _buy(self, seconds: float) -> None:
        extend_budget(seconds := min(seconds, self._spare_seconds))
        self._spare_seconds -= seconds

    def _smaller(self, ideal: Submodule, height: int) -> list[Submodule]:
        equations = linear_basis(sorted(ideal.generators, key=size))
        if linear := [f for f in equations if f.degree() <= 1]:
            space = ideal.like(linear)
            if space.is_whole() or space.codimension > height:
                return []
            rest = self._smaller(ideal.like(space.reduce(equations)), height - space.codimension)
            return [prime.plus(space.basis) for prime in rest]
        if not equations:
            return [ideal.like([], is_basis=True)]
        # With variables to spare, points would pass for curves, and their own methods would not apply.
        if len(used := sorted({i for f in equations for i in support(f)})) < ideal.ring.ngens():
            restricted = ideal.like(equations).restricted(used)
            return [prime.extended(ideal.ring, used) for prime in self._smaller(restricted, height)]
        if (key := (height, tuple(equations))) not in self._known:
            if key not in self._begun:
                quickly, surely = self._searches(smaller := ideal.like(equations), height)
                self._begun[key] = [quickly, partial(self.primes, smaller, height), surely]
            started, spare_seconds = current().work_time(), self._spare_seconds
            while (primes := self._begun[key][0]()) is None:
                del self._begun[key][0]
            # The smaller cases within this one have been paid for.
            self._buy(current().work_time() - started - (spare_seconds - self._spare_seconds))
            del self._begun[key]
            self._known[key] = [prime for prime in primes if prime.codimension <= height]
        return self._known[key]

    def primes(self, ideal: Submodule, height: int, must_translate: bool = False) -> list[Submodule] | None:
        """Return the minimal primes up to the height, unless the ideal has no chart, or no translation that it must."""
        if ideal.generators not in self._charts:
            self._charts[ideal.generators] = Chart.of(ideal)
        if not (chart := self._charts[ideal.generators]) or (must_translate and chart.movable < 2):
            return None
        height, orbits = min(height, len(ideal.generators)), chart.orbits
        found: list[Submodule] = []
        for prime in self._smaller(chart.slice, height):
            alike = (other for other in found if orbits.generators and other.dimension == prime.dimension)
            if not any(chart.restrict(other) <= prime for other in alike):
                if (chart, prime) not in self._swept:
                    self._swept[chart, prime] = orbits.primes(chart.sweep(prime))
                found += self._swept[chart, prime]
        return minimal_among([*found, *self._smaller(ideal.like([*chart.boundary, *ideal.generators]), height)])
