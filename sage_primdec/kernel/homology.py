"""Syzygies and Ext. These use Singular's own modules, as the ranks can be large."""

from collections.abc import Iterator, Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from . import singular
from .polynomials import check_degree
from .singular import Generators, Polynomial, Ring, call
from .submodule import Submodule, ideal_of

Vectors = list[list[Polynomial]]

# A generating set of syzygies is much smaller than a Gröbner basis of them.
_GENERATORS_ONLY = singular.USUAL ^ singular.RETURN_BASIS


def _columns(ring: Ring, vectors: Sequence[Sequence[Polynomial]], rank: int) -> Any:
    rows = vectors or [[0] * rank]
    return MatrixSpace(ring, len(rows), rank)([list(row) for row in rows]).transpose()


def _read(ring: Ring, vectors: Any, rank: int) -> Vectors:
    return [[*vector, *[ring.zero()] * (rank - len(vector))] for vector in vectors if vector]


def transpose(vectors: Vectors) -> Vectors:
    """Exchange rows and columns."""
    return [list(row) for row in zip(*vectors, strict=True)]


def relations_modulo(ring: Ring, vectors: Vectors, others: Vectors) -> Vectors:
    """Return generators of the coefficient lists that combine ``vectors`` into the span of ``others``."""
    rank = len(vectors[0])
    arguments = _columns(ring, vectors, rank), _columns(ring, others, rank)
    return _read(ring, call("modulo", ring, *arguments, options=_GENERATORS_ONLY, stoppable=True), len(vectors))


def combinations_inside(vectors: Sequence[Polynomial], module: Submodule) -> list[Polynomial]:
    """Return generators of the part of the span of encoded ``vectors`` that lies in ``module``."""
    if not vectors:
        return []
    ring = module.carrier
    arguments = Generators(ring, vectors), Generators(ring, module.encode(module.basis))
    relations = call("modulo", ring, *arguments, options=_GENERATORS_ONLY, stoppable=True)
    sums = [[(a, f) for a, f in zip(row.list(), vectors, strict=False) if a] for row in relations]
    check_degree(max((a.degree() + f.degree() for pairs in sums for a, f in pairs), default=0))
    return [sum((a * f for a, f in pairs), ring.zero()) for pairs in sums if pairs]


def span(ring: Ring, rank: int, vectors: Vectors) -> Submodule:
    """Return the submodule with these generators."""
    zero = Submodule(ring, rank, [])
    return zero.like(map(zero.vector, vectors))


def vectors_of(module: Submodule) -> Vectors:
    """Return generators as lists of entries."""
    return [module.entries(vector) for vector in module.short_generators]


def _trimmed(ring: Ring, vectors: Vectors) -> Vectors:
    if len(vectors) < 2:
        return vectors
    rank = len(vectors[0])
    fewer = _read(ring, call("mstd", ring, _columns(ring, vectors, rank), stoppable=True)[1], rank)
    return min(vectors, fewer, key=len)


def ext_annihilators(module: Submodule) -> Iterator[tuple[int, Submodule]]:
    """Yield each ``c`` from the codimension up at which ``Ext^c(F/module, R)`` may be non-zero, and its annihilator."""
    ring = module.ring
    rank = module.rank
    previous: Vectors = []
    # Syzygies of inhomogeneous generators retrace the whole way to a basis, so start from that.
    differential = _trimmed(ring, [module.entries(vector) for vector in module.basis])
    for index in range(ring.ngens() + 1):
        if not rank:
            return
        if index >= module.codimension:
            if differential:
                cycles = relations_modulo(ring, transpose(differential), [])
            else:
                cycles = [[ring(int(i == j)) for j in range(rank)] for i in range(rank)]
            if cycles:
                arguments = _columns(ring, transpose(previous), rank), _columns(ring, cycles, rank)
                yield index, ideal_of(ring, call("quotient", ring, *arguments, stoppable=True))
        rank, previous = len(differential), differential
        differential = _trimmed(ring, relations_modulo(ring, previous, [])) if previous else []
