"""The proofs that no prime is embedded."""

import random

import pytest
from helpers import inner, ring
from random_inputs import invariant_ideal, sparse_ideal, symmetric_ideal
from sage.all import GF, QQ

from sage_primdec.algebra.arithmetic import is_regular
from sage_primdec.engine import automatic, kawazoe_noro, no_embedded
from sage_primdec.engine.isolated import isolated_components
from sage_primdec.groebner.lifting import usual_primes
from sage_primdec.primes.minimal import minimal_primes


@pytest.fixture
def proves(monkeypatch):
    def prove(I):
        with monkeypatch.context() as patch:
            patch.setattr(no_embedded, "_MANY_TERMS", 0)
            patch.setattr(no_embedded, "_SECONDS_PER_TERM", 100)
            return no_embedded.lacks_embedded_primes(automatic.decompose, inner(I), minimal_primes(inner(I)))

    return prove


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003)], ids=str)
def test_it_never_misses_an_embedded_prime(field, proves):
    source, R, verdicts = random.Random(3), ring("w,x,y,z", field)[0], set()
    ideals = [make(source, R) for make in (sparse_ideal, symmetric_ideal) for _ in range(15)]
    for I in [*ideals, *(invariant_ideal(source, field) for _ in range(3))]:
        has_embedded = len(kawazoe_noro.decompose(inner(I))) > len(minimal_primes(inner(I)))
        verdicts.add((proves(I), has_embedded))
    assert verdicts >= {(True, False), (False, True)}
    assert (True, True) not in verdicts


def test_an_embedded_prime_is_seen_on_the_chart_and_on_its_boundary(proves):
    R, x, y, z = ring()
    triangle = R.ideal(x * y * z * (x + y + z))
    assert proves(triangle)
    assert not proves(triangle * R.ideal(x, y, z))
    assert not proves(triangle * R.ideal(x, y - z))


def test_zero_divisors_are_told_with_and_without_a_grading():
    R, x, y, z = ring()
    for I in R.ideal(x**2, x * y), R.ideal(x**2, x * (y + x * z)):
        ideal = inner(I)
        (a, b, c), one = ideal.ring.gens(), ideal.ring.one()
        assert ideal.basis
        assert [is_regular(ideal, f) for f in (a, b, c, b**2 + c**2, a + b, one)] == [0, 0, 1, 1, 0, 1]


def isolated(module):
    return isolated_components(module, minimal_primes(module))


def test_long_components_are_intersected_modulo_a_prime():
    R, x, y, z, w = ring("x,y,z,w")
    f, g = 3**20 * x + 5**20 * y + z, 7**20 * z**2 + 11**20 * w + 1
    planes = R.ideal(f**2, g).intersection(R.ideal(x - w), R.ideal(y, z))
    for I, verdict in (planes, True), (planes * R.ideal(x, y, z, w), False), (planes * R.ideal(f, g, y - 1), False):
        assert no_embedded.meet_modulo_a_prime(inner(I), isolated(inner(I))) is verdict
    U = (R**2).submodule([(f**2, 0), (g, f)])
    assert no_embedded.meet_modulo_a_prime(inner(U), isolated(inner(U)))


def test_an_embedded_prime_cannot_hide_behind_the_first_prime_number():
    R, x, y, z, w = ring("x,y,z,w")
    f, number = 3**20 * x + y, next(usual_primes())
    # Modulo that number the embedded prime is at infinity, and the generators give the ideal (f).
    for I in R.ideal(f**2, f * (number * z + 1)), R.ideal(f**2, f * (number * w + z + 1), f * z):
        assert len(kawazoe_noro.decompose(inner(I))) == 2
        assert not no_embedded.meet_modulo_a_prime(inner(I), isolated(inner(I)))
