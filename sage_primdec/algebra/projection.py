"""Choose free variables over whose function field an ideal has a low degree. Only the speed depends on the choice."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..backends.polynomials import substitute, total_length
from ..context import random_source
from ..groebner.lifting import permissible_primes
from .submodule import Submodule

# An exchange costs about as much as so many terms or points add to the work over the function field.
_MOST_EXCHANGES, _SIZE_PER_EXCHANGE = 40, 4
_LOW_DEGREE = 3
# In a smaller field, too many fibres are special.
_LARGE_FIELD = 50


def _fibre_degree(ideal: Submodule, free: Sequence[int], values: Sequence[int]) -> int:
    """Return the number of points over a random one, or zero if they are not finitely many."""
    equations = substitute(ideal.generators, {i: values[i] for i in free})
    fibre = ideal.like([*equations, *map(ideal.ring.gen, free)])
    return 0 if fibre.dimension else fibre.degree


def _exchanges(free: Sequence[int], degrees: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Free the variables of high degree first, and bind those of low degree."""
    pairs = [(i, j) for i in free for j in range(len(degrees)) if j not in free]
    for i, j in sorted(pairs, key=lambda pair: degrees[pair[0]] - degrees[pair[1]]):
        yield tuple(sorted({*free, j} - {i}))


def low_independent_set(ideal: Submodule) -> tuple[int, ...]:
    """Return as many variables as the dimension that are probably independent, by exchanges that lower the degree."""
    free, characteristic = ideal.independent_set, int(ideal.ring.characteristic())
    if not free or ideal.degree <= _LOW_DEGREE or 0 < characteristic < _LARGE_FIELD:
        return free
    image = ideal.like(ideal.short_generators)
    image = image if characteristic else image.modulo(next(permissible_primes(ideal.basis)))
    source = random_source("projection")
    values = [source.randrange(1, int(image.ring.characteristic())) for _ in ideal.ring.gens()]
    degrees = [sum(column) for column in zip(*(f.degrees() for f in image.generators), strict=True)]
    degree, seen = _fibre_degree(image, free, values), {free}
    most = min(_MOST_EXCHANGES, 1 + max(degree, total_length(ideal.basis)) // _SIZE_PER_EXCHANGE)
    while degree > _LOW_DEGREE:
        untried = (other for other in _exchanges(free, degrees) if other not in seen)
        for other in islice(untried, most - len(seen)):
            seen.add(other)
            if 0 < (found := _fibre_degree(image, other, values)) < degree:
                free, degree = other, found
                break
        else:
            break
    return free
