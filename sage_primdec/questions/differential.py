"""The fewest differential operators that decide membership (Cid-Ruiz and Sturmfels).

At an associated prime they are a basis of the dual of the torsion there: the elements of the quotient
that a power of the prime kills, locally. Its length is the multiplicity of the prime.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..algebra.submodule import Submodule
from ..backends.polynomials import Exponents, Polynomial, check_degree, size
from ..context import report
from ..engine import automatic
from ..engine.meet import Meet
from ..primes.minimal import minimal_among, sort_key
from .residue_field import ResidueField, independent_sets
from .series import Expansion, Series, StandardBasis

# For a position and an order in each of the user's variables, the coefficient of that derivative. It is
# the ordinary one in characteristic zero, and else the divided power.
type Operator = dict[tuple[int, Exponents], Polynomial]


class Variables(NamedTuple):
    """The first ``size`` variables are the user's. The others generate the coefficient field."""

    size: int
    parameters: Sequence[int]


class Torsion(NamedTuple):
    """Modulo the submodule and near ``prime``, the ``generators`` span the torsion, which has this ``length``."""

    prime: Submodule
    generators: Sequence[Polynomial]
    length: int


def torsions(module: Submodule, ambient: Submodule) -> Iterator[Torsion]:
    """Yield the torsion of ``ambient/module`` at each of its associated primes, in canonical order.

    Near a prime, it is the intersection of the components of higher dimension. That embeds in the
    quotient by the prime's own component, where lengths are ratios of degrees.
    """
    components = sorted(automatic.decompose(module), key=lambda component: sort_key(component[1]))
    minimal = set(minimal_among(prime for _, prime in components))
    meet, joined = None, 0
    for primary, prime in components:
        above = ambient
        if prime not in minimal:
            if meet is None:
                (meet := Meet(module)).cut(ambient)
            while components[joined].prime.dimension > prime.dimension:
                meet.cut(components[joined].primary)
                joined += 1
            above = meet.module
        degree = primary.degree
        if not above.is_whole() and (rest := primary + above).dimension == prime.dimension:
            degree -= rest.degree
        if degree:
            yield Torsion(prime, above.canonical, degree // prime.degree)


def _inseparable_degree(field: ResidueField, moving: Sequence[int]) -> int:
    """Return the length of the expansion of the prime itself, by which every length is multiplied."""
    prime, characteristic = field.prime, field.ring.characteristic()
    if not characteristic or field.degree % characteristic:
        return 1
    length = 1
    for precision in itertools.count(2):
        basis = StandardBasis(expansion := Expansion(field, moving, prime, precision))
        basis.extend(map(expansion, prime.basis))
        previous, length = length, len(basis.standard_multiples([0]))
        if length == previous:  # Nakayama's lemma.
            break
    return length


def _expanded(
    module: Submodule, torsion: Torsion, field: ResidueField, moving: Sequence[int], dimension: int
) -> tuple[StandardBasis, list[int]]:
    """Return a basis of the module's expansion, and the standard monomials that lead an element of the torsion.

    The precision is raised until there are ``dimension`` of them: then the torsion embeds in the truncated quotient.
    """
    generators = sorted(torsion.generators, key=size)
    precision = 1
    while True:
        check_degree(precision - 1)
        basis = StandardBasis(expansion := Expansion(field, moving, module, precision))
        basis.extend(map(expansion, module.short_generators))
        larger = StandardBasis(expansion, basis)
        monomials: list[int] = []
        for vector in generators:
            larger.extend([expansion(vector)])
            if len(monomials := basis.standard_multiples(larger.rules)) == dimension:
                return basis, monomials
        precision += 1 + precision // 4


def _along_composition_series(basis: StandardBasis, torsion: Torsion, module: Submodule) -> list[Series]:
    """Return one functional for each step of a composition series of the torsion, which is injective on that step.

    This serves an inseparable residue field, where the dual has more dimensions than the torsion has steps.
    """
    expansion = basis.expansion
    scalars = [module.scalar(f) for f in torsion.prime.basis]
    functionals = []
    stack = list(torsion.generators)
    while stack:
        if not (series := basis.reduce(expansion(stack[-1]))):
            stack.pop()
            continue
        multiples = (f * stack[-1] for f in scalars)
        if deeper := next((vector for vector in multiples if basis.reduce(expansion(vector))), None):
            stack.append(deeper)
            continue
        basis.extend(dict(basis.shifted(series.items(), variable)) for variable in expansion.variables)
        functionals.append(basis.functional(min(basis.reduce(series))))
        basis.extend([series])
    return functionals


def derivative_scale(orders: Exponents, characteristic: int) -> int:
    """Return the derivative that an operator means by these orders, over the divided power."""
    return 1 if characteristic else math.prod(map(math.factorial, orders))


def _normalized(operator: Operator) -> Operator:
    """Scale so that the highest derivative of the first entry leads with one, and then clear denominators."""
    leading = operator[max(operator, key=lambda key: (-key[0], sum(key[1]), key[1]))].lc()
    scale = ~leading
    if not leading.parent().characteristic():
        scale *= math.lcm(*(int((scale * c).denominator()) for f in operator.values() for c in f.coefficients()))
    return {key: scale * f for key, f in operator.items()}


def _operator(functional: Series, expansion: Expansion, count: int) -> Operator:
    operator = {}
    for monomial, f in zip(functional, expansion.field.representatives(list(functional.values())), strict=True):
        position, exponents = expansion.unpack(monomial)
        orders = dict(zip(expansion.moving, exponents, strict=True))
        scale = f.base_ring()(derivative_scale(exponents, f.parent().characteristic()))
        operator[position, tuple(orders.get(i, 0) for i in range(count))] = ~scale * f
    return _normalized(operator)


def operators(module: Submodule, torsion: Torsion, variables: Variables) -> list[Operator]:
    """Return as many operators as the torsion is long, that send the module into the prime and nothing else of it."""
    prime = torsion.prime
    report(f"operators at a prime of dimension {prime.dimension - len(variables.parameters)}")
    if module.rank == torsion.length == 1 and prime.outside(torsion.generators):
        return [{(0, (0,) * variables.size): module.ring.one()}]
    field = ResidueField(prime, independent_sets(prime, variables.parameters))
    moving = [i for i in field.bound if i < variables.size]
    inseparable_degree = _inseparable_degree(field, moving)
    basis, monomials = _expanded(module, torsion, field, moving, inseparable_degree * torsion.length)
    if inseparable_degree == 1:
        functionals = list(map(basis.functional, monomials))
    else:
        functionals = _along_composition_series(basis, torsion, module)
    return [_operator(functional, basis.expansion, variables.size) for functional in functionals]
