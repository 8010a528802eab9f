"""Pick a strategy by its name."""

from collections.abc import Mapping
from typing import Any


def choose[T](table: Mapping[Any, T], name: Any, keyword: str = "algorithm") -> T:
    """Return the entry for ``name``, or raise an error that lists the names."""
    try:
        return table[name]
    except KeyError, TypeError:
        hint = "; 'sy' and 'gtz' are Singular's, in primary_decomposition()" if name in ("sy", "gtz") else ""
        raise ValueError(f"unknown {keyword} {name!r}; choose from {', '.join(map(repr, table))}{hint}") from None
