"""The search that divides by symmetries, and the vector fields behind it."""

import random

import pytest
from helpers import inner, ring
from random_inputs import invariant_ideal
from sage.all import GF, QQ, PolynomialRing, matrix

from sage_primdec.algebra.derivations import derivations, flow
from sage_primdec.algebra.extension import _contract_on_torus
from sage_primdec.algebra.submodule import ideal_of
from sage_primdec.backends.polynomials import move, widened
from sage_primdec.primes import minimal
from sage_primdec.primes.minimal import MINIMAL_PRIMES, minimal_primes

FIELDS = [QQ, GF(2), GF(3), GF(7), GF(32003)]


@pytest.fixture(autouse=True)
def all_the_way_down(monkeypatch):
    monkeypatch.setattr(minimal._Problem, "at_a_glance", lambda *_: None)


def by(route, I, height=None):
    with MINIMAL_PRIMES.forcing(route):
        return minimal_primes(inner(I), height)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_charts_find_the_primes_of_the_search_by_substitution(field):
    source = random.Random(1)
    for _ in range(5):
        I, height = invariant_ideal(source, field), source.choice([None, None, 4])
        assert by("charts", I, height) == by("all substitutions", I, height)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_each_flow_keeps_the_ideal(field):
    source, count = random.Random(2), 0
    for _ in range(5):
        ideal = inner(invariant_ideal(source, field))
        wide = widened(ideal.ring, 1)
        generators = move(ideal.generators, wide)
        for each in derivations(ideal.generators):
            images = flow(dict(zip(each, move(each.values(), wide), strict=True)), wide.gens()[-1])
            assert all(ideal_of(wide, generators).memberships([f(*images) for f in generators]))
            count += 1
    assert count or field.characteristic() in (2, 3)


def test_a_derivation_with_no_flow_is_left_out():
    """The derivative by ``x`` kills the generator, but moves the prime ``(x)``."""
    R, x, y = ring("x,y", GF(3))
    assert derivations(inner(R.ideal(x**3 * y)).generators) == []


def test_the_fano_plane_has_a_realization_only_in_characteristic_two():
    def dimensions(field):
        X = matrix(3, 7, PolynomialRing(field, 21, "x").gens())
        lines = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
        return [prime.dimension for prime in by("charts", X.base_ring().ideal([X[:, line].det() for line in lines]))]

    # Seven points on one line, and then degenerate configurations; or the projective frames, with seven scalars.
    assert dimensions(QQ) == [16] + [14] * 21
    assert dimensions(GF(2)) == [16, 8 + 7]


def test_large_weights_wrap_no_exponent():
    R, x, y, z = ring()
    with MINIMAL_PRIMES.forcing("charts"):
        primes = minimal_primes(inner(R.ideal(y - x**256, z**2 - y**512)))
    assert set(primes) == {inner(R.ideal(y - x**256, z + sign * y**256)) for sign in (1, -1)}
    with pytest.raises(OverflowError):
        _contract_on_torus(inner(R.ideal(y - x**256, z - y**256)), [0])
