"""The elements of a quotient that the equations of finitely many points kill."""

import math
import operator
from collections.abc import Sequence
from typing import NamedTuple

from ..algebra.arithmetic import intersection, quotient
from ..algebra.finite import FiniteAlgebra
from ..algebra.spans import finite_span, killed_by, linear_basis
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, from_large_terms, leading_exponents
from ..backends.staircase import Multiples
from ..runtime import LONG_TURN, Question, Route

_LARGEST_TORSION = 30000


class _Problem(NamedTuple):
    module: Submodule
    equations: Sequence[Polynomial]
    torsion: Sequence[Polynomial] | None
    variables: Sequence[Polynomial]
    points: Submodule | None


def _in_small_torsion(problem: _Problem) -> Submodule | None:
    module, equations, torsion, variables, _ = problem
    space = finite_span(module, torsion or (), variables)
    return None if space is None else module.like(killed_by(module, space, equations))


def _in_torsion(problem: _Problem) -> Submodule | None:
    """The torsion has a vector for each monomial that leads one of its elements and none of the module's."""
    module, equations, torsion, variables, _ = problem
    larger, covered = module.plus(torsion or ()), Multiples(map(leading_exponents, module.basis))
    steps = [leading_exponents(module.scalar(x)) for x in variables]
    heads = [head for head in map(leading_exponents, larger.basis) if head not in covered]
    seen = set(heads)
    for head in heads:
        if len(heads) > _LARGEST_TORSION:  # On a special fibre it can be infinite.
            return None
        multiples = {tuple(map(operator.add, head, step, strict=True)) for step in steps} - seen
        seen |= multiples
        heads += sorted(multiple for multiple in multiples if multiple not in covered)
    monomials = [from_large_terms(module.carrier, {head: 1}) for head in heads]
    space = list(map(operator.sub, monomials, larger.reduce(monomials), strict=True))
    for f in reversed(equations):  # Each leaves a far smaller space to the next.
        space = killed_by(module, space, [f])
    return module.like(space)


def _by_quotient(problem: _Problem) -> Submodule:
    module, equations, torsion, _, points = problem
    killed = quotient(module, module.ideal(equations))
    if torsion is not None:  # On a special fibre, the socle can reach beyond it.
        killed = intersection(killed, module.plus(torsion))
    vectors = module.outside(killed.basis)
    # One vector mostly spans a line over the residue field, and then is as good as all its multiples.
    is_enough = len(vectors) <= 1 and torsion is None
    monomials = FiniteAlgebra(points).monomials if points and not is_enough else [module.ring.one()]
    return module.like(linear_basis(module.reduce([module.scalar(m) * v for v in vectors for m in monomials])))


def _has_torsion(problem: _Problem) -> bool:
    return problem.torsion is not None


# The generators of the answer are a basis of the socle. The routes may differ in which, but not in its span.
SOCLE: Question[Submodule] = Question(
    "socle of a fibre",
    Route("small torsion", _in_small_torsion, _has_torsion, seconds=math.inf),
    Route("quotient", _by_quotient, seconds=0.3),
    Route("torsion", _in_torsion, _has_torsion, seconds=2.0, turn=LONG_TURN),
)


def socle_of(
    module: Submodule,
    equations: Sequence[Polynomial],
    torsion: Sequence[Polynomial] | None,
    variables: Sequence[Polynomial],
    points: Submodule | None = None,
) -> Sequence[Polynomial]:
    """Return a basis of the elements of the quotient that the ``equations`` of finitely many ``points`` kill.

    If the ``torsion`` is known, only what it generates under the ``variables`` counts.
    One rational point need not be given.
    """
    return SOCLE(_Problem(module, equations, torsion, variables, points)).generators
