"""The lowest powers of a prime's generators that cut out a component.

A primary module above the given one is a component exactly when the socle at the prime
stays alive in its quotient. High powers leave it alive by the Artin-Rees lemma, as the prime kills it.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import partial

from ..algebra.spans import linear_basis
from ..algebra.submodule import Submodule
from ..backends.ideals import truncated_basis
from ..backends.polynomials import MAXIMAL_DEGREE, Polynomial, leading_exponents, power

# Powers up to this one are cheap to try, and mostly enough.
_LOW = 3

# Adds a power of a polynomial to a module.
type _Addition = Callable[[Submodule, Polynomial, int], Submodule]


def least_powers(
    module: Submodule, socle: Sequence[Polynomial], generators: Sequence[Polynomial]
) -> tuple[Submodule, list[int]]:
    """Add to ``module`` a power of each generator, from the last to the first. Return the sum and the exponents."""
    if module.rank > 1 or not socle or not all(f.is_homogeneous() for f in (*generators, *module.short_generators)):
        return _add_least_powers(_with_power, module, socle, generators)
    degree = max(int(f.degree()) for f in socle)
    truncated = module.like((f for f in module.basis if f.degree() <= degree), is_basis=True)
    _, exponents = _add_least_powers(partial(_up_to, degree), truncated, socle, generators)
    return module.plus(module.multiples(map(power, generators, exponents, strict=True))), exponents


def _add_least_powers(
    add: _Addition, module: Submodule, socle: Sequence[Polynomial], generators: Sequence[Polynomial]
) -> tuple[Submodule, list[int]]:
    exponents: list[int] = []
    for generator in reversed(generators):
        module, exponent = _add_least_power(add, module, socle, generator, exponents[-1] if exponents else 0)
        exponents.append(exponent)
    return module, exponents[::-1]


def _stay_independent(vectors: Sequence[Polynomial], module: Submodule) -> bool:
    """Are the vectors linearly independent in the quotient?"""
    return len(linear_basis(module.reduce(vectors))) == len(vectors)


def _add_least_power(
    add: _Addition, module: Submodule, socle: Sequence[Polynomial], generator: Polynomial, likely: int
) -> tuple[Submodule, int]:
    """The exponent of the generator before is ``likely`` to recur. Only the time depends on that."""
    low = high = _lower_bound(socle, generator)
    highest = MAXIMAL_DEGREE // generator.degree() - 1
    # High powers are costly, so the search overshoots by little.
    while not _stay_independent(socle, found := add(module, generator, high)):
        low, high = high + 1, high + 1 + max(0, min(high // 4, highest - high - 1))
        if _LOW < low <= likely <= highest:
            high = likely
    # If lower powers lie in the sum already, the least of them is likely to be the answer.
    if high - low > _LOW and (inside := _first_inside(found, generator, range(low, high))) < high:
        high = likely = inside
    while low < high:
        middle = high - 1 if high == likely else (low + high) // 2
        if _stay_independent(socle, larger := add(found, generator, middle)):
            found, high = larger, middle
        else:
            low = middle + 1
    return found, high


def _first_inside(module: Submodule, generator: Polynomial, exponents: range) -> int:
    """Return the first of the exponents whose power kills the quotient, or the end of the range."""

    def kills(exponent: int) -> bool:
        return all(module.memberships(module.multiples([power(generator, exponent)])))

    return exponents.start + bisect_left(exponents, True, key=kills)


def _with_power(module: Submodule, generator: Polynomial, exponent: int) -> Submodule:
    return module.plus(module.multiples([power(generator, exponent)]))


def _up_to(degree: int, module: Submodule, generator: Polynomial, exponent: int) -> Submodule:
    """In a graded ideal, higher degrees have no say in whether the socle stays alive. So the basis stops there."""
    if generator.degree() * exponent > degree:
        return module
    return module.like(truncated_basis(module.ring, power(generator, exponent), module.basis, degree), is_basis=True)


def _lower_bound(socle: Sequence[Polynomial], generator: Polynomial) -> int:
    """Return the first power of a variable that divides no vector of the socle; for other generators, one."""
    if not generator.is_gen():
        return 1
    i = leading_exponents(generator).index(1)
    return 1 + max((min(e[i] for e in f.exponents(False)) for f in socle), default=0)
