"""Many isolated components, above all points and lines through the vertex of a cone, without a step for each."""

from collections.abc import Iterable, Sequence
from itertools import chain

from ..algebra.arithmetic import intersect_all, saturate_by_all, saturation
from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..backends.factoring import distinct_factors
from ..backends.grading import gradings
from ..backends.polynomials import Polynomial, size, support
from ..backends.staircase import MonomialIdeal
from ..context import random_source
from ..localization.components import Component
from .meet import Meet

# Fewer components are intersected sooner than the module is saturated.
_MANY = 4
_GROUP = 4
_DRAWS = 12


def accounts_for_rest(module: Submodule, meet: Submodule, points: Sequence[Component]) -> bool:
    """Do isolated points make up the whole length of ``meet``, the other components, modulo an ideal?"""
    if module.rank > 1 or not module.dimension:
        return False
    smaller, larger = (MonomialIdeal.leading(module.ring, each.basis) for each in (module, meet))
    return smaller.index_in(larger) == sum(primary.degree for primary, _ in points)


def _through_vertices(module: Submodule, curves: Sequence[Component]) -> Submodule | None:
    """Return an ideal that lies in each associated prime of dimension zero and in no curve's, if one turns up.

    Associated primes keep every grading, so one of dimension zero holds each variable that has a weight.
    """
    variables, source = module.ring.gens()[::-1], random_source("linear form")
    if all(f.is_homogeneous() for f in module.basis):
        # One general form is quicker than several variables. With other weights it would destroy the grading.
        sums = (sum(source.randint(1, 3 * k) * x for x in variables) for k in range(1, _DRAWS))
        candidates: Iterable[Sequence[Polynomial]] = ([form] for form in chain(variables[:1], sums))
    else:
        weights = gradings(module.basis)
        candidates = [[x for x in variables if any(row[support(x)[0]] for row in weights)]]
    ideals = (module.ideal(forms, is_basis=True) for forms in candidates)
    return next((ideal for ideal in ideals if not any(ideal <= prime for _, prime in curves)), None)


def joined(module: Submodule, meet: Meet, level: Sequence[Component], inflation: Inflation) -> list[Submodule]:
    """Return modules with the same intersection as these isolated components, which follow those in ``meet``.

    No prime lies above a point. Above a line of a cone there is only the vertex, which every saturation removes.
    The module, ``meet`` and the answer are images under the inflation.
    """
    dimension = level[0].prime.dimension if len(level) >= _MANY else -1
    if module.dimension == dimension == 1 and not inflation and (vertices := _through_vertices(module, level)):
        return [saturation(module, vertices)]
    is_last = dimension == 0 or (dimension == 1 and all(f.is_homogeneous() for f in module.basis))
    if is_last and module.dimension > dimension and module.rank == 1:
        # One element that no prime of the level holds does what all of them do.
        basis = sorted(meet.module.basis, key=size)
        primes = [inflation.of(prime) for _, prime in level]
        f = next((f for f in basis if not any(f in prime for prime in primes)), None)
        return [saturate_by_all(module, distinct_factors([f])) if f else saturation(module, meet.module)]
    primaries = [inflation.of(primary) for primary, _ in level]
    if len(primaries) < _GROUP**2:
        return primaries
    # Each step costs as much as the long intersection so far. A few short components meet at next to no cost.
    return [intersect_all(primaries[i : i + _GROUP], module.whole) for i in range(0, len(primaries), _GROUP)]
