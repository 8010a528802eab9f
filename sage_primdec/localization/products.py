"""Hulls with help from a fibre, which tells the products of the prime's generators that they hold.

A hull is often short where the bases on the way to it are long: those describe the embedded parts that are to go.
The products remove most of them beforehand. They are a guess, and the multiplicity of the result proves it, for
that of the given ideal is at most the length of its fibre at a simple point of the prime.
"""

import operator
from collections.abc import Callable, Sequence
from itertools import islice

from ..algebra.arithmetic import saturate_by_all
from ..algebra.extension import Extension
from ..algebra.inflation import Inflation
from ..algebra.relations import Products, next_monomials
from ..algebra.submodule import Submodule
from ..backends.factoring import distinct_factors
from ..backends.normal_forms import shifted
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    Terms,
    check_degree,
    from_terms,
    integral,
    product,
    terms,
    total_length,
)
from ..backends.sparse_rows import independent_rows, solved_rows
from ..context import checkpoint, extend_budget
from ..primes.equations import Factor, Pivot
from .fibre import Fibre
from .local_equations import LocalEquations

# With more products outside the hull than this, finding them takes longer than they save.
_MOST_PRODUCTS = 4000
_INDEPENDENT_SETS = 12
# Short relations are close to the answer, and any route would end with a saturation like theirs.
_SHORT_RELATIONS, _SECONDS_FOR_SHORT_RELATIONS = 6000, 6.0


def _sorted_products(
    fibre: Submodule, generators: Sequence[Polynomial], most: int
) -> tuple[list[Exponents], list[Exponents]] | None:
    """Return the exponents of the products that do not vanish on a finite fibre, and of the least ones that do."""
    surviving, vanishing = list[Exponents](), list[Exponents]()
    level = {(0,) * len(generators): fibre.ring.one()}
    while level:
        surviving += level
        if len(surviving) > most:
            return None
        checkpoint()
        following = next_monomials(list(level))
        variables = (e.index(max(e)) for e in following)
        products = [generators[i] * level[shifted(e, i, -1)] for e, i in zip(following, variables, strict=True)]
        level = {e: f for e, f in zip(following, fibre.reduce(products), strict=True) if f}
        vanishing += (e for e in following if e not in level)
    return surviving, vanishing


def _products_of(factors: Sequence[Polynomial]) -> Products:
    def times(i: int, f: Polynomial) -> Polynomial:
        checkpoint()
        check_degree(f.degree() + factors[i].degree())
        return factors[i] * f

    return Products(times, factors[0].parent().one())


def _finite_fibre(ideal: Submodule, prime: Submodule) -> Fibre | None:
    """Return a fibre of the ideal that is finite, and in which the prime has simple points."""
    fibre, own = Fibre.draw(ideal, prime), Fibre.draw(prime, prime)
    if not fibre or not own or fibre.module.dimension or fibre.module.degree % fibre.point.degree:
        return None
    return fibre if own.proves_reduced() else None


def _if_as_long(primary: Submodule, prime: Submodule, fibre: Fibre) -> Submodule | None:
    is_as_long = primary.degree * fibre.point.degree == fibre.module.degree * prime.degree
    return primary if is_as_long and primary.dimension == prime.dimension else None


def hull_by_products(ideal: Submodule, prime: Submodule, hull: Callable[[Submodule], Submodule]) -> Submodule | None:
    """Return the hull of an ideal whose radical is the prime, as that of a larger one, unless the guess fails.

    Only products of linear generators are added. Others are long, and cost more than they save.
    """
    linear = [i for i, f in enumerate(prime.canonical) if f.degree() == 1]
    if len(linear) < 2 or not (fibre := _finite_fibre(ideal, prime)):
        return None
    if not (exponents := _sorted_products(fibre.module, [fibre.generators[i] for i in linear], _MOST_PRODUCTS)):
        return None
    products = _products_of([prime.canonical[i] for i in linear])
    added = ideal.like(products[e] for e in exponents[1])
    equations = added.reduce(ideal.short_generators) if prime.is_linear else ideal.short_generators
    return _if_as_long(hull(ideal.like([*added.generators, *equations])), prime, fibre)


def _parameters(prime: Submodule) -> list[Pivot] | None:
    """Return short elements of the prime that solve for all variables outside an independent set, if there are such.

    Each involves only independent variables and those of the later ones.
    """
    # Leading monomials hide the variables of low degree, of which the others are often polynomials.
    unsolved = LocalEquations(prime, prime).unsolved_variables
    sets = [*([unsolved] if len(unsolved) == prime.dimension else []), *prime.independent_sets[:_INDEPENDENT_SETS]]
    extensions = (Extension(prime, free) for free in sets)
    rational = [each for each in extensions if each.degree == 1]
    if not rational:
        return None
    best = min(rational, key=lambda each: (sum(not f.is_gen() for f in each.denominators), total_length(each.basis)))
    pivots = (Pivot(Factor(f, 0), best.bound[e.index(1)]) for e, f in zip(best.heads, best.basis, strict=True))
    return sorted(pivots, key=lambda pivot: pivot.variable)


