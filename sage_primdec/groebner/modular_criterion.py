"""Buchberger's criterion over the rationals, from a table of remainders modulo many small primes.

Let ``d`` be a positive integer, and let integers up to ``B`` in size be ``d`` times the entries modulo each prime. An
equation that defines an entry is then a congruence between integers of at most ``LONGEST_ROW * B^2``. If the product of
the primes is over twice that, it is an equality. So the integers are ``d`` times the table over the rationals.
"""

import math
from collections.abc import Iterator, Sequence

import numpy
from sage.arith.misc import CRT_list
from sage.rings.integer import Integer

from ..backends.polynomials import Terms
from ..context import checkpoint, leave_user_process
from .lifting import usual_primes
from .remainders import LONGEST_ROW, PRIME_BOUND, Array, Remainders, Unsuited

_SAMPLE, _CHUNK, _WITNESSES = 2000, 2**16, 8
# A random residue passes for a fraction about once in so many times.
_CHANCE = 2**16
_MOST_PRIMES, _MOST_RESIDUES, _MOST_FAILURES = 60, 10**8, 3


def _long_entries(images: dict[int, Array], low: int, denominator: int, step: int) -> list[int]:
    """Return places at which no integer below the product of the first ``low`` primes is the entry's numerator."""
    primes = list(images)
    modulus, others = math.prod(primes[:low]), numpy.array(primes[low:])[:, None]
    scales = [denominator * (pow(modulus // p, -1, p) if i < low else 1) % p for i, p in enumerate(primes)]
    cofactors = numpy.array([[*(modulus // p % q for p in primes[:low]), -modulus % q] for q in primes[low:]])
    columns, moduli = [entries[::step] for entries in images.values()], numpy.array(primes)[:, None]
    for start in range(0, len(columns[0]), _CHUNK):
        checkpoint()
        residues = (
            numpy.array([each[start : start + _CHUNK] for each in columns]) * numpy.array(scales)[:, None] % moduli
        )
        # The integer is the modulus times this sum less a whole number. Rounding errors leave it below the modulus.
        whole = numpy.rint((residues[:low] / moduli[:low]).sum(axis=0)).astype(numpy.int64)
        is_long = (cofactors @ numpy.vstack([residues[:low], whole]) % others != residues[low:]).any(axis=0)
        if len(places := is_long.nonzero()[0]):
            return [int(start + place) * step for place in places[:: -(-len(places) // _WITNESSES)]]
    return []


def _missing_factor(images: dict[int, Array], place: int, denominator: int) -> int:
    """Guess by what the denominator is too small for one entry."""
    modulus = Integer(math.prod(images))
    residue = CRT_list([Integer(int(entries[place])) for entries in images.values()], list(map(Integer, images)))
    try:
        fraction = (residue * denominator).rational_reconstruction(modulus)
    except ArithmeticError:
        return 1
    return int(fraction.denominator()) if abs(fraction.numerator()) * fraction.denominator() * _CHANCE < modulus else 1


def _are_enough(images: dict[int, Array], denominator: int, height: int) -> bool:
    """Are these the images of the table over the rationals, for a basis with coefficients up to the height?"""
    primes, modulus = list(images), math.prod(images)
    low = max(k for k in range(len(primes)) if 2 * LONGEST_ROW * math.prod(primes[:k]) ** 2 < modulus)
    # A sample of the entries finds most of the denominator, and mostly shows if the primes are too few.
    steps = [1, 1 + len(images[primes[0]]) // _SAMPLE]
    while max(denominator, height) <= math.prod(primes[:low]):
        if not (places := _long_entries(images, low, denominator, steps[-1])):
            if steps.pop() == 1:
                return True
        elif (factor := math.lcm(*(_missing_factor(images, place, denominator) for place in places))) > 1:
            denominator *= factor
        else:
            break
    return False


def _from_one_pattern(basis: Sequence[Terms], pairs: Sequence[tuple[int, int]], primes: Iterator[int]) -> bool | None:
    """Return ``None`` if the first prime is unlucky: an entry vanishes there, and so the other primes fail."""
    denominator = math.lcm(*(next(iter(f.values())) for f in basis))
    height = max(abs(value) for f in basis for value in f.values())
    table, failures = Remainders(basis, pairs, prime := next(primes)), 0
    images: dict[int, Array] = {}
    while failures < _MOST_FAILURES:
        if (entries := table.entries(prime)) is None:
            failures += 1
        elif not table.pairs_agree(entries):
            return False
        else:
            images[prime], failures = entries.astype(numpy.int32), 0
            if len(images) > 2 and len(images) % 2 and _are_enough(images, denominator, height):
                return True
            if len(images) > _MOST_PRIMES or len(images) * len(entries) > _MOST_RESIDUES:
                raise Unsuited
        prime = next(primes)
    return None


def pairs_reduce_to_zero(basis: Sequence[Terms], pairs: Sequence[tuple[int, int]]) -> bool | None:
    """Tell whether polynomials with these critical pairs are a Gröbner basis, or decline with ``None``.

    They have integer coefficients, and each has its head first. With the coprime pairs, these must generate the
    syzygies of the heads.
    """
    leave_user_process()
    primes = (prime for prime in usual_primes(PRIME_BOUND) if all(next(iter(f.values())) % prime for f in basis))
    try:
        verdicts = (_from_one_pattern(basis, pairs, primes) for _ in range(_MOST_FAILURES))
        return next((verdict for verdict in verdicts if verdict is not None), None)
    except Unsuited:
        return None
