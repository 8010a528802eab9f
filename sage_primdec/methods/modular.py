"""Zero-dimensional primary decomposition over the rationals by lifting ([Idr], Algorithm 2.2.5).

The minimal polynomial of a linear form is found modulo primes, lifted, proved
and factored. The three variants differ in how they find it (Remark 2.2.1).
"""

import sys
from collections.abc import Callable
from functools import cached_property, partial
from itertools import count
from typing import Any

from ..algebra.arithmetic import annihilator, eliminate
from ..algebra.finite import FiniteAlgebra, Powers
from ..algebra.operator import Operator
from ..algebra.submodule import Submodule
from ..backends.factoring import factor
from ..backends.flint import IntegerMatrix, IntegerPolynomial, RationalMatrix, RationalPolynomial, rational
from ..backends.polynomials import (
    Polynomial,
    from_terms,
    move,
    product,
    substitute,
    terms,
    widened,
    working_ring,
)
from ..context import checkpoint, random_source, report
from ..engine.isolated import isolated_components
from ..errors import NotApplicable
from ..groebner.lifting import Image, image_of, lift, permissible_primes
from ..localization.components import Component
from ..modular.quotients import reduction
from ..runtime import parallel_map
from .monico import components_of_module, require_points

type Eliminant = Callable[[Submodule, Polynomial], Polynomial]


def _in_last_variable(generators: list[Polynomial]) -> Polynomial:
    ring = generators[0].parent()
    f = min(eliminate(generators, range(ring.ngens() - 1)), key=lambda g: g.degree())
    return from_terms(working_ring(int(ring.characteristic()), 1), {e[-1:]: c for e, c in terms(f)})


def _by_preimage(ideal: Submodule, form: Polynomial) -> Polynomial:
    ring = widened(ideal.ring, 1)
    *generators, image = move([*ideal.basis, form], ring)
    return _in_last_variable([*generators, ring.gens()[-1] - image])


def _by_change_of_coordinates(ideal: Submodule, form: Polynomial) -> Polynomial:
    """The form is the last variable plus a combination of the others."""
    last = ideal.ring.ngens() - 1
    return _in_last_variable(substitute(ideal.basis, {last: 2 * ideal.ring.gen(last) - form}))


def _by_determinant(ideal: Submodule, form: Polynomial) -> Polynomial:
    return FiniteAlgebra(ideal).characteristic_polynomial(form)


def _by_powers(ideal: Submodule, form: Polynomial) -> Polynomial:
    return Powers(FiniteAlgebra(ideal), form).minimal_polynomial


VARIANTS: dict[str, Eliminant] = {
    "monico": _by_determinant,
    "gianni-trager-zacharias": _by_change_of_coordinates,
    "eisenbud-huneke-vasconcelos": _by_preimage,
}


def _image(eliminant: Eliminant, ideal: Submodule, form: Submodule, prime: int) -> Image:
    small = reduction(ideal, prime)
    return image_of([eliminant(small, move(form.generators, small.ring)[0])])


def _lifted[T](eliminant: Eliminant, ideal: Submodule, form: Polynomial, accept: Callable[[Polynomial], T | None]) -> T:
    """Lift the eliminant of ``form``. Its images at several primes are computed in parallel."""
    line = working_ring(0, 1)
    image = partial(_image, eliminant, ideal, ideal.like([form]))
    return lift(image, lambda candidate: accept(from_terms(line, candidate[0])), permissible_primes(ideal.basis))


def _minimal_polynomial(ideal: Submodule, variable: Polynomial) -> Polynomial:
    operator = Operator(FiniteAlgebra(ideal), variable)
    return _lifted(_by_powers, ideal, variable, lambda f: f if operator.is_killed_by(f) else None)


