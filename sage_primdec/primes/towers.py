"""Characteristic polynomials over a function field by resultants, where each equation brings one more variable."""

import math
from collections.abc import Sequence

from ..algebra.extension import Extension
from ..backends.factoring import resultant
from ..backends.polynomials import Polynomial, move, support, widened

# Equations, each with the variable that it brings.
type Tower = Sequence[tuple[Polynomial, int]]


def tower_of(extension: Extension) -> Tower | None:
    """Order the generators so that each has one new variable and a unit as its leading coefficient, if that can be."""
    equations, unknown = list(extension.module.generators), set(extension.bound)
    tower: list[tuple[Polynomial, int]] = []
    while len(equations) == len(unknown) > 0:
        if (f := next((f for f in equations if len(unknown.intersection(support(f))) == 1), None)) is None:
            return None
        (variable,) = unknown.intersection(support(f))
        tower.append((f, variable))
        equations.remove(f)
        unknown.remove(variable)
    # Where a leading coefficient is a zero divisor, points are lost.
    is_full = math.prod(f.degrees()[i] for f, i in tower) == extension.degree
    return tower if is_full and not (equations or unknown) else None


def characteristic_polynomial(tower: Tower, element: Polynomial) -> Polynomial:
    """Return that of ``element``, up to a factor in the free variables. Its variable is one more than the ring has.

    It is the norm of that variable less the element, and the norm of each step is a resultant.
    """
    ring = widened(element.parent(), 1)
    norm = ring.gens()[-1] - move([element], ring)[0]
    for f, variable in reversed(tower):
        norm = resultant(norm, move([f], ring)[0], variable)
    return norm
