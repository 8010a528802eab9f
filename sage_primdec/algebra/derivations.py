"""Linear vector fields that are tangent to a variety: the Lie algebra of its continuous symmetries.

A connected group that keeps an ideal cannot permute its primes, so it keeps each. Then with any
polynomial, a prime holds its derivatives along these fields.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..backends.polynomials import Polynomial, size, support
from ..backends.staircase import pack
from ..context import checkpoint
from .spans import enlarge

# For some variables, their images, which have degree at most one.
type Derivation = dict[int, Polynomial]
# A variable and a monomial: the derivation that takes the one to the other, and the other variables to zero.
type Pair = tuple[int, Polynomial]


def derivative(derivation: Derivation, gradient: dict[int, Polynomial]) -> Polynomial:
    """Apply a derivation to the polynomial with these partial derivatives. The number 0 stands for zero."""
    return sum(image * gradient[i] for i, image in derivation.items() if i in gradient)


def gradient_of(f: Polynomial) -> dict[int, Polynomial]:
    """Return the partial derivatives by the variables that occur."""
    return {i: f._derivative(f.parent().gen(i)) for i in support(f)}


def _keeping(space: Iterable[Derivation], f: Polynomial, span: dict[Polynomial, Polynomial]) -> list[Derivation]:
    """Return a basis of the combinations that take ``f`` into the span."""
    gradient, kept = gradient_of(f), []
    pivots: dict[Polynomial, tuple[Polynomial, Derivation]] = {head: (g, {}) for head, g in span.items()}
    for derivation in space:
        image = derivative(derivation, gradient)
        while image and (pivot := pivots.get(image.lm())):
            checkpoint()
            ratio, derivation = image.lc() / pivot[0].lc(), dict(derivation)
            image -= ratio * pivot[0]
            for i, form in pivot[1].items():
                if difference := derivation.pop(i, 0) - ratio * form:
                    derivation[i] = difference
        if image:
            pivots[image.lm()] = image, derivation
        else:
            kept.append(derivation)
    return kept


def _monomials(f: Polynomial) -> list[int]:
    return list(map(pack, f.exponents(False)))


def _without_lone_terms(pairs: Sequence[Pair], generators: Sequence[Polynomial]) -> list[Pair]:
    """Drop each pair that makes a term which neither the span nor another pair can cancel. Those are nearly all."""
    allowed = {m for f in generators for m in _monomials(f)}
    gradients = [{i: _monomials(g) for i, g in gradient_of(f).items() if g} for f in sorted(generators, key=size)]
    shifts, count = {k: (i, _monomials(image)[0]) for k, (i, image) in enumerate(pairs)}, -1
    while count != (count := len(shifts)):
        for gradient in gradients:
            checkpoint()
            made = [(m + shift, k) for k, (i, shift) in shifts.items() if i in gradient for m in gradient[i]]
            frequency = Counter(m for m, _ in made)
            for m, k in made:
                if frequency[m] == 1 and m not in allowed:
                    shifts.pop(k, None)
    return [pairs[k] for k in shifts]


def keeping_span(pairs: Sequence[Pair], generators: Sequence[Polynomial]) -> list[Derivation]:
    """Return a basis of the combinations of the pairs that keep the span of the generators."""
    space = [{i: image} for i, image in _without_lone_terms(pairs, generators)]
    span: dict[Polynomial, Polynomial] = {}
    for f in enlarge(span, generators):
        space = _keeping(space, f, span)
    return space


def _integrates(derivation: Derivation, degree: int, characteristic: int) -> bool:
    """Does the exponential series end on polynomials of this degree, before the characteristic divides a factorial?"""
    images, steps = list(derivation.values()), 1
    while images := [image for f in images if (image := derivative(derivation, gradient_of(f)))]:
        steps += 1
        if steps > len(derivation):
            return False
    return not 0 < characteristic <= degree * steps


def derivations(generators: Sequence[Polynomial]) -> list[Derivation]:
    """Return nilpotent derivations whose flows keep the span of the generators, and so each prime of their ideal.

    They are sought among a basis, which suffices where the variables are weight vectors of the group.
    """
    ring = generators[0].parent()
    used = sorted({i for f in generators for i in support(f)})
    pairs = [(i, image) for i in used for image in (ring.one(), *map(ring.gen, used))]
    degree = max(int(f.degree()) for f in generators)
    return [each for each in keeping_span(pairs, generators) if _integrates(each, degree, int(ring.characteristic()))]


def flow(field: Derivation, time: Polynomial) -> list[Polynomial]:
    """Return the images of the variables under the exponential of ``time`` times the field."""
    images = []
    for term in time.parent().gens():
        image, k = term, 0
        while term := derivative(field, gradient_of(term)):
            k += 1
            term /= k
            image += term * time**k
        images.append(image)
    return images


def stable_span(forms: Sequence[Polynomial], fields: Sequence[Derivation]) -> list[Polynomial]:
    """Return a basis of the span of some polynomials and their repeated derivatives."""
    span: dict[Polynomial, Polynomial] = {}
    found = enlarge(span, forms)
    for f in found:
        gradient = gradient_of(f)
        found += enlarge(span, (derivative(each, gradient) for each in fields))
    return found
