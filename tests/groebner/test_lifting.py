"""Inputs built to make the first primes unlucky, in each way that can happen."""

import random
from itertools import islice
from math import inf, prod

import pytest
from helpers import inner, ring
from hypothesis import given, settings
from hypothesis import strategies as st
from random_inputs import polynomial
from sage.all import GF, QQ, TermOrder

from sage_primdec import catalog
from sage_primdec.algebra.extension import contract
from sage_primdec.algebra.submodule import ideal_of
from sage_primdec.backends import msolve
from sage_primdec.backends.division import has_long_coefficients, has_many_terms
from sage_primdec.backends.ideals import buchberger
from sage_primdec.backends.polynomials import working_ring
from sage_primdec.groebner import criterion
from sage_primdec.groebner import lifted as groebner
from sage_primdec.groebner.bases import BASIS
from sage_primdec.groebner.guessed import GUESS
from sage_primdec.groebner.lifting import lift, usual_primes
from sage_primdec.modular.hull import lifted_hull

FIRST = list(islice(usual_primes(), 6))
N = prod(FIRST)
R, x, y, z = ring()

UNLUCKY = {
    "a denominator vanishes": [x**2 - y / N, x * y - 1],
    "a leading coefficient vanishes": [N * x**2 - y, x * y - z],
    "a leading coefficient of the basis vanishes": [x**2 + y**2, x**2 + (N + 1) * y**2 + z**2],
    "the Hilbert function changes": [x * y + z**2, x * y + (N + 1) * z**2],
    "only the leading monomials change": [x * z + y * z, x * z + (N + 1) * y * z + z**2],
    "a term of the basis vanishes": [x + N * y + z],
    "the coefficients need many primes": [x - (N + 1) * y, y**2 - z],
    "a component goes to infinity": [x * (x + y + 1), x * ((N + 1) * x + y)],
    "the reduction is the unit ideal": [x + y + 1, (N + 1) * x + y],
}


@pytest.mark.parametrize("generators", UNLUCKY.values(), ids=UNLUCKY)
@pytest.mark.parametrize("route", ["msolve", "prime by prime"])
def test_unlucky_primes_do_not_reach_the_basis(generators, route):
    I = R.ideal(generators)
    with GUESS.forcing(route):
        assert I.modular_groebner_basis() == I.groebner_basis()


@pytest.mark.parametrize("generators", UNLUCKY.values(), ids=UNLUCKY)
def test_unlucky_primes_do_not_reach_a_quotient(generators):
    I, J = R.ideal(generators) * R.ideal(x, y + N * z), R.ideal(x, y)
    assert I.modular_quotient(J) == I.quotient(J)
    assert I.modular_saturation(J) == I.saturation(J)
    assert I.double_quotient(J) == I.quotient(I.quotient(J))


def test_without_proof_an_inhomogeneous_lift_can_be_too_large():
    I = R.ideal(UNLUCKY["the reduction is the unit ideal"])
    with GUESS.forcing("prime by prime"):
        assert I.modular_groebner_basis(proof=False) == [1] != I.modular_groebner_basis(proof=True)


def test_wrong_images_with_the_right_leading_monomial_are_outgrown():
    value = QQ((12345678901, 987654321987))

    def compute(prime):
        return None if prime == FIRST[2] else [{(1,): 1, (0,): int(value % prime) + (prime in FIRST[:2])}]

    assert lift(compute, lambda candidate: candidate[0][0,], usual_primes()) == value


@pytest.mark.parametrize("order", ["degrevlex", "deglex"])
def test_buchbergers_criterion_says_no_and_yes(order):
    a, b = working_ring(0, 2, order).gens()
    basis = [a**2 - b, a * b - 1, b**2 - a]
    assert not groebner.is_groebner_basis(basis[:2], order=order)
    assert groebner.is_groebner_basis(basis, [a**3 - 1], order)
    assert not groebner.is_groebner_basis(basis, [a**3 - 1, a - 1], order)


def test_a_table_of_normal_forms_tells_groebner_bases(monkeypatch):
    source, S, verdicts = random.Random(1), working_ring(0, 3), set()
    for _ in range(60):
        basis = list(filter(None, (polynomial(source, S, 4, 3) for _ in range(3))))
        if basis and source.random() < 0.7:
            basis = buchberger(S, basis)
            basis[-1] += source.choice([0, 0, 1]) * (basis[-1].degree() > 0)
        if basis:
            monkeypatch.setattr(criterion, "_LONG_BITS", inf)
            expected = groebner.is_groebner_basis(basis)
            monkeypatch.setattr(criterion, "_LONG_BITS", 0)
            assert groebner.is_groebner_basis(basis) == expected
            verdicts.add(expected)
    assert verdicts == {True, False}


