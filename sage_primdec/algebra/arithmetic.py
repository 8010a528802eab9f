"""Intersections, colons, saturations and elimination."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import islice

from ..backends.factoring import exact_quotient
from ..backends.flint import stack
from ..backends.ideals import colon, interreduce, intersect, is_watched
from ..backends.polynomials import (
    Polynomial,
    Ring,
    check_degree,
    complete_order,
    inverse_permutation,
    leading_exponents,
    mean_length,
    move,
    permute,
    product,
    size,
    total_length,
    widened,
)
from ..backends.staircase import MonomialIdeal
from ..backends.syzygies import multipliers_into
from ..groebner.bases import BLOCK_BASIS
from ..runtime import LONG_TURN, Question, Route
from .bayer import saturate_by_division
from .finite import FiniteAlgebra
from .guessed_saturation import has_dense_basis, saturate_by_guess
from .spans import linear_basis
from .submodule import Submodule
from .summands import summands

# Dimensions of a finite algebra at which linear algebra beats syzygies.
_DENSE = range(30, 1500)
_FEW, _SHORT = 24, 8
_LOW_POWER = 4
_FEW_TERMS, _SHORT_PRODUCT = 60, 4000


def _from_basis(module: Submodule, basis: Sequence[Polynomial]) -> Submodule:
    return module.like(module.decode(interreduce(module.carrier, basis)), is_basis=True)


def _intersect(ring: Ring, first: Sequence[Polynomial], second: Sequence[Polynomial]) -> list[Polynomial]:
    if is_watched(ring, [*first, *second]):
        return intersect(ring, first, second)
    wide = widened(ring, 1)
    t = wide.gens()[-1]
    generators = [*(t * f for f in move(first, wide)), *((1 - t) * f for f in move(second, wide))]
    return move(eliminate(generators, [ring.ngens()]), ring)


def intersection(first: Submodule, second: Submodule) -> Submodule:
    """Return the intersection."""
    if not first.basis or first <= second:
        return first
    if not second.basis or second <= first:
        return second
    return _from_basis(first, _intersect(first.carrier, first.encode(first.basis), second.encode(second.basis)))


def intersect_all(modules: Iterable[Submodule], whole: Submodule) -> Submodule:
    """Intersect in turn. Components by falling dimension meet far faster so than along a balanced tree."""
    return reduce(intersection, modules, whole)


def _raw_quotient(module: Submodule, divisors: Sequence[Polynomial]) -> list[Polynomial]:
    ring, basis = module.carrier, module.encode(module.basis)
    if is_watched(ring, [*basis, *divisors]):
        return colon(ring, basis, divisors)
    colons = ([exact_quotient(g, f) for g in _intersect(ring, basis, [f])] for f in divisors)
    return reduce(partial(_intersect, ring), colons)


def _by_syzygies(module: Submodule, f: Polynomial) -> Submodule:
    """Singular's own quotient ends with a basis of all the syzygies. A few of them generate, and give it far sooner."""
    multipliers = multipliers_into(module.ring, [f], module.basis)
    return module.like(module.plus(module.outside([g for (g,) in multipliers])).basis, is_basis=True)


def _by_elimination(module: Submodule, f: Polynomial) -> Submodule:
    return _from_basis(module, _raw_quotient(module, [f]))


def _has_syzygies(module: Submodule, f: Polynomial) -> bool:
    return module.rank == 1 and is_watched(module.ring, [*module.basis, f])


def _suits_syzygies(module: Submodule, f: Polynomial) -> bool:
    """For a monomial or a binomial, the two ways are mostly level."""
    return f.number_of_terms() > 2 and _has_syzygies(module, f)


# The quotient by one element of the carrier.
QUOTIENT: Question[Submodule] = Question(
    "quotient",
    Route("elimination", _by_elimination, _suits_syzygies, seconds=0.05),
    Route("syzygies", _by_syzygies, _suits_syzygies, seconds=2.0, turn=LONG_TURN),
    Route("elimination", _by_elimination, lambda *problem: not _suits_syzygies(*problem), seconds=2.0),
    Route("syzygies", _by_syzygies, lambda module, f: f.number_of_terms() <= 2 and _has_syzygies(module, f)),
)


def quotient(module: Submodule, ideal: Submodule) -> Submodule:
    """Return the vectors that ``ideal`` multiplies into ``module``."""
    scalars = ideal.short_generators
    if scalars and not module.basis:
        return module
    is_dense = module.rank == 1 and module.ring.characteristic() and mean_length(module.basis) > _SHORT
    algebra = FiniteAlgebra(module) if is_dense and module.dimension == 0 and module.degree in _DENSE else None
    if not algebra and 0 < len(scalars) <= _FEW and mean_length(scalars) <= _SHORT:
        return _from_basis(module, _raw_quotient(module, list(map(module.scalar, scalars))))
    # Of many or long generators, the first few mostly cut the result down to its final size.
    result, functionals = module.whole, []
    for f in map(module.scalar, sorted(scalars, key=size)):
        if all(module.memberships([f * vector for vector in result.basis])):
            continue
        if algebra:  # The quotient is the common kernel of the multiplication matrices.
            functionals.append(algebra.multiplication_matrix(f))
            result = algebra.kernel_of(stack(functionals, algebra.characteristic))
        else:
            result = intersection(result, QUOTIENT(module, f))
    return result


