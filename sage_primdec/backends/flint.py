"""FLINT's exact matrices and numbers."""

import ctypes
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from .versions import numbers


def _refuse_an_older_library(flint: Any) -> None:
    """Somebody else has imported python-flint. If that was after Sage, it is bound to Sage's FLINT for good."""
    order = list(sys.modules)
    if order.index("flint") > order.index("sage.libs.singular.function"):
        with suppress(ValueError):  # Sage's FLINT is not visible.
            found = (ctypes.c_char * 6).in_dll(ctypes.CDLL(None), "flint_version").value.decode()
            if numbers(found) < numbers(flint.__FLINT_VERSION__):
                raise ImportError(
                    f"python-flint needs FLINT {flint.__FLINT_VERSION__}, but it was imported after Sage, perhaps by "
                    f"SymPy, and uses Sage's FLINT {found}. Restart, and call sage_primdec before that import"
                )


def _load() -> Any:
    """Bind python-flint to the FLINT that it was built for. Singular makes Sage's own visible to every library."""
    if "flint" in sys.modules:
        _refuse_an_older_library(sys.modules["flint"])
    flags = sys.getdlopenflags()
    try:
        # On macOS, which lacks this flag, each library names the one that its symbols come from.
        sys.setdlopenflags(flags | getattr(os, "RTLD_DEEPBIND", 0))
        import flint
    finally:
        sys.setdlopenflags(flags)
    return flint


library = _load()
WORD = 2**63

IntegerMatrix, RationalMatrix = library.fmpz_mat, library.fmpq_mat
IntegerPolynomial, RationalPolynomial = library.fmpz_poly, library.fmpq_poly


def rational(value: Any) -> Any:
    """Convert one of Sage's rational numbers."""
    return library.fmpq(int(value.numerator()), int(value.denominator()))


def new_matrix(characteristic: int, *shape_and_entries: Any) -> Any:
    """Return a matrix over the prime field, from its shape and perhaps a list of entries."""
    if not characteristic:
        return library.fmpq_mat(*shape_and_entries)
    if characteristic < WORD:
        return library.nmod_mat(*shape_and_entries, characteristic)
    return library.fmpz_mod_mat(*shape_and_entries, library.fmpz_mod_ctx(characteristic))


def dense_polynomial(characteristic: int, coefficients: list[Any]) -> Any:
    """Return a polynomial in one variable over the prime field, from its coefficients, lowest first."""
    if not characteristic:
        return library.fmpq_poly(coefficients)
    if characteristic < WORD:
        return library.nmod_poly(coefficients, characteristic)
    return library.fmpz_mod_poly_ctx(characteristic)(coefficients)


def stack(matrices: Sequence[Any], characteristic: int) -> Any:
    """Put matrices on top of each other."""
    entries = [entry for matrix in matrices for entry in matrix.entries()]
    columns = matrices[0].ncols()
    return new_matrix(characteristic, len(entries) // columns, columns, entries)


def weighted_sum(rows: Sequence[Sequence[int]], weights: Sequence[int]) -> list[int]:
    """Return the linear combination of rows of integers."""
    return list(map(int, (library.fmpz_mat([list(weights)]) * library.fmpz_mat(list(map(list, rows)))).entries()))


def plain(value: Any) -> Any:
    """Return an entry of a matrix as an integer, or as a numerator and a denominator."""
    return (int(value.p), int(value.q)) if isinstance(value, library.fmpq) else int(value)


def pivot_columns(echelon: Any, rank: int) -> list[int]:
    """Return the columns in which the rows of an echelon form begin."""
    pivots: list[int] = []
    for row in range(rank):
        pivots.append(next(j for j in range(pivots[-1] + 1 if pivots else 0, echelon.ncols()) if echelon[row, j]))
    return pivots
