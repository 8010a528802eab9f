"""Factoring over prime fields, by FLINT.

Singular's own factoring stops at primes of 29 bits, and can deadlock after an interrupt.
"""

from collections.abc import Iterable, Sequence
from functools import cache, reduce
from typing import Any

from ..context import checkpoint, current, leave_user_process
from .flint import WORD, dense_polynomial, library, rational
from .polynomials import Polynomial, Ring, check_degree, divide_by_monomial, from_terms, monic, size, support, terms
from .staircase import GUARD, pack

# FLINT cannot be interrupted. Below this degree, and this product of terms and degree, it is quick.
_HARMLESS_DEGREE = 600
_HARMLESS_SIZE = 20000


@cache
def _context(characteristic: int, variables: int) -> Any:
    if not characteristic:
        return library.fmpq_mpoly_ctx.get(("x", variables), "lex")
    kind = library.nmod_mpoly_ctx if characteristic < WORD else library.fmpz_mod_mpoly_ctx
    return kind.get(("x", variables), modulus=characteristic, ordering="lex")


def to_flint(f: Polynomial) -> Any:
    """Return ``f`` as one of FLINT's multivariate polynomials."""
    ring = f.parent()
    characteristic = int(ring.characteristic())
    context = _context(characteristic, ring.ngens())
    if characteristic:
        return context.from_dict({e: int(c) for e, c in terms(f)})
    return context.from_dict({e: rational(c) for e, c in terms(f)})


def from_flint(f: Any, ring: Ring) -> Polynomial:
    """Undo :func:`to_flint`."""
    exponents = [tuple(map(int, e)) for e in f.monoms()]
    if ring.characteristic():
        return from_terms(ring, dict(zip(exponents, map(int, f.coeffs()), strict=True)))
    return from_terms(ring, {e: (int(c.p), int(c.q)) for e, c in zip(exponents, f.coeffs(), strict=True)})


def split_monomial(f: Polynomial) -> tuple[list[tuple[Polynomial, int]], Polynomial]:
    """Return the variables that divide a non-zero ``f``, with their exponents, and the cofactor."""
    exponents = f.exponents(False)
    lowest = tuple(map(min, *exponents, strict=True)) if len(exponents) > 1 else exponents[0]
    factors = [(f.parent().gen(i), k) for i, k in enumerate(lowest) if k]
    return factors, divide_by_monomial(f, lowest) if factors else f


def factor(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the monic irreducible factors of a non-zero ``f`` with their exponents, simplest first."""
    ring = f.parent()
    factors, f = split_monomial(f)
    if f.is_constant():
        return factors
    exponents = f.exponents(False)
    if _is_plainly_irreducible(exponents):
        return [*factors, (monic(f), 1)]
    checkpoint()
    if f.degree() > _HARMLESS_DEGREE or (len(support(f)) > 1 and len(exponents) * f.degree() > _HARMLESS_SIZE):
        leave_user_process()
    known, f = current().factorizations, monic(f)
    if (rest := known.get((ring, f))) is None:
        found = to_flint(f).factor()[1]
        rest = [(f, 1)]
        if len(found) > 1 or found[0][1] > 1:
            rest = [(monic(from_flint(g, ring)), int(k)) for g, k in found]
            rest.sort(key=lambda pair: (size(pair[0]), pair[0]))
            known |= {(ring, g): [(g, 1)] for g, _ in rest}
        known[ring, f] = rest
    return factors + rest


def factor_degrees(f: Polynomial) -> list[int]:
    """Return the degrees of the distinct irreducible factors of a polynomial in one variable."""
    characteristic = int(f.parent().characteristic())
    if not 0 < characteristic < WORD:
        return [int(g.degree()) for g, _ in factor(f)]
    if f.degree() > _HARMLESS_DEGREE:
        leave_user_process()
    checkpoint()
    values = {k: int(c) for (k,), c in terms(f)}
    dense = dense_polynomial(characteristic, [values.get(k, 0) for k in range(f.degree() + 1)])
    return [g.degree() for g, _ in dense.factor()[1]]


def _is_plainly_irreducible(exponents: list[tuple[int, ...]]) -> bool:
    """Prove from its exponents, if possible, that a polynomial without monomial factors is irreducible.

    If a variable has degree one, some factor lacks it. That factor divides each coefficient of the polynomial in the
    variables that it lacks. So it also lacks any variable whose exponent is constant throughout one such coefficient.
    """
    columns = list(zip(*exponents, strict=True))
    if 1 in map(sum, columns):
        return True
    if 1 not in (degrees := list(map(max, columns))):
        return False
    degrees[degrees.index(1)] = 0
    monomials, low_bits = list(map(pack, exponents)), pack([(1 << GUARD) - 1] * len(degrees))
    # The guard bits mark the variables that the factor may have.
    possible, previous = (pack(degrees) + low_bits) & ~low_bits, 0
    while possible and possible != previous:
        previous, lacking = possible, ~(possible - (possible >> GUARD))
        first: dict[int, int] = {}
        varying: dict[int, int] = {}
        for monomial in monomials:
            head = monomial & lacking
            varying[head] = varying.get(head, 0) | (monomial ^ first.setdefault(head, monomial))
        for bits in varying.values():
            possible &= bits + low_bits
    return not possible


def exact_quotient(f: Polynomial, divisor: Polynomial) -> Polynomial:
    """Divide a polynomial by one of its factors."""
    return from_flint(to_flint(f) / to_flint(divisor), f.parent())


def resultant(f: Polynomial, g: Polynomial, variable: int) -> Polynomial:
    """Eliminate a variable from two polynomials, in at least one of which it occurs."""
    if f.number_of_terms() * g.number_of_terms() * (f.degree() + g.degree()) ** 2 > _HARMLESS_SIZE:
        leave_user_process()
    checkpoint()
    check_degree(f.degree() * g.degree())
    return from_flint(to_flint(f).resultant(to_flint(g), variable), f.parent())


def greatest_common_divisor(polynomials: Sequence[Polynomial]) -> Polynomial:
    """Return a greatest common divisor of non-zero polynomials."""
    if len(polynomials) == 1:
        return polynomials[0]
    return from_flint(reduce(lambda f, g: f.gcd(g), map(to_flint, polynomials)), polynomials[0].parent())


def distinct_factors(polynomials: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the irreducible factors of the product, each once, simplest first."""
    found = {g: None for f in dict.fromkeys(polynomials) for g, _ in factor(f)}
    return sorted(found, key=size)
