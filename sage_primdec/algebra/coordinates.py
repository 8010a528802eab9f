"""Coordinates that show the hidden gradings of an ideal.

A torus of affine maps that keeps the equations is diagonal in suitable coordinates. There the equations are
homogeneous in more ways, and so they are shorter. Marginal probabilities are such coordinates for many statistical
models. The change is invertible whatever the fields are, so no proof rests on them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..backends.division import has_long_coefficient
from ..backends.flint import new_matrix
from ..backends.grading import gradings
from ..backends.polynomials import Polynomial, Ring, mean_length, support, total_length
from .affine_maps import AffineMap, matrix_of
from .derivations import Derivation, keeping_span
from .spans import echelon_basis
from .submodule import Submodule

# The fields have an unknown for each pair of variables.
_MOST_VARIABLES, _MOST_TERMS = 64, 1000
_MOST_PRODUCTS = 10**6
# Coordinates serve if they leave at most this share of the terms.
_SHARE = 0.8


class Coordinates(NamedTuple):
    """An ideal in new coordinates, and the map that takes it back."""

    ideal: Submodule
    back: AffineMap


def _eigenforms(field: Derivation, ring: Ring) -> AffineMap | None:
    """Map the variables to bases of the generalized eigenspaces of a field, if it has several."""
    matrix = matrix_of([field.get(i, ring.zero()) for i in range(ring.ngens() + 1)])
    minimal = matrix.minpoly()
    if len(factors := minimal.factor()[1]) < 2:
        return None
    rows, one = [], matrix**0
    for factor, multiplicity in factors:
        # The other factors kill the other eigenspaces, and map this one onto itself.
        image = one - one
        for coefficient in reversed((minimal // factor**multiplicity).coeffs()):
            image = image * matrix + one * coefficient
        echelon, rank = image.rref()
        rows += echelon.tolist()[:rank]
    # The field kills the constant, so that is a row, and it comes last.
    rows.sort(key=lambda row: next(i for i, c in enumerate(row) if c))
    return AffineMap(ring, new_matrix(int(ring.characteristic()), rows))


def _finer(equations: Sequence[Polynomial]) -> tuple[list[Polynomial], AffineMap] | None:
    """Return the equations in coordinates with more gradings, and the map back."""
    ring, known = equations[0].parent(), gradings(equations)
    degrees = {i: tuple(row[i] for row in known) for i in sorted({i for f in equations for i in support(f)})}
    # Only a field of degree zero commutes with the torus that is diagonal already.
    alike: dict[tuple[int, ...], list[Polynomial]] = {(0,) * len(known): [ring.one()]}
    for i, degree in degrees.items():
        alike.setdefault(degree, []).append(ring.gen(i))
    for field in keeping_span([(i, x) for i, degree in degrees.items() for x in alike[degree]], equations):
        is_diagonal = all(image.monomials() == [ring.gen(i)] for i, image in field.items())
        if is_diagonal or not (back := _eigenforms(field, ring)):
            continue
        if (forth := back.inverse()).expansion(equations) <= _MOST_PRODUCTS:
            changed = echelon_basis(forth.apply(equations))
            if len(gradings(changed)) > len(known):
                return changed, back
    return None


def graded_coordinates(ideal: Submodule) -> Coordinates | None:
    """Return coordinates in which the generators have more gradings and fewer terms, if such turn up."""
    ring, given = ideal.ring, ideal.generators
    if ideal.rank > 1 or mean_length(given) <= 2 or ring.ngens() > _MOST_VARIABLES or total_length(given) > _MOST_TERMS:
        return None
    if ideal.is_best_graded or any(map(has_long_coefficient, given)):
        return None
    equations, back = echelon_basis(given), None
    while step := _finer(equations):
        equations, back = step[0], AffineMap(ring, step[1].matrix * back.matrix) if back else step[1]
    is_shorter = total_length(equations) <= _SHARE * total_length(given)
    coordinates = Coordinates(ideal.like(equations), back) if back and is_shorter else None
    (coordinates.ideal if coordinates else ideal).is_best_graded = True
    return coordinates
