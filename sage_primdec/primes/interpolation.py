"""Guess equations of a component from a random curve on it, modulo a prime.

A smooth point lies on one component, and so does a curve through it. The polynomials that vanish on
a general such curve, to a high order, are equations of that component. Nothing here is proved.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from ..algebra.submodule import Submodule
from ..backends.flint import IntegerMatrix, new_matrix, pivot_columns
from ..backends.grading import gradings
from ..backends.polynomials import Exponents, Polynomial, from_terms
from ..context import checkpoint, random_source
from ..groebner.reconstruction import fractions_modulo
from .germs import Germ, random_germ

# Linear algebra stops at this many monomials of one degree, and of one multidegree.
_MOST_MONOMIALS, _WIDEST_BLOCK = 12000, 600
_HIGHEST_DEGREE = 8
# After the first relations it stops sooner, for the ideal with those is asked again.
_FEW_MONOMIALS, _NARROW_BLOCK = 1500, 250
# Equations beyond the number of unknowns, against chance solutions.
_MARGIN = 12
# A random residue passes for a short fraction about once in so many times.
_CHANCE = 500
_WIDEST_LATTICE = 80

type Relation = dict[Exponents, Any]
# Relations of one multidegree.
type Block = list[Relation]


def _relations(germ: Germ, monomials: Sequence[Exponents]) -> Iterator[Relation]:
    """Yield, for each monomial that depends on the earlier ones along the curve, that relation, with it first."""
    count = len(monomials) + _MARGIN
    curve = germ.expand(count)
    rows = [curve.coefficients(monomial, count) for monomial in monomials]
    echelon, rank = new_matrix(curve.prime, rows).transpose().rref()
    if rank < len(monomials):
        pivots = pivot_columns(echelon, rank)
        for j in sorted(set(range(len(monomials))).difference(pivots)):
            yield {monomials[j]: 1, **{monomials[k]: c for i, k in enumerate(pivots) if (c := int(-echelon[i, j]))}}


def _next_degree(standard: list[Exponents], heads: set[Exponents]) -> list[Exponents]:
    """Return the monomials that are not among the heads, and all of whose divisors are standard, smallest first."""
    known, found = set(standard), []
    for i in reversed(range(len(standard[0]) if standard else 0)):
        for monomial in standard:
            if (
                not any(monomial[i + 1 :])
                and (multiple := (*monomial[:i], monomial[i] + 1, *monomial[i + 1 :])) not in heads
            ):
                divisors = ((*multiple[:j], k - 1, *multiple[j + 1 :]) for j, k in enumerate(multiple[:i]) if k)
                if known.issuperset(divisors):
                    found.append(multiple)
        if len(found) > _MOST_MONOMIALS:
            return []
    return found


def _vanishing(ideal: Submodule, germ: Germ) -> list[Relation]:
    """Go up the degrees, until one has no relation though the last had. Every component keeps the ideal's gradings."""
    count, heads, is_lifted = ideal.ring.ngens(), set(ideal.staircases[0]), not ideal.ring.characteristic()
    # One random combination of the gradings tells their degrees apart.
    source = random_source("grading")
    factors = [(source.getrandbits(48), row) for row in gradings(ideal.generators)]
    weights = [sum(factor * row[i] for factor, row in factors) for i in range(count)]
    standard = [(0,) * count]
    blocks = {0: list(standard)}
    found: list[Relation] = []
    for _ in range(_HIGHEST_DEGREE):
        monomials, grown = _next_degree(standard, heads), {}
        for monomial in monomials:
            key = sum(map(int.__mul__, monomial, weights, strict=True))
            grown[key] = blocks.setdefault(key, [])
            grown[key].append(monomial)
        most, widest = (_FEW_MONOMIALS, _NARROW_BLOCK) if found else (_MOST_MONOMIALS, _WIDEST_BLOCK)
        if not grown or len(monomials) > most or max(map(len, grown.values())) > widest:
            break
        before, is_last = len(found), False
        for block in grown.values():
            checkpoint()
            relations = list(_relations(germ, block))
            exact = _as_fractions(relations, germ.curve.prime) if is_lifted else relations
            if exact is None:  # The heads must stay, for the relations that hold on the conjugates may need them.
                found += (short := _short_relations(relations, germ.curve.prime))
                is_last |= bool(short)
            for relation in exact or ():
                found.append(relation)
                heads.add(head := next(iter(relation)))
                block.remove(head)
        standard = [monomial for monomial in monomials if monomial not in heads]
        if is_last or 0 < before == len(found):
            break
    return found


def _as_fractions(block: Block, prime: int) -> Block | None:
    """Return the relations over the rationals, if their coefficients are too short to be chance."""
    if (fractions := fractions_modulo(block, prime)) is None:
        return None
    return fractions if all(c.height() ** 2 * _CHANCE < prime for f in fractions for c in f.values()) else None


def _short_relations(block: Block, prime: int) -> list[Relation]:
    """Return integer combinations that are too short to be chance. They vanish on the conjugate components too."""
    monomials = list({e: None for f in block for e in f})
    if len(monomials) > _WIDEST_LATTICE:
        return []
    heads = {next(iter(f)) for f in block}
    rows = [[f.get(e, 0) for e in monomials] for f in block]
    rows += [[prime * (e == other) for e in monomials] for other in monomials if other not in heads]
    chance = prime ** (1 - len(block) / len(monomials))
    short = (
        list(map(int, row))
        for row in IntegerMatrix(rows).lll().tolist()
        if int(max(map(abs, row))) ** 2 * _CHANCE < chance
    )
    return [dict(zip(monomials, row, strict=True)) for row in short]


def guessed_equations(ideal: Submodule) -> list[Polynomial]:
    """Return polynomials outside an ideal that are likely to vanish on one of its largest components."""
    germ = random_germ(ideal)
    return [from_terms(ideal.ring, f) for f in _vanishing(ideal, germ)] if germ else []
