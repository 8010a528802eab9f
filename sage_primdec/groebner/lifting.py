"""The one loop that lifts polynomials from prime fields to the rationals ([Ish2020], Algorithm 1)."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from sage.arith.misc import previous_prime

from ..backends.polynomials import Exponents, Polynomial, Terms, integral, monic, to_plain
from ..context import current, report
from ..runtime import Workers, worker_count
from .reconstruction import Residues, reconstruct

# Monic polynomials modulo a prime, each with its leading term first.
type Image = list[Terms]

_LARGEST_NATIVE_PRIME = 536870909


def image_of(polynomials: Iterable[Polynomial]) -> Image:
    """Return the canonical form of a reduced basis."""
    return [to_plain(monic(f)) for f in sorted(polynomials, key=lambda f: f.lm(), reverse=True)]


def usual_primes(below: int = _LARGEST_NATIVE_PRIME + 1) -> Iterator[int]:
    """Yield the primes, by default those of Singular's fast arithmetic, downwards from a point that the seed fixes."""
    prime = below - 2000 * (current().seed % 64)
    while True:
        prime = int(previous_prime(prime))
        yield prime


def permissible_primes(polynomials: Iterable[Polynomial], below: int = _LARGEST_NATIVE_PRIME + 1) -> Iterator[int]:
    """Yield the usual primes at which the monic multiples of ``polynomials`` have no pole."""
    denominators = {integral(f).lc().numerator() for f in polynomials}
    return (prime for prime in usual_primes(below) if all(d % prime for d in denominators))


def lift[T](
    compute: Callable[[int], Image | None], accept: Callable[[list[Terms]], T | None], primes: Iterator[int]
) -> T:
    """Lift the images that ``compute`` gives modulo ``primes``, until ``accept`` returns something.

    ``compute`` must pickle, and may refuse a prime with ``None``. A candidate
    reaches ``accept`` only if it is also the image at a prime that was not used to
    make it. Its coefficients are rational numbers, with no pole at that prime.
    """
    with Workers(compute) as workers:
        return next(result for each in _candidates(workers, primes) if (result := accept(each)) is not None)


def lift_unless_refused[T](
    compute: Callable[[int], Image | None], accept: Callable[[list[Terms]], T], primes: Iterator[int]
) -> T | None:
    """Do the same, but give up with ``None`` once ``compute`` has refused most of the primes."""
    with Workers(compute) as workers:
        return next(map(accept, _candidates(workers, primes, gives_up=True)), None)


def _packed_image(compute: Callable[[int], Image | None], prime: int) -> list[Residues] | None:
    image = compute(prime)
    return None if image is None else [Residues.of(f) for f in image]


def _candidates(
    workers: Workers[Callable[[int], Image | None]], primes: Iterator[int], gives_up: bool = False
) -> Iterator[list[Terms]]:
    classes: dict[tuple[Exponents, ...], list[tuple[int, list[Residues]]]] = {}
    used = 0
    while not gives_up or 2 * sum(map(len, classes.values())) >= used:
        count = max(2, used // 4)
        batch = list(islice(primes, count + -count % worker_count()))
        used += len(batch)
        report(f"lifting from {used} primes")
        images = workers.map(_packed_image, batch)
        grown = {}
        for prime, image in zip(batch, images, strict=True):
            if image is not None:
                heads = tuple(f.head for f in image)
                grown[heads] = classes.setdefault(heads, [])
                grown[heads].append((prime, image))
        # Unlucky primes mostly show in the leading monomials, and are outvoted in the end.
        for members in sorted(grown.values(), key=len, reverse=True)[:1]:
            # One that does not show spoils every reconstruction with it, so try without the oldest too.
            for sample in members, members[(len(members) - 1) // 2 :]:
                if (candidate := reconstruct(sample)) is not None:
                    yield candidate
                    break
