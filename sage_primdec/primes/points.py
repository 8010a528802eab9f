"""The maximal ideals above a zero-dimensional ideal, by minimal polynomials."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ..algebra.finite import FiniteAlgebra, Powers
from ..algebra.operator import Operator
from ..algebra.submodule import Submodule
from ..backends import msolve
from ..backends.factoring import factor, factor_degrees
from ..backends.flint import WORD
from ..backends.polynomials import Polynomial, integral, mean_length, move, product, size, support, widened
from ..context import random_source
from ..groebner.bases import basis_or_guess, proved_basis
from ..groebner.guessed import Guess
from ..groebner.lifting import permissible_primes
from ..runtime import LONG_TURN, Question, Route
from .containment import sort_key
from .lifted_points import lifted_maximal_ideals
from .parametrization import parametrized_maximal_ideals

# Dense matrices pay in this range of dimensions.
_DENSE = range(13, 2000)
# Above this dimension, a basis element that factors is a better start than linear algebra.
_LARGE = 200
# Above this dimension, the ways to split an algebra differ enough to race.
_RACED = 100
_IN_VAIN = 3
_LONG_BITS = 200
# Mean lengths of a basis.
_SHORT, _LONG = 4, 30

type Factors = list[tuple[Polynomial, int]]
# Ideals to split further, each with the degree of a field that lies in all its residue fields; and primes.
type Parts = tuple[list[tuple[Submodule, int]], list[Submodule]]


def maximal_ideals(ideal: Submodule) -> list[Submodule]:
    """Return the primes that contain an ideal of dimension zero or less."""
    primes = POINTS(ideal)
    return sorted(primes, key=sort_key) if ideal.degree > _RACED else primes


def _by_splitting(ideal: Submodule) -> list[Submodule]:
    found: list[Submodule] = []
    pending = [(ideal, 0, 1)]
    while pending:
        ideal, settled, divisor = pending.pop()
        if ideal.degree <= 1:
            found += [ideal] * ideal.degree
        elif len(curved := [f for f in ideal.basis if f.degree() > 1]) == 1:
            linear = [f for f in ideal.basis if f.degree() == 1]
            found += [ideal.like([*linear, f]) for f, _ in factor(curved[0])]
        elif pieces := _split_on_basis(ideal):
            pending += [(piece, settled, divisor) for piece in pieces]
        else:
            (parts, primes), settled = _split(ideal, settled, divisor)
            found += primes
            pending += [(part, settled, math.lcm(divisor, degree)) for part, degree in parts]
    return list(dict.fromkeys(found))


def _suits_parametrization(ideal: Submodule) -> bool:
    if ideal.degree <= _LARGE or all(f.is_homogeneous() for f in ideal.basis):
        return False
    return msolve.takes(ideal.ring) and mean_length(ideal.basis) > _SHORT


POINTS: Question[list[Submodule]] = Question(
    "maximal ideals",
    Route("parametrization", parametrized_maximal_ideals, _suits_parametrization, seconds=10.0),
    Route("minimal polynomials", _by_splitting),
)


def _split_on_basis(ideal: Submodule) -> list[Submodule]:
    """Use short elements of the basis that have a repeated factor or, in a large algebra, any factor."""
    short = [f for f in sorted(ideal.basis, key=size) if f.number_of_terms() <= 3 or len(support(f)) == 1]
    factored = [factors for factors in map(factor, short) if len(factors) > 1 or factors[0][1] > 1]
    roots = [product((g for g, _ in factors), ideal.ring) for factors in factored if any(k > 1 for _, k in factors)]
    if roots:
        return [ideal.plus(roots)]
    if factored and ideal.degree > _LARGE:
        return [ideal.plus([g]) for g, _ in factored[0]]
    return []


def _is_long(ideal: Submodule) -> bool:
    """Then Singular takes far longer to reduce the powers of an element than matrices do."""
    return ideal.degree > _RACED and mean_length(ideal.basis) > _LONG


def _is_dense(ideal: Submodule) -> bool:
    characteristic = ideal.ring.characteristic()
    return ideal.degree in _DENSE and (not characteristic or (characteristic < WORD and _is_long(ideal)))


def action_of(algebra: FiniteAlgebra, element: Polynomial) -> Operator | Powers:
    """Return the quicker way to the minimal polynomial of an element."""
    return Operator(algebra, element) if _is_dense(algebra.ideal) else Powers(algebra, element)


def _split(ideal: Submodule, settled: int, divisor: int) -> tuple[Parts, int]:
    """Return larger ideals that cover the same points: some to split further, and some proved prime.

    The last ``settled`` variables have irreducible minimal polynomials already.
    The degree of each prime is a multiple of ``divisor``.
    """
    algebra = FiniteAlgebra(ideal)
    # Unless coefficients are long, the last variable is cheap. If it leaves the question open, a large algebra is
    # mostly a field.
    is_rational = not algebra.characteristic and ideal.degree in _DENSE
    is_swollen = is_rational and any(integral(f).lc().height().nbits() > _LONG_BITS for f in ideal.basis)
    is_doubtful = is_swollen or (is_rational and ideal.degree > _RACED)
    for number, element in enumerate(trial_elements(algebra)):
        if number < settled or element.is_constant():
            continue
        if is_doubtful and (number or is_swollen):
            if _has_no_room_for_factors(ideal, divisor):
                return ([], [ideal]), number
            is_doubtful = False
        action = action_of(algebra, element)
        factors = factor(action.minimal_polynomial)
        irreducible = [f for f, _ in factors]
        if irreducible[0].degree() == ideal.degree:
            return ([], [ideal]), number
        if irreducible[0].degree() == action.minimal_polynomial.degree():
            divisor = math.lcm(divisor, irreducible[0].degree())
            continue
        if isinstance(action, Operator):
            parts = _split_linearly(action, factors)
        elif len(factors) > 4 and ideal.degree in _DENSE and 0 < algebra.characteristic < WORD:
            parts = _split_linearly(Operator(algebra, element), factors)
        else:
            parts = _sorted_out(list(_pieces(ideal, element, action, irreducible)))
        return parts, min(number + 1, ideal.ring.ngens())
    raise AssertionError("the trial elements never end")


def _factor_degrees(ideal: Submodule, prime: int, source: random.Random) -> list[int]:
    """Return the degrees of distinct factors of the characteristic polynomial of a linear form, modulo a prime."""
    image = ideal.image(prime)
    wide, form = widened(image.ring, 1), sum(source.randrange(prime) * x for x in image.ring.gens())
    # msolve tries the last variable first, so that is made to stand for the form.
    f = msolve.eliminant([*move(image.basis, wide), wide.gens()[-1] - move([form], wide)[0]])
    if f is None:
        f = FiniteAlgebra(image).characteristic_polynomial(form)
    return factor_degrees(f)


def sums_of(degrees: Sequence[int]) -> int:
    """Return the sums of some of these numbers, as a set of bits."""
    sums = 1
    for degree in degrees:
        sums |= sums << degree
    return sums


def _has_no_room_for_factors(ideal: Submodule, divisor: int) -> bool:
    """Try to prove modulo primes that an algebra over the rationals is a field.

    Characteristic polynomials reduce modulo a prime at which the basis has no pole. If one is square-free there, the
    algebra is a product of fields, and the degree of each is a sum of degrees of factors.
    """
    source, primes = random_source("fields"), permissible_primes(ideal.basis)
    possible, in_vain = sum(1 << degree for degree in range(divisor, ideal.degree, divisor)), 0
    while in_vain < _IN_VAIN:
        if sum(degrees := _factor_degrees(ideal, next(primes), source)) < ideal.degree:
            return False
        sums = sums_of(degrees)
        in_vain = 0 if possible & ~sums else in_vain + 1
        if not (possible := possible & sums):
            return True
    return False


def _sorted_out(pieces: list[tuple[Submodule, Polynomial]]) -> Parts:
    """A piece is a field if the subfield that the element generates fills it."""
    primes = [piece for piece, f in pieces if piece.degree == f.degree()]
    return [(piece, f.degree()) for piece, f in pieces if piece.degree > f.degree()], primes


def _by_spaces(split: Callable[[list[Polynomial]], list[Submodule]], element: Polynomial, factors: Factors) -> Parts:
    pieces = [
        (space if k == 1 else space.plus([Powers(FiniteAlgebra(space), element).evaluate(f)]), f)
        for space, (f, k) in zip(split([f**k for f, k in factors]), factors, strict=True)
    ]
    return _sorted_out(pieces)


def _by_functionals(operator: Operator, factors: Factors) -> Parts:
    return _by_spaces(partial(operator.eigen_ideals, source=random_source("functionals")), operator.element, factors)


def _by_annihilators(operator: Operator, factors: Factors) -> Parts:
    return _by_spaces(operator.eigen_ideals_as_annihilators, operator.element, factors)


def _by_lifting(operator: Operator, factors: Factors) -> Parts | None:
    primes = lifted_maximal_ideals(operator.algebra.ideal, operator.element, [f for f, _ in factors], maximal_ideals)
    return None if primes is None else ([], primes)


def _has_many_eigenvectors(operator: Operator, factors: Factors) -> bool:
    """Each takes a functional of its own, and a long chain of products."""
    return bool(2 * sum(k * f.degree() for f, k in factors) <= operator.algebra.ideal.degree)


def _has_many_modular_eigenvectors(operator: Operator, factors: Factors) -> bool:
    return operator.algebra.characteristic > 0 and _has_many_eigenvectors(operator, factors)


def _is_rational(operator: Operator, _: Factors) -> bool:
    """Then the products of a random functional swell far more than the powers of the element."""
    return not operator.algebra.characteristic


def _suits_lifting(operator: Operator, factors: Factors) -> bool:
    may_be_simple = not operator.algebra.characteristic and all(k == 1 for _, k in factors)
    return may_be_simple and _has_many_eigenvectors(operator, factors) and msolve.executable() is not None


# One route goes further than the others, but all lead to the same primes.
SPLITTING: Question[Parts] = Question(
    "splitting of points",
    Route("functionals", _by_functionals, _has_many_modular_eigenvectors, seconds=0.3, delay=math.inf),
    Route("lifted", _by_lifting, _suits_lifting, seconds=10.0, turn=3 * LONG_TURN),
    Route("annihilators", _by_annihilators, _is_rational, seconds=20.0, turn=3 * LONG_TURN),
    Route("annihilators", _by_annihilators, _has_many_modular_eigenvectors, turn=3 * LONG_TURN),
    Route("functionals", _by_functionals, delay=0.5),
)


def _split_linearly(operator: Operator, factors: Factors) -> Parts:
    if operator.algebra.ideal.degree > _RACED:
        return SPLITTING(operator, factors)
    return (_by_functionals if operator.algebra.characteristic else _by_annihilators)(operator, factors)


def simple_points(ideal: Submodule) -> list[Submodule] | None:
    """Return the primes of an ideal over the rationals if they, being many and simple, spare the proof of its basis.

    Otherwise the ideal has its basis afterwards.
    """
    found = basis_or_guess(ideal.ring, ideal.generators)
    if isinstance(found, Guess):
        guessed = ideal.like(ideal.generators)
        guessed.adopt_basis(found.basis)
        if guessed.dimension == 0 and guessed.degree > _LARGE:
            operator = Operator(FiniteAlgebra(guessed), ideal.ring.gens()[-1])
            factors = factor(operator.minimal_polynomial)
            parts = _by_lifting(operator, factors) if len(factors) > 1 and _suits_lifting(operator, factors) else None
            if parts and found.bounds_the_quotient():
                return sorted(parts[1], key=sort_key)
    ideal.adopt_basis(proved_basis(found, ideal.generators))
    return None


def _pieces(
    ideal: Submodule, element: Polynomial, powers: Powers, factors: list[Polynomial]
) -> Iterator[tuple[Submodule, Polynomial]]:
    """Yield ``ideal + f(element)`` for each factor. Halving the list keeps most of the ideals small."""
    if len(factors) <= 4:
        for f in factors:
            yield ideal.plus([powers.evaluate(f)]), f
        return
    middle = len(factors) // 2
    for half in factors[:middle], factors[middle:]:
        part = ideal.plus([powers.evaluate(product(half, half[0].parent()))])
        yield from _pieces(part, element, Powers(FiniteAlgebra(part), element), half)


def trial_elements(algebra: FiniteAlgebra) -> Iterator[Polynomial]:
    """Yield the variables, last first, and then ever more general random elements.

    Over a prime field a general element either has a reducible minimal
    polynomial or shows that the algebra is a field. Over a small field no linear
    form need be general, so all the standard monomials take part in the end.
    """
    ring = algebra.ideal.ring
    yield from algebra.ideal.reduce(ring.gens()[::-1])
    source = random_source("trial elements")
    variables = [f for f in algebra.monomials if f.degree() == 1]
    bound = 3
    while True:
        for _ in range(2):
            monomials = algebra.monomials if 0 < algebra.characteristic < bound else variables
            yield sum((source.randint(-bound, bound) * f for f in monomials), ring.zero())
        bound *= 4
