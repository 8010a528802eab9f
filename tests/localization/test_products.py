"""Hulls with help from a fibre, against contraction from a function field."""

import random
from unittest import mock

import pytest
from helpers import inner, ring
from random_inputs import embedded_on_a_curve, product_of_primaries, sparse_ideal
from sage.all import GF, QQ, matrix

from sage_primdec.algebra.extension import contract
from sage_primdec.algebra.inflation import Inflation
from sage_primdec.backends.polynomials import working_ring
from sage_primdec.backends.sparse_rows import independent_rows, solved_rows
from sage_primdec.localization.fibre import Fibre
from sage_primdec.localization.products import hull_by_products, hull_by_relations
from sage_primdec.primes.minimal import minimal_primes

FIELDS = [QQ, GF(2), GF(3), GF(32003), GF(2**31 - 1), GF(2**89 - 1)]


def both_hulls(ideal, prime):
    return (
        hull_by_products(ideal, prime, lambda larger: contract(larger, prime.independent_set)),
        hull_by_relations(ideal, prime, Inflation.homogenizing(ideal)),
    )


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_an_answer_is_the_hull(field):
    source, R, thick = random.Random(3), ring("x,y,z", field)[0], [0, 0]
    for make in [sparse_ideal, product_of_primaries, embedded_on_a_curve] * 4:
        given = inner(make(source, R))
        for prime in filter(lambda prime: prime.dimension > 0, minimal_primes(given)):
            ideal = given.like([*given.generators, *(f ** source.randint(2, 3) for f in prime.canonical)])
            expected = contract(ideal, prime.independent_set)
            for i, found in enumerate(both_hulls(ideal, prime)):
                assert found is None or found == expected
                thick[i] += found is not None and found != prime
    assert min(thick) >= 2


def test_torsion_along_a_hypersurface_goes():
    R, x, y, z, u, v = ring("x,y,z,u,v")
    given = R.ideal(x, z, u * y - v)
    line, prime = u * x + (v**2 - u) * (u * y - v) + z, inner(given)
    ideal = inner(given**2 + R.ideal((u**3 + v + 1) ** 2 * line))
    expected = contract(inner(given**2 + R.ideal(line)), prime.independent_set)
    assert both_hulls(ideal, prime) == (expected, expected)


def pinned_value(prime, variable):
    return Fibre.draw(prime, prime).value_of(prime.ring.gen(variable))


@pytest.mark.parametrize("field", [QQ, GF(5), GF(32003)], ids=str)
def test_a_product_that_vanishes_only_on_the_fibre_is_found_out(field):
    R, x, y, u = ring("x,y,u", field)
    prime = inner(R.ideal(x, y))
    ideal = inner(R.ideal(x - (u - pinned_value(prime, 2)) * y, x**2, x * y, y**2))
    assert both_hulls(ideal, prime) == (None, None)


def test_a_product_that_vanishes_only_modulo_the_prime_number_is_found_out():
    R, x, y, u = ring("x,y,u")
    prime = inner(R.ideal(x, y))
    number = Fibre.draw(prime, prime).module.ring.characteristic()
    assert both_hulls(inner(R.ideal(x - number * u * y, x**2, x * y, y**2)), prime) == (None, None)


def test_a_fibre_that_is_too_long_proves_nothing():
    R, x, y, u = ring("x,y,u")
    prime = inner(R.ideal(x, y))
    ideal = inner(R.ideal((u - pinned_value(prime, 2)) * (x - y), x**2, x * y, y**2))
    by_products, by_relations = both_hulls(ideal, prime)
    assert by_products is by_relations is None


def test_relations_beyond_the_limit_on_degrees_are_refused():
    R, *x, u = ring("a,b,c,d,u", GF(32003))
    ideal = inner(R.ideal(x) ** 2 + R.ideal([x[i] - u**22000 * x[i + 1] for i in range(3)]))
    with pytest.raises(OverflowError, match="30000"):
        hull_by_relations(ideal, inner(R.ideal(x)), Inflation())


def test_a_prime_that_is_no_graph_has_no_relations():
    R, x, y, z, w = ring("x,y,z,w")
    curve = y**2 - x**3 - x - 1
    ideal, prime = inner(R.ideal(curve**2, z**2, x * curve - z, w - y * z)), inner(R.ideal(curve, z, w))
    assert both_hulls(ideal, prime) == (contract(ideal, prime.independent_set), None)


@pytest.mark.parametrize("characteristic", [0, 7, 2**89 - 1])
def test_solved_rows_span_the_same_and_have_a_column_each(characteristic):
    R = working_ring(characteristic, 2)
    u, v = R.gens()
    rows = [{0: 2 * u, 1: v, 3: u + 1}, {0: v + 1, 1: u * v, 2: R(3)}, {1: u**2, 2: u * v, 3: 5 * u}]
    solved = solved_rows(rows, R)
    assert [sum(j in row for row in solved.values()) for j in solved] == [1, 1, 1]
    for point in [(2, 3), (1, 4), (3, 1)]:
        given, found = (
            matrix(R.base_ring(), [[R(row.get(j, 0))(*point) for j in range(4)] for row in each])
            for each in (rows, solved.values())
        )
        assert given.rank() == given.stack(found).rank() == 3 and found.rank()
    with mock.patch("sage_primdec.backends.sparse_rows._MOST_TERMS", 1):
        assert solved_rows(rows, R) is None


def test_independent_rows_are_the_earliest():
    rows = [{0: 1, 1: 2}, {0: 3, 1: 1}, {}, {2: 0}, {1: 1}, {0: 1}]
    assert list(independent_rows(rows, 5)) == [0, 4]
