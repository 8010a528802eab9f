"""Many points, and cones over points."""

import random
from itertools import islice
from math import prod

import pytest
from helpers import inner, ring
from sage.all import GF

from sage_primdec import catalog
from sage_primdec.algebra.submodule import ideal_of
from sage_primdec.backends.polynomials import working_ring
from sage_primdec.groebner import guessed
from sage_primdec.groebner.bases import BASIS
from sage_primdec.groebner.lifting import usual_primes
from sage_primdec.localization.components import COMPONENT
from sage_primdec.primes import lifted_points, points
from sage_primdec.primes.cones import cone_primes
from sage_primdec.primes.interpolation import guessed_equations
from sage_primdec.primes.lifted_points import lifted_maximal_ideals
from sage_primdec.primes.minimal import MINIMAL_PRIMES, minimal_primes
from sage_primdec.primes.points import maximal_ideals, simple_points

FIRST = list(islice(usual_primes(), 6))
N = prod(FIRST)
R = working_ring(0, 2)
x, y = R.gens()
t = working_ring(0, 1).gen()


def lifted(generators, factors):
    return lifted_maximal_ideals(ideal_of(R, generators), y, factors, maximal_ideals)


@pytest.mark.parametrize("n", [1, FIRST[0], N, 1 / R.base_ring()(N)], ids=["lucky", "one", "six", "poles"])
def test_lifted_points_are_right_or_refused(n):
    generators = [(x**2 - n * y - 3) * (x - n) * x, y * (y**2 - 2)]
    found = lifted(generators, [t, t**2 - 2])
    assert set(found or ()) == set(maximal_ideals(ideal_of(R, generators))) or (
        found is None and n not in (1, FIRST[0])
    )


def test_lifted_points_outgrow_images_that_agree_by_chance():
    generators = [x**2 - N * y - 3, y * (y - 1)]
    found = lifted(generators, [t, t - 1])
    assert found is None or set(found) == set(maximal_ideals(ideal_of(R, generators)))


def test_multiple_points_and_wrong_factors_are_refused():
    assert lifted([x**2 * (x - 1), y * (y - 1)], [t, t - 1]) is None
    assert lifted([x**2 - 2, y * (y - 1) * (y - 2)], [t, t - 1]) is None


def test_parts_are_refined_before_they_are_proved(monkeypatch):
    monkeypatch.setattr(lifted_points, "_SMALL", 2)
    ideal = ideal_of(R, [(x**2 - y - 3) * (x**3 - 2) * x, y * (y**2 - 2)])
    assert set(lifted(ideal.generators, [t, t**2 - 2])) == set(maximal_ideals(ideal))


def test_simple_points_spare_the_proof_of_the_basis(monkeypatch):
    monkeypatch.setattr(points, "_LARGE", 10)
    ideal = inner(catalog.cyclic(5))
    with BASIS.forcing("lifted"):
        found = simple_points(ideal)
    assert not ideal.has_basis and set(found) == set(maximal_ideals(ideal))


def test_simple_points_need_the_bound_on_their_number(monkeypatch):
    monkeypatch.setattr(points, "_LARGE", 1)
    larger, generators = [x**2 - 2, y**2 - y], [(x**2 - 2) * (N * x - 1), y**2 - y]
    guess = guessed.GUESS
    monkeypatch.setattr(guessed, "GUESS", lambda given: larger if given[0].parent() is R else guess(given))
    ideal = ideal_of(R, generators)
    with BASIS.forcing("lifted"):
        assert simple_points(ideal) is None
    assert ideal.degree == 6


def test_degrees_of_factors_prove_a_field_and_nothing_else():
    assert points._has_no_room_for_factors(ideal_of(R, [x**3 - x - y - 1, y**2 - 2]), 2)
    for generators in [x**2 - 2, y**2 - 2], [(x - y) ** 2, y**2 - 2], [x**2 - N * y - 3, y * (y - 1)]:
        assert not points._has_no_room_for_factors(ideal_of(R, generators), 1)


@pytest.mark.parametrize("characteristic", [0, 2, 101])
@pytest.mark.parametrize("seed", range(8))
def test_the_primes_of_a_cone_are_those_of_the_general_search(characteristic, seed):
    ring, source = working_ring(characteristic, 3 + seed % 2), random.Random(seed)

    def form(degree):
        return sum(source.randint(1, 5) * prod(source.choices(ring.gens(), k=degree)) for _ in range(3))

    generators = [form(1) * form(source.randint(1, 2)) for _ in ring.gens()[1:]]
    ideal = ideal_of(ring, generators)
    with MINIMAL_PRIMES.forcing("substitution"):
        expected = set(minimal_primes(ideal_of(ring, generators)))
    before = cone_primes(ideal, minimal_primes)
    for found in before, ideal.basis and cone_primes(ideal, minimal_primes):
        assert found or ideal.dimension != 1
        assert not found or (set(found) == expected and len(found) == len(expected))


@pytest.mark.parametrize("characteristic", [0, 3, 32003])
@pytest.mark.parametrize("position", [0, 3])
def test_a_cone_may_have_a_large_component_at_infinity(characteristic, position):
    ring = working_ring(characteristic, 4)
    x, y, z = (each for each in ring.gens() if each != ring.gen(position))
    h = ring.gen(position)
    generators = [x * y - h * z - h**2, x * z - h * y - 2 * h**2, x**2 * (y + z) - h**2 * x + h**3]
    with MINIMAL_PRIMES.forcing("substitution"):
        expected = minimal_primes(ideal_of(ring, generators))
    assert {prime.dimension for prime in expected} == {1, 2}
    assert set(cone_primes(ideal_of(ring, generators), minimal_primes)) == set(expected)


def test_a_line_of_a_cone_may_be_given_by_inhomogeneous_generators():
    R, x, y, z = ring()
    line = x - 2 * y
    I = R.ideal(z**2, line**2 * (x + y) + z * y**2)
    with COMPONENT.forcing("chart"):
        primary = I.primary_component([z, line * (1 + x), line * x])
    assert primary == I.saturation(R.ideal(x + y))[0]


def test_a_fibre_with_too_many_points_is_not_searched():
    R, x, y, z = ring(field=GF(32003))
    assert guessed_equations(inner(R.ideal(x**300 - z - 1, y**300 - z - x))) == []
