"""The one loop that lifts polynomials from prime fields to the rationals ([Ish2020], Algorithm 1)."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from sage.arith.misc import previous_prime
from sage.rings.integer import Integer

from ..kernel.polynomials import Exponents, Terms, monic, to_plain
from ..kernel.singular import Polynomial
from ..runtime import checkpoint, current, parallel_map, report, worker_count

T = TypeVar("T")

# Monic polynomials modulo a prime, each with its leading term first.
Image = list[Terms]

_LARGEST_NATIVE_PRIME = 536870909


def image_of(polynomials: Iterable[Polynomial]) -> Image:
    """Return the canonical form of a reduced basis."""
    return [to_plain(monic(f)) for f in sorted(polynomials, key=lambda f: f.lm(), reverse=True)]


def usual_primes() -> Iterator[int]:
    """Yield the primes of Singular's fast arithmetic, downwards from a point that the seed fixes."""
    prime = _LARGEST_NATIVE_PRIME + 1 - 2000 * (current().seed % 64)
    while True:
        prime = int(previous_prime(prime))
        yield prime


def permissible_primes(polynomials: Iterable[Polynomial]) -> Iterator[int]:
    """Yield the usual primes at which the monic multiples of ``polynomials`` have no pole."""
    denominators = {c.denominator() for f in polynomials for c in monic(f).coefficients()}
    return (prime for prime in usual_primes() if all(d % prime for d in denominators))


def lift(compute: Callable[[int], Image | None], accept: Callable[[list[Terms]], T | None], primes: Iterator[int]) -> T:
    """Lift the images that ``compute`` gives modulo ``primes``, until ``accept`` returns something.

    ``compute`` must pickle, and may refuse a prime with ``None``. A candidate
    reaches ``accept`` only if it is also the image at a prime that was not used to
    make it. Its coefficients are rational numbers, with no pole at that prime.
    """
    classes: dict[tuple[Exponents, ...], list[tuple[int, Image]]] = {}
    used, seconds_each = 0, 0.0
    while True:
        count = max(2, used // 4)
        batch = list(islice(primes, count + -count % worker_count()))
        used += len(batch)
        report(f"lifting from {used} primes")
        started = time.monotonic()
        images = parallel_map(compute, batch, seconds_each)
        seconds_each = (time.monotonic() - started) * worker_count() / len(batch)
        grown = {}
        for prime, image in zip(batch, images, strict=True):
            if image is not None:
                heads = tuple(next(iter(f)) for f in image)
                grown[heads] = classes.setdefault(heads, [])
                grown[heads].append((prime, image))
        # Unlucky primes mostly show in the leading monomials, and are outvoted in the end.
        for members in sorted(grown.values(), key=len, reverse=True)[:1]:
            *known, (fresh, expected) = members
            # One that does not show spoils every reconstruction with it, so try without the oldest too.
            for sample in known, known[len(known) // 2 :]:
                candidate = _reconstruct(sample)
                if candidate is not None and _reduces_to(candidate, fresh, expected):
                    result = accept(candidate)
                    if result is not None:
                        return result
                    break


def _reconstruct(members: Sequence[tuple[int, Image]]) -> list[Terms] | None:
    """Apply Chinese remainders and rational reconstruction to each coefficient."""
    if not members:
        return None
    modulus = math.prod(prime for prime, _ in members)
    weights = [(modulus // prime) * pow(modulus // prime, -1, prime) for prime, _ in members]
    large_modulus = Integer(modulus)
    result = []
    for images in zip(*(image for _, image in members), strict=True):
        checkpoint()
        lifted = {}
        for exponents in dict.fromkeys(e for image in images for e in image):
            residue = sum(weight * image.get(exponents, 0) for weight, image in zip(weights, images, strict=True))
            try:
                lifted[exponents] = Integer(residue % modulus).rational_reconstruction(large_modulus)
            except ArithmeticError:
                return None
        result.append(lifted)
    return result


def _reduces_to(candidate: list[Terms], prime: int, expected: Image) -> bool:
    def residue(value: Any) -> int:
        return int(value % prime) if value.denominator() % prime else -1

    return all(
        {e: r for e, value in f.items() if (r := residue(value))} == g for f, g in zip(candidate, expected, strict=True)
    )