def annihilator_of(module: Submodule, vector: Polynomial) -> Submodule:
    """Return the ideal of the scalars that multiply ``vector`` into ``module``."""
    if not vector:
        return module.ideal([module.ring.one()], is_basis=True)
    if not module.basis:
        return module.ideal([], is_basis=True)
    if module.rank == 1:
        return QUOTIENT(module, vector)
    basis, variables = interreduce(module.carrier, _raw_quotient(module, [vector])), module.ring.ngens()
    return module.ideal(move([f for f in basis if not any(leading_exponents(f)[variables:])], module.ring), True)


def annihilator(module: Submodule, other: Submodule | None = None) -> Submodule:
    """Return the ideal of the scalars that multiply ``other``, by default everything, into ``module``."""
    if other is None and module.rank == 1:
        return module
    result = module.ideal([module.ring.one()], is_basis=True)
    if other is None and len(module.blocks) > 1:
        return intersect_all(map(annihilator, dict.fromkeys(part for _, part in summands(module))), result)
    for vector in sorted(module.outside(module.units if other is None else other.short_generators), key=size):
        if not all(module.memberships([module.scalar(f) * vector for f in result.basis])):
            result = intersection(result, annihilator_of(module, vector))
    return result


def eliminate(generators: Sequence[Polynomial], variables: Sequence[int]) -> list[Polynomial]:
    """Return a Gröbner basis of the elements of the ideal that are free of ``variables``."""
    ring = generators[0].parent()
    order = complete_order(variables, ring.ngens())
    count = len(variables)
    basis = BLOCK_BASIS(permute(generators, inverse_permutation(order), ring), (count, ring.ngens() - count))
    return permute([f for f in basis if not any(leading_exponents(f)[:count])], order, ring)


def _saturate_by_inverse(module: Submodule, f: Polynomial) -> Submodule:
    ring = widened(module.carrier, 1)
    generators = move(module.encode(module.basis if module.has_basis else module.generators), ring)
    inverse = move([f], ring)[0] * ring.gens()[-1] - 1
    return _from_basis(module, move(eliminate([*generators, inverse], [ring.ngens() - 1]), module.carrier))


def _saturate_by_quotients(module: Submodule, f: Polynomial) -> Submodule:
    while not (larger := _by_elimination(module, module.scalar(f))) <= module:
        module = larger
    return larger


def _is_not_homogeneous(module: Submodule, f: Polynomial) -> bool:
    return not all(g.is_homogeneous() for g in (f, *module.short_generators))


def _is_graded(module: Submodule, f: Polynomial) -> bool:
    return module.has_basis and f.is_homogeneous() and all(g.is_homogeneous() for g in module.basis)


def _suits_division(module: Submodule, f: Polynomial) -> bool:
    """An inverse gives the answer's basis at once. But it ignores weights, and takes a product of variables badly."""
    length = sum(g.number_of_terms() for g in module.short_generators)
    if _is_not_homogeneous(module, f):
        return bool(length > 2 * _SHORT)
    return bool(f.is_monomial() and length > (_FEW_TERMS if f.degree() == 1 else 3 * _SHORT))


def _by_dimension(ideal: Submodule, f: Polynomial) -> Submodule | None:
    """A complete intersection is unmixed (Macaulay), so whatever lowers its dimension is no zero divisor."""
    return ideal if ideal.plus([f]).dimension < ideal.dimension else None


def _is_complete_intersection(module: Submodule, f: Polynomial) -> bool:
    """Is that known from a basis that is long enough to make an elimination slow? A product makes a slow section."""
    if module.rank > 1 or not module.has_basis or (f.is_monomial() and f.degree() > 1):
        return False
    return len(module.basis) - 1 > len(module.generators) == module.codimension


_by_division = partial(saturate_by_division, may_homogenize=False)

SATURATION: Question[Submodule] = Question(
    "saturation",
    Route("dimension", _by_dimension, _is_complete_intersection, seconds=0.3),
    Route("F4", saturate_by_guess, lambda module, _: has_dense_basis(module), seconds=6.0, turn=LONG_TURN),
    Route("division", _by_division, _suits_division, seconds=0.5),
    Route("inverse", _saturate_by_inverse, seconds=0.5),
    Route("division", _by_division, lambda *problem: not _suits_division(*problem), seconds=0.5),
    Route("homogenized", partial(saturate_by_division, may_homogenize=True), _is_not_homogeneous, seconds=0.3),
    Route("quotients", _saturate_by_quotients),
    key=lambda module, f: (module.ring, module.rank, module.generators, f),
)


