"""Irreducible varieties that are given by substitutions, and the way to their prime ideals."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..algebra.arithmetic import saturate_without_basis
from ..algebra.submodule import Submodule
from ..backends import msolve
from ..backends.factoring import distinct_factors
from ..backends.polynomials import Polynomial, mean_length, size, substitute, support, value_at
from ..context import random_source
from ..runtime import Question, Route
from .closure import prime_by_f4
from .containment import as_answer
from .equations import Factor, Occurrences, Pivot, pull_back

# A product of polynomials cannot be stopped.
_MOST_TERMS = 10**5
_RANGE = 1000
_FEW_VARIABLES, _BINOMIAL = 16, 2.5


@dataclass(frozen=True, eq=False)
class Piece:
    """An irreducible variety: a prime in the unsolved variables, and the solutions for the others."""

    prime: Submodule
    solved: tuple[Pivot, ...]

    @property
    def dimension(self) -> int:
        """The dimension of the variety."""
        return self.prime.dimension - len(self.solved)

    def ideal(self) -> Submodule:
        """Return the prime ideal of the variety: the kernel of a map to a domain."""
        return pull_back(self.prime, self.solved)

    @cached_property
    def zeros(self) -> set[int]:
        """Variables that plainly vanish on the variety."""
        zeros = {support(f)[0] for f in self.prime.basis if f.number_of_terms() == 1}
        for pivot in reversed(self.solved):
            if pivot.equation.size[0] == 1 or all(any(e[i] for i in zeros) for e in pivot.rest.exponents(False)):
                zeros.add(pivot.variable)
        return zeros

    def satisfies(self, equations: Sequence[Polynomial]) -> bool:
        """Prove, unless the substitutions swell, that these polynomials vanish on the variety."""
        zeros = dict.fromkeys(self.zeros, 0)
        equations = substitute(equations, zeros)
        for pivot in self._other_pivots:
            variable = self.prime.ring.gen(pivot.variable)
            involved = [Factor(f, 0) for f in equations if f.degree(variable)]
            if pivot.cost(Occurrences([pivot.equation, *involved])) > _MOST_TERMS:
                return False
            equations = [
                *(f for f in equations if not f.degree(variable)),
                *filter(None, map(pivot.eliminate_from, involved)),
            ]
        return all(self.prime.memberships(substitute(equations, zeros)))

    @cached_property
    def point(self) -> list[Any] | None:
        """The coordinates of a random point of the variety, if its equations can all be solved and one turns up."""
        ring, source, pivots = self.prime.ring, random_source("point of a piece"), list(self.solved)
        if self.prime.basis:
            if len(self.prime.basis) > 1 or not (ways := Factor(self.prime.basis[0], 0).pivots):
                return None
            pivots.append(ways[0])
        values = [ring.base_ring()(source.randint(-_RANGE, _RANGE)) for _ in ring.gens()]
        for pivot in reversed(pivots):
            if not pivot.rest:
                values[pivot.variable] = ring.base_ring().zero()
            elif denominator := value_at(pivot.coefficient, values):
                values[pivot.variable] = -value_at(pivot.rest, values) / denominator
            else:
                return None
        return values

    @cached_property
    def _other_pivots(self) -> list[Pivot]:
        pivots = [pivot for pivot in self.solved if pivot.variable not in self.zeros]
        shorter = substitute([pivot.equation.polynomial for pivot in pivots], dict.fromkeys(self.zeros, 0))
        return [Pivot(Factor(f, 0), pivot.variable) for f, pivot in zip(shorter, pivots, strict=True)]

    @property
    def is_graph(self) -> bool:
        """Is every coefficient a constant, so that nothing has to be saturated?"""
        return all(pivot.is_safe for pivot in self.solved)


def _covering(piece: Piece, _: Submodule, candidates: Sequence[Submodule]) -> Submodule | None:
    point = piece.point if len(candidates) > 1 else None
    for prime in candidates:
        equations = sorted((f for f in prime.short_generators if f.number_of_terms() > 1), key=size)
        if point and any(value_at(f, point) for f in equations):
            continue
        if piece.satisfies(equations[:1]) and piece.satisfies(equations[1:]):
            return prime
    return None


def _open_part(piece: Piece, ideal: Submodule) -> tuple[Submodule, list[Polynomial]]:
    """Return an ideal, and factors by which it saturates to the piece's prime.

    Where no pivot's coefficient vanishes, the input adds nothing. Elsewhere it spares the saturation much work.
    """
    zeros = dict.fromkeys(piece.zeros, 0)
    equations = [*piece.prime.basis, *(pivot.equation.polynomial for pivot in piece.solved)]
    if ideal.has_basis and not zeros:
        start = ideal.plus(new) if (new := ideal.outside(equations)) else ideal
    else:
        start = ideal.like([*map(ideal.ring.gen, zeros), *substitute([*equations, *ideal.short_generators], zeros)])
    return start, distinct_factors(pivot.coefficient for pivot in piece.solved)


def _from_input(piece: Piece, ideal: Submodule, _: object) -> Submodule:
    return as_answer(saturate_without_basis(*_open_part(piece, ideal)))


def closure_by_f4(piece: Piece, ideal: Submodule) -> Submodule | None:
    """Return the prime of a piece that :func:`suits_f4`, unless the guess fails."""
    return prime_by_f4(*_open_part(piece, ideal), piece.dimension)


def suits_f4(piece: Piece, ideal: Submodule) -> bool:
    """In few variables, the bases on the way to a prime fill up, unless the equations are binomials."""
    ring = ideal.ring
    if piece.is_graph or ring.ngens() - len(piece.zeros) > _FEW_VARIABLES or mean_length(ideal.generators) <= _BINOMIAL:
        return False
    return msolve.takes(ring) if ring.characteristic() else bool(msolve.executable())


def _is_general(piece: Piece, *_: object) -> bool:
    """If no variable vanishes on a large piece, the input is likely to be most of its prime."""
    return not piece.is_graph and not piece.zeros and piece.dimension > 1


# The prime of a piece of the ideal's variety, or else one of the candidates that lies inside it.
CLOSURE: Question[Submodule] = Question(
    "closure of a piece",
    Route("known prime", _covering, lambda _, __, candidates: candidates, seconds=0.2),
    Route("from the input", _from_input, _is_general, seconds=0.5),
    Route("pivot by pivot", lambda piece, *_: piece.ideal(), seconds=0.2),
    Route("from the input", _from_input, lambda piece, *_: not (piece.is_graph or _is_general(piece)), seconds=0.2),
    key=lambda piece, _, candidates: (piece, len(candidates)),
)
