"""A search for minimal primes that divides by the ideal's symmetries, as one says "without loss of generality".

A component either has an image that meets a chart, or lies on its boundary. Each case has fewer variables.
"""

from collections.abc import Callable

from ..algebra.spans import linear_basis
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, size
from .chart import Chart
from .containment import minimal_among

# Gives the minimal primes of an ideal up to a codimension, and perhaps others.
Search = Callable[[Submodule, int], list[Submodule] | None]


class ChartSearch:
    """One search, which remembers the ideals that it has finished when its time runs out."""

    def __init__(self, quickly: Search, surely: Search) -> None:
        """Each smaller ideal goes to ``quickly``, which may decline. One that has no chart then goes to ``surely``."""
        self._searches = quickly, self.primes, surely
        self._known: dict[tuple[int, tuple[Polynomial, ...]], list[Submodule]] = {}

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
        if (key := (height, tuple(equations))) not in self._known:
            answers = (search(ideal.like(equations), height) for search in self._searches)
            primes = next(answer for answer in answers if answer is not None)
            self._known[key] = [prime for prime in primes if prime.codimension <= height]
        return self._known[key]

    def primes(self, ideal: Submodule, height: int, must_translate: bool = False) -> list[Submodule] | None:
        """Return the minimal primes up to the height, unless the ideal has no chart, or no translation that it must."""
        if not (chart := Chart.of(ideal)) or (must_translate and chart.movable < 2):
            return None
        height, orbits = min(height, len(ideal.generators)), chart.orbits
        found: list[Submodule] = []
        for prime in self._smaller(chart.slice, height):
            alike = (other for other in found if orbits.generators and other.dimension == prime.dimension)
            if not any(chart.restrict(other) <= prime for other in alike):
                found += orbits.primes(chart.sweep(prime))
        return minimal_among([*found, *self._smaller(ideal.like([*chart.boundary, *ideal.generators]), height)])
