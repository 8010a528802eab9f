"""Truncated Taylor series at the generic point of a prime, and standard bases of modules of them.

A monomial of a vector is one integer: its position, then its exponents, and on top its degree. So a
product is a sum, and the smallest integer of a series leads in a local degree order.
"""

import heapq
import math
from collections.abc import Iterable, Sequence
from itertools import count

from ..algebra.submodule import Submodule
from ..backends.polynomials import Exponents, Polynomial, Terms, terms
from ..backends.staircase import GUARD
from ..context import checkpoint
from .residue_field import ResidueField, Scalar, accumulate

type Series = dict[int, Scalar]

_WIDTH = GUARD + 1
_FIELD = (1 << _WIDTH) - 1


class Expansion:
    """Sends ``f(x)`` to ``f(residue of x + y)``, without the terms of degree ``precision`` or more in ``y``.

    Only the ``moving`` variables get a ``y``. The coefficient of a monomial is the divided-power derivative.
    """

    def __init__(self, field: ResidueField, moving: Sequence[int], module: Submodule, precision: int) -> None:
        """The vectors that are expanded are encoded as those of ``module``."""
        self.field, self.moving, self.rank = field, moving, module.rank
        self._entries = module.entries
        self._top = _WIDTH * (len(moving) + 1)
        self._offsets = range(self._top - _WIDTH, 0, -_WIDTH)
        self._guards = sum(1 << offset + GUARD for offset in self._offsets)
        self.limit = precision << self._top
        self.variables = [(1 << self._top) + (1 << offset) for offset in self._offsets]
        self._vanishing = field.prime.memberships([field.ring.gen(i) for i in moving])

    def monomial(self, position: int, exponents: Iterable[int]) -> int:
        """Return the integer that stands for a monomial."""
        return position + sum(k * variable for k, variable in zip(exponents, self.variables, strict=True))

    def unpack(self, monomial: int) -> tuple[int, Exponents]:
        """Undo :meth:`monomial`."""
        return monomial & _FIELD, tuple(monomial >> offset & _FIELD for offset in self._offsets)

    def divides(self, divisor: int, monomial: int) -> bool:
        """Are the positions equal, and is no exponent of ``divisor`` the larger?"""
        return (monomial + self._guards - divisor) & (self._guards | _FIELD) == self._guards

    def lcm(self, first: int, second: int) -> int:
        """Return the least common multiple of two monomials in the same position."""
        return self.monomial(first & _FIELD, map(max, self.unpack(first)[1], self.unpack(second)[1], strict=True))

    def __call__(self, vector: Polynomial) -> Series:
        derivatives = {position: dict(terms(f)) for position, f in enumerate(self._entries(vector))}
        # Variables that vanish go first: they leave one term each, and often one that is cut off.
        for j in sorted(range(len(self.moving)), key=lambda j: not self._vanishing[j]):
            derivatives = self._shifted(derivatives, j)
        return {monomial: value for monomial, f in derivatives.items() if (value := self.field(f))}

    def _shifted(self, derivatives: dict[int, Terms], j: int) -> dict[int, Terms]:
        i, variable = self.moving[j], self.variables[j]
        shifted: dict[int, Terms] = {}
        for monomial, f in derivatives.items():
            checkpoint()
            room = (self.limit - monomial - 1 >> self._top) + 1
            for e, c in f.items():
                for k in range(e[i] if self._vanishing[j] else 0, min(e[i] + 1, room)):
                    if value := c * math.comb(e[i], k):
                        shifted.setdefault(monomial + k * variable, {})[(*e[:i], e[i] - k, *e[i + 1 :])] = value
        return shifted


