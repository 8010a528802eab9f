"""Small vector spaces of sparse polynomials, by elimination on leading terms."""

from collections.abc import Iterable, Sequence

from ..backends.polynomials import Polynomial, size
from ..context import checkpoint
from .submodule import Submodule

# Beyond this dimension, or this many factors in a product, Singular's colons are quicker than linear algebra here.
_LONGEST_SPAN = 200
_MOST_FACTORS = 16


def enlarge(pivots: dict[Polynomial, Polynomial], vectors: Iterable[Polynomial]) -> list[Polynomial]:
    """Add vectors to a basis that is indexed by leading monomials, and return the new elements."""
    added = []
    for f in vectors:
        while f and (pivot := pivots.get(f.lm())) is not None:
            f -= f.lc() * pivot
        if f:
            added.append(f * ~f.lc())
            pivots[f.lm()] = added[-1]
    return added


def linear_basis(vectors: Iterable[Polynomial]) -> list[Polynomial]:
    """Return a basis of the span over the prime field."""
    return enlarge({}, vectors)


def echelon_basis(vectors: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the basis of the span in which each head occurs once. It is homogeneous in any grading of the span."""
    reduced: dict[Polynomial, Polynomial] = {}
    for f in sorted(linear_basis(vectors), key=lambda f: f.lm()):
        tail = (c * reduced[m] for m, c in zip(f.monomials(), f.coefficients(), strict=True) if m in reduced)
        reduced[f.lm()] = f - sum(tail)
    return list(reduced.values())


def few_generators(ideal: Submodule) -> Sequence[Polynomial]:
    """Return the short generators without linear dependences, if fewer than the variables are left then.

    Each conservation law of a dynamical system is such a dependence among the equations of its steady states.
    """
    generators, kept = ideal.short_generators, []
    if len({f.lm() for f in generators}) < len(generators):
        pivots: dict[Polynomial, Polynomial] = {}
        for f in sorted(generators, key=lambda f: size(f)[::-1]):
            kept += [f] * len(enlarge(pivots, [f]))
            if len(kept) == ideal.ring.ngens():
                return generators
    return kept or generators


def finite_span(
    module: Submodule, vectors: Sequence[Polynomial], scalars: Sequence[Polynomial]
) -> list[Polynomial] | None:
    """Return a basis of what ``vectors`` generate in the quotient under ``scalars``, if that is small."""
    factors = list(map(module.scalar, scalars))
    pivots: dict[Polynomial, Polynomial] = {}
    for _ in range(_MOST_FACTORS):
        if not (added := enlarge(pivots, module.reduce(vectors))):
            return list(pivots.values())
        if len(pivots) > _LONGEST_SPAN:
            break
        vectors = [f * vector for vector in added for f in factors]
    return None


def killed_by(module: Submodule, space: Sequence[Polynomial], scalars: Sequence[Polynomial]) -> list[Polynomial]:
    """Return a basis of the combinations of independent vectors that each scalar takes into ``module``."""
    # A normal form is linear in its argument, so the images of combinations are combinations of images.
    images = iter(module.reduce([module.scalar(f) * vector for vector in space for f in scalars]))
    pivots: dict[tuple[int, Polynomial], list[Polynomial]] = {}
    kernel = []
    for vector in space:
        checkpoint()
        row = [*(next(images) for _ in scalars), vector]
        for column in range(len(scalars)):
            while (f := row[column]) and (pivot := pivots.get((column, f.lm()))):
                ratio = f.lc() / pivot[column].lc()
                row = [a - ratio * b if b else a for a, b in zip(row, pivot, strict=True)]
            if f:
                pivots[column, f.lm()] = row
                break
        else:
            kernel.append(row[-1])
    return linear_basis(kernel)
