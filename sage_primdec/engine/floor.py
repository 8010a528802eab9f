"""The module down to which components are intersected, in an order in which its basis is short."""

import math
from typing import NamedTuple

from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..backends.polynomials import total_length
from ..runtime import LONG_TURN, Question, Route

_SHORT = 60
# Intersections can be far slower in the weighted order, so its basis must be so many times shorter.
_GAIN = 5


class Floor(NamedTuple):
    """The image of a module under an inflation, which may be the one that changes nothing."""

    inflation: Inflation
    image: Submodule


def _if_short(plain: Floor, _: Floor) -> Floor | None:
    return plain if len(plain.image.basis) <= _SHORT else None


def _if_alike(plain: Floor, inflated: Floor) -> Floor | None:
    return plain if total_length(plain.image.basis) < _GAIN * total_length(inflated.image.basis) else None


# The components do not depend on the order.
ORDER: Question[Floor] = Question(
    "order of the intersections",
    Route("total degree", _if_short, seconds=0.03, delay=math.inf),
    Route("total degree", _if_alike, seconds=0.3, delay=math.inf),
    Route("weights", lambda _, inflated: inflated if inflated.image.basis else None, seconds=1.0, turn=LONG_TURN),
    Route("total degree", lambda plain, _: plain if plain.image.basis else None, seconds=0.3, turn=LONG_TURN),
)


def floor_of(module: Submodule) -> Floor:
    """Return the module itself, or its image for weights in which it is homogeneous and has a far shorter basis."""
    plain = Floor(Inflation(), module)
    if not (inflation := Inflation.homogenizing(module)):
        return plain
    if (floor := ORDER(plain, Floor(inflation, inflation.of(module)))).inflation:
        return floor
    module.adopt_basis(floor.image.basis)  # It may come from another process.
    return plain
