"""Prove from the definitions that operators decide membership, and that no fewer do."""

from collections.abc import Sequence
from operator import add, le
from typing import Any

from ..algebra.arithmetic import intersection, saturation
from ..algebra.extension import Extension
from ..algebra.submodule import Submodule
from ..backends.fractions import rank_at
from ..backends.polynomials import Exponents, Polynomial, terms
from ..context import checkpoint, random_source, report
from ..errors import VerificationError
from ..primes.minimal import is_prime
from .differential import Operator, Variables, derivative_scale
from .residue_field import ResidueField, Scalar, accumulate, echelon, independent_sets
from .series import Expansion, Series

_POINTS = 3
_LARGEST_COORDINATE = 100


def _untouched_sets(prime: Submodule, operators: Sequence[Operator], variables: Variables) -> list[tuple[int, ...]]:
    """Return a maximal independent set in which no operator differentiates, in a list that may be empty."""
    touched = {i for operator in operators for _, orders in operator for i, k in enumerate(orders) if k}
    untouched = [i for i in range(variables.size) if i not in touched]
    candidates = independent_sets(prime, variables.parameters)
    if found := [free for free in candidates if touched.isdisjoint(free)]:
        return found
    # Independent sets form a matroid, so the greedy choice is a largest one.
    chosen = list(variables.parameters)
    for i in untouched:
        if independent_sets(prime, sorted([*chosen, i])):
            chosen.append(i)
    return [tuple(sorted(chosen))] if len(chosen) == prime.dimension else []


def _basis_of_factor(larger: Submodule, module: Submodule, free: Sequence[int]) -> list[Polynomial]:
    """Return a basis of ``larger/module`` over the functions in the ``free`` variables, by the leading monomials."""
    inner, outer = Extension(module, free), Extension(larger, free)
    scalars = [(j, module.carrier.gen(i)) for j, i in enumerate(outer.bound) if i < module.ring.ngens()]
    # The encoding of vectors adds leading monomials that belong to no vector.
    heads = [head for head in outer.heads if sum(head[len(scalars) :]) < 2]
    stack = list(zip(heads, outer.basis, strict=True))
    basis: dict[Exponents, Polynomial] = {}
    corners = inner.heads
    while stack:
        checkpoint()
        head, vector = stack.pop()
        if head not in basis and not any(all(map(le, corner, head, strict=True)) for corner in corners):
            basis[head] = vector
            stack += [
                (tuple(map(add, head, (i == j for i in range(len(head))), strict=True)), x * vector) for j, x in scalars
            ]
    return list(basis.values())


def _kills_multiples(functional: Series, series: Series, expansion: Expansion) -> bool:
    """Is the functional zero on the series times every monomial?"""
    checkpoint()
    products = (
        (monomial - term, c * value)
        for monomial, c in functional.items()
        for term, value in series.items()
        if expansion.divides(term, monomial)
    )
    return not accumulate({}, products)


def _are_independent(rows: Sequence[dict[Any, Scalar]], field: ResidueField) -> bool:
    """Elimination over a function field swells, so try first whether the rows stay independent at a point."""
    if field.free:
        source, characteristic = random_source("independent rows"), int(field.ring.characteristic())
        for _ in range(_POINTS):
            point = [source.randrange(characteristic or _LARGEST_COORDINATE) for _ in field.ring.gens()]
            if rank_at(rows, point, characteristic) == len(rows):
                return True
    return len(echelon(rows, lambda key: key)) == len(rows)


def _fault(
    module: Submodule, ambient: Submodule, prime: Submodule, operators: Sequence[Operator], variables: Variables
) -> str | None:
    """Return what is wrong with the operators at one prime."""
    if prime.is_whole() or not is_prime(prime):
        return "its prime is not prime"
    if not (choices := _untouched_sets(prime, operators, variables)):
        return "an operator is wrong: no maximal independent set of the prime is left without derivatives"
    field = ResidueField(prime, choices)
    moving = [i for i in field.bound if i < variables.size]
    order = max((sum(orders) for operator in operators for _, orders in operator), default=0)
    expansion = Expansion(field, moving, module, order + 1)
    functionals = [
        {
            expansion.monomial(position, (orders[i] for i in moving)): value
            for (position, orders), f in operator.items()
            if (value := field(dict(terms(f * derivative_scale(orders, prime.ring.characteristic())))))
        }
        for operator in operators
    ]
    generators = list(map(expansion, module.short_generators))
    for number, functional in enumerate(functionals):
        if not all(_kills_multiples(functional, series, expansion) for series in generators):
            return f"operator {number} is wrong: it sends a member outside the prime"
    torsion = _basis_of_factor(intersection(saturation(module, prime), ambient), module, field.free)
    if not (multiplicity := len(torsion) // field.degree):
        return "it is redundant: its prime is not associated"
    if len(operators) < multiplicity:
        return f"an operator is missing: the multiplicity is {multiplicity}"
    images = [
        accumulate(
            {},
            (
                ((number, standard), coordinate)
                for number, functional in enumerate(functionals)
                for monomial in functional.keys() & series.keys()
                for standard, coordinate in field.coordinates(functional[monomial] * series[monomial]).items()
            ),
        )
        for series in map(expansion, torsion)
    ]
    if not _are_independent(images, field):
        return "an operator is missing: they are dependent, and accept an element that is no member"
    return f"an operator is redundant: the multiplicity is {multiplicity}" if len(operators) > multiplicity else None


def verify(
    module: Submodule,
    ambient: Submodule,
    associated: Sequence[Submodule],
    components: Sequence[tuple[Submodule, Sequence[Operator]]],
    variables: Variables,
) -> None:
    """Raise :class:`VerificationError` unless the pairs form a shortest differential decomposition."""
    for index, (prime, operators) in enumerate(components):
        report(f"verifying component {index}")
        if fault := _fault(module, ambient, prime, operators, variables):
            raise VerificationError(f"component {index}: {fault}")
    primes = {prime for prime, _ in components}
    if len(primes) < len(components):
        raise VerificationError("a component is redundant: a prime is repeated")
    if not primes.issuperset(associated):
        raise VerificationError("a component is missing: an associated prime has no operators")