def _generators_of_saturation(module: Submodule, f: Polynomial) -> Submodule:
    if not f:
        return module.whole
    if module.has_basis and f.is_monomial():
        # A variable that divides no leading monomial is no zero divisor.
        heads = [g.lm() for g in module.basis]
        f = product((x for x in f.variables() if any(g.degree(module.scalar(x)) for g in heads)), module.ring)
    if f.is_constant() or not module.generators:
        return module
    return SATURATION(module, f)


def _with_basis(saturated: Submodule, module: Submodule) -> Submodule:
    """Other generators would depend on the route, and so on the clock."""
    return saturated if saturated is module or saturated.has_basis else module.like(saturated.basis, is_basis=True)


def saturate(module: Submodule, f: Polynomial) -> Submodule:
    """Return the vectors that some power of ``f`` multiplies into ``module``."""
    return _with_basis(_generators_of_saturation(module, f), module)


def _is_small_product(module: Submodule, factors: Sequence[Polynomial]) -> bool:
    """Then one inverse is quicker than several. A graded module is divided by many variables at once."""
    generators = module.short_generators
    if all(f.is_homogeneous() for f in generators):
        return all(f.is_gen() for f in factors) and _suits_division(module, product(factors, module.ring))
    length = math.prod(f.number_of_terms() for f in factors) + sum(f.number_of_terms() for f in generators)
    return bool(length <= _FEW_TERMS and sum(f.degree() for f in factors) <= _SHORT)


def saturate_without_basis(module: Submodule, factors: Iterable[Polynomial]) -> Submodule:
    """Do what :func:`saturate_by_all` does, but leave the basis to the caller if it takes a step of its own."""
    factors = list(factors)
    if len(factors) > 1 and _is_small_product(module, factors):
        factors = [product(factors, module.ring)]
    elif len(variables := [f for f in factors if f.is_gen()]) > 1 and _is_small_product(module, variables):
        factors = [product(variables, module.ring), *(f for f in factors if not f.is_gen())]
    return reduce(_generators_of_saturation, factors, module)


def saturate_by_all(module: Submodule, factors: Iterable[Polynomial]) -> Submodule:
    """Saturate by the product of ``factors``, without forming it unless it is small."""
    return _with_basis(saturate_without_basis(module, factors), module)


def is_regular(module: Submodule, f: Polynomial) -> bool:
    """Tell whether ``f`` is no zero divisor modulo a proper ideal. For a form, the Hilbert series shows that."""
    if not _is_graded(module, f):
        return saturate(module, f) <= module
    whole, section = (MonomialIdeal.leading(module.ring, each.basis) for each in (module, module.plus([f])))
    return section.is_section_of(whole, int(f.degree()))


def saturation(module: Submodule, ideal: Submodule) -> Submodule:
    """Return the vectors that some power of ``ideal`` multiplies into ``module``."""
    result = excess = module.whole
    for f in sorted(ideal.short_generators, key=size):
        if all(module.memberships(module.multiples([f]))):
            continue
        # Mostly a low power of the next generator takes the result so far into the module, and then it adds nothing.
        if not is_soon_carried(module, f, excess, _LOW_POWER):
            result = intersection(result, saturate(module, f))
            excess = module.like(linear_basis(module.reduce(result.short_generators)))
    return result


def _remainders(module: Submodule, ideal: Submodule, larger: Submodule) -> Iterator[list[Polynomial]]:
    """Yield generators of ``ideal^k * larger`` modulo ``module``, for each ``k`` that leaves any."""
    scalars = [module.scalar(f) for f in ideal.short_generators]
    vectors = list(larger.short_generators)
    while vectors := linear_basis(module.reduce(vectors)):
        yield vectors
        check_degree(max(f.degree() for f in vectors) + max((f.degree() for f in scalars), default=0))
        vectors = [f * vector for f in scalars for vector in vectors]


def carrying_exponent(module: Submodule, ideal: Submodule, larger: Submodule, bound: int | None = None) -> int:
    """Return the least ``k`` with ``ideal^k * larger`` inside ``module``, or -1 if that is above ``bound``."""
    exponent = sum(1 for _ in islice(_remainders(module, ideal, larger), None if bound is None else bound + 1))
    return -1 if bound is not None and exponent > bound else exponent


def is_soon_carried(module: Submodule, f: Polynomial, larger: Submodule, bound: int) -> bool:
    """Prove, unless remainders swell, that a power of ``f`` up to the bound takes ``larger`` into ``module``.

    Those that swell hardly ever vanish, and a reduction cannot be stopped.
    """
    most_terms = max(_SHORT_PRODUCT // f.number_of_terms(), total_length(larger.short_generators))
    remainders = enumerate(_remainders(module, module.ideal([f]), larger))
    return not any(exponent == bound or (exponent and total_length(each) > most_terms) for exponent, each in remainders)
