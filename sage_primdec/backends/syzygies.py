"""Syzygies, by Singular's own modules, as the ranks can be large."""

from collections.abc import Sequence
from typing import Any

from sage.matrix.matrix_space import MatrixSpace

from . import singular
from .polynomials import Polynomial, Ring, check_degree
from .singular import Generators, call

type Vectors = list[list[Polynomial]]

# A generating set of syzygies is much smaller than a Gröbner basis of them.
_GENERATORS_ONLY = singular.USUAL ^ singular.RETURN_BASIS


def _columns(ring: Ring, vectors: Sequence[Sequence[Polynomial]], rank: int) -> Any:
    rows = vectors or [[0] * rank]
    return MatrixSpace(ring, len(rows), rank)([list(row) for row in rows]).transpose()


def _read(ring: Ring, vectors: Any, rank: int) -> Vectors:
    found = [[*vector, *[ring.zero()] * (rank - len(vector))] for vector in vectors if vector]
    check_degree(max((f.degree() for vector in found for f in filter(None, vector)), default=0))
    return found


def relations_modulo(ring: Ring, vectors: Vectors, others: Vectors) -> Vectors:
    """Return generators of the coefficient lists that combine ``vectors`` into the span of ``others``."""
    rank = len(vectors[0])
    arguments = _columns(ring, vectors, rank), _columns(ring, others, rank)
    return _read(ring, call("modulo", ring, *arguments, options=_GENERATORS_ONLY, stoppable=True), len(vectors))


def trimmed(ring: Ring, vectors: Vectors) -> Vectors:
    """Return generators of the same span, fewer if possible."""
    if len(vectors) < 2:
        return vectors
    rank = len(vectors[0])
    fewer = _read(ring, call("mstd", ring, _columns(ring, vectors, rank), stoppable=True)[1], rank)
    return min(vectors, fewer, key=len)


def multipliers_into(ring: Ring, elements: Sequence[Polynomial], ideal: Sequence[Polynomial]) -> Vectors:
    """Do what :func:`relations_modulo` does, for polynomials."""
    arguments = Generators(ring, elements), Generators(ring, ideal)
    options = _GENERATORS_ONLY ^ singular.REDUCED_BASIS  # The final reduction cannot be stopped.
    return _read(ring, call("modulo", ring, *arguments, options=options, stoppable=True), len(elements))


def conductor(ring: Ring, smaller: Vectors, larger: Vectors) -> list[Polynomial]:
    """Return generators of the ideal that multiplies the span of ``larger`` into that of ``smaller``."""
    rank = len(larger[0])
    return list(call("quotient", ring, _columns(ring, smaller, rank), _columns(ring, larger, rank), stoppable=True))
