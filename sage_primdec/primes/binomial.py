"""Minimal primes of an ideal whose generators have at most two terms, by lattices.

The variety is cut into cells, by which variables vanish. The other variables
range over a torus, on which a binomial says that a Laurent monomial is constant.
In suitable monomial coordinates, those equations involve only as many coordinates
as their rank, and leave finitely many points. Each such point is a component of the
cell. So nothing is factored over a function field, and no variable has to occur linearly.
"""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from ..algebra.arithmetic import saturate
from ..algebra.lattices import Consequences, Coordinates, TorusEquation, shortened
from ..algebra.submodule import Submodule, ideal_of
from ..backends.flint import new_matrix
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    Ring,
    disjoint_groups,
    from_large_terms,
    product,
    support,
    terms,
    working_ring,
)
from ..context import checkpoint
from .points import maximal_ideals


class _Binomial(NamedTuple):
    """The variables of the two terms, as sets of bits, and the equation on the torus."""

    first: int
    second: int
    equation: TorusEquation


class Cell(NamedTuple):
    """The variables that vanish, as a set of bits, and the equations that are left for the others."""

    codimension: int
    zeros: int
    equations: list[TorusEquation]
    consequences: Consequences


def is_binomial(ideal: Submodule) -> bool:
    """Does each generator have one or two terms?"""
    return ideal.rank == 1 and all(f.number_of_terms() <= 2 for f in ideal.short_generators)


def _bits(exponents: Exponents) -> int:
    return sum(1 << i for i, k in enumerate(exponents) if k)


def _parse(f: Polynomial) -> _Binomial:
    (first, a), (second, b) = terms(f)
    return _Binomial(_bits(first), _bits(second), (tuple(map(int.__sub__, first, second, strict=True)), -b / a))


def is_solvable(ideal: Submodule) -> bool:
    """Has each generator a variable of degree one? Then substitution is likely to beat lattices."""
    return all(1 in f.degrees() or f.number_of_terms() == 1 for f in ideal.short_generators)


def is_smooth_on_torus(ideal: Submodule, prime: Submodule) -> bool:
    """Prove, if possible, that a binomial ideal equals a prime above it locally, where no variable vanishes.

    There, the Jacobian matrix is that of the exponents, up to units.
    """
    if not is_binomial(ideal) or not ideal.generators or any(f.number_of_terms() == 1 for f in prime.basis):
        return False
    rows = [_parse(f).equation[0] for f in ideal.short_generators]
    entries = [k for row in rows for k in row]
    return bool(
        new_matrix(int(ideal.ring.characteristic()), len(rows), len(rows[0]), entries).rank() == prime.codimension
    )


def _least_codimension(monomials: list[int], binomials: list[_Binomial]) -> int:
    """Count equations in disjoint sets of variables."""
    count = used = 0
    for variables in [*monomials, *(first | second for first, second, _ in binomials)]:
        if not variables & used:
            count, used = count + 1, used | variables
    return count


def _zero_patterns(
    monomials: list[int], binomials: list[_Binomial], height: int
) -> Iterator[tuple[int, list[_Binomial]]]:
    """Yield the sets of vanishing variables on which a component can be generic, with the binomials that survive."""
    pending = [(0, 0, monomials, binomials)]
    while pending:
        checkpoint()
        zeros, units, monomials, binomials = pending.pop()
        monomials, alive, grew = list(monomials), [], False
        for binomial in binomials:
            first, second, _ = binomial
            if (first | second) & zeros:
                monomials += first, second
                continue
            alive.append(binomial)
            # One term is not zero, so neither is the other.
            if bool(first & ~units) != bool(second & ~units):
                units, grew = units | first | second, True
        monomials = [m & ~units for m in monomials if not m & zeros]
        if not all(monomials) or zeros.bit_count() + _least_codimension(monomials, alive) > height:
            continue
        open_terms = monomials or [term & ~units for each in alive for term in each[:2] if term & ~units]
        if grew:
            pending.append((zeros, units, monomials, alive))
        elif open_terms:
            shortest = min(open_terms, key=int.bit_count)
            variable = shortest & -shortest
            pending += (zeros | variable, units, monomials, alive), (zeros, units | variable, monomials, alive)
        else:
            yield zeros, alive


