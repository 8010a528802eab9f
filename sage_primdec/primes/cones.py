"""The minimal primes of a cone that has finitely many lines on a chart: those lines, and the primes at its boundary."""

from collections.abc import Callable

from ..algebra.finite import FiniteAlgebra
from ..algebra.relations import Products, Relations, graded_basis, linear_relations
from ..algebra.submodule import Submodule, ideal_of
from ..backends.ideals import interreduce
from ..backends.polynomials import Exponents, Ring, from_terms, homogenize, terms, working_ring
from ..context import extend_budget
from ..groebner.lifting import permissible_primes
from .points import maximal_ideals

# With so many points, the other searches stall on bases over a function field. So this one is given time.
_MANY, _SECONDS_FOR_MANY = range(200, 2000), 20.0
# Over the rationals fewer points take some time too, which no other search would be spared.
_SEVERAL, _SECONDS_FOR_SEVERAL = range(30, 200), 3.0

type Search = Callable[[Submodule], list[Submodule]]


def may_be_cone(ideal: Submodule) -> bool:
    """Is the ideal homogeneous, and is its dimension one or expected to be?"""
    if ideal.ring.ngens() < 3 or not all(f.is_homogeneous() for f in ideal.generators):
        return False
    return ideal.dimension == 1 if ideal.has_basis else len(ideal.generators) == ideal.ring.ngens() - 1


def _without(exponents: Exponents, variable: int) -> Exponents:
    return (*exponents[:variable], *exponents[variable + 1 :])


def _section(ideal: Submodule, variable: int, value: int) -> Submodule:
    """Set a variable to zero or one, and drop it. For the last variable, a homogeneous basis stays a basis."""
    ring = working_ring(int(ideal.ring.characteristic()), ideal.ring.ngens() - 1)
    is_basis = ideal.has_basis and variable == ring.ngens()
    # A homogeneous ideal can have other generators, whose terms would merge.
    forms = ideal.generators if not is_basis and all(f.is_homogeneous() for f in ideal.generators) else ideal.basis
    images = [
        from_terms(ring, {_without(e, variable): c for e, c in terms(f) if value or not e[variable]}) for f in forms
    ]
    images = [f for f in images if f]
    return ideal_of(ring, interreduce(ring, images) if is_basis and value else images, is_basis)


def _closure(point: Submodule, ring: Ring, variable: int) -> Submodule:
    """Return the cone over a finite part of the chart on which ``variable`` is one."""
    if variable == point.ring.ngens():
        return ideal_of(ring, homogenize(point.basis, ring), is_basis=True)
    forms = FiniteAlgebra(point).normal_forms
    values = Products(forms.times, forms.one)

    def relations(monomials: list[Exponents]) -> Relations:
        return linear_relations(ring, {m: values[_without(m, variable)] for m in monomials})

    return ideal_of(ring, graded_basis(ring.ngens(), point.degree, relations), is_basis=True)


def component_by_chart(
    ideal: Submodule, line: Submodule, localize: Callable[[Submodule, Submodule], Submodule]
) -> Submodule:
    """Return the component of a homogeneous ideal at a minimal prime of dimension one, from that at its point."""
    variable = max(i for i, x in enumerate(ideal.ring.gens()) if x not in line)
    point = _section(line, variable, 1)
    return _closure(localize(_section(ideal, variable, 1), point), ideal.ring, variable)


def _lines(ideal: Submodule, variable: int, is_patient: bool, search: Search) -> list[Submodule] | None:
    """Return the minimal primes of a homogeneous ideal but the vertex, or ``None`` if this chart is not finite."""
    ring = ideal.ring
    if ring.ngens() == 1:
        return [] if ideal.generators else [ideal.like([], is_basis=True)]
    if (chart := _section(ideal, variable, 1)).dimension > 0:
        return None
    if chart.degree in _MANY:
        if not is_patient:
            return None
        extend_budget(_SECONDS_FOR_MANY)
    if (boundary := _section(ideal, variable, 0)).dimension == 1:
        outside = _lines(boundary, ring.ngens() - 2, is_patient, search)
    else:
        outside = search(boundary) if boundary.dimension > 1 else []
    if outside is None:
        return None
    others = [i for i in range(ring.ngens()) if i != variable]
    return [
        *(_closure(point, ring, variable) for point in maximal_ideals(chart)),
        *(ideal.like([ring.gen(variable), *prime.extended(ring, others).basis], is_basis=True) for prime in outside),
    ]


def _chart_variable(ideal: Submodule) -> int:
    """A chart that misses no point has the simplest basis, for no degree falls on the way to it.

    Larger components mostly lie at infinity, if the equations were homogenized. That variable divides the most terms.
    """
    last = int(ideal.ring.ngens()) - 1
    for variable in range(last, -1, -1):
        if (dimension := _section(ideal, variable, 0).dimension) <= 0:
            return variable
        if dimension > 1:
            exponents = [e for f in ideal.generators for e in f.exponents(False)]
            return max(range(last, -1, -1), key=lambda i: sum(e[i] > 0 for e in exponents))
    return last


def cone_primes(ideal: Submodule, search: Search, is_patient: bool = True) -> list[Submodule] | None:
    """Return the minimal primes of a homogeneous ideal that is finite on a chart. ``search`` finds those outside it.

    Unless it ``is_patient``, it declines many lines: they may be few lines with high multiplicities.
    """
    if ideal.has_basis:
        return _lines(ideal, ideal.ring.ngens() - 1, is_patient, search) or None
    image = ideal if ideal.ring.characteristic() else ideal.modulo(next(permissible_primes(ideal.generators)))
    variable = _chart_variable(image)
    if image is not ideal:
        if (chart := _section(image, variable, 1)).dimension > 0:
            return None
        if chart.degree in _MANY and not is_patient:
            return None
        if chart.degree in _MANY:
            extend_budget(_SECONDS_FOR_MANY)
        if chart.degree in _SEVERAL:
            extend_budget(_SECONDS_FOR_SEVERAL)
    return _lines(ideal, variable, is_patient, search) or None
