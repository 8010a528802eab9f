"""The public functions: check the arguments, convert, pick a strategy, and wrap the result."""

from . import decomposition, localization, modular, modules, rings, sage_names

__all__ = ["decomposition", "localization", "modular", "modules", "rings", "sage_names"]
