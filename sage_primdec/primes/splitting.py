"""Cover a variety by irreducible pieces: split on factors, solve for linear variables, and extend the field.

A branch is a locally closed set. It carries the factors known not to vanish,
which keeps branches disjoint and the tree small.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, filterfalse
from typing import Any

import numpy

from ..algebra.arithmetic import saturate_by_all
from ..algebra.extension import Extension
from ..algebra.projection import low_independent_set
from ..algebra.submodule import Submodule, ideal_of
from ..backends.polynomials import Polynomial, Ring, complete_order, permute, size, support, total_length
from ..backends.staircase import MonomialIdeal
from ..context import checkpoint, extend_budget
from ..groebner.lifted import modular_heads
from ..runtime import attempt
from .equations import Equation, Factor, FactorTable, Occurrences, Pivot
from .function_field import generic_primes
from .pieces import Piece
from .slices import is_prime_by_slices

# Splitting an algebra is one long step, which would be lost. With many points, no other search would be spared it.
_SECONDS_FOR_FIELD, _SECONDS_FOR_POINTS, _MANY_POINTS = 0.35, 1.5, 50
_SECONDS_BEFORE_F4 = 0.04
# A prime with more terms in its basis is proved by slices sooner than it is contracted from a function field.
_LONG_BASIS, _SECONDS_FOR_SLICES = 200, 0.2


@dataclass(frozen=True)
class Branch:
    """The points where the equations vanish and the ``nonzero`` factors do not, with solved variables put back."""

    equations: tuple[Equation, ...]
    nonzero: frozenset[Factor]
    solved: tuple[Pivot, ...]
    # No component that is sought here has a larger codimension (Krull's height theorem).
    height: int
    # The ideal, if the equations are its reduced Gröbner basis.
    reduced: Submodule | None = None
    # While every case distinction has been about a variable: for each, 1 if it is zero, 2 if it is not, or else 0.
    pattern: tuple[int, ...] | None = None


class Splitter:
    """One search. ``eagerness`` bounds the terms that a substitution may cost before a Gröbner basis is tried.

    ``saturates`` says whether a branch is saturated by its non-zero factors before it goes to a function field.
    """

    def __init__(self, ring: Ring, eagerness: float = 120, saturates: bool = True) -> None:
        self.ring = ring
        self.eagerness, self.saturates = eagerness, saturates
        self.table = FactorTable()
        self._extra_seconds, self._has_slow_bases = 0.0, False
        self.pending: list[Branch] = []
        self._permutations: Any = None
        self._begun: Branch | None = None

    def pieces(self, generators: Iterable[Polynomial], height: int) -> Iterator[Piece]:
        """Yield subvarieties, among which are all components of codimension at most ``height``."""
        self.start(generators, height)
        while self.pending:
            yield from self.step()

    def start(self, generators: Iterable[Polynomial], height: int, permutations: Sequence[Sequence[int]] = ()) -> None:
        """Begin a search. With the ``permutations`` of some symmetries, it may find only one piece of each orbit."""
        self._permutations = numpy.array(permutations)
        pattern = (0,) * self.ring.ngens() if permutations else None
        self.pending = [Branch(tuple(map(self.table.equation, generators)), frozenset(), (), height, None, pattern)]

    def step(self) -> list[Piece]:
        """Work on one pending branch, and return the pieces that it gives. If that is stopped, the branch stays."""
        checkpoint()
        branch = _simplified(self.pending[-1])
        outcomes = [] if branch is None else list(self._advance(branch))
        self.pending[-1:] = [each for each in outcomes if isinstance(each, Branch)]
        return [each for each in outcomes if isinstance(each, Piece)]

    def _advance(self, branch: Branch) -> Iterable[Branch | Piece]:
        irreducible = [equation[0] for equation in branch.equations if len(equation) == 1]
        if len(branch.solved) + min(len(irreducible), 2) > branch.height:
            return []
        for f in irreducible:
            if f.size == (1, 1):
                return self._solve(branch, f.pivots[0])
        if len(branch.equations) == len(irreducible) <= 1:
            return [Piece(ideal_of(self.ring, [f.polynomial for f in irreducible], is_basis=True), branch.solved)]
        cost, pivot = self._best_pivot(branch, irreducible, safe_only=True)
        if pivot and cost <= 1:
            return self._solve(branch, pivot)
        if len(irreducible) < len(branch.equations):
            return self._split(branch, _factor_to_split(branch))
        cost, pivot = self._best_pivot(branch, irreducible, safe_only=False)
        ideal = branch.reduced or ideal_of(self.ring, [f.polynomial for f in irreducible])
        # Once the basis has not helped, only the function field is left, and a costlier substitution beats that.
        limit = self.eagerness * (10 if branch.reduced else 1)
        if pivot and cost <= limit and not self._is_nearly_finite(ideal, irreducible):
            return self._solve_or_degenerate(branch, pivot)
        return self._extend_field(branch, ideal) if branch.reduced else self._reduce(branch, ideal)

    def _is_nearly_finite(self, ideal: Submodule, equations: list[Factor]) -> bool:
        """Are these finitely many points, or a cone over such? Then linear algebra beats substitution."""
        used = len(variables := {i for f in equations for i in f.variables})
        if len(equations) < used - 1 or self.eagerness == math.inf:
            return False
        # If no term lives in some two variables, their plane lies in the variety.
        supports = {mask for f in equations for mask in f.small_supports}
        free = [1 << i for i in variables if 1 << i not in supports]
        if 0 not in supports and any(a | b not in supports for a, b in combinations(free, 2)):
            return False
        excess = self._likely_dimension(ideal) - (self.ring.ngens() - used)
        return bool(excess <= all(f.polynomial.is_homogeneous() for f in equations))

    def _likely_dimension(self, ideal: Submodule) -> int:
        """Only the choice of a step rests on this. Once a basis has been slow, the heads modulo a prime serve."""
        if ideal.has_basis or self.ring.characteristic():
            return ideal.dimension
        if not self._has_slow_bases and attempt(lambda: bool(ideal.basis), _SECONDS_BEFORE_F4):
            return ideal.dimension
        self._has_slow_bases = True
        return MonomialIdeal.of(self.ring.ngens(), modular_heads(ideal.generators)).dimension

    def _best_pivot(self, branch: Branch, irreducible: list[Factor], safe_only: bool) -> tuple[float, Pivot | None]:
        """Return the pivot whose substitution adds the fewest terms, by estimate."""
        best: tuple[float, Pivot | None] = math.inf, None
        occurrences = Occurrences({g for equation in branch.equations for g in equation})
        for f in irreducible:
            if safe_only and f.size[1] > 1 and f.size[0] > 2:
                continue
            for pivot in f.pivots:
                if safe_only and not pivot.is_safe:
                    continue
                cost = pivot.cost(occurrences)
                if cost < best[0] and not pivot.is_safe:
                    cost += sum(g.size[0] for g in self.table.equation(pivot.coefficient) if g not in branch.nonzero)
                if not cost:
                    return cost, pivot
                if cost < best[0]:
                    best = cost, pivot
        return best

    def _solve(self, branch: Branch, pivot: Pivot) -> list[Branch]:
        """Substitute for the pivot's variable. Its coefficient is known not to vanish."""
        nonzero = self.table.substitute(tuple(branch.nonzero), pivot)
        if nonzero is None:
            return []
        images = (self.table.substitute(equation, pivot) for equation in branch.equations)
        equations = tuple(image for image in images if image is not None)
        return [Branch(equations, frozenset(nonzero), (*branch.solved, pivot), branch.height, None, branch.pattern)]

    def _solve_or_degenerate(self, branch: Branch, pivot: Pivot) -> list[Branch]:
        coefficient = self.table.equation(pivot.coefficient)
        if branch.pattern and (open_factors := [f for f in coefficient if f not in branch.nonzero]):
            if variables := [f for f in open_factors if f.size == (1, 1)]:
                return self._split(branch, variables[0])[::-1]
            branch = replace(branch, pattern=None)
        generic = self._solve(replace(branch, nonzero=branch.nonzero.union(coefficient)), pivot)
        others = [equation for equation in branch.equations if equation != (pivot.equation,)]
        equations = (*others, coefficient, self.table.equation(pivot.rest))
        return [replace(branch, equations=equations, reduced=None), *generic]

    def _split(self, branch: Branch, f: Factor) -> list[Branch]:
        """Return the branch where ``f`` does not vanish, and that where it does.

        A symmetry that keeps the pattern keeps the components that are sought here. If a variable of the orbit
        of ``f`` vanishes on one, then ``f`` does on an image of it. So in the first branch none need vanish.
        """
        vanishing = replace(branch, equations=(*branch.equations, (f,)), reduced=None, pattern=None)
        if not branch.pattern or f.size != (1, 1):
            return [replace(branch, nonzero=branch.nonzero | {f}, reduced=None, pattern=None), vanishing]
        pattern, (variable,) = numpy.array(branch.pattern), f.variables
        orbit = set(self._permutations[(pattern[self._permutations] == pattern).all(axis=1), variable].tolist())
        vanishing = replace(vanishing, pattern=tuple(1 if i == variable else k for i, k in enumerate(branch.pattern)))
        units: Equation | None = tuple(g for i in orbit for g in self.table.equation(self.ring.gen(i)))
        for pivot in branch.solved:
            if units is not None:
                units = self.table.substitute(units, pivot)
        if units is None:
            return [vanishing]
        marked = tuple(2 if i in orbit else k for i, k in enumerate(branch.pattern))
        return [replace(branch, nonzero=branch.nonzero.union(units), reduced=None, pattern=marked), vanishing]

    def _reduce(self, branch: Branch, ideal: Submodule) -> list[Branch]:
        if ideal.dimension < 0 or len(branch.solved) + ideal.codimension > branch.height:
            return []
        if any(ideal.memberships([f.polynomial for f in branch.nonzero])):
            return []
        equations = tuple(map(self.table.equation, ideal.basis))
        unchanged = all(
            len(equation) == 1 and equation[0].size[1] == f.degree()
            for equation, f in zip(equations, ideal.basis, strict=True)
        )
        return [replace(branch, equations=equations, reduced=ideal if unchanged else None)]

    def _extension(self, ideal: Submodule) -> Extension:
        """One independent set can be far harder than another. So a step that was stopped tries another one next."""
        self._begun = None if self._begun is self.pending[-1] else self.pending[-1]
        if self._begun and ideal.dimension > 1 and (extension := Extension(ideal, low_independent_set(ideal))).degree:
            return extension
        return Extension(ideal, ideal.independent_set)

    def _extend_field(self, branch: Branch, ideal: Submodule) -> Iterator[Branch | Piece]:
        """Take the components on which an independent set is free, and leave the rest to a new branch."""
        # Parts on which a known non-zero factor vanishes belong to other branches. Here they would only swell the
        # algebra, and spoil the quick proof that it is a field.
        larger = saturate_by_all(ideal, sorted((f.polynomial for f in branch.nonzero if self.saturates), key=size))
        if not larger <= ideal:
            yield from self._reduce(branch, larger)
            return
        used = sorted({i for f in ideal.basis for i in support(f)})
        compact = ideal.restricted(used)
        is_long = compact.dimension > 1 and total_length(compact.basis) > _LONG_BASIS
        if is_long and attempt(lambda: is_prime_by_slices(compact, patience=1), _SECONDS_FOR_SLICES):
            yield Piece(ideal, branch.solved)
            return
        seconds = (
            _SECONDS_FOR_POINTS if compact.dimension <= 1 and compact.degree > _MANY_POINTS else _SECONDS_FOR_FIELD
        )
        extend_budget(max(seconds - self._extra_seconds, 0))
        self._extra_seconds = max(seconds, self._extra_seconds)
        extension = self._extension(compact)
        for prime in (found.extended(self.ring, used) for found in generic_primes(extension)):
            if not any(prime.memberships([f.polynomial for f in branch.nonzero])):
                yield Piece(prime, branch.solved)
        if extension.free:
            denominators = permute(extension.extractor, complete_order(used, self.ring.ngens()), self.ring)
            equation = tuple(f for g in denominators for f in self.table.equation(g))
            yield replace(branch, equations=(*branch.equations, equation), reduced=None, pattern=None)


