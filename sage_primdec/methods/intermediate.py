"""Components grouped by maximal independent set, by lifting ([Ish2020], Section 2.3).

A prime may split modulo a prime number, but into conjugates, which have the same
independent sets. So the intersection of the primes of one group can be lifted,
although they themselves cannot.
"""

from functools import partial
from typing import NamedTuple

from ..algebra.arithmetic import intersect_all
from ..algebra.extension import Extension, contract
from ..algebra.submodule import Submodule
from ..backends.polynomials import Terms, from_terms
from ..context import report
from ..engine import automatic
from ..groebner.criterion import is_groebner_basis
from ..groebner.lifting import Image, image_of, lift, permissible_primes
from ..localization import criteria
from ..localization.local_primary import bracket_powers
from ..modular.quotients import reduction


class Group(NamedTuple):
    """The intersection of some components, that of their primes, and an independent set of each."""

    component: Submodule
    radical: Submodule
    free: tuple[int, ...]


def _last_independent_set(prime: Submodule) -> tuple[int, ...]:
    """Return the independent set that prefers late variables. It depends on the variety alone."""
    free: list[int] = []
    for i in reversed(range(prime.ring.ngens())):
        if len(free) < prime.dimension and all(map(any, Extension(prime, [i, *free]).heads)):
            free.insert(0, i)
    return tuple(free)


def _radicals(module: Submodule) -> dict[tuple[int, ...], Submodule]:
    groups: dict[tuple[int, ...], list[Submodule]] = {}
    for _, prime in automatic.decompose(module):
        groups.setdefault(_last_independent_set(prime), []).append(prime)
    order = sorted(groups, key=lambda free: (-len(free), free))
    return {free: intersect_all(groups[free][1:], groups[free][0]) for free in order}


def _image(module: Submodule, prime: int) -> Image:
    """List the bases one after the other, each behind a marker whose negative exponents spell its independent set."""
    image: Image = []
    for free, radical in _radicals(reduction(module, prime)).items():
        image += [{tuple(-1 - (i in free) for i in range(module.ring.ngens())): 1}, *image_of(radical.basis)]
    return image


def _read(module: Submodule, candidate: list[Terms]) -> dict[tuple[int, ...], Submodule]:
    bases: dict[tuple[int, ...], list[Terms]] = {}
    for f in candidate:
        head = next(iter(f))
        if head[0] < 0:
            basis = bases[tuple(i for i, k in enumerate(head) if k == -2)] = []
        else:
            basis.append(f)
    return {free: module.ideal((from_terms(module.ring, f) for f in basis), True) for free, basis in bases.items()}


def _complete(module: Submodule, radicals: dict[tuple[int, ...], Submodule]) -> list[Group] | None:
    """Prove the radicals, and find their components. Steps 5 to 8."""
    groups = []
    for free, radical in radicals.items():
        report(f"components of dimension {len(free)}")
        local = contract(module, free)
        is_unmixed = radical.dimension == len(free) and contract(radical, free) <= radical
        if not (is_unmixed and criteria.associated_radical_criterion(local, radical)):
            return None
        if radical.dimension == module.dimension:
            component = criteria.isolated_components_over(local, radical)
        else:
            hulls = (contract(local + ideal * module.whole, free) for ideal in bracket_powers(radical))
            component = next(hull for hull in hulls if criteria.unmixed_component_criterion(local, radical, hull))
        groups.append(Group(component, radical, free))
    return groups if intersect_all((group.component for group in groups), module.whole) <= module else None


def intermediate_decomposition(module: Submodule) -> list[Group]:
    """Return the groups, by falling dimension."""
    if module.ring.characteristic():
        groups = _complete(module, _radicals(module))
        assert groups is not None
        return groups

    def accept(candidate: list[Terms]) -> list[Group] | None:
        radicals = _read(module, candidate)
        # A Gröbner basis whose reduction is radical is radical (Lemma 2.3.3).
        return _complete(module, radicals) if all(is_groebner_basis(r.basis) for r in radicals.values()) else None

    return lift(partial(_image, module), accept, permissible_primes(module.basis))
