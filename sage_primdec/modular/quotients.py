"""Quotients and saturations over the rationals by lifting ([Ish2020], Section 2.2).

Let the prime be permissible for an exact Gröbner basis of the module. Then the
reduction of a colon lies in the colon of the reductions. So a candidate that
reduces to the latter, and lies in the true colon, is a basis of it (Lemmas 2.2.6 and 2.2.12).
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count, islice
from typing import NamedTuple

from ..algebra.arithmetic import annihilator, carrying_exponent, quotient, saturation
from ..algebra.submodule import Submodule
from ..backends.polynomials import Terms, from_terms, integral, monic, move
from ..context import current
from ..groebner.lifting import Image, image_of, lift, permissible_primes

type Operation = Callable[[Submodule, Submodule], Submodule]


def reduction(module: Submodule, prime: int) -> Submodule:
    """Reduce modulo a prime that is permissible for the basis, if it is known, or else for the generators."""
    image = module.like([]).modulo(prime)
    source = module.basis if module.has_basis else module.generators
    return image.like(move(map(monic, source), image.carrier), is_basis=module.has_basis)


def _primes_for(module: Submodule, other: Submodule) -> Iterator[int]:
    yield from permissible_primes([*module.basis, *other.generators])


class Step(NamedTuple):
    """An operation on a module and one more argument, and the test that a candidate lies in its result.

    The test takes those two, the candidate, and the number of candidates that have failed.
    """

    operation: Operation
    holds: Callable[[Submodule, Submodule, Submodule, int], bool]
    gives_ideal: bool


def _carries(ideal: Submodule, larger: Submodule, module: Submodule) -> bool:
    return (ideal * larger.like(module.outside(larger.short_generators))) <= module


def _lies_in_saturation(module: Submodule, ideal: Submodule, candidate: Submodule, failures: int) -> bool:
    """Lemma 2.2.13. No power would carry a false candidate, so a new prime tells how far to look."""
    prime = next(islice(_primes_for(module, ideal), failures, None))
    small = reduction(module, prime)
    saturated = saturation(small, reduction(ideal.like(ideal.generators), prime))
    for f in ideal.generators:
        bound = carrying_exponent(small, reduction(ideal.like([f]), prime), saturated)
        if carrying_exponent(module, ideal.like([f]), candidate, bound) < 0:
            return False
    return True


def _annihilator_of_other(_: Submodule, other: Submodule) -> Submodule:
    return annihilator(other)


QUOTIENT = Step(quotient, lambda module, ideal, found, _: _carries(ideal, found, module), False)
SATURATION = Step(saturation, _lies_in_saturation, False)
ANNIHILATOR = Step(annihilator, lambda module, larger, found, _: _carries(found, larger, module), True)
# From a submodule to the ideal with the same support.
SUPPORT = Step(_annihilator_of_other, lambda _, other, found, __: _carries(found, other.whole, other), True)


def directly(steps: Sequence[Step], module: Submodule, other: Submodule) -> Submodule:
    """Apply the steps in turn, each to ``module`` and the last result, over the module's own field."""
    for step in steps:
        other = step.operation(module, other)
    return other


def _image(operations: Sequence[Operation], kept: int, module: Submodule, other: Submodule, prime: int) -> Image:
    """List the bases of the last ``kept`` results, with a marker of negative exponents between each two."""
    small, result, bases = reduction(module, prime), reduction(other, prime), []
    for operation in operations:
        bases.append((result := operation(small, result)).basis)
    marker: Terms = {(-1,) * module.ring.ngens(): 1}
    return [f for basis in bases[-kept:] for f in (marker, *image_of(basis))][1:]


def _bases(candidate: list[Terms]) -> list[list[Terms]]:
    bases: list[list[Terms]] = [[]]
    for f in candidate:
        if next(iter(f))[0] < 0:
            bases.append([])
        else:
            bases[-1].append(f)
    return bases


def in_one_lift(steps: Sequence[Step], module: Submodule, other: Submodule) -> Submodule:
    """Do what :func:`directly` does, with all the steps modulo each prime (Theorems 2.2.8 and 2.2.14).

    The final test needs the inner results too, so a proof lifts them along.
    """
    if module.ring.characteristic():
        return directly(steps, module, other)
    lifted = steps if current().proof else steps[-1:]
    counter = count()

    def accept(candidate: list[Terms]) -> Submodule | None:
        failures, last = next(counter), other
        for step, basis in zip(lifted, _bases(candidate), strict=True):
            like = module.ideal([]) if step.gives_ideal else module
            result = like.like((integral(from_terms(like.carrier, f)) for f in basis), is_basis=True)
            if current().proof and not step.holds(module, last, result, failures):
                return None
            last = result
        return last

    other = other.like(other.basis if other.has_basis else other.generators, other.has_basis)
    image = partial(_image, [step.operation for step in steps], len(lifted), module, other)
    return lift(image, accept, _primes_for(module, other))


def lift_by_lift(steps: Sequence[Step], module: Submodule, other: Submodule) -> Submodule:
    """Do the same, with a lift of its own for each step."""
    for step in steps:
        other = in_one_lift([step], module, other)
    return other


def modular_quotient(module: Submodule, ideal: Submodule) -> Submodule:
    """Return ``module : ideal``."""
    return in_one_lift([QUOTIENT], module, ideal)


def modular_annihilator(module: Submodule, larger: Submodule) -> Submodule:
    """Return the ideal ``module : larger``."""
    return in_one_lift([ANNIHILATOR], module, larger)


def modular_saturation(module: Submodule, ideal: Submodule) -> Submodule:
    """Return the saturation of ``module`` by ``ideal``."""
    return in_one_lift([SATURATION], module, ideal)