def _simplified(branch: Branch) -> Branch | None:
    """Drop factors that do not vanish and equations that follow from others. ``None`` is the empty set."""
    equations = {}
    for equation in branch.equations:
        kept = tuple(filterfalse(branch.nonzero.__contains__, equation))
        if not kept:
            return None
        equations[frozenset(kept)] = kept
    needed = [factors for factors in equations if len(factors) == 1]
    vanishing, products = frozenset[Factor]().union(*needed), list[frozenset[Factor]]()
    for factors in sorted(filter(vanishing.isdisjoint, equations), key=len):
        if not any(map(factors.issuperset, products)):
            products.append(factors)
    needed += products
    height = min(branch.height, len(branch.solved) + len(needed))
    kept_equations = tuple(equations[factors] for factors in needed)
    return Branch(kept_equations, branch.nonzero, branch.solved, height, branch.reduced, branch.pattern)


def _factor_to_split(branch: Branch) -> Factor:
    frequency: dict[Factor, int] = {}
    for equation in branch.equations:
        for f in equation:
            frequency[f] = frequency.get(f, 0) + 1
    chosen = min(
        (equation for equation in branch.equations if len(equation) > 1),
        key=lambda equation: (min(f.size for f in equation), len(equation), -max(map(frequency.__getitem__, equation))),
    )
    return min(chosen, key=lambda f: (f.size, -frequency[f]))
