"""The routes to a Gröbner basis."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from ..backends import msolve
from ..backends.grading import gradings
from ..backends.ideals import buchberger, hilbert_numerator, is_watched, watched_basis
from ..backends.polynomials import (
    Polynomial,
    Ring,
    block_ring,
    check_degree,
    from_terms,
    homogenize,
    is_large_prime,
    mean_length,
    move,
    size,
    support,
    terms,
    working_ring,
)
from ..context import overtime
from ..runtime import LONG_TURN, Question, Route
from .any_order import basis_by_homogenizing
from .guessed import Guess, guess_basis
from .lifted import lift_basis

type Polynomials = Sequence[Polynomial]

# F4 is ten times as fast on dense polynomials, once there are enough terms to repay starting a program.
_MANY_TERMS, _MANY_POINTS, _DENSE = 300, 100, 0.1
_SHORT, _BINOMIAL, _FEW_VARIABLES, _LOW_DEGREE = 5, 2.5, 16, 30
# A run of msolve that is stopped is lost, so it may overstay by this much.
_SECONDS_FOR_F4 = 0.5
_NATIVE_PRIME = 536870909


def _suits_f4(ring: Ring, new: Polynomials, known: Polynomials, is_dense: bool) -> bool:
    if not msolve.takes(ring):
        return False
    count = 0 if known else sum(f.number_of_terms() for f in new)
    degrees = [int(f.degree()) for f in new] if count > _MANY_TERMS else []
    room = sum(math.comb(ring.ngens() - 1 + degree, degree) for degree in degrees)
    return is_dense == (len(degrees) > 3 and math.prod(degrees) > _MANY_POINTS and count > _DENSE * room)


def _suits_sparse_f4(ring: Ring, new: Polynomials, known: Polynomials, is_long: bool) -> bool:
    """Where Buchberger's algorithm is slow on long equations, F4 is mostly quicker. But it cannot extend a basis."""
    return _suits_f4(ring, new, known, is_dense=False) and is_long == (not known and mean_length(new) > _SHORT)


def _fills_up(ring: Ring, new: Polynomials, known: Polynomials) -> bool:
    """With few variables and no grading to keep monomials apart, a basis is dense even if the equations are not."""
    if len(new) < (2 if known else 3) or not msolve.takes(ring):
        return False
    sample = sorted([*known, *new], key=size)[: 2 * ring.ngens()]
    degrees = [int(f.degree()) for f in sample]
    if mean_length(sample) <= _BINOMIAL or max(degrees) > _LOW_DEGREE or math.prod(degrees) < _MANY_POINTS:
        return False
    used = len({i for f in sample for i in support(f)})
    return bool(used <= _FEW_VARIABLES and len(gradings(sample)) <= 1 + ring.ngens() - used)


def _extends_modulo_a_prime(ring: Ring, new: Polynomials, known: Polynomials) -> bool:
    return bool(known and len(new) == 1 and ring.characteristic())


def _by_f4(_: Ring, new: Polynomials, known: Polynomials) -> list[Polynomial] | None:
    return msolve.reduced_basis([*known, *new])


def _by_patient_f4(ring: Ring, new: Polynomials, known: Polynomials) -> list[Polynomial] | None:
    with overtime(_SECONDS_FOR_F4):
        return _by_f4(ring, new, known)


def _by_lifting(ring: Ring, new: Polynomials, known: Polynomials) -> list[Polynomial] | Guess:
    return guess_basis([*known, *new]) or basis_by_homogenizing([*known, *new], ring.term_order())


# A guess ends the race. Its proof reduces the critical pairs of the answer, which no rival could avoid.
BASIS: Question[list[Polynomial] | Guess] = Question(
    "Gröbner basis",
    Route("F4", _by_f4, partial(_suits_f4, is_dense=True), seconds=2.0),
    Route("Buchberger", partial(buchberger, sugar=True), _fills_up, seconds=0.03, delay=math.inf),
    Route("F4", _by_patient_f4, _fills_up, seconds=3.0, delay=math.inf),
    Route("Buchberger", partial(buchberger, sugar=True), _extends_modulo_a_prime, seconds=1.0),
    Route("Buchberger", partial(buchberger, sugar=True), lambda *task: not _extends_modulo_a_prime(*task), seconds=0.3),
    Route("F4", _by_f4, partial(_suits_sparse_f4, is_long=True), turn=4 * LONG_TURN),
    Route("F4", _by_f4, partial(_suits_sparse_f4, is_long=False), turn=LONG_TURN),
    # Over the rationals, the order of the critical pairs decides whether coefficients swell.
    Route(
        "without sugar",
        buchberger,
        lambda _, new, known: not all(f.is_homogeneous() for f in (*new, *known)),
        delay=0.5,
    ),
    Route("lifted", _by_lifting, lambda ring, *_: not ring.characteristic(), delay=1.5, turn=2 * LONG_TURN),
    key=lambda ring, new, known: (ring, tuple(new), tuple(known)),
)


