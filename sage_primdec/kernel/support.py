"""Read the dimension of a submodule of a quotient off the leading monomials."""

from collections.abc import Iterable

from .polynomials import Exponents, leading_exponents
from .singular import Polynomial
from .submodule import Submodule

_BITS = 16


class SupportGauge:
    """Lower bounds for the dimension of ``module : g``, for many vectors ``g``.

    The bound is the dimension of the same colon of leading monomials. Over a
    Gröbner basis of a larger module, the largest bound is the dimension of the
    factor between the two, since passing to leading monomials keeps Hilbert functions.
    """

    def __init__(self, module: Submodule) -> None:
        self._size = module.ring.ngens()
        self._overflow_bits = _pack([1 << _BITS] * self._size)
        bias = _pack([(1 << _BITS) - 1] * self._size)
        self._corners = [[_pack(corner) + bias for corner in corners] for corners in module.staircases]
        self._supports: dict[Exponents, list[int]] = {}

    def reaches(self, vector: Polynomial, dimension: int) -> bool:
        """Is the bound for ``vector`` at least ``dimension``?"""
        head = leading_exponents(vector)
        if head not in self._supports:
            position = head.index(1, self._size) - self._size if len(head) > self._size else 0
            # One subtraction marks all the variables in which a corner exceeds the head.
            packed, bits = _pack(head[: self._size]), self._overflow_bits
            self._supports[head] = _minimal_sets({(corner - packed) & bits for corner in self._corners[position]})
        return _can_hit(self._supports[head], self._size - dimension)


def _pack(exponents: Iterable[int]) -> int:
    return sum(k << (_BITS + 1) * i for i, k in enumerate(exponents))


def _minimal_sets(masks: set[int]) -> list[int]:
    minimal: list[int] = []
    for mask in sorted(masks, key=int.bit_count):
        if not any(other & mask == other for other in minimal):
            minimal.append(mask)
    return minimal


def _can_hit(masks: list[int], budget: int) -> bool:
    """Is there a set of ``budget`` elements that meets each of these sets?"""
    if not all(masks):
        return False
    covered = disjoint = 0
    for mask in masks:
        if not mask & covered:
            covered, disjoint = covered | mask, disjoint + 1
    if disjoint > budget or len(masks) <= budget:
        return disjoint <= budget
    forced = sum({mask for mask in masks if mask.bit_count() == 1})
    if forced:
        return forced.bit_count() <= budget and _can_hit([m for m in masks if not m & forced], budget - forced.bit_count())
    smallest = min(masks, key=int.bit_count)
    element = smallest & -smallest
    return _can_hit([m for m in masks if not m & element], budget - 1) or _can_hit([m & ~element for m in masks], budget)
