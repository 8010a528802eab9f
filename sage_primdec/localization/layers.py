"""The component at a minimal prime, one layer at a time and without a function field.

Let ``Q`` be primary to the prime ``P``, above the module. The next layer ``Q/(P*Q + module)`` is a module over the
domain ``R/P``, and dividing out its torsion gives the next ``Q``. Degrees tell its rank. If as many vectors generate it
once ``f`` is inverted, they span a free module, which the torsion misses. So ``f`` kills the torsion, and
saturating by it leaves the hull. The descent ends at a layer of rank zero, by Nakayama's lemma.
"""

from collections.abc import Callable, Sequence
from functools import partial

from ..algebra.arithmetic import annihilator_of, saturate_by_all
from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..backends.factoring import distinct_factors
from ..backends.polynomials import Polynomial, size
from .fibre import Fibre

_LOW_RANK = 2

# Picks, among vectors, what is likely to be a basis of their span modulo a module.
type Chooser = Callable[[Submodule, Sequence[Polynomial]], list[Polynomial]]


def _degree_along(module: Submodule, prime: Submodule) -> int:
    return module.degree if module.dimension == prime.dimension else 0


def _guessed_basis(
    inflation: Inflation, prime: Submodule, lower: Submodule, vectors: Sequence[Polynomial]
) -> list[Polynomial]:
    """A fibre needs a true prime, so it is taken before the inflation."""
    fibre = Fibre.draw(lower.like(inflation.preimages(lower.basis), is_basis=not inflation), prime)
    return inflation.images(fibre.independent(inflation.preimages(vectors))) if fibre else []


def _with_free_part(lower: Submodule, upper: Submodule, prime: Submodule, guessed_basis: Chooser) -> Submodule:
    """Add to ``lower`` a basis of the layer over the prime's field of fractions."""
    vectors = sorted(lower.outside(upper.basis), key=size)
    rank = (lower.degree - _degree_along(upper, prime)) // prime.degree
    if rank > _LOW_RANK:
        guess = guessed_basis(lower, vectors)
        if len(guess) == rank and _degree_along(spanned := lower.plus(guess), prime) == _degree_along(upper, prime):
            return spanned
    spanned = lower
    for vector in vectors:
        if _degree_along(spanned, prime) == _degree_along(upper, prime):
            break
        if vector not in spanned and _degree_along(larger := spanned.plus([vector]), prime) < spanned.degree:
            spanned = larger
    return spanned


def _without_torsion(lower: Submodule, upper: Submodule, prime: Submodule, guessed_basis: Chooser) -> Submodule:
    """Return the hull of ``lower``, which lies between ``prime * upper`` and the primary or whole ``upper``."""
    spanned = _with_free_part(lower, upper, prime, guessed_basis)
    denominators, vectors = [], list(upper.short_generators)
    while vectors := sorted(spanned.outside(vectors), key=size):
        denominators.append(min(prime.outside(annihilator_of(spanned, vectors[0]).basis), key=lambda f: size(f)[::-1]))
        vectors = list((upper.ideal(denominators[-1:]) * upper.like(vectors[1:])).generators)
    return saturate_by_all(lower, distinct_factors(denominators))


def component_by_layers(module: Submodule, prime: Submodule, inflation: Inflation | None = None) -> Submodule:
    """Return the component at a minimal prime of the support. Unless told otherwise, use weights if there are any."""
    inflation = Inflation.homogenizing(module) if inflation is None else inflation
    guessed_basis = partial(_guessed_basis, inflation, prime)
    module, prime = inflation.of(module), inflation.of(prime)
    primary = prime if module.rank == 1 else module.whole
    while True:
        multiples = prime * primary
        lower = multiples.plus(multiples.reduce(module.short_generators))
        if _degree_along(lower, prime) == _degree_along(primary, prime):
            return inflation.back(primary)
        primary = _without_torsion(lower, primary, prime, guessed_basis) if prime.dimension else lower
        primary = primary.like(primary.basis, is_basis=True)