def basis_or_guess(ring: Ring, new: Polynomials, known: Polynomials = ()) -> list[Polynomial] | Guess:
    """Do what :func:`degree_basis` does, but leave a lifted basis to be proved by the caller."""
    if not new:
        return list(known)
    check_degree(max(f.degree() for f in new))
    return BASIS(ring, new, known)


def proved_basis(found: list[Polynomial] | Guess, generators: Polynomials) -> list[Polynomial]:
    """Return the basis of the generators, given the answer of :func:`basis_or_guess`."""
    if not isinstance(found, Guess):
        return found
    if found.is_right(generators):
        return found.basis
    return basis_by_homogenizing(generators, generators[0].parent().term_order())


def degree_basis(ring: Ring, new: Polynomials, known: Polynomials = ()) -> list[Polynomial]:
    """Return the reduced basis, up to scalars, of ``new`` and the basis ``known``, in a working ring."""
    return proved_basis(basis_or_guess(ring, new, known), [*known, *new])


def _block_ring(generators: Polynomials, sizes: Sequence[int], extra: int = 0) -> Ring:
    return block_ring(int(generators[0].parent().characteristic()), *sizes[:-1], sizes[-1] + extra)


def _homogenized(
    compute: Callable[[list[Polynomial]], list[Polynomial] | None], generators: Polynomials, sizes: Sequence[int]
) -> list[Polynomial] | None:
    """In a block order a reduction can raise the degree, but not that of a homogeneous polynomial."""
    basis = compute(homogenize(generators, _block_ring(generators, sizes, 1)))
    return basis and move(basis, _block_ring(generators, sizes))


def _directly(generators: Polynomials, sizes: Sequence[int]) -> list[Polynomial] | None:
    ring = _block_ring(generators, sizes)
    if all(f.is_homogeneous() for f in generators):
        return buchberger(ring, move(generators, ring))
    if is_watched(ring, generators):
        return watched_basis(ring, move(generators, ring))
    return _homogenized(lambda graded: buchberger(graded[0].parent(), graded), generators, sizes)


def _from_degree_basis(
    compute: Callable[[list[Polynomial]], list[Polynomial] | None], generators: Polynomials, sizes: Sequence[int]
) -> list[Polynomial] | None:
    """A basis for the degree order stays one when it is homogenized, so nothing spurious lies at infinity."""
    return _homogenized(compute, degree_basis(generators[0].parent(), generators), sizes)


def _scout(generators: Polynomials, sizes: Sequence[int]) -> None:
    """Never answer, but report an overflow of the same problem modulo a prime at which Singular notices one."""
    ring, modulus = block_ring(_NATIVE_PRIME, *sizes), generators[0].parent().characteristic()
    images = [
        from_terms(ring, {e: (c.lift() + modulus // 2) % modulus - modulus // 2 for e, c in terms(f)})
        for f in generators
    ]
    if any(images):
        watched_basis(ring, images)


def _hilbert_driven(graded: list[Polynomial]) -> list[Polynomial]:
    """Change the order, guided by the Hilbert series of a basis for the degree order (Traverso)."""
    ring = graded[0].parent()
    plain = working_ring(int(ring.characteristic()), ring.ngens())
    return buchberger(ring, graded, series=hilbert_numerator(plain, move(graded, plain)))


# A basis for the order with blocks of the given sizes, as elements of that block ring. It need not be minimal.
BLOCK_BASIS: Question[list[Polynomial]] = Question(
    "elimination",
    Route("Buchberger", _directly, seconds=0.3),
    Route("Hilbert series", partial(_from_degree_basis, _hilbert_driven)),
    Route(
        "F4",
        partial(_from_degree_basis, msolve.reduced_basis),
        lambda generators, sizes: len(sizes) == 2 and msolve.takes(generators[0].parent()),
        delay=0.5,
    ),
    Route(
        "lifted",
        partial(_from_degree_basis, lambda graded: lift_basis(graded, graded[0].parent().term_order())),
        lambda generators, _: not generators[0].parent().characteristic(),
        delay=0.5,
    ),
    Route("scout", _scout, lambda generators, _: is_large_prime(generators[0].parent()), delay=1.0),
    # The routes have one answer, and homogenized ones can take hours to reach the degree at which another failed.
    after_overflow=5.0,
    key=lambda generators, sizes: (generators[0].parent(), tuple(generators), tuple(sizes)),
)