def _cells(ideal: Submodule, height: int) -> list[Cell]:
    generators = ideal.short_generators
    monomials = [_bits(f.exponents(False)[0]) for f in generators if f.number_of_terms() == 1]
    binomials = [_parse(f) for f in generators if f.number_of_terms() == 2]
    cells = []
    for zeros, alive in _zero_patterns(monomials, binomials, height):
        equations = [binomial.equation for binomial in alive]
        independent = shortened(equations)
        if independent is not None and (codimension := zeros.bit_count() + len(independent)) <= height:
            cells.append(Cell(codimension, zeros, equations, Consequences(independent)))
    return sorted(cells, key=lambda cell: cell[:2])


def _cleared(ring: Ring, laurent_terms: Sequence[TorusEquation]) -> Polynomial:
    """Multiply a Laurent polynomial by the monomial that makes it a polynomial with no monomial factor."""
    lowest = [min(column) for column in zip(*(exponents for exponents, _ in laurent_terms), strict=True)]
    shifted = {tuple(map(int.__sub__, exponents, lowest, strict=True)): value for exponents, value in laurent_terms}
    return from_large_terms(ring, shifted)


def _as_binomials(ring: Ring, equations: Sequence[TorusEquation]) -> list[Polynomial]:
    return [_cleared(ring, [(row, 1), ((0,) * len(row), -value)]) for row, value in equations]


def _closure(ideal: Submodule) -> Submodule:
    """Return the ideal of the part of the scheme where no variable that occurs vanishes."""
    if len(ideal.generators) == 1:
        return ideal.like(ideal.generators, is_basis=True)
    variables = sorted({i for f in ideal.generators for i in support(f)})
    return saturate(ideal, product(map(ideal.ring.gen, variables), ideal.ring))


def _short(equations: Sequence[TorusEquation]) -> list[TorusEquation]:
    short = shortened(equations)
    assert short is not None, "the equations of a cell are consistent"
    return short


def _toric_basis(ring: Ring, equations: Sequence[TorusEquation]) -> Sequence[Polynomial] | None:
    """Return the Gröbner basis of the equations, if their lattice is saturated. They are then prime over any field."""
    short = _short(equations)
    if not Coordinates([row for row, _ in short]).is_saturated:
        return None
    return _closure(ideal_of(ring, _as_binomials(ring, short))).basis


def _split_bases(ring: Ring, equations: Sequence[TorusEquation]) -> Iterator[Sequence[Polynomial]]:
    """Yield a Gröbner basis for each prime of the equations."""
    short = _short(equations)
    coordinates = Coordinates([row for row, _ in short])
    small = working_ring(int(ring.characteristic()), coordinates.rank)
    finite = _short([(coordinates.express(row), value) for row, value in short])
    for point in maximal_ideals(_closure(ideal_of(small, _as_binomials(small, finite)))):
        generators = [_cleared(ring, [(coordinates.expand(e), c) for e, c in terms(f)]) for f in point.basis]
        yield _closure(ideal_of(ring, generators)).basis


def _lies_in(cell: Cell, zeros: int, binomials: Sequence[_Binomial]) -> bool:
    """Do these variables and binomials vanish on the whole cell?"""
    if zeros & ~cell.zeros or any(bool(b.first & cell.zeros) != bool(b.second & cell.zeros) for b in binomials):
        return False
    return all(b.equation in cell.consequences for b in binomials if not b.first & cell.zeros)


def cell_primes(ideal: Submodule, height: int) -> Iterator[Submodule]:
    """Yield primes above a binomial ideal, among which are all its minimal ones of codimension at most ``height``."""
    ring = ideal.ring
    toric = cache(partial(_toric_basis, ring))
    covered: list[tuple[Cell, list[_Binomial]]] = []
    for cell in _cells(ideal, height):
        checkpoint()
        larger = ((other.zeros, binomials) for other, binomials in covered if other.codimension < cell.codimension)
        if any(_lies_in(cell, *other) for other in larger):
            continue
        groups = disjoint_groups(cell.equations, lambda equation: (i for i, k in enumerate(equation[0]) if k))
        blocks = [tuple(members) for _, members in groups]
        common = [f for block in blocks for f in toric(block) or ()]
        rest = [equation for block in blocks if toric(block) is None for equation in block]
        variables = [x for i, x in enumerate(ring.gens()) if cell.zeros >> i & 1]
        for basis in _split_bases(ring, rest) if rest else [()]:
            if all(f.number_of_terms() == 2 for f in basis):
                covered.append((cell, list(map(_parse, [*common, *basis]))))
            yield ideal.like([*variables, *common, *basis], is_basis=True)
