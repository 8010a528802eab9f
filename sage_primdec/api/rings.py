"""Which rings we take."""

from typing import Any

from ..frame.call import Frame
from ..frame.reduction import reducible
from ..integers import answers
from ..rings.layers import layers_of, ring_layer


def is_supported(ring: Any) -> bool:
    """Tell whether the ring is of a kind that we can convert."""
    try:
        return bool(list(layers_of(ring)))
    except TypeError, NotImplementedError, AttributeError:
        return False


def is_polynomial(ring: Any) -> bool:
    """Tell whether the ring is commutative and made of polynomials, whatever their coefficients are."""
    try:
        return bool(ring.is_commutative()) and ring_layer(ring) is not None
    except NotImplementedError:  # Its term order cannot be read.
        return True


@reducible(answers.is_within_limits)
def is_within_limits(ideal: Any) -> bool:
    """Tell whether the number of variables and the degrees of the generators are within our limits."""
    try:
        frame = Frame(ideal, {})
        return frame.compute(lambda: frame.subject.span(ideal) is not None, bool)
    except OverflowError:
        return False
