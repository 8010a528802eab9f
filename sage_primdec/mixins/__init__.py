"""Attach the public functions to Sage's classes, and take them off again."""

from .installation import install, set_default, uninstall

__all__ = ["install", "set_default", "uninstall"]
