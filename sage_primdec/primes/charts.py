"""A search for minimal primes that divides by the ideal's symmetries, as one says "without loss of generality".

A component either lies where a variable and all its images under the group vanish, or has an image on which that
variable does not. There, a torus scales it to one, and translations move other variables to zero. What is left is a
smaller ideal of the same codimension, whose components are swept back by the group.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..algebra.arithmetic import saturate
from ..algebra.derivations import Derivation, derivations, flow, stable_span
from ..algebra.grading import rehomogenize, unit_grading, unit_gradings
from ..algebra.spans import linear_basis
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, check_degree, size, substitute, support
from ..context import checkpoint
from ..runtime import attempt
from .containment import minimal_among
from .orbits import Orbits

_SECONDS_FOR_FIELDS = 0.08

# Gives the minimal primes of an ideal up to a codimension, and perhaps others.
Search = Callable[[Submodule, int], list[Submodule] | None]


class _Translation(NamedTuple):
    """A derivation that takes a variable to a non-zero constant. On each orbit, that variable is zero once."""

    field: Derivation
    variable: int

    def invariants(self, equations: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the polynomials that are constant on the orbits, and are these where the variable is zero."""
        ring = self.field[self.variable].parent()
        images = flow(self.field, ring.gen(self.variable) * -~self.field[self.variable].lc())
        check_degree(max(f.degree() for f in images) * max((f.degree() for f in equations), default=0))
        return [checkpoint() and f(*images) for f in equations]


def _fields(equations: Sequence[Polynomial]) -> list[Derivation]:
    """The search is right with any of the fields, and those that are slow to find are seldom of use."""
    return (equations and attempt(lambda: derivations(equations), _SECONDS_FOR_FIELDS)) or []


def _translation(equations: Sequence[Polynomial]) -> _Translation | None:
    fields = _fields(equations)
    return next((_Translation(each, i) for each in fields for i, image in each.items() if image.is_constant()), None)


class _Chart:
    """The part of a variety on which a variable of weight one is not zero: a group times a slice."""

    def __init__(self, ideal: Submodule, variable: int, weights: Sequence[int], translates: bool) -> None:
        self._ideal, self._variable, self._weights = ideal, variable, weights
        self._translations: list[_Translation] = []
        equations = substitute(ideal.generators, {variable: 1})
        while translates and (step := _translation(equations)):
            self._translations.append(step)
            equations = substitute(equations, {step.variable: 0})
        self.slice = ideal.like(equations)

    def restrict(self, prime: Submodule) -> Submodule:
        """Undo :meth:`sweep`, or return the unit ideal if the prime misses the chart."""
        values = {self._variable: 1, **{step.variable: 0 for step in self._translations}}
        return prime.like(substitute(prime.basis, values))

    def _further_equations(self, prime: Submodule) -> list[Polynomial]:
        """Most of a basis is redundant, and would grow under the translations."""
        needed: list[Polynomial] = []
        for degree in sorted({f.degree() for f in prime.basis}):
            level = [f for f in prime.basis if f.degree() == degree]
            needed += self.slice.plus(needed).outside(level) if needed else level
        return needed

    def sweep(self, prime: Submodule) -> Submodule:
        """Return the prime of the closure of the orbit of a component of the slice."""
        equations = self._further_equations(prime) if self._translations else prime.basis
        for step in reversed(self._translations):
            equations = step.invariants(equations)
        cone = [rehomogenize(f, self._variable, self._weights) for f in equations]
        swept = saturate(prime.like([*self._ideal.generators, *cone]), prime.ring.gen(self._variable))
        return swept.like(swept.basis, is_basis=True)


def _best_chart(equations: Sequence[Polynomial], fields: Sequence[Derivation]) -> tuple[int, list[int], int]:
    """Choose the variable that lets the most others be moved to zero, and then the one in the most terms."""
    ring = equations[0].parent()
    occurrences = [
        len(column) - column.count(0)
        for column in zip(*(e for f in equations for e in f.exponents(False)), strict=True)
    ]

    def merit(i: int) -> tuple[int, int]:
        moved = {j for each in fields if i not in each for j, f in each.items() if f.monomials() == [ring.gen(i)]}
        return len(moved), occurrences[i]

    used = [i for i, count in enumerate(occurrences) if count]
    variable, weights = max(unit_gradings(equations, used), key=lambda pair: merit(pair[0]))
    return variable, weights, merit(variable)[0]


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
        equations, ring = ideal.generators, ideal.ring
        if not equations or not unit_grading(equations, sorted({i for f in equations for i in support(f)})):
            return None
        height, fields = min(height, len(equations)), _fields(equations)
        variable, weights, moved = _best_chart(equations, fields)
        if must_translate and moved < 2:
            return None
        chart, orbits = _Chart(ideal, variable, weights, bool(moved)), Orbits(ideal)
        found: list[Submodule] = []
        for prime in self._smaller(chart.slice, height):
            alike = (other for other in found if orbits.generators and other.dimension == prime.dimension)
            if not any(chart.restrict(other) <= prime for other in alike):
                found += orbits.primes(chart.sweep(prime))
        variables = [variable]
        for i in variables:
            variables += {each.positions[i] for each in orbits.generators}.difference(variables)
        zeros = stable_span(list(map(ring.gen, variables)), fields)
        return minimal_among([*found, *self._smaller(ideal.like([*zeros, *equations]), height)])
