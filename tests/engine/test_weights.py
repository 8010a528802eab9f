"""The search in a weighted order gives the very components of that in the total degree."""

import logging
import random

import pytest
from helpers import inner, ring
from random_inputs import weighted_product
from sage.all import GF, QQ, PolynomialRing

from sage_primdec import catalog, isolated_components
from sage_primdec.algebra.arithmetic import intersection, saturate
from sage_primdec.algebra.inflation import Inflation
from sage_primdec.engine.floor import ORDER
from sage_primdec.localization import fibre


def both_ways(ideal, caplog, **options):
    answers = []
    for route in "total degree", "weights":
        with ORDER.forcing(route), caplog.at_level(logging.DEBUG, "sage_primdec"):
            answers.append(ideal.ring().ideal(ideal.gens()).decompose(**options))
    plain, weighted = ([(list(Q.gens()), list(P.gens())) for Q, P in answer] for answer in answers)
    assert plain == weighted
    return answers[1]


@pytest.mark.parametrize("field", [QQ, GF(2), GF(3), GF(32003)])
@pytest.mark.parametrize("ncpus", [1, 2])
def test_a_reaction_network(field, ncpus, caplog):
    R, a, b, c, d, e = ring("a,b,c,d,e", field)
    network = R.ideal(c * (a * b - c), d * (a * c - d), e * (b * d - e), a**2 * b**2 - c**2, d * (c**2 - b * d))
    answer = both_ways(network, caplog, ncpus=ncpus)
    assert "in a weighted order" in caplog.text
    assert answer.embedded() and answer.verify()


def test_jets(caplog):
    R, x, y = ring("x,y")
    answer = both_ways(catalog.jets(R.ideal(x**2 - y**4), 3), caplog)
    assert "weights answers" in caplog.text
    assert answer.embedded() and answer.verify()


def test_lines_that_a_power_of_a_variable_hides(caplog):
    """Each line's prime holds a variable, and its extension only a power of that."""
    R, x, y, z = ring("x,y,z")
    lines = R.ideal(z, x * (x - y**2) * (x + y**2) * (x - 2 * y**2) * y)
    answer = both_ways(lines * R.ideal(x, y, z**2), caplog)
    assert "in a weighted order" in caplog.text
    assert [c.dimension() for c in answer] == [1] * 5 + [0] and answer.verify()


def test_a_coefficient_that_is_unlucky_for_fibres(caplog):
    R, x, y, z = ring("x,y,z")
    c = 100 * fibre._FIRST_PRIME
    answer = both_ways(R.ideal(x * y**3 + x**2, x * y**2 + c * x * z, c * x * y**2 * z + x**2 * y), caplog)
    assert y**4 in answer[-1].primary and z**2 in answer[-1].primary


def test_degrees_that_only_the_weights_take_past_the_limit(caplog):
    R, a, b, c, z, u, v = ring("a,b,c,z,u,v", GF(32003))
    high = R.ideal(a**16, a * z**15 - b**16, b * z**15 - c**16, z - v**10)
    assert len(both_ways(u * high + R.ideal(u**2), caplog)) == 2
    assert "weights answers" in caplog.text


@pytest.mark.parametrize("shift", [0, 1])
def test_only_a_graded_curve_is_separated_from_the_origin_alone(shift, caplog):
    R, x, y, z = ring("x,y,z")
    x += shift
    curve = R.ideal(y**2 - x * z, x**2 * y - z**2, x**3 - y * z)
    with caplog.at_level(logging.DEBUG, "sage_primdec"):
        answer = (curve**2).decompose("kawazoe-noro")
    assert ("separator answers" in caplog.text) == (not shift)
    assert answer[0].primary == (curve**2).saturation(R.ideal(x))[0] and len(answer) == 2


def test_the_line_is_a_curve_with_no_equation():
    zero = PolynomialRing(QQ, 1, "x").ideal(0)
    assert [tuple(component) for component in isolated_components(zero)] == [(zero, zero)]


def test_a_monomial_ideal_keeps_its_own_components(caplog):
    R, x, y = ring("x,y")
    both_ways(R.ideal(x**2 * y + x * y**3, x * y**3, x**3), caplog)
    assert "weights answers" in caplog.text and "in a weighted order" not in caplog.text


@pytest.mark.parametrize("seed", range(12))
def test_random_ideals(seed, caplog):
    source = random.Random(seed)
    R = ring("x,y,z", source.choice([QQ, GF(2), GF(5)]))[0]
    assert both_ways(weighted_product(source, R), caplog).verify()


@pytest.mark.parametrize("field", [QQ, GF(2), GF(3)])
def test_arithmetic_commutes_with_an_inflation(field):
    R, x, y, z = ring("x,y,z", field)
    first, second = inner(R.ideal(x * (y - z + 1), y**2 * z + x * z)), inner(R.ideal(x + y * z, z**2 + y))
    inflation, f = Inflation([2, 1, 3]), first.ring.gen(2)
    assert inflation.back(intersection(inflation.of(first), inflation.of(second))) == intersection(first, second)
    assert inflation.back(saturate(inflation.of(first), *inflation.images([f]))) == saturate(first, f) != first
