"""The hull of an ideal over the rationals whose radical is a known prime, by lifting.

Let the candidate ``Q`` be a Gröbner basis that contains the ideal ``J``, and whose image modulo ``p`` is
unmixed, with the dimension and the degree of the image of ``J``. Then it is the hull:

- ``Q`` is unmixed. Its homogenization is flat at ``p``, so a graded submodule of lower
  dimension in the quotient would leave one, with the same Hilbert function, modulo ``p``.
- So ``Q`` holds the hull, and its degree is at most that of ``J``. It is also at least that: the
  prime keeps its degree modulo ``p``, where the multiplicity of ``J`` along it cannot fall.
"""

from functools import partial

from ..algebra.extension import contract
from ..algebra.submodule import Submodule
from ..backends.polynomials import Terms, from_terms, integral
from ..groebner.criterion import is_groebner_basis
from ..groebner.lifting import Image, image_of, lift, permissible_primes


def _hull_modulo(ideal: Submodule, free: tuple[int, ...], number: int) -> Image | None:
    # On a copy, since a submodule remembers each of its images.
    image = ideal.like(ideal.generators).modulo(number)
    if image.dimension != len(free):
        return None
    hull = contract(image, free)
    return image_of(hull.basis) if (hull.dimension, hull.degree) == (image.dimension, image.degree) else None


def lifted_hull(ideal: Submodule, prime: Submodule) -> Submodule:
    """Return the component of an ideal at its radical, which is ``prime``."""

    def accept(candidate: list[Terms]) -> Submodule | None:
        basis = [integral(from_terms(ideal.ring, f)) for f in candidate]
        return ideal.like(basis, is_basis=True) if is_groebner_basis(basis, ideal.generators) else None

    return lift(partial(_hull_modulo, ideal, prime.independent_set), accept, permissible_primes(prime.basis))
