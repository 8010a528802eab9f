"""Monomial ideals, through their unique decomposition into ideals of powers of variables."""

import math
from collections.abc import Sequence

from ..algebra.arithmetic import intersect_all
from ..algebra.submodule import Submodule
from ..backends.polynomials import Exponents, leading_exponents
from ..context import checkpoint
from ..localization.components import Component

# The exponent of each variable in an irreducible ideal; infinite if it does not occur.
type Irreducible = tuple[float, ...]


def irreducible_components(monomials: Sequence[Exponents], size: int) -> list[Irreducible]:
    """Add one generator at a time: a component that lacks it splits, along the generator's variables."""
    components: list[Irreducible] = [(math.inf,) * size]
    for monomial in monomials:
        checkpoint()
        variables = [i for i, exponent in enumerate(monomial) if exponent]
        lacking = {c for c in components if all(monomial[i] < c[i] for i in variables)}
        components = kept = [c for c in components if c not in lacking]
        for i in variables:
            new = {(*c[:i], monomial[i], *c[i + 1 :]) for c in lacking}
            # Only a component with the same power of this variable can lie inside a new one.
            rivals = [*new, *(c for c in kept if c[i] == monomial[i])]
            components = components + sorted(
                c
                for c in new
                if not any(rival != c and all(a <= b for a, b in zip(c, rival, strict=True)) for rival in rivals)
            )
    return components


def decompose(ideal: Submodule) -> list[Component]:
    """Decompose an ideal whose basis consists of monomials."""
    ring = ideal.ring
    monomials = sorted(map(leading_exponents, ideal.basis), key=lambda e: (sum(map(bool, e)), e))
    pure = {e.index(max(e)) for e in monomials if max(e) == sum(e)}
    if all(i in pure for e in monomials for i, k in enumerate(e) if k):
        return [Component(ideal, ideal.like(map(ring.gen, sorted(pure)), is_basis=True))]
    groups: dict[tuple[int, ...], list[Submodule]] = {}
    for exponents in irreducible_components(monomials, ring.ngens()):
        variables = tuple(i for i, k in enumerate(exponents) if k < math.inf)
        groups.setdefault(variables, []).append(ideal.like((ring.gen(i) ** exponents[i] for i in variables), True))
    return [
        Component(intersect_all(group[1:], group[0]), ideal.like(map(ring.gen, variables), is_basis=True))
        for variables, group in groups.items()
    ]
