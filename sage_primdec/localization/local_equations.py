"""Fewer and shorter equations for an ideal near one prime.

In the local ring of the prime, a factor outside it is a unit and cancels. An equation
``c*x + r`` with such a coefficient ``c`` is solved for ``x``, which leaves an isomorphic
local ring with one variable less.
"""

from collections.abc import Iterable
from functools import cached_property

from ..kernel.arithmetic import eliminate
from ..kernel.factoring import factor
from ..kernel.polynomials import power, product, substitute
from ..kernel.singular import Polynomial
from ..kernel.submodule import Submodule
from ..primes.equations import Factor, Pivot, pull_back


class LocalEquations:
    """An ideal inside ``prime``, with as many variables solved for as is possible there."""

    def __init__(self, ideal: Submodule, prime: Submodule) -> None:
        self._prime = prime
        self._solved: list[Pivot] = []
        self._equations = self._without_units(ideal.short_generators)
        while pivot := min(self._pivots(), key=self._cost, default=None):
            self._solved.append(pivot)
            self._equations = self._without_units(
                pivot.eliminate_from(f) for f in self._equations if f is not pivot.equation
            )

    def _without_units(self, equations: Iterable[Polynomial]) -> list[Factor]:
        kept = (
            product((power(g, k) for g, k in factor(f) if g in self._prime), self._prime.ring) for f in equations if f
        )
        return [Factor(f, number) for number, f in enumerate(dict.fromkeys(kept))]

    def _pivots(self) -> list[Pivot]:
        pivots = [Pivot(f, variable) for f in self._equations for variable in f.linear_variables]
        vanishing = self._prime.memberships([pivot.coefficient for pivot in pivots])
        return [pivot for pivot, vanishes in zip(pivots, vanishing, strict=True) if not vanishes]

    def _cost(self, pivot: Pivot) -> float:
        return pivot.cost(self._equations) + int(pivot.coefficient.number_of_terms())

    def _with_solved_variables(self, generators: Iterable[Polynomial]) -> Submodule:
        ring = self._prime.ring
        return self._prime.like([*generators, *(ring.gen(pivot.variable) for pivot in self._solved)])

    @cached_property
    def ideal(self) -> Submodule:
        """The equations that are left. The solved variables are set to zero."""
        return self._with_solved_variables(f.polynomial for f in self._equations)

    @cached_property
    def prime(self) -> Submodule:
        """The prime of those equations that corresponds to the given one."""
        if not self._solved:
            return self._prime
        return self._with_solved_variables(eliminate(self._prime.basis, [pivot.variable for pivot in self._solved]))

    def pull_back(self, primary: Submodule) -> Submodule:
        """Return the primary ideal that corresponds to one of :attr:`prime` above :attr:`ideal`."""
        rest = substitute(primary.basis, {pivot.variable: 0 for pivot in self._solved})
        return pull_back(primary.like(rest, is_basis=True), self._solved)
