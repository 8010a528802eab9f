"""The module down to which components are intersected, in the order in which its basis is short."""

from typing import NamedTuple

from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..backends.polynomials import total_length
from ..runtime import attempt

# A basis that comes so soon and is so short leaves nothing to gain by weights.
_SECONDS_FOR_SHORT, _SHORT = 0.03, 60
_SECONDS_FOR_FIRST, _SECONDS_FOR_SECOND = 5.0, 0.3
# Intersections can be far slower in the weighted order, so its basis must be so many times shorter.
_GAIN = 5


class Floor(NamedTuple):
    """The image of a module under an inflation, which may be the one that changes nothing."""

    inflation: Inflation
    image: Submodule


def floor_of(module: Submodule) -> Floor:
    """Choose the order. It decides only the time, for the components are the same."""
    plain, inflation = Floor(Inflation(), module), Inflation.homogenizing(module)
    if not inflation or attempt(lambda: len(module.basis) <= _SHORT, _SECONDS_FOR_SHORT):
        return plain
    image = inflation.of(module)
    if not attempt(lambda: bool(image.basis), _SECONDS_FOR_SECOND if module.has_basis else _SECONDS_FOR_FIRST):
        return plain
    is_alike = attempt(lambda: total_length(module.basis) < _GAIN * total_length(image.basis), _SECONDS_FOR_SECOND)
    return plain if is_alike else Floor(inflation, image)
