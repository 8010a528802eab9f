"""Components by layers, against contraction from a function field."""

import random

import pytest
from helpers import inner, ring
from random_inputs import inseparable, product_of_primaries, sparse_ideal, submodule
from sage.all import GF, QQ

from sage_primdec import catalog
from sage_primdec.localization.components import _isolated_by_saturation
from sage_primdec.localization.fibre import Fibre
from sage_primdec.localization.layers import component_by_layers
from sage_primdec.primes.minimal import minimal_primes


@pytest.mark.parametrize("field", [QQ, GF(2), GF(3), GF(2**31 - 1)], ids=str)
def test_layers_give_the_localization(field):
    source, R, thick = random.Random(7), ring("x,y,z", field)[0], 0
    for make in [sparse_ideal, product_of_primaries, submodule] * 6 + [inseparable] * (
        field.characteristic() in (2, 3)
    ):
        module = inner(make(source, R))
        for prime in minimal_primes(module):
            primary = component_by_layers(module, prime)
            assert primary == _isolated_by_saturation(module, prime)
            thick += primary.degree > prime.degree
    assert thick > 5


def test_a_layer_can_have_torsion_along_a_hypersurface():
    R, x, y, u, v = ring("x,y,u,v")
    line = u * x + (v**2 - u) * y
    ideal = inner(R.ideal(x**2, x * y, y**2, (u**3 + v + 1) ** 2 * line))
    assert component_by_layers(ideal, inner(R.ideal(x, y))) == inner(R.ideal(x**2, x * y, y**2, line))


def test_the_fifth_jets_of_a_cusp_have_length_nine_over_the_singular_point():
    R, x, y = ring("x,y", GF(32003))
    ideal = inner(catalog.jets(R.ideal(x**2 - y**3), 5))
    # The orders of x and y are at least three and two.
    prime = ideal.like(ideal.ring.gen(i) for i in (0, 1, 2, 6, 7))
    assert component_by_layers(ideal, prime).degree == ideal.degree == 9


@pytest.mark.parametrize("guess", [lambda vectors: vectors[:3], lambda vectors: vectors, lambda vectors: vectors[-3:]])
def test_a_wrong_guess_of_a_free_part_changes_nothing(guess, monkeypatch):
    R, x, y, z, u = ring("x,y,z,u")
    prime = R.ideal(x, y, z)
    ideal = inner(prime**3 + R.ideal((u + 1) * (x**2 + u * y * z), u * (y**2 - u * x**2), (u - 1) * (z**2 + x * y)))
    expected = _isolated_by_saturation(ideal, inner(prime))
    monkeypatch.setattr(Fibre, "independent", lambda _, vectors: guess(vectors))
    assert component_by_layers(ideal, inner(prime)) == expected