class _FactorTask:
    """Turns one factor of a candidate ``F`` into its maximal ideal, and does its share of the test of ``F``.

    The form ``r`` generates the algebra. A non-zero functional that an irreducible ``f(r)`` kills, with its
    multiples by powers of ``r``, vanishes exactly on the ideal plus ``f(r)``. So ``f`` divides the minimal polynomial.
    """

    def __init__(self, ideal: Submodule, form: Polynomial, candidate: Polynomial) -> None:
        self.ideal, self.form, self.candidate = ideal, ideal.like([form]), _coefficients(candidate)
        self._orbits: dict[int, Any] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {"ideal": self.ideal, "form": self.form, "candidate": self.candidate, "_orbits": {}}

    @cached_property
    def _algebra(self) -> FiniteAlgebra:
        return FiniteAlgebra(self.ideal)

    def _orbit(self, draw: int) -> Any:
        """Return a random functional times the powers of the form, up to the degree of the candidate."""
        if draw not in self._orbits:
            source, size = random_source("functional", draw), self.ideal.degree
            matrix, denominator = self._algebra.multiplication_matrix(*self.form.generators).numer_denom()
            rows = [RationalMatrix(1, size, [source.randint(-99, 99) for _ in range(size)])]
            for _ in self.candidate[1:]:
                checkpoint()
                numerators, common = rows[-1].numer_denom()
                rows.append(RationalMatrix(numerators * matrix) / (common * denominator))
            self._orbits[draw] = RationalMatrix([row.entries() for row in rows]).numer_denom()[0]
        return self._orbits[draw]

    def __call__(self, coefficients: list[Any]) -> Submodule | None:
        candidate, f = (RationalPolynomial(list(map(rational, c))) for c in (self.candidate, coefficients))
        cofactor, degree = (candidate // f).numer().coeffs(), f.degree()
        shifts = IntegerMatrix([[0] * k + cofactor + [0] * (degree - k) for k in range(degree + 1)])
        for draw in count():
            functionals = shifts * self._orbit(draw)
            if any((IntegerMatrix([f.numer().coeffs()]) * functionals).entries()):
                break
            if any(functionals.entries()):
                rows = [RationalMatrix([row]) / IntegerPolynomial(row).content() for row in functionals.tolist()[:-1]]
                return self._algebra.kernel_of(RationalMatrix([row.entries() for row in rows]))
        return None


def _coefficients(f: Polynomial) -> list[Any]:
    by_exponents = dict(terms(f))
    return [by_exponents.get((k,), f.base_ring().zero()) for k in range(f.degree() + 1)]


def _maximal_ideals(radical: Submodule, form: Polynomial, candidate: Polynomial) -> list[Submodule] | None:
    """Test a candidate for the minimal polynomial and evaluate its factors, in parallel. Corollary 2.2.6."""
    factors = [f for f, _ in factor(candidate)]
    if sum(f.degree() for f in factors) != radical.degree:
        return None
    found = parallel_map(_FactorTask(radical, form, candidate), list(map(_coefficients, factors)))
    primes = [prime for prime in found if prime is not None]
    return primes if len(primes) == len(factors) else None


def _separating_form(ideal: Submodule, tries: int) -> Polynomial | None:
    """Return a form with distinct values at as many points as the degree, modulo a prime and so for good.

    It proves that the ideal is radical: this is the thesis's ``pTestRad``.
    """
    source = random_source("separating form")
    *others, last = ideal.ring.gens()
    for number, prime in zip(range(tries), permissible_primes(ideal.basis), strict=False):
        form = last + sum(source.randint(-1 - number**2, 1 + number**2) * x for x in others[-1 - number :])
        small = reduction(ideal, prime)
        if all(k == 1 for _, k in factor(_by_determinant(small, move([form], small.ring)[0]))):
            return form
    return None


def _radical(ideal: Submodule) -> Submodule:
    """Add the square-free parts of the lifted minimal polynomials of the variables."""
    roots = []
    for variable in ideal.ring.gens():
        f = _minimal_polynomial(ideal, variable)
        factors = factor(f)
        if any(k > 1 for _, k in factors):
            roots.append(product((g for g, _ in factors), f.parent())(variable))
    return ideal.plus(roots)


def decompose(module: Submodule, variant: str = "monico") -> list[Component]:
    """Return the primary decomposition."""
    if module.ring.characteristic():
        raise NotApplicable("'modular' lifts from prime fields to characteristic zero; here use algorithm='monico'")
    require_points(module, "modular")
    if module.is_whole():
        return []
    ideal = radical = annihilator(module)
    report("radical")
    form = _separating_form(ideal, ideal.ring.ngens() + 3)
    if form is None:
        radical = _radical(ideal)
        form = _separating_form(radical, sys.maxsize)
    primes = _lifted(VARIANTS[variant], radical, form, partial(_maximal_ideals, radical, form))
    if radical.degree == ideal.degree:
        return components_of_module(module, [Component(prime, prime) for prime in primes])
    return isolated_components(module, primes)