class StandardBasis:
    """A monic standard basis of a module of truncated series, by Buchberger's algorithm. It can grow."""

    def __init__(self, expansion: Expansion, known: StandardBasis | None = None) -> None:
        self.expansion = expansion
        # For each leading monomial, what it equals modulo the module.
        self.rules: dict[int, list[tuple[int, Scalar]]] = dict(known.rules) if known else {}
        self._divisors: dict[int, int] = {}

    def divisor_of(self, monomial: int) -> int | None:
        """Return a leading monomial that divides this one, always the same."""
        if monomial not in self._divisors:
            head = next((head for head in self.rules if self.expansion.divides(head, monomial)), None)
            if head is None:
                return None
            self._divisors[monomial] = head
        return self._divisors[monomial]

    def shifted(self, pairs: Iterable[tuple[int, Scalar]], shift: int) -> list[tuple[int, Scalar]]:
        """Multiply terms by a monomial."""
        bound = self.expansion.limit - shift
        return [(monomial + shift, value) for monomial, value in pairs if monomial < bound]

    def reduce(self, series: Series) -> Series:
        """Return the normal form."""
        series, queue = dict(series), sorted(series)
        while queue:
            monomial = heapq.heappop(queue)
            if monomial in series and (head := self.divisor_of(monomial)) is not None:
                checkpoint()
                factor, tail = series.pop(monomial), self.shifted(self.rules[head], monomial - head)
                for later, _ in tail:
                    if later not in series:
                        heapq.heappush(queue, later)
                accumulate(series, ((later, factor * value) for later, value in tail))
        return series

    def extend(self, generators: Iterable[Series]) -> None:
        """Take in further generators."""
        numbers = count()
        # Generators and critical pairs, by the monomial at which they start.
        queue: list[tuple[int, int, Series | tuple[int, int]]]
        queue = sorted((min(series), next(numbers), series) for series in generators if series)
        while queue:
            start, _, task = heapq.heappop(queue)
            if not (series := self.reduce(self._s_series(start, *task) if isinstance(task, tuple) else task)):
                continue
            scale = -~series.pop(head := min(series))
            for other in self.rules:
                if not (other ^ head) & _FIELD and (lcm := self.expansion.lcm(other, head)) < self.expansion.limit:
                    heapq.heappush(queue, (lcm, next(numbers), (other, head)))
            self.rules[head] = [(monomial, scale * value) for monomial, value in series.items()]

    def _s_series(self, lcm: int, first: int, second: int) -> Series:
        """Return the S-series of two elements, or zero if Buchberger's criteria show that it is not needed."""
        expansion = self.expansion
        if not (self.rules[first] or self.rules[second]) or (expansion.rank == 1 and lcm == first + second):
            return {}
        for other in self.rules:
            if expansion.divides(other, lcm) and expansion.lcm(other, first) != lcm != expansion.lcm(other, second):
                return {}
        negative = ((monomial, -value) for monomial, value in self.shifted(self.rules[second], lcm - second))
        return accumulate(dict(self.shifted(self.rules[first], lcm - first)), negative)

    def standard_multiples(self, monomials: Iterable[int]) -> list[int]:
        """Return the multiples of these monomials that no leading monomial divides, from the lowest degree up."""
        found, stack = set[int](), list(monomials)
        while stack:
            monomial = stack.pop()
            if monomial < self.expansion.limit and monomial not in found and self.divisor_of(monomial) is None:
                checkpoint()
                found.add(monomial)
                stack += [monomial + variable for variable in self.expansion.variables]
        return sorted(found)

    def functional(self, standard: int) -> Series:
        """Return the coefficient of a standard monomial in the normal form of each monomial.

        A monomial depends only on later ones, so the values are passed on from the last to the first.
        """
        divides = self.expansion.divides
        values, queue = {standard: self.expansion.field.one}, [-standard]
        done = set()
        while queue:
            monomial = -heapq.heappop(queue)
            if monomial in done or monomial not in values:
                continue
            checkpoint()
            done.add(monomial)
            for head, tail in self.rules.items():
                for term, value in tail:
                    if divides(term, monomial) and self.divisor_of(earlier := monomial - term + head) == head:
                        accumulate(values, [(earlier, value * values[monomial])])
                        heapq.heappush(queue, -earlier)
        return values
