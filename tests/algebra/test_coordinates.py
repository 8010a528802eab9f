"""Hidden gradings, and the way back from their coordinates."""

import logging
import random
from unittest import mock

import pytest
from helpers import inner, ring
from sage.all import GF, QQ

import sage_primdec
from sage_primdec import catalog
from sage_primdec.algebra import affine_maps
from sage_primdec.algebra.affine_maps import IMAGE, AffineMap, matrix_of
from sage_primdec.algebra.coordinates import graded_coordinates
from sage_primdec.algebra.derivations import keeping_span
from sage_primdec.backends.grading import gradings


def disguised(field):
    R, x, y, z = ring(field=field)
    u, v, w = x + y + 1, y + z, z + 1
    return R.ideal(u**8, u**7 * v, (u * w - v**2) * u**2 * w**4)


@pytest.mark.parametrize("field", [QQ, GF(32003), GF(2**61 - 1)])
def test_binomials_in_other_coordinates_are_recognised(field):
    R, x, y, z = ring(field=field)
    u, v, w = x + 2 * y + 1, y - z, x + z - 3
    ideal = inner(R.ideal(u**2 - v**3, w**5 - u * v))
    coordinates = graded_coordinates(ideal)
    assert [f.number_of_terms() for f in coordinates.ideal.generators] == [2, 2]
    assert coordinates.back.of(coordinates.ideal) == ideal


def test_marginal_independence_is_binomial_in_the_marginals():
    ideal = inner(catalog.conditional_independence([2, 2, 2], [([0], [1], []), ([1], [2], []), ([0], [2], [])]))
    changed = graded_coordinates(ideal).ideal
    assert {f.number_of_terms() for f in changed.generators} == {2}
    assert (len(gradings(ideal.generators)), len(gradings(changed.generators))) == (1, 5)


def test_a_rotation_has_no_rational_eigenvalues():
    R, x, y, z = ring()
    assert graded_coordinates(inner(R.ideal(x**2 + y**2 - z**3 - z - 1))) is None


@pytest.mark.parametrize("field", [QQ, GF(32003)])
def test_embedded_components_come_back_from_graded_coordinates(field, caplog):
    with caplog.at_level(logging.INFO, "sage_primdec"):
        D = disguised(field).decompose()
    assert "other coordinates" in caplog.text
    assert D.verify() and not all(c.is_isolated() for c in D)
    assert D.primes() == disguised(field).decompose("kawazoe-noro").primes()


def test_a_timeout_holds_components_in_the_given_coordinates():
    ideal = disguised(QQ)
    isolated = [c.primary for c in ideal.decompose() if c.is_isolated()]
    stall = mock.patch("sage_primdec.engine.kawazoe_noro._Levels.descend", side_effect=sage_primdec.Timeout)
    with stall, pytest.raises(sage_primdec.Timeout) as caught:
        disguised(QQ).decompose(timeout=60, ncpus=1)
    assert caught.value.partial and all(c.primary in isolated for c in caught.value.partial)


@pytest.mark.parametrize("guess", ["x^2 + y, y^2", "x^2 + 2*x*y"])
def test_a_wrong_guess_of_an_image_is_refused(guess):
    R, x, y = ring("x,y")
    ideal = inner(R.ideal(x**2, y**2))
    a, b = ideal.ring.gens()
    change = AffineMap(ideal.ring, matrix_of([a + b, b, ideal.ring.one()]))
    wrong = list(inner(R.ideal(guess.split(","))).generators)
    with IMAGE.forcing("lifted"), mock.patch.object(affine_maps, "GUESS", return_value=wrong) as guessed:
        assert change.of(ideal).canonical == (a**2 + 2 * a * b, b**2)
    assert guessed.called


@pytest.mark.parametrize("seed", range(10))
def test_dropping_lone_terms_loses_no_field(seed):
    source = random.Random(seed)
    R, *variables = ring("x,y,z,w", source.choice([QQ, GF(2), GF(3)]))
    forms = [sum(source.sample(variables, source.randint(1, 2))) for _ in range(5)]
    ideal = inner(R.ideal(forms[0] * forms[1] - forms[2] ** 2, forms[3] ** 2 * forms[4]))
    pairs = [(i, x) for i in range(4) for x in (*ideal.ring.gens(), ideal.ring.one())]
    with mock.patch("sage_primdec.algebra.derivations._without_lone_terms", lambda pairs, _: pairs):
        expected = len(keeping_span(pairs, ideal.generators))
    assert len(keeping_span(pairs, ideal.generators)) == expected
