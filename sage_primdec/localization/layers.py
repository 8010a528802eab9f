"""The component at a minimal prime, one layer at a time and without a function field.

Let ``Q`` be primary to the prime ``P``, above the module. The next layer ``Q/(P*Q + module)`` is a module over the
domain ``R/P``, and dividing out its torsion gives the next ``Q``. Degrees tell its rank. If as many vectors generate it
once ``f`` is inverted, they span a free module, which the torsion misses. So ``f`` kills the torsion, and
saturating by it leaves the hull. The descent ends at a layer of rank zero, by Nakayama's lemma.
"""

from ..algebra.arithmetic import annihilator, saturate_by_all
from ..algebra.submodule import Submodule
from ..backends.factoring import distinct_factors
from ..backends.polynomials import size


def _degree_along(module: Submodule, prime: Submodule) -> int:
    return module.degree if module.dimension == prime.dimension else 0


def _without_torsion(lower: Submodule, upper: Submodule, prime: Submodule) -> Submodule:
    """Return the hull of ``lower``, which lies between ``prime * upper`` and the primary or whole ``upper``."""
    spanned = lower
    for vector in sorted(lower.outside(upper.basis), key=size):
        if _degree_along(spanned, prime) == _degree_along(upper, prime):
            break
        if vector not in spanned and _degree_along(larger := spanned.plus([vector]), prime) < spanned.degree:
            spanned = larger
    denominator = min(prime.outside(annihilator(spanned, upper).basis), key=lambda f: size(f)[::-1])
    return saturate_by_all(lower, distinct_factors([denominator]))


def component_by_layers(module: Submodule, prime: Submodule) -> Submodule:
    """Return the component at a minimal prime of the support."""
    primary = prime if module.rank == 1 else module.whole
    while True:
        multiples = prime * primary
        lower = multiples.plus(multiples.reduce(module.short_generators))
        if _degree_along(lower, prime) == _degree_along(primary, prime):
            return primary
        primary = _without_torsion(lower, primary, prime) if prime.dimension else lower
        primary = primary.like(primary.basis, is_basis=True)
