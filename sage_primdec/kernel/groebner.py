"""Gröbner bases of lists of polynomials, with a second strategy behind each first one."""

from collections.abc import Callable, Sequence

from ..runtime import race
from . import singular
from .polynomials import block_ring, check_degree, homogenize, move, widened
from .singular import Generators, Polynomial, Ring, call, is_large_prime, polynomials

_PATIENCE_SECONDS = 0.3
# From this degree on, one reduction in a block order could pass Singular's limit on exponents.
_RISKY_DEGREE = 128
_HEAD_ONLY = 1


def standard_basis(
    ring: Ring,
    new: Sequence[Polynomial],
    known: Sequence[Polynomial] = (),
    rivals: Sequence[Callable[[], list[Polynomial]]] = (),
) -> list[Polynomial]:
    """Return the reduced basis, up to scalars, of ``known`` and ``new``. ``known`` is a basis already.

    ``rivals`` are other ways to the same result, for when the usual one is slow.
    """
    everything = Generators(ring, [*known, *new])
    # Singular extends a basis quickly by one element, but by many it can be a thousand times slower than afresh.
    arguments = (Generators(ring, known, True), new[0]) if known and len(new) == 1 else (everything,)

    def usual() -> list[Polynomial]:
        return polynomials("std", ring, *arguments)

    def without_sugar() -> list[Polynomial]:
        return polynomials("std", ring, everything, options=singular.USUAL | singular.NO_SUGAR)

    def slim() -> list[Polynomial]:
        return polynomials("std", ring, Generators(ring, list(call("slimgb", ring, everything))))

    # Over the rationals, the order of the critical pairs decides whether coefficients swell.
    # For homogeneous generators, there is only one sensible order.
    if all(f.is_homogeneous() for f in everything.gens()):
        return usual()
    return race([usual], _PATIENCE_SECONDS, wild=rivals if ring.characteristic() else [*rivals, without_sugar, slim])


def degree_basis(ring: Ring, new: Sequence[Polynomial], known: Sequence[Polynomial] = ()) -> list[Polynomial]:
    """Return :func:`standard_basis` in a working ring, within the limit on degrees."""
    if not new:
        return list(known)
    check_degree(max(f.degree() for f in new))
    basis = standard_basis(ring, new, known)
    check_degree(max(f.degree() for f in basis) if basis else 0)
    return basis


def _hilbert_driven(generators: Sequence[Polynomial], sizes: Sequence[int]) -> list[Polynomial]:
    """Change the order, guided by the exact Hilbert series of the homogenized ideal (Traverso)."""
    source = generators[0].parent()
    characteristic = int(source.characteristic())
    ring, graded = block_ring(characteristic, *sizes), block_ring(characteristic, *sizes[:-1], sizes[-1] + 1)
    wide = widened(source, 1)
    basis = homogenize(degree_basis(source, generators), wide)
    series = () if is_large_prime(ring) else tuple(map(int, call("hilb", wide, Generators(wide, basis, True), 1)))
    hint = [series] if series and max(map(abs, series)) < 2**31 else []
    basis = polynomials("std", graded, Generators(graded, move(basis, graded)), *hint)
    check_degree(max(sum(f.exponents(False)[0]) for f in basis))
    return interreduce(ring, move(basis, ring))


def block_basis(generators: Sequence[Polynomial], sizes: Sequence[int]) -> list[Polynomial]:
    """Return a basis for the order with blocks of these sizes, as elements of that block ring.

    In such an order a reduction can raise the degree, and Singular does not
    notice an overflow. With high degrees the generators are homogenized, so that
    every term has the degree of its critical pair. That basis need not be minimal.
    """
    source = generators[0].parent()
    characteristic = int(source.characteristic())
    ring = block_ring(characteristic, *sizes)
    if max(f.degree() for f in generators) < _RISKY_DEGREE:
        basis = standard_basis(ring, move(generators, ring), rivals=[lambda: _hilbert_driven(generators, sizes)])
        if max(f.degree() for f in move(basis, source)) < _RISKY_DEGREE:
            return basis
    graded = block_ring(characteristic, *sizes[:-1], sizes[-1] + 1)
    options = singular.USUAL | singular.DEGREE_BOUND
    basis = polynomials("std", graded, Generators(graded, homogenize(generators, graded)), options=options)
    check_degree(max(sum(f.exponents(False)[0]) for f in basis))
    return move(basis, ring)


def interreduce(ring: Ring, basis: Sequence[Polynomial]) -> list[Polynomial]:
    """Turn a Gröbner basis into the reduced one, up to scalars."""
    if is_large_prime(ring):  # There, Singular takes the field for a ring, and does not divide.
        return degree_basis(ring, basis)
    reduced = [f for f in call("interred", ring, Generators(ring, basis)) if f]
    check_degree(max((f.degree() for f in reduced), default=0))
    return reduced


def _reduce(ring: Ring, elements: Sequence[Polynomial], basis: Sequence[Polynomial], *flags: int) -> list[Polynomial]:
    if not elements or not basis:
        return list(elements)
    if len(elements) == 1:  # Wrapping a list of results takes Sage longer than a small reduction.
        return [call("reduce", ring, elements[0], Generators(ring, basis, True), *flags)]
    return list(call("reduce", ring, Generators(ring, elements), Generators(ring, basis, True), *flags))


def normal_forms(ring: Ring, elements: Sequence[Polynomial], basis: Sequence[Polynomial]) -> list[Polynomial]:
    """Return the normal form of each element, zeros included."""
    return _reduce(ring, elements, basis)


def are_members(ring: Ring, elements: Sequence[Polynomial], basis: Sequence[Polynomial]) -> list[bool]:
    """Tell for each element whether it lies in the ideal with this basis."""
    return [not f for f in _reduce(ring, elements, basis, _HEAD_ONLY)]
