"""Prove a primary decomposition from the definitions, with no use of how it was found."""

from collections.abc import Sequence

from ..errors import VerificationError
from ..kernel.arithmetic import annihilator, intersection, saturate
from ..kernel.extension import contract
from ..kernel.submodule import Submodule
from ..primes.minimal import is_prime
from ..runtime import report


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise VerificationError(fault)


def _check_component(module: Submodule, primary: Submodule, prime: Submodule, index: int) -> None:
    report(f"verifying component {index}")
    _require(module <= primary, f"component {index} does not contain the input")
    _require(not primary.is_whole(), f"component {index} is not primary: it is everything")
    _require(not prime.is_whole() and is_prime(prime), f"the prime of component {index} is not prime")
    if primary == prime:
        return
    is_radical = annihilator(primary) <= prime and all(saturate(primary, f).is_whole() for f in prime.basis)
    _require(is_radical, f"component {index} is not primary to its prime: that is not its radical")
    # Any further associated prime is larger, so it contains a polynomial in the independent variables.
    _require(contract(primary, prime.independent_set) <= primary, f"component {index} is not primary")


def verify(module: Submodule, components: Sequence[tuple[Submodule, Submodule]]) -> None:
    """Raise :class:`VerificationError` unless the pairs form an irredundant primary decomposition."""
    for index, (primary, prime) in enumerate(components):
        _check_component(module, primary, prime, index)
    _require(
        len({prime for _, prime in components}) == len(components), "a component is redundant: a prime is repeated"
    )
    report("verifying the intersection")
    if all(prime.dimension == 0 for _, prime in components):
        # By the Chinese remainder theorem, none is redundant and the degrees add up.
        is_exact = module.dimension <= 0 and sum(primary.degree for primary, _ in components) == module.degree
    else:
        # Near its prime, the other components are just those of smaller primes, which come earlier.
        meet = module.whole
        for index, (primary, _) in sorted(enumerate(components), key=lambda pair: -pair[1][1].dimension):
            _require(not meet <= primary, f"component {index} is redundant")
            meet = intersection(meet, primary)
        is_exact = meet <= module
    _require(is_exact, "a component is missing: the intersection is larger than the input")
