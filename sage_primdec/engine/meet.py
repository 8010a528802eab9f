"""The intersection of many submodules that all contain a given one."""

from collections.abc import Sequence

from ..algebra.arithmetic import intersection
from ..algebra.homology import combinations_inside
from ..algebra.spans import finite_span, killed_by
from ..algebra.submodule import Submodule
from ..backends.ideals import interreduce, normal_forms
from ..backends.polynomials import Polynomial, is_large_prime
from ..runtime import Question, Route

# With fewer elements in the basis, or with more than this share of them outside, Singular's intersection is as quick.
_SHORT_BASIS = 24
_SHARE_OUTSIDE = 0.3
# Generators are replaced by a Gröbner basis when they have multiplied by this.
_GROWTH = 2
# A module that misses more generators than this waits: taken early, it would swell all the steps after it.
_DEEP_CUT = 24


type Vectors = Sequence[Polynomial]


class Meet:
    """An intersection that shrinks towards ``floor``.

    A further module mostly holds all but a few generators. By the modular law,
    ``(A + B) & Q == A + (B & Q)`` if ``A`` lies in ``Q``. So only those few are
    touched, and a Gröbner basis is not needed until somebody asks for it.
    """

    def __init__(self, floor: Submodule) -> None:
        self._floor = floor
        self._module = floor.whole
        # Unless it is ``None``, the intersection is ``floor`` plus these, and ``_module`` is out of date.
        self._excess: list[Polynomial] | None = None
        self._most_generators = 0
        self._may_be_finite = len(floor.basis) >= _SHORT_BASIS
        self._postponed: list[Submodule] = []

    @property
    def module(self) -> Submodule:
        """The intersection so far."""
        self._postponed.sort(key=lambda other: len(other.basis), reverse=True)
        while self._postponed:
            self.cut(self._postponed.pop(), many_follow=False)
        return self._with_basis()

    def _with_basis(self) -> Submodule:
        if self._excess is not None:
            self._module = self._floor.like(self._floor.plus(self._excess).basis, is_basis=True)
            self._excess = None
        return self._module

    def cut(self, other: Submodule, many_follow: bool = True) -> bool:
        """Intersect with a submodule that contains the floor. Tell whether it missed any generator held now."""
        if self._excess is not None and len(self._excess) > self._most_generators:
            self._with_basis()
        inside, outside = _split(self._module.basis if self._excess is None else self._excess, other)
        if many_follow and len(outside) > _DEEP_CUT:
            self._postponed.append(other)
        elif outside:
            self._shrink(inside, outside, other)
        return bool(outside)

    def _shrink(self, inside: list[Polynomial], outside: list[Polynomial], other: Submodule) -> None:
        floor = self._floor
        if self._excess is None:
            if not self._modular_law_pays(len(inside) + len(outside), len(outside)):
                self._module = intersection(self._module, other)
                return
            inside = floor.outside(inside)
            self._most_generators = _GROWTH * (len(inside) + len(outside)) + _SHORT_BASIS
        if self._may_be_finite and not other.dimension:
            # When only a few dimensions over the field are left, the intersection is linear algebra.
            if (space := finite_span(floor, [*inside, *outside], floor.ring.gens())) is not None:
                self._excess = killed_by(other, space, [floor.ring.one()])
                return
            self._may_be_finite = False
        self._excess = list(INTERSECTION(floor, inside, outside, other).generators)

    def _modular_law_pays(self, count: int, outside: int) -> bool:
        # It brings the floor's basis into each later one. And over a large prime field, Singular does not divide.
        if count < min(_SHORT_BASIS, len(self._floor.basis) / 2) or is_large_prime(self._floor.ring):
            return False
        return outside <= max(1, _SHARE_OUTSIDE * count)


def _by_modular_law(floor: Submodule, inside: Vectors, outside: Vectors, other: Submodule) -> Submodule:
    # Dividing by what is not a Gröbner basis still subtracts only elements of the intersection.
    divisors = floor.encode([*floor.basis, *inside])
    new = [f for f in normal_forms(floor.carrier, combinations_inside(outside, other), divisors) if f]
    return floor.like([*inside, *(interreduce(floor.carrier, new) if len(new) > 1 else new)])


def _by_basis(floor: Submodule, inside: Vectors, outside: Vectors, other: Submodule) -> Submodule:
    return floor.like(floor.outside(intersection(floor.plus([*inside, *outside]), other).basis))


# Generators, modulo the floor, of the intersection of ``other`` with the span of the floor and the vectors.
INTERSECTION: Question[Submodule] = Question(
    "intersection", Route("modular law", _by_modular_law, seconds=1.0), Route("basis", _by_basis, seconds=1.0)
)


def _split(vectors: Sequence[Polynomial], module: Submodule) -> tuple[list[Polynomial], list[Polynomial]]:
    """Return the vectors inside the module, and those outside."""
    pairs = list(zip(vectors, module.memberships(vectors), strict=True))
    return [f for f, is_inside in pairs if is_inside], [f for f, is_inside in pairs if not is_inside]
