"""Saturation by division, without an inverse.

In a graded reverse lexicographic order, the last variable divides a form if it divides the head (Bayer). So a new last
variable stands for the polynomial, and a Gröbner basis is divided by it. Dividing while the basis is computed spares
most of the work: the part that is to be removed is often far more complicated than the rest.
"""

from collections.abc import Sequence

from ..backends import msolve
from ..backends.grading import positive_grading
from ..backends.ideals import buchberger, partly_saturated
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    check_degree,
    divide_by_monomial,
    from_terms,
    homogenize,
    leading_exponents,
    move,
    power,
    substitute,
    support,
    terms,
    weighted_ring,
    widened,
)
from ..groebner.guessed import minimal_monomials
from .submodule import Submodule

_LOW_DEGREE = 1000


def _weights(polynomials: Sequence[Polynomial]) -> list[int] | None:
    if all(f.is_homogeneous() for f in polynomials):
        return [1] * polynomials[0].parent().ngens()
    return positive_grading(polynomials, _LOW_DEGREE)


def _divided(
    forms: Sequence[Polynomial], f: Polynomial, weights: Sequence[int], units: Sequence[int]
) -> tuple[list[Polynomial], list[int]]:
    """Saturate by the form ``f``, and in part by the ``units``. Return generators, and the units still due."""
    last = len(weights)
    degree = sum(map(int.__mul__, leading_exponents(f), weights, strict=True))
    ring = weighted_ring(int(f.parent().characteristic()), (*weights, degree))
    *forms, f = move([*forms, f], ring)
    forms = substitute(forms, {support(f)[0]: ring.gen(last)}) if f.is_gen() else [*forms, f - ring.gen(last)]
    basis = buchberger(ring, partly_saturated(ring, forms, [*units, last]))
    # Singular leaves out critical pairs by their weighted degree.
    check_degree(max((g.degree() for g in basis), default=0))
    heads = list(map(leading_exponents, basis))
    basis = [divide_by_monomial(g, (0,) * last + e[last:]) if e[last] else g for g, e in zip(basis, heads, strict=True)]
    # A variable that divides no head is no zero divisor.
    return substitute(basis, {last: f}), [i for i in units if any(e[i] for e in heads)]


def saturate_by_division(module: Submodule, f: Polynomial, may_homogenize: bool) -> Submodule | None:
    """Return the saturation by ``f``. Decline if no positive grading serves, unless it ``may_homogenize``."""
    carrier = module.carrier
    forms = [*module.encode(module.short_generators), module.scalar(f)]
    extra = []
    if not (weights := _weights(forms)):
        if not may_homogenize:
            return None
        forms, weights, extra = homogenize(forms, widened(carrier, 1)), [1] * (carrier.ngens() + 1), [carrier.ngens()]
    *forms, image = forms
    if not f.is_monomial():
        forms, _ = _divided(forms, image, weights, extra)
    variables = support(f) if f.is_monomial() else []
    while variables:
        forms, left = _divided(forms, image.parent().gen(variables.pop()), weights, [*variables, *extra])
        variables = [i for i in variables if i in left]
    vectors = module.decode(move(forms, carrier))
    if module.has_basis and all(module.memberships(vectors)):
        return module
    # The basis for the total degree can cost far more than that for the weights, and another saturation may follow.
    return module.like(vectors) if max(weights) > 1 else module.like(module.like(vectors).basis, is_basis=True)


def _minimal_when_divided(heads: list[Exponents]) -> list[Exponents]:
    minimal = minimal_monomials(head[:-1] for head in heads)
    return [head for head in heads if head[:-1] in minimal]


def saturate_by_root(ideal: Submodule, f: Polynomial) -> Submodule | None:
    """Return the saturation modulo a prime by F4, unless that fails. It has no weights, so a root stands for ``f``."""
    graded, ring = widened(ideal.ring, 1), widened(ideal.ring, 2)
    *forms, form = move(homogenize([*ideal.short_generators, f], graded), ring)
    if not all(g.is_homogeneous() for g in (f, *ideal.short_generators)):
        form *= ring.gens()[-2]  # This removes what lies at infinity too.
    degree = int(form.degree())
    if not (basis := msolve.reduced_basis([*forms, form - power(ring.gens()[-1], degree)], _minimal_when_divided)):
        return None
    divided = []
    for g in basis:
        # The exponents of the root in one element are congruent modulo the degree, and the head has the least.
        least = leading_exponents(g)[-1]
        divided.append(from_terms(ring, {(*e[:-1], (e[-1] - least) // degree): c for e, c in terms(g)}))
    return ideal.like(move(substitute(divided, {graded.ngens(): form}), ideal.ring))
