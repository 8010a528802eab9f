"""Fewer and shorter equations for an ideal near one prime.

In the local ring of the prime, a factor outside it is a unit and cancels. An equation
``c*x + r`` with such a coefficient ``c`` is solved for ``x``, which leaves an isomorphic
local ring with one variable less.
"""

import operator
from collections.abc import Iterable
from functools import cached_property
from itertools import chain, compress, count

from ..algebra.arithmetic import eliminate
from ..algebra.submodule import Submodule
from ..backends.factoring import factor, split_monomial
from ..backends.polynomials import Polynomial, power, product, substitute
from ..primes.equations import Factor, Occurrences, Pivot, pull_back


class LocalEquations:
    """An ideal inside ``prime``, with as many variables solved for as is possible there."""

    def __init__(self, ideal: Submodule, prime: Submodule) -> None:
        self._prime = prime
        self._solved: list[Pivot] = []
        self._numbers = count()
        # Each equation, with the ways to solve it.
        self._equations: dict[Factor, list[Pivot]] = {}
        # Has a variable been solved for, or a unit cancelled?
        self.are_simpler = False
        self._add(ideal.short_generators)
        while pivot := self._cheapest_pivot():
            self._solved.append(pivot)
            self.are_simpler = True
            changed = [f for f in self._equations if f.degrees[pivot.variable]]
            for f in changed:
                del self._equations[f]
            self._add(pivot.eliminate_from(f) for f in changed if f is not pivot.equation)

    def _add(self, equations: Iterable[Polynomial]) -> None:
        """Take in equations, without their factors that are units."""
        prime = self._prime
        known = {f.polynomial for f in self._equations}
        for given in filter(None, equations):
            factors, cofactor = split_monomial(given)
            if not factors or prime.memberships([cofactor])[0]:
                factors += factor(cofactor)
            # The equation lies in the prime, so a lone factor does.
            inside = prime.memberships([g for g, _ in factors]) if len(factors) > 1 else [True]
            f = product((power(*pair) for pair in compress(factors, inside)), prime.ring)
            self.are_simpler |= f.degree() < given.degree()
            if f not in known:
                known.add(f)
                equation = Factor(f, next(self._numbers))
                pivots = equation.pivots
                vanishing = prime.memberships([pivot.coefficient for pivot in pivots])
                self._equations[equation] = list(compress(pivots, map(operator.not_, vanishing)))

    def _cheapest_pivot(self) -> Pivot | None:
        pivots, occurrences = chain.from_iterable(self._equations.values()), Occurrences(self._equations)
        return min(
            pivots, key=lambda pivot: pivot.cost(occurrences) + pivot.coefficient.number_of_terms(), default=None
        )

    @property
    def unsolved_variables(self) -> tuple[int, ...]:
        """The variables that have not been solved for."""
        return tuple(sorted(set(range(self._prime.ring.ngens())) - {pivot.variable for pivot in self._solved}))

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
