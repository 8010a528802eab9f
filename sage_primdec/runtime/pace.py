"""The speed of this machine, beside the one on which the routes got their seconds.

A step that just misses its limit starts again, or loses to a slower rival. So with limits in plain seconds,
a machine that is half as fast could take ten times as long.
"""

import time
from functools import cache

from ..backends.ideals import buchberger, options_preserved
from ..backends.polynomials import working_ring

# What the basis below takes on a machine that does that of Katsura's system in eight variables in 0.26 s.
_REFERENCE_SECONDS = 0.0025
_REPEATS = 3
# The measurement is short, so it may only lengthen the limits, and not without bound.
_SLOWEST = 3.0


def _seconds_for_a_basis() -> float:
    ring = working_ring(32003, 5)
    variables = ring.gens()
    forms = (sum((k + i) ** i * x for k, x in enumerate(variables)) + 1 for i in range(5))
    equations = [form**2 + variables[i] * variables[i - 1] for i, form in enumerate(forms)]
    started = time.thread_time()
    buchberger(ring, equations)
    return time.thread_time() - started


@cache
def pace() -> float:
    """Return the seconds here for one of the reference machine's. Measuring takes some milliseconds, once."""
    with options_preserved():
        seconds = min(_seconds_for_a_basis() for _ in range(_REPEATS))
    return min(max(seconds / _REFERENCE_SECONDS, 1.0), _SLOWEST)
