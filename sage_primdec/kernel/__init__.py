"""Submodules and their arithmetic, through Singular, FLINT and msolve."""
