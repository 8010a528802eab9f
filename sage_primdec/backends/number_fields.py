"""Finite extensions of a prime field, each given by an irreducible polynomial of Sage's in one variable."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from cypari2.handle_error import PariError
from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.number_field.number_field import NumberField

from ..context import checkpoint, leave_user_process
from .flint import library
from .polynomials import Exponents, Polynomial, terms

type Univariate = Any

# PARI and factoring cannot be stopped. Up to this degree they are quick.
_HARMLESS_DEGREE = 16
# Above this degree, the search for a shorter polynomial takes longer than all the rest.
SHORTENED_DEGREE = 40


def _before_long_step(degree: int) -> None:
    checkpoint()
    if degree > _HARMLESS_DEGREE:
        leave_user_process()


def field_of(modulus: Univariate, name: str) -> Any:
    """Return the field of Sage's that a root of ``modulus``, with this name, generates."""
    if p := modulus.parent().characteristic():
        return GF((p, modulus.degree()), name, modulus=modulus, proof=False)
    return NumberField(modulus, name, check=False)


def _integral(modulus: Univariate) -> tuple[Univariate, Univariate]:
    """Return a monic polynomial with integer coefficients for the same field, and the old root in terms of the new."""
    monic, scale = modulus.monic(), Integer(1)
    for k, coefficient in enumerate(reversed(monic.list())):
        if (denominator := (coefficient * scale**k).denominator()) > 1:
            root, is_exact = denominator.nth_root(k, truncate_mode=True)
            scale *= root if is_exact else denominator
    root = modulus.parent().gen() / scale
    return monic(root).monic(), root


def shortened(modulus: Univariate) -> tuple[Univariate, Univariate]:
    """Return a short polynomial for the same field, and a root of ``modulus`` as a polynomial in a root of that.

    For a finite field, it is the polynomial that Sage chooses.
    """
    ring, degree = modulus.parent(), modulus.degree()
    _before_long_step(degree)
    if p := ring.characteristic():
        field = GF((p, degree), "root", proof=False)
        return ring(field.modulus()), min(ring(root.polynomial()) for root in modulus.roots(field, False))
    integral, root = _integral(modulus)
    if degree > SHORTENED_DEGREE:
        return integral, root
    short, image = pari.Polrev(integral.list()).polredbest(1)
    return ring(short.Vecrev().sage()), root(ring(image.lift().Vecrev().sage()))


def factor_degrees(modulus: Univariate, p: int) -> list[int] | None:
    """Return the degrees of the factors of a rational polynomial modulo ``p``, unless ``p`` is bad for it."""
    image = library.nmod_poly([int(c) % p for c in modulus * modulus.denominator()], p)
    factors = image.factor()[1] if image.degree() == modulus.degree() else []
    return [int(f.degree()) for f, _ in factors] if factors and all(k == 1 for _, k in factors) else None


def _least_factor_by_norm(field: Any, f: Any) -> Any:
    """If the norm of a shift of ``f`` is square-free, its factors are the norms of the factors (Trager)."""
    x, y = pari.Polrev([0, 1], "x"), pari.Polrev([0, 1], "y")
    shifts = (k * y for k in count(1))
    norms = ((shift, field.polresultant(f.subst(x, x + shift), y)) for shift in shifts)
    shift, norm = next(pair for pair in norms if pair[1].issquarefree())
    least = min(norm.factor()[0], key=lambda factor: factor.poldegree())
    return least.subst(x, x - shift.Mod(field)).gcd(f)


def least_factor(modulus: Univariate, f: Univariate) -> list[Univariate]:
    """Return the coefficients of a monic factor of least degree of ``f`` over the number field of ``modulus``."""
    _before_long_step(modulus.degree() + f.degree())
    ring, polynomial = modulus.parent(), pari.Polrev(f.list(), "x")
    integral, root = _integral(modulus)
    field = pari.Polrev(integral.list(), "y")
    try:
        least = min(pari.nffactor(field, polynomial)[0], key=lambda factor: factor.poldegree())
    except PariError:  # Its floating-point bounds fail on roots that nearly coincide.
        least = _least_factor_by_norm(field, polynomial)
    return [ring(c.lift().Vecrev().sage())(ring.gen() / root[1]) for c in (least / least.pollead()).Vecrev()]


def minimal_polynomial(element: Univariate, modulus: Univariate) -> Univariate:
    """Return the minimal polynomial of an element of the number field of ``modulus``."""
    _before_long_step(modulus.degree())
    residue = pari.Polrev(element.list()).Mod(pari.Polrev(modulus.list()))
    return modulus.parent()(residue.minpoly().Vecrev().sage()).monic()


def common_zeros(rows: Sequence[Sequence[Univariate]], modulus: Univariate) -> list[list[Univariate]]:
    """Return a basis of the kernel of a matrix over the residues modulo a polynomial over a large prime field.

    The polynomial need not be irreducible. In the rare case that a zero divisor shows, return nothing.
    """
    ring, quotient = modulus.parent(), pari(modulus)
    entries = [pari(f).Mod(quotient) for row in rows for f in row]
    try:
        kernel = pari.matrix(len(rows), len(rows[0]), entries).matker()
    except PariError:
        return []
    return [[ring(entry.liftall().Vecrev().sage()) for entry in column] for column in kernel]


def factors_over(f: Polynomial, modulus: Univariate) -> list[dict[Exponents, Univariate]]:
    """Return the terms of the monic factors of a polynomial over the field of ``modulus``."""
    _before_long_step(modulus.degree() * f.degree() // 4)
    ring = f.parent().change_ring(field_of(modulus, "root"))
    factors = sorted((g / g.lc() for g, _ in ring(dict(terms(f))).factor(proof=False)), key=str)
    return [{e: modulus.parent()(c.polynomial().list()) for e, c in terms(g)} for g in factors]
