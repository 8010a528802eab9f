"""Which rings we take."""

from typing import Any

from ..rings.layers import layers_of


def is_supported(ring: Any) -> bool:
    """Tell whether the ring is of a kind that we can convert."""
    try:
        return bool(list(layers_of(ring)))
    except (TypeError, NotImplementedError, AttributeError):
        return False