def test_flint_and_singular_agree_on_membership():
    a, b, c = working_ring(0, 3).gens()
    generators = [1234577 * a**2 + b * c / 3 - 5, 7654337 * a * b - c**2 + a, b**3 - 99 * a * c + 1]
    ideal, dense = ideal_of(a.parent(), generators), (a + 2 * b - c / 7 + 1) ** 6
    elements = [dense * f + error for f in generators for error in (0, a, ideal.basis[-1].lm())]
    assert has_many_terms(elements) and has_long_coefficients(ideal.basis)
    assert ideal.memberships(elements) == [not f for f in ideal.reduce(elements)] == [True, False, False] * 3


@pytest.mark.parametrize("order", ["lex", "deglex", TermOrder("wdegrevlex", (3, 1, 2)), "lex(1),degrevlex(2)"], ids=str)
@pytest.mark.parametrize("field", [QQ, GF(7)])
def test_bases_in_global_orders_are_sages(order, field):
    S, a, b, c = ring(order=order, field=field)
    I = S.ideal(3 * a**2 + b - 5, a * b - 11 * c**2, b * c - a + 2)
    assert I.modular_groebner_basis() == I.groebner_basis()


@pytest.mark.parametrize("order", ["negdegrevlex", "neglex", "lex(1),negdegrevlex(2)"])
def test_standard_bases_in_local_orders_have_sages_leading_monomials(order):
    S, a, b, c = ring(order=order)
    I = S.ideal(a * b - c**3 + a * b * c, b**2 - b**3, 7 * a**2 * c + b * c**2)
    basis = I.modular_groebner_basis()
    assert sorted(f.lm() for f in basis) == sorted(f.lm() for f in I.groebner_basis())
    assert all(f.reduce(I.groebner_basis()) == 0 for f in basis)


@pytest.mark.parametrize("is_installed", [True, False])
def test_lifting_works_with_msolve_and_without(monkeypatch, is_installed):
    monkeypatch.setattr(groebner, "attempt", lambda route, seconds: None)
    if not is_installed:
        monkeypatch.setattr(msolve, "executable", lambda: None)
    I = catalog.cyclic(5)
    assert I.modular_groebner_basis() == I.groebner_basis()
    assert len(I.decompose()) == 20


def test_the_engine_lifts_a_basis_that_is_slow():
    with BASIS.forcing("lifted"):
        D = catalog.named("SY_J").decompose()
    assert len(D) == 11
    assert D.verify()


def test_the_variants_of_the_double_quotient():
    I = R.ideal(x**2).intersection(R.ideal(x**3, y**2)).intersection(R.ideal(x**4, y**3, z**2)).intersection(R.ideal(z))
    first_two = R.ideal(x**2).intersection(R.ideal(x**3, y**2))
    assert I.double_quotient([x**2], 1) == R.ideal(x**2)
    assert I.double_quotient([x**2], 2) == first_two
    assert I.double_quotient([x**2], 3) == first_two.intersection(R.ideal(x**4, y**3, z))


@given(st.integers(0, 10**6).map(random.Random))
@settings(max_examples=25)
def test_a_lifted_hull_is_the_contraction(source):
    S, u, v, w = ring("u,v,w")
    prime = inner(S.ideal(u**2 - source.choice([2, -1, 3]) * w**2, v * w - source.randint(1, 10**9) * u - 1))
    f, g = prime.generators
    multipliers = inner(S.ideal([polynomial(source, S) or 1 for _ in range(2)])).generators
    ideal = prime.like([f**3, g**2, f * multipliers[0] + g * multipliers[-1]])
    assert lifted_hull(ideal, prime) == contract(ideal, prime.independent_set)


def test_a_lifted_hull_is_not_misled_by_unlucky_primes():
    S, u, v, w = ring("u,v,w")
    # Modulo each of the first primes, the multiplicity is higher, and the images agree.
    f = u**2 - w
    prime, ideal = inner(S.ideal(f, v)), inner(S.ideal(f**2, v**2, N * w * f + v * f))
    assert lifted_hull(ideal, prime) == inner(S.ideal(f, v**2))
