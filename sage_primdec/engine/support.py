"""Read the dimension of a submodule of a quotient off the leading monomials."""

from functools import cached_property
from itertools import islice

from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..backends.covers import hitting_sets, minimal_sets
from ..backends.polynomials import Exponents, Polynomial, leading_exponents, support
from ..backends.staircase import GUARD, pack

_MOST_DIRECTIONS = 200


class SupportGauge:
    """Lower bounds for the dimension of ``module : g``, for many vectors ``g``.

    The bound is the dimension of the same colon of leading monomials. Over a
    Gröbner basis of a larger module, the largest bound is the dimension of the
    factor between the two, since passing to leading monomials keeps Hilbert functions.
    """

    def __init__(self, module: Submodule, inflation: Inflation | None = None) -> None:
        """The module and the vectors may be images under an ``inflation``. Primes never are."""
        self._module, self._size, self._inflation = module, module.ring.ngens(), inflation or Inflation()
        self._overflow_bits = pack([1 << GUARD] * self._size)
        bias = pack([(1 << GUARD) - 1] * self._size)
        self._corners = [[pack(corner) + bias for corner in corners] for corners in module.staircases]
        self._supports: dict[Exponents, list[int]] = {leading_exponents(f): [0] for f in module.basis}
        self._directions: dict[Submodule, set[int]] = {}

    def directions(self, vector: Polynomial, dimension: int) -> set[int]:
        """Return labels of some independent sets of this size, which the bound does not exceed; none if it is less."""
        head = leading_exponents(vector)
        if head not in self._supports:
            position = head.index(1, self._size) - self._size if len(head) > self._size else 0
            # One subtraction marks all the variables in which a corner exceeds the head.
            packed, bits = pack(head[: self._size]), self._overflow_bits
            self._supports[head] = minimal_sets({(corner - packed) & bits for corner in self._corners[position]})
        return set(islice(hitting_sets(self._supports[head], self._size - dimension), _MOST_DIRECTIONS))

    @cached_property
    def _term_supports(self) -> list[int]:
        exponents = (e for f in self._module.short_generators for e in f.exponents(False))
        return minimal_sets({pack(bool(k) << GUARD for k in e) for e in exponents})

    def coordinate_prime(self, direction: int) -> Submodule | None:
        """Return the ideal of the variables outside an independent set, if the module is an ideal inside that."""
        module = self._module
        if module.rank > 1 or not all(mask & direction for mask in self._term_supports):
            return None
        variables = (x for x, bit in self._bits.items() if direction & bit)
        return module.like(variables, is_basis=True)

    @cached_property
    def _bits(self) -> dict[Polynomial, int]:
        variables = self._module.ring.gens()
        places = (support(image)[0] for image in self._inflation.images(variables))
        return {x: 1 << (GUARD + 1) * i + GUARD for x, i in zip(variables, places, strict=True)}

    def directions_of(self, prime: Submodule) -> set[int]:
        """Return the labels of the independent sets of a prime."""
        if prime not in self._directions:
            sets = self._inflation.of(prime).independent_sets
            self._directions[prime] = {pack((i not in free) << GUARD for i in range(self._size)) for free in sets}
        return self._directions[prime]
