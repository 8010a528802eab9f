"""Prove that there is no embedded prime, where intersecting the components would take long."""

from collections.abc import Callable, Sequence

from ..algebra.arithmetic import is_regular
from ..algebra.submodule import Submodule
from ..backends.division import has_long_coefficients
from ..backends.polynomials import Polynomial
from ..context import logger, publishing
from ..groebner.lifting import permissible_primes
from ..localization.components import Component
from ..primes.chart import Chart
from ..runtime import attempt
from .meet import Meet
from .support import SupportGauge

# The intersections are about as long as the basis, so its length tells what an attempt may cost.
_MANY_TERMS, _SECONDS_PER_TERM = 5000, 2e-4


def _outside_all(forms: Sequence[Polynomial], primes: Sequence[Submodule]) -> Polynomial | None:
    """Return a short sum of the forms that lies in none of the primes, if one turns up."""
    total = primes[0].ring.zero()
    for form in sorted(forms):
        inside = [prime for prime in primes if total in prime]
        if any(form not in prime for prime in inside):
            total += form
    return None if any(total in prime for prime in primes) else total


def meet_modulo_a_prime(module: Submodule, isolated: Sequence[Component]) -> bool:
    """Prove, if their coefficients are long, that the components intersect to the module, in a prime field.

    Where no basis has a pole, a normal form that lay in all the components would leave one modulo the prime number.
    """
    # Points and lines are not intersected one by one, so the rationals cost little there.
    if min((prime.dimension for _, prime in isolated), default=0) < 2 or not has_long_coefficients(module.basis):
        return False
    number = next(permissible_primes([*module.basis, *(f for primary, _ in isolated for f in primary.basis)]))
    floor = module.image(number)
    meet, gauge = Meet(floor), SupportGauge(floor)
    for dimension in range(module.dimension, -1, -1):
        for primary, prime in isolated:
            if prime.dimension == dimension:
                meet.cut(primary.image(number))
        if any(gauge.directions(vector, dimension) for vector in meet.module.basis):
            return False
    return meet.module <= floor


def lacks_embedded_primes(
    decompose: Callable[[Submodule], list[Component]], module: Submodule, primes: Sequence[Submodule]
) -> bool:
    """Prove, if that promises to be quick, that the given minimal primes are all the associated ones.

    An embedded prime would have an image that meets the chart, or would hold each equation of its boundary.
    """
    if module.rank > 1 or not primes or (length := sum(f.number_of_terms() for f in module.basis)) < _MANY_TERMS:
        return False
    if not (chart := Chart.of(module)) or not (form := _outside_all(chart.boundary, primes)):
        return False
    logger.info("looking for embedded primes on a chart, because the basis is long")

    def prove() -> bool:
        return is_regular(module, form) and len(decompose(chart.slice)) == sum(map(chart.meets, primes))

    with publishing(None):
        return bool(attempt(prove, _SECONDS_PER_TERM * int(length)))
