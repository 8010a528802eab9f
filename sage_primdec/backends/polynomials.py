"""Working rings, and single polynomials in them.

A working ring is ``k[x0, x1, ...]`` over a prime field ``k``, in the degree
reverse lexicographic order. Variables are passed around as their indices.
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.finite_field_prime_modn import FiniteField_prime_modn
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomial_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from .singular import LARGE_PRIME, Generators, call
from .threads import is_home_thread

# Singular's exponents wrap silently past 65535. In a degree order, a critical
# pair of two polynomials within this limit stays below that.
MAXIMAL_DEGREE = 30000
# Rebuilding so many terms in Python takes as long as Sage needs to set up a ring map.
_FEW_TERMS = 8

type Polynomial = Any
type Ring = Any
type Exponents = tuple[int, ...]
type Terms = dict[Exponents, Any]


@cache
def _prime_field(characteristic: int) -> Any:
    if not characteristic:
        return QQ
    # GF makes objects of PARI's, which only the thread that loaded it can do.
    return (
        GF(characteristic, proof=False)
        if is_home_thread()
        else FiniteField_prime_modn(Integer(characteristic), check=False)
    )


@cache
def working_ring(characteristic: int, size: int, order: Any = "degrevlex") -> Ring:
    """Return the ring in ``size`` variables. Singular never frees a ring, so each is made once."""
    return PolynomialRing(
        _prime_field(characteristic), [f"x{i}" for i in range(size)], order=order, implementation="singular"
    )


@cache
def block_ring(characteristic: int, *sizes: int) -> Ring:
    """Return the ring whose order compares blocks of these sizes in turn, each by degree."""
    blocks = [TermOrder("degrevlex", size) for size in sizes if size]
    if len(blocks) == 1:
        return working_ring(characteristic, sum(sizes))
    return working_ring(characteristic, sum(sizes), sum(blocks[1:], blocks[0]))


@cache
def weighted_ring(characteristic: int, weights: tuple[int, ...]) -> Ring:
    """Return the ring whose order compares weighted degrees, and then in reverse lexicographic order."""
    if max(weights) == 1:
        return working_ring(characteristic, len(weights))
    return working_ring(characteristic, len(weights), TermOrder("wdegrevlex", weights))


def widened(ring: Ring, extra: int) -> Ring:
    """Return the working ring with ``extra`` more variables at the end."""
    return working_ring(int(ring.characteristic()), ring.ngens() + extra)


def is_large_prime(ring: Ring) -> bool:
    """Does Singular treat the prime field as a mere ring of residues?"""
    return bool(ring.characteristic() >= LARGE_PRIME)


def is_over_prime_field(thing: Any) -> bool:
    """Is this a polynomial of Singular's, with coefficients such as a working ring has?"""
    return type(thing) is MPolynomial_libsingular and (
        thing.base_ring() is QQ or isinstance(thing.base_ring(), FiniteField_prime_modn)
    )


def terms(f: Polynomial) -> Iterable[tuple[Exponents, Any]]:
    """Return the exponents and coefficients of ``f``, from the leading term down."""
    return zip(f.exponents(False), f.coefficients(), strict=True) if f else ()


def from_terms(ring: Ring, coefficients: Mapping[Exponents, Any]) -> Polynomial:
    """Return the polynomial with these terms."""
    return ring._element_constructor_(coefficients)


def from_large_terms(ring: Ring, coefficients: Mapping[Exponents, Any]) -> Polynomial:
    """Do the same for exponents that are products of others. A small ring would take them, and wrap them later."""
    check_degree(max(map(sum, coefficients), default=0))
    return from_terms(ring, coefficients)


def move(polynomials: Iterable[Polynomial], ring: Ring) -> list[Polynomial]:
    """Map variables by position to another working ring, over the same field or modulo a prime.

    Variables that ``ring`` lacks are set to one; no two terms may merge by that.
    """
    size = ring.ngens()
    moved = []
    for f in polynomials:
        source = f.parent()
        if source.base_ring() is ring.base_ring() and source.ngens() <= size:
            moved.append(ring._element_constructor_(f))
        else:
            padding = (0,) * (size - source.ngens())
            moved.append(from_terms(ring, {e[:size] + padding: c for e, c in terms(f)}))
    return moved


def permute(polynomials: Iterable[Polynomial], positions: Sequence[int], ring: Ring) -> list[Polynomial]:
    """Send variable ``i`` to variable ``positions[i]``, and the result to ``ring``."""
    if all(i == position for i, position in enumerate(positions)):
        return move(polynomials, ring)
    variables = ring.gens()
    images = [variables[position] for position in positions]
    reorder, padding = operator.itemgetter(*inverse_permutation(positions)), (0,) * len(variables)
    return [
        from_terms(ring, {reorder(e + padding): c for e, c in terms(f)})
        if f.number_of_terms() <= _FEW_TERMS or f.parent().ngens() > len(variables)
        else move([f], ring)[0](*images)
        for f in polynomials
    ]


