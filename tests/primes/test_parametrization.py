"""Simple points over a prime field, from msolve's guess."""

import pytest
from helpers import inner, ring
from sage.all import GF

from sage_primdec import catalog
from sage_primdec.backends import msolve
from sage_primdec.primes import points
from sage_primdec.primes.parametrization import Parametrization, parametrized_maximal_ideals

pytestmark = pytest.mark.skipif(msolve.executable() is None, reason="msolve is not installed")


def cyclic(prime):
    I = catalog.cyclic(5)
    return inner(I.change_ring(I.ring().change_ring(GF(prime))))


@pytest.mark.parametrize("prime", [32003, 536870909])
def test_the_primes_are_those_that_minimal_polynomials_give(prime):
    assert set(parametrized_maximal_ideals(cyclic(prime))) == set(points._by_splitting(cyclic(prime)))


def test_multiple_points_are_declined():
    assert parametrized_maximal_ideals(inner(ring("x,y", GF(32003))[0].ideal("x^2*(x - 1)", "y^2 - x - 3"))) is None


@pytest.mark.parametrize("fault", ["other points", "one point throughout"])
def test_a_wrong_guess_is_declined(fault, monkeypatch):
    ideal = cyclic(30011)
    modulus, coordinates = Parametrization.guess(ideal.generators, ideal.degree)
    root = modulus.roots()[0][0]
    wrong = [f + 1 if fault == "other points" else f**0 * f(root) for f in coordinates]
    monkeypatch.setattr(Parametrization, "guess", lambda *_: Parametrization(modulus, wrong))
    assert parametrized_maximal_ideals(ideal) is None


@pytest.mark.parametrize("prime", [2, 7, 32003])
def test_dense_matrices_split_points_as_powers_do(prime, monkeypatch):
    expected = set(points._by_splitting(cyclic(prime)))
    monkeypatch.setattr(points, "_RACED", 4)
    monkeypatch.setattr(points, "_LONG", 1)
    assert set(points._by_splitting(cyclic(prime))) == expected
