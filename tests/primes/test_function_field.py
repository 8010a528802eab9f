"""Towers of equations, and the choice of the free variables."""

import itertools

import pytest
from helpers import inner, ring
from sage.all import GF, QQ

import sage_primdec
from sage_primdec.algebra.extension import Extension
from sage_primdec.algebra.projection import low_independent_set
from sage_primdec.primes.function_field import _by_minimal_polynomials, _by_norms
from sage_primdec.primes.towers import tower_of


def extension(generators, field=QQ):
    """The last variable is free."""
    return Extension(inner(ring("x,y,a,u", field)[0].ideal(generators.split(","))), [3])


@pytest.mark.parametrize("field", [QQ, GF(5), GF(2**31 - 1)], ids=str)
@pytest.mark.parametrize(
    "generators", ["a^2 + 3, y^2 - u, x^2 + 3*u", "a^2 + 3, (a + u)*y^2 - 1, x^2 - a - u", "a^3 - u, y^2 - a, x - y*a"]
)
def test_norms_find_the_fields_of_a_tower(field, generators):
    algebra = extension(generators, field)
    assert set(_by_norms(algebra)) == set(_by_minimal_polynomials(algebra))


def test_a_leading_coefficient_that_divides_zero_makes_no_tower():
    assert tower_of(extension("a^2 - 1, (a - 1)*y^2 + y - u, x^2 - y")) is None
    assert tower_of(extension("a^2 - 1, (a - 2)*y^2 + y - u, x^2 - y"))


def test_norms_decline_an_algebra_with_nilpotents():
    assert _by_norms(extension("a^2 - u, (y - a)^2, x^2 - y")) is None


def test_a_tower_splits_in_each_order_of_the_variables():
    for names in itertools.permutations("xyau"):
        I = ring(",".join(names))[0].ideal("a^2 + a + 1", "y^2 - u*a - u^3", "x^2 - a^2*u*(a + u^2)")
        primes = sage_primdec.minimal_associated_primes(I)
        assert len(primes) == 2 and primes[0].intersection(primes[1]) == I


def test_exchanges_lower_the_degree_of_a_projection():
    ideal = inner(ring("x,y,z")[0].ideal("x^7 + y^5*x + z^2*y + 1"))
    assert Extension(ideal, ideal.independent_set).degree == 7
    assert Extension(ideal, low_independent_set(ideal)).degree == 2