def complete_order(first: Sequence[int], size: int) -> list[int]:
    """Return the given variables, and then the others."""
    return [*first, *(i for i in range(size) if i not in first)]


def inverse_permutation(positions: Sequence[int]) -> list[int]:
    """Return the permutation that undoes ``positions``."""
    return sorted(range(len(positions)), key=positions.__getitem__)


def substitute(polynomials: Sequence[Polynomial], images: Mapping[int, Any]) -> list[Polynomial]:
    """Replace variables by polynomials, one after the other, and drop the zeros."""
    if not polynomials or not images:
        return [f for f in polynomials if f]
    ring = polynomials[0].parent()
    arguments = []
    for index, image in images.items():
        variable, image = ring.gen(index), ring(image)
        if (growth := image.degree() - 1) > 0:
            check_degree(max(f.degree() + growth * f.degree(variable) for f in polynomials))
        arguments += [variable, image]
    return [f for f in call("subst", ring, Generators(ring, polynomials), *arguments) if f]


def value_at(f: Polynomial, point: Sequence[Any]) -> Any:
    """Return the value of ``f`` at a point over the prime field."""
    return sum(c * math.prod(point[i] ** k for i, k in e.sparse_iter()) for e, c in f.dict().items())


def check_degree(degree: int) -> None:
    """Refuse a degree at which Singular's exponents could wrap."""
    if degree > MAXIMAL_DEGREE:
        raise OverflowError(
            f"a polynomial of degree {degree} is needed, and the limit is {MAXIMAL_DEGREE}; "
            "replace a high power that recurs by a new variable"
        )


def power(f: Polynomial, exponent: int) -> Polynomial:
    """Return ``f`` to the ``exponent``, within the limit on degrees."""
    check_degree(f.degree() * exponent)
    return f**exponent


def product(factors: Iterable[Polynomial], ring: Ring) -> Polynomial:
    """Return the product, within the limit on degrees."""
    result = math.prod(factors, start=ring.one())
    check_degree(result.degree())
    return result


def monic(f: Polynomial) -> Polynomial:
    """Divide a non-zero polynomial by its leading coefficient."""
    leading = f.lc()
    return f if leading.is_one() else f * ~leading


def divide_by_monomial(f: Polynomial, exponents: Exponents) -> Polynomial:
    """Divide ``f`` by a monomial that divides each of its terms."""
    ring = f.parent()
    if not is_large_prime(ring):
        return f // from_terms(ring, {exponents: 1})
    return from_terms(ring, {tuple(map(operator.sub, e, exponents, strict=True)): c for e, c in terms(f)})


def integral(f: Polynomial) -> Polynomial:
    """Over the rationals, return the multiple of ``f`` with coprime integer coefficients."""
    if not f or f.parent().characteristic():
        return f
    return f.lm() if f.number_of_terms() == 1 else call("cleardenom", f.parent(), f)


def support(f: Polynomial) -> list[int]:
    """Return the variables that occur in ``f``."""
    return list(f._variable_indices_())


def disjoint_groups[T](
    items: Iterable[T], variables_of: Callable[[T], Iterable[int]]
) -> list[tuple[list[int], list[T]]]:
    """Group the items so that no two groups share a variable. Each group comes with its variables."""
    groups: list[tuple[set[int], list[T]]] = []
    for item in items:
        variables, members = set(variables_of(item)), [item]
        for other in [group for group in groups if not variables.isdisjoint(group[0])]:
            variables, members = variables | other[0], other[1] + members
        groups = [*(group for group in groups if variables.isdisjoint(group[0])), (variables, members)]
    return [(sorted(variables), members) for variables, members in groups]


def leading_exponents(f: Polynomial) -> Exponents:
    """Return the exponents of the leading monomial."""
    exponents: Exponents = f.lm().exponents(False)[0]
    return exponents


def homogenize(polynomials: Iterable[Polynomial], ring: Ring) -> list[Polynomial]:
    """Homogenize by the last variable of ``ring``, which has one more than the polynomials' ring."""
    polynomials = list(polynomials)
    if not polynomials:
        return []
    # Singular homogenizes by the degree of the ring's order, so that must be the total degree.
    plain = working_ring(int(ring.characteristic()), ring.ngens())
    return move(call("homog", plain, Generators(plain, move(polynomials, plain)), plain.gens()[-1]), ring)


def total_length(vectors: Iterable[Polynomial]) -> int:
    """Return the number of terms in all."""
    return int(sum(f.number_of_terms() for f in vectors))


def mean_length(vectors: Sequence[Polynomial]) -> float:
    """Return the average number of terms."""
    return total_length(vectors) / max(len(vectors), 1)


def size(f: Polynomial) -> tuple[int, int]:
    """Return a key by which simple polynomials come first."""
    return f.number_of_terms(), f.degree()


def to_plain(f: Polynomial) -> Terms:
    """Return the terms in Python's own types: integers, or pairs of them for fractions."""
    if f.parent().characteristic():
        return {e: int(c) for e, c in terms(f)}
    return {e: int(c) if c.is_integer() else (int(c.numerator()), int(c.denominator())) for e, c in terms(f)}
