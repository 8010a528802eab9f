"""The part of a variety where one variable does not vanish, as a group times a smaller variety.

A torus scales that variable to one, and translations then move other variables to zero. What is left, the slice,
has the same codimension, and its primes and components correspond to those of the ideal that miss the variable.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..algebra.arithmetic import saturate_without_basis
from ..algebra.derivations import Derivation, derivations, flow, stable_span
from ..algebra.submodule import Submodule
from ..backends.grading import rehomogenize, unit_gradings
from ..backends.polynomials import Polynomial, check_degree, substitute, support
from ..context import checkpoint
from ..runtime import attempt
from .containment import as_answer
from .orbits import Orbits

# Any of the fields may be left out. Those that are slow to find are seldom of use, and a long basis hides them.
_SECONDS_FOR_FIELDS, _EQUATIONS_PER_VARIABLE = 0.08, 4


def _fields(equations: Sequence[Polynomial]) -> list[Derivation]:
    if not equations or len(equations) > _EQUATIONS_PER_VARIABLE * equations[0].parent().ngens():
        return []
    return attempt(lambda: derivations(equations), _SECONDS_FOR_FIELDS) or []


class _Translation(NamedTuple):
    """A derivation that takes a variable to a non-zero constant. On each orbit, that variable is zero once."""

    field: Derivation
    variable: int

    def invariants(self, equations: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the polynomials that are constant on the orbits, and are these where the variable is zero."""
        ring = self.field[self.variable].parent()
        images = flow(self.field, ring.gen(self.variable) * -~self.field[self.variable].lc())
        check_degree(max(f.degree() for f in images) * max((f.degree() for f in equations), default=0))
        checkpoint()
        return [f(*images) for f in equations]


def _translation(equations: Sequence[Polynomial]) -> _Translation | None:
    pairs = ((each, i) for each in _fields(equations) for i, image in each.items() if image.is_constant())
    return next((_Translation(*pair) for pair in pairs), None)


class Chart:
    """The part of an ideal's variety on which a variable of weight one does not vanish."""

    def __init__(self, ideal: Submodule, gradings: dict[int, list[int]]) -> None:
        """Choose among these variables: the one that lets the most others be moved, and then the most frequent."""
        self._ideal, self._fields, self.orbits = ideal, _fields(ideal.generators), Orbits(ideal)
        exponents = [e for f in ideal.generators for e in f.exponents(False)]
        self._variable = max(gradings, key=lambda i: (self._movable(i), sum(e[i] > 0 for e in exponents)))
        self._weights = gradings[self._variable]
        self.movable = self._movable(self._variable)

    @classmethod
    def of(cls, ideal: Submodule) -> Chart | None:
        """Return a chart, if some grading gives one."""
        used = sorted({i for f in ideal.generators for i in support(f)})
        return cls(ideal, gradings) if (gradings := dict(unit_gradings(ideal.generators, used))) else None

    def _movable(self, variable: int) -> int:
        """Count the variables to which some field adds a multiple of this one, while it keeps this one."""
        fields, x = (each for each in self._fields if variable not in each), self._ideal.ring.gen(variable)
        return len({i for each in fields for i, image in each.items() if image.monomials() == [x]})

    @cached_property
    def _steps(self) -> tuple[list[_Translation], Submodule]:
        equations, translations = substitute(self._ideal.generators, {self._variable: 1}), []
        while self.movable and (translation := _translation(equations)):
            translations.append(translation)
            equations = substitute(equations, {translation.variable: 0})
        return translations, self._ideal.like(equations)

    @property
    def slice(self) -> Submodule:
        """The ideal with values for some variables, which then do not occur in it."""
        return self._steps[1]

    @cached_property
    def boundary(self) -> list[Polynomial]:
        """Linear equations that hold on each associated prime whose whole orbit misses the chart."""
        variables = [self._variable]
        for i in variables:
            variables += {each.positions[i] for each in self.orbits.generators}.difference(variables)
        return stable_span(list(map(self._ideal.ring.gen, variables)), self._fields)

    def restrict(self, prime: Submodule) -> Submodule:
        """Undo :meth:`sweep`, or return the unit ideal if the prime misses the chart."""
        values = {self._variable: 1, **{translation.variable: 0 for translation in self._steps[0]}}
        return prime.like(substitute(prime.basis, values))

    def meets(self, prime: Submodule) -> bool:
        """Does the variety of an associated prime meet the chart?"""
        return prime.ring.gen(self._variable) not in prime

    def _further_equations(self, prime: Submodule) -> list[Polynomial]:
        """Most of a basis is redundant, and would grow under the translations."""
        needed: list[Polynomial] = []
        for degree in sorted({f.degree() for f in prime.basis}):
            level = [f for f in prime.basis if f.degree() == degree]
            needed += self.slice.plus(needed).outside(level) if needed else level
        return needed

    def sweep(self, prime: Submodule) -> Submodule:
        """Return the prime of the closure of the orbit of a component of the slice."""
        equations = self._further_equations(prime) if self._steps[0] else prime.basis
        for step in reversed(self._steps[0]):
            equations = step.invariants(equations)
        cone = [rehomogenize(f, self._variable, self._weights) for f in equations]
        start = prime.like([*self._ideal.generators, *cone])
        return as_answer(saturate_without_basis(start, [prime.ring.gen(self._variable)]))
