"""Symbolic powers of monomial ideals, where localizing at a prime sets the other variables to one."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement

from ..algebra.arithmetic import intersect_all
from ..algebra.submodule import Submodule
from ..backends.polynomials import Exponents, from_large_terms, leading_exponents
from ..backends.staircase import GUARD, pack
from ..context import checkpoint
from ..engine.monomial import irreducible_components
from .powers import ordinary_power

_WIDTH = GUARD + 1
_FIELD = (1 << GUARD) - 1


def least_covers(sets: Sequence[frozenset[int]], size: int, n: int) -> list[Exponents]:
    """Return the minimal monomials that have degree ``n`` or more in each of these sets of variables.

    The sets are taken one at a time. A cover is minimal if each of its variables lies in a set where
    the degree is exactly ``n``. One integer holds its exponents, and after them its degree in each set.
    """
    steps = [pack([*(i == j for j in range(size)), *(i in each for each in sets)]) for i in range(size)]
    guards = [1 << (_WIDTH * k + GUARD) for k in range(size + len(sets))]
    variable_guards = sum(guards[:size])
    # After adding this, a guard bit shows a positive exponent, or a degree above n.
    bias = pack([_FIELD] * size + [_FIELD - n] * len(sets))

    @cache
    def variables_in(tight: int) -> int:
        members = (each for each, guard in zip(sets, guards[size:], strict=True) if tight & guard)
        return sum(guards[i] for i in frozenset[int]().union(*members))

    @cache
    def monomials(variables: frozenset[int], degree: int) -> list[int]:
        return list(map(sum, combinations_with_replacement([steps[i] for i in variables], degree)))

    covers = [0]
    for k, variables in enumerate(sets, size):
        taken = sum(guards[size : k + 1])
        kept, raised = [], set[int]()
        for cover in covers:
            if (missing := n - (cover >> _WIDTH * k & _FIELD)) > 0:
                checkpoint()
                raised.update(map(cover.__add__, monomials(variables, missing)))
            else:
                kept.append(cover)
        covers = kept + [c for c in raised if not (c + bias) & variable_guards & ~variables_in(taken & ~(c + bias))]
    return [tuple(cover >> _WIDTH * i & _FIELD for i in range(size)) for cover in covers]


def monomial_symbolic_power(ideal: Submodule, n: int, minimal: bool) -> Submodule:
    """Intersect the powers of the localizations at the minimal primes, or else at the largest associated ones."""
    ring, size = ideal.ring, ideal.ring.ngens()
    monomials = list(map(leading_exponents, ideal.basis))
    primes = {
        frozenset(i for i, k in enumerate(exponents) if k < float("inf"))
        for exponents in irreducible_components(monomials, size)
    }
    reduced, others = [], []
    for prime in sorted(primes, key=lambda prime: (len(prime), sorted(prime))):
        if not any(other < prime if minimal else prime < other for other in primes):
            local = {tuple(k * (i in prime) for i, k in enumerate(e)) for e in monomials}
            if sum(sum(e) == 1 for e in local) == len(prime):
                reduced.append(prime)
            else:
                others.append(ideal.like(from_large_terms(ring, {e: 1}) for e in sorted(local)))
    covers = ideal.like((from_large_terms(ring, {e: 1}) for e in least_covers(reduced, size, n)), is_basis=True)
    return intersect_all((ordinary_power(local.like(local.basis), n) for local in others), covers)
