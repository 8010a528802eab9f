"""The basis for any term order. All arithmetic is on homogeneous polynomials, where no degree grows unnoticed."""

from collections.abc import Sequence
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..backends.ideals import buchberger, interreduce, normal_forms
from ..backends.polynomials import (
    MAXIMAL_DEGREE,
    Polynomial,
    Ring,
    check_degree,
    from_terms,
    homogenize,
    leading_exponents,
    monic,
    move,
    terms,
    working_ring,
)
from ..backends.staircase import Multiples
from .guessed import guess_basis
from .lifted import lift_basis
from .orders import homogenizing_order, is_degrevlex, local_variables


def basis_in_order(generators: Sequence[Polynomial], order: Any) -> list[Polynomial]:
    """Return the reduced basis for a global ``order``, or a minimal standard basis for another one.

    Over the rationals it is lifted. The elements are monic and lie in a ring with that order.
    """
    may_guess = not generators[0].parent().characteristic() and is_degrevlex(order)
    if may_guess and (guess := guess_basis(generators)) and guess.is_right(generators):
        return list(map(monic, guess.basis))
    return basis_by_homogenizing(generators, order)


def basis_by_homogenizing(generators: Sequence[Polynomial], order: Any) -> list[Polynomial]:
    """Return the same without a guess."""
    source = generators[0].parent()
    characteristic, size = int(source.characteristic()), source.ngens()
    ring = working_ring(characteristic, size) if is_degrevlex(order) else working_ring(characteristic, size, order)
    graded_order = homogenizing_order(order)
    graded = working_ring(characteristic, size + 1, graded_order)
    homogeneous = homogenize(generators, graded)
    lifted = buchberger(graded, homogeneous) if characteristic else lift_basis(homogeneous, graded_order)
    return _dehomogenized(lifted, ring, graded)


def basis_in_own_ring(generators: Sequence[Polynomial]) -> list[Polynomial]:
    """Return the same for the order of the generators' ring, over any field of Singular's and without lifting."""
    ring = generators[0].parent()
    check_degree(max(map(_degree, generators)))
    if is_degrevlex(ring.term_order()):
        return list(map(monic, buchberger(ring, generators)))
    graded = PolynomialRing(ring.base_ring(), ring.ngens() + 1, "v", order=homogenizing_order(ring.term_order()))
    return _dehomogenized(buchberger(graded, [_raised(f, graded) for f in generators]), ring, graded)


def _degree(f: Polynomial) -> int:
    """Return the total degree. Sage's own uses the weights of the order."""
    return int(max(map(sum, f.exponents(False))))


def _raised(f: Polynomial, graded: Ring, least: int = 0) -> Polynomial:
    """Homogenize over any field, to at least this degree."""
    degree = max(least, _degree(f))
    return from_terms(graded, {(*e, degree - sum(e)): c for e, c in terms(f)})


def _dehomogenized(homogeneous: Sequence[Polynomial], ring: Ring, graded: Ring) -> list[Polynomial]:
    basis, order = _minimal(move(homogeneous, ring)), ring.term_order()
    if is_degrevlex(order):
        basis = interreduce(ring, basis)
    elif not local_variables(order):
        basis = _reduced(basis, ring, graded)
    return list(map(monic, basis))


def _minimal(basis: Sequence[Polynomial]) -> list[Polynomial]:
    kept, covered = [], Multiples()
    for f in sorted(basis, key=lambda f: (sum(leading_exponents(f)), f.number_of_terms())):
        if (head := leading_exponents(f)) not in covered:
            covered.add(head)
            kept.append(f)
    return kept


def _reduced(basis: Sequence[Polynomial], ring: Ring, graded: Ring) -> list[Polynomial]:
    """Reduce each element by those with smaller heads, after homogenizing it to twice the limit on degrees.

    A term within the limit then has so high a power of the last variable that this hinders no reduction.
    """
    reduced: list[Polynomial] = []
    divisors: list[Polynomial] = []
    for f in sorted(basis, key=lambda f: f.lm()):
        (remainder,) = move(normal_forms(graded, [_raised(f, graded, 2 * MAXIMAL_DEGREE)], divisors), ring)
        check_degree(_degree(remainder))
        reduced.append(monic(remainder))
        divisors.append(_raised(reduced[-1], graded))
    return reduced
