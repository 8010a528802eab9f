"""Singular's operations on ideals, for lists of polynomials."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sage.libs.singular.option import opt

from .polynomials import Polynomial, Ring, check_degree, is_large_prime
from .singular import (
    DEGREE_BOUND,
    DIVIDING_BASIS,
    NO_SUGAR,
    REDUCED_BASIS,
    USUAL,
    Generators,
    call,
    polynomials,
    polynomials_quietly,
)

_HEAD_ONLY = 1
_TIGHTLY_PACKED = 1024
# The final reduction of a basis cannot be stopped, and runs even on the fragment that a stopped computation leaves.
_UNREDUCED = USUAL ^ REDUCED_BASIS


def is_watched(ring: Ring, elements: Sequence[Polynomial]) -> bool:
    """Does Singular itself refuse an overflow that starts from these polynomials?

    It packs small exponents more tightly than their ring does, checks each product against the room that is left,
    and fails when it would need all of the ring's. It does not check modulo a large prime.
    """
    return not is_large_prime(ring) and all(f.degree() < _TIGHTLY_PACKED for f in elements)


def buchberger(
    ring: Ring,
    new: Sequence[Polynomial],
    known: Sequence[Polynomial] = (),
    series: Sequence[int] = (),
    sugar: bool = False,
) -> list[Polynomial]:
    """Return the reduced basis, up to scalars, of ``new`` and the basis ``known``. ``series`` is its Hilbert numerator.

    The order is one by degree, or the generators are homogeneous. Then no term has a higher degree than its
    critical pair, and pairs beyond twice the limit on degrees are left out, so no exponent wraps. A result within
    the limit has no such pair. With ``sugar`` the pairs are weighed by a larger number, which could leave out a
    needed one: so either Singular watches the exponents itself, or a second pass follows.
    """
    everything = [*known, *new]
    # Singular extends a basis quickly by one element, but by many it can be a thousand times slower than afresh.
    extends = known and len(new) == 1
    arguments = (Generators(ring, known, True), new[0]) if extends else (Generators(ring, everything),)
    is_free = sugar and is_watched(ring, everything)
    options = USUAL | (0 if is_free else DEGREE_BOUND) | (0 if sugar else NO_SUGAR)
    basis = polynomials("std", ring, *arguments, *([tuple(series)] if series else []), options=options)
    is_plain = ring.term_order().name() == "degrevlex"
    check_degree(max((f.degree(std_grading=not is_plain) for f in basis), default=0))
    return buchberger(ring, basis) if sugar and not is_free else basis


def truncated_basis(ring: Ring, form: Polynomial, known: Sequence[Polynomial], degree: int) -> list[Polynomial]:
    """Extend by a form what is a homogeneous basis up to a positive degree. The result is one again."""
    arguments = (Generators(ring, known, True), form) if known else (Generators(ring, [form]),)
    basis = call("std", ring, *arguments, options=USUAL | DEGREE_BOUND, stoppable=True, highest=degree)
    return [f for f in basis if f]


def watched_basis(ring: Ring, generators: Sequence[Polynomial]) -> list[Polynomial]:
    """Return a basis in any global order, for generators that :func:`is_watched` accepts.

    It need not be reduced: Singular's final reduction is the one step in which it does not check exponents.
    """
    basis = polynomials("std", ring, Generators(ring, generators), options=_UNREDUCED)
    check_degree(max(f.degree(std_grading=True) for f in basis))
    return basis


def partly_saturated(ring: Ring, forms: Sequence[Polynomial], variables: Sequence[int]) -> list[Polynomial]:
    """Return generators of an ideal between that of the forms and its saturation by the variables.

    Singular runs Buchberger's algorithm, and divides each new element by these variables as far as it can.
    The result is mostly a basis, but nothing rests on that.
    """
    if not DIVIDING_BASIS or is_large_prime(ring):
        return list(forms)
    arguments = Generators(ring, forms), Generators(ring, list(map(ring.gen, variables)))
    divided = polynomials_quietly(DIVIDING_BASIS, ring, *arguments, options=_UNREDUCED | DEGREE_BOUND)
    check_degree(max((f.degree() for f in divided), default=0))
    return [*divided, *forms]


def hilbert_numerator(ring: Ring, basis: Sequence[Polynomial]) -> list[int]:
    """Return the series that :func:`buchberger` takes, or nothing where Singular cannot use one."""
    series = [] if is_large_prime(ring) else list(map(int, call("hilb", ring, Generators(ring, basis, True), 1)))
    return series if max(map(abs, series), default=0) < 2**31 else []


def intersect(ring: Ring, first: Sequence[Polynomial], second: Sequence[Polynomial]) -> list[Polynomial]:
    """Return a Gröbner basis of the intersection of the ideals with these bases."""
    return polynomials(
        "intersect", ring, Generators(ring, first, True), Generators(ring, second, True), options=_UNREDUCED
    )


def colon(ring: Ring, basis: Sequence[Polynomial], divisors: Sequence[Polynomial]) -> list[Polynomial]:
    """Return a Gröbner basis of the quotient of the ideal with this basis."""
    return polynomials("quotient", ring, Generators(ring, basis, True), Generators(ring, divisors), options=_UNREDUCED)


def interreduce(ring: Ring, basis: Sequence[Polynomial]) -> list[Polynomial]:
    """Turn a Gröbner basis into the reduced one, up to scalars."""
    if is_large_prime(ring):  # There, Singular takes the field for a ring, and does not divide.
        return buchberger(ring, basis) if basis else []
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


@contextmanager
def options_preserved() -> Iterator[None]:
    """Restore the user's options afterwards: mere arithmetic in another ring changes some."""
    saved = opt.save()
    try:
        yield
    finally:
        opt.load(saved)
