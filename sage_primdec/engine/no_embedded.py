"""Prove on a chart that an ideal has no embedded prime, where intersecting its components would take long."""

from collections.abc import Callable, Sequence

from ..algebra.arithmetic import saturate
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial
from ..context import logger, publishing
from ..localization.components import Component
from ..primes.chart import Chart

# The intersections are about as long as the basis.
_MANY_TERMS = 5000


def _outside_all(forms: Sequence[Polynomial], primes: Sequence[Submodule]) -> Polynomial | None:
    """Return a short sum of the forms that lies in none of the primes, if one turns up."""
    total = primes[0].ring.zero()
    for form in sorted(forms):
        inside = [prime for prime in primes if total in prime]
        if any(form not in prime for prime in inside):
            total += form
    return None if any(total in prime for prime in primes) else total


def lacks_embedded_primes(
    decompose: Callable[[Submodule], list[Component]], module: Submodule, primes: Sequence[Submodule]
) -> bool:
    """Prove, if that promises to be quick, that the given minimal primes are all the associated ones.

    An embedded prime would have an image that meets the chart, or would hold each equation of its boundary.
    """
    if module.rank > 1 or not primes or sum(f.number_of_terms() for f in module.basis) < _MANY_TERMS:
        return False
    if not (chart := Chart.of(module)) or not (form := _outside_all(chart.boundary, primes)):
        return False
    logger.info("looking for embedded primes on a chart, because the basis is long")
    if not saturate(module, form) <= module:
        return False
    with publishing(None):
        return len(decompose(chart.slice)) == sum(map(chart.meets, primes))
