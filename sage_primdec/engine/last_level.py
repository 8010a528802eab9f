"""Many isolated components, above all points and lines through the vertex of a cone, without a step for each."""

from collections.abc import Sequence

from ..algebra.arithmetic import intersect_all, saturate, saturation
from ..algebra.submodule import Submodule
from ..backends.staircase import MonomialIdeal
from ..context import random_source
from ..localization.components import Component
from .meet import Meet

# Fewer components are intersected sooner than the module is saturated.
_MANY = 4
_GROUP = 4


def accounts_for_rest(module: Submodule, meet: Submodule, points: Sequence[Component]) -> bool:
    """Do isolated points make up the whole length of ``meet``, the other components, modulo an ideal?"""
    if module.rank > 1 or not module.dimension:
        return False
    smaller, larger = (MonomialIdeal.leading(module.ring, each.basis) for each in (module, meet))
    return smaller.index_in(larger) == sum(primary.degree for primary, _ in points)


def joined(module: Submodule, meet: Meet, level: Sequence[Component]) -> list[Submodule]:
    """Return modules with the same intersection as these isolated components, which follow those in ``meet``.

    No prime lies above a point. Above a line of a cone there is only the vertex, which every saturation removes.
    """
    dimension = level[0].prime.dimension if len(level) >= _MANY else -1
    if dimension == 0 or (dimension == 1 and all(f.is_homogeneous() for f in module.basis)):
        if module.dimension > dimension and module.rank == 1:
            return [saturation(module, meet.module)]
        if module.dimension == dimension == 1:
            variables, source = module.ring.gens(), random_source("linear form")
            forms = [variables[-1], *(sum(source.randint(1, 3 * k) * x for x in variables) for k in range(1, 12))]
            for form in forms:
                if not any(form in prime for _, prime in level):
                    return [saturate(module, form)]
    primaries = [primary for primary, _ in level]
    if len(primaries) < _GROUP**2:
        return primaries
    # Each step costs as much as the long intersection so far. A few short components meet at next to no cost.
    return [intersect_all(primaries[i : i + _GROUP], module.whole) for i in range(0, len(primaries), _GROUP)]