def _in_parameters(equations: Sequence[Polynomial], pivots: Sequence[Pivot]) -> list[Polynomial]:
    """Rewrite equations so that each solved variable stands for its parameter, and clear the denominators."""
    for pivot in pivots:
        if not (f := pivot.equation.polynomial).is_gen():
            # With ``y = c*x + r``, that is ``x = (y - r)/c``.
            numerator = f.parent().gen(pivot.variable) - pivot.rest
            equations = [Factor(g, 0).at_fraction(pivot.variable, numerator, pivot.coefficient) for g in equations]
    return [integral(f) for f in equations]


def _coefficients(f: Polynomial, variables: Sequence[int]) -> dict[Exponents, Polynomial]:
    """Return the coefficients of the monomials in these variables."""
    parts: dict[Exponents, Terms] = {}
    for e, value in terms(f):
        rest = tuple(0 if i in variables else k for i, k in enumerate(e))
        parts.setdefault(tuple(e[i] for i in variables), {})[rest] = value
    return {monomial: from_terms(f.parent(), part) for monomial, part in parts.items()}


def _relations(
    equations: Sequence[Polynomial], variables: Sequence[int], fibre: Fibre, monomials: Sequence[Exponents]
) -> dict[int, dict[int, Polynomial]] | None:
    """Solve for as many of the monomials as the fibre does, with all other monomials taken as zero."""
    columns, multiples = {e: j for j, e in enumerate(monomials)}, []
    for f in equations:
        entries = [(e, (c, fibre.value_of(c))) for e, c in _coefficients(f, variables).items() if e in columns]
        for shift in monomials:
            checkpoint()
            moved = ((tuple(map(operator.add, e, shift, strict=True)), entry) for e, entry in entries)
            multiples.append({columns[e]: entry for e, entry in moved if e in columns})
    multiples.sort(key=lambda row: total_length(c for c, _ in row.values()))
    values = ({j: value for j, (_, value) in row.items()} for row in multiples)
    chosen = islice(
        independent_rows(values, int(fibre.module.ring.characteristic())), len(monomials) - fibre.module.degree
    )
    return solved_rows(({j: c for j, (c, _) in multiples[i].items()} for i in chosen), equations[0].parent())


def hull_by_relations(
    ideal: Submodule, prime: Submodule, inflation: Inflation, most: int = _MOST_PRODUCTS
) -> Submodule | None:
    """Return the same by linear algebra on the products of local parameters, if the prime is a rational graph.

    Once the pivots are inverted, the products that are not solved for generate the quotient over the independent
    variables. If they are as many as its rank, it is free. So saturating by the pivots leaves no embedded part.
    It declines if more than ``most`` products survive on the fibre.
    """
    if not (pivots := _parameters(prime)):
        return None
    ring, variables = ideal.ring, [pivot.variable for pivot in pivots]
    equations = _in_parameters(ideal.short_generators, pivots)
    fibre = _finite_fibre(ideal.like(equations), ideal.like(map(ring.gen, variables), is_basis=True))
    if not fibre or not (exponents := _sorted_products(fibre.module, fibre.generators, most)):
        return None
    surviving, vanishing = exponents
    rows = _relations(equations, variables, fibre, surviving)
    if rows is None or len(surviving) - len(rows) != fibre.module.degree:
        return None
    products = _products_of([pivot.equation.polynomial for pivot in pivots])
    check_degree(
        max((c.degree() + products[surviving[j]].degree() for row in rows.values() for j, c in row.items()), default=0)
    )
    relations = [sum(c * products[surviving[j]] for j, c in row.items()) for row in rows.values()]
    start = ideal.like([*(products[e] for e in vanishing), *relations, *ideal.short_generators])
    if total_length(relations) <= _SHORT_RELATIONS:
        extend_budget(_SECONDS_FOR_SHORT_RELATIONS)
    units = distinct_factors([*(pivot.coefficient for pivot in pivots), *(row[j] for j, row in rows.items())])
    factors = distinct_factors(inflation.images(units))
    factors = [product((f for f in factors if f.is_gen()), ring), *(f for f in factors if not f.is_gen())]
    return _if_as_long(inflation.back(saturate_by_all(inflation.of(start), factors)), prime, fibre)
