"""Saturations that are known to be prime, by F4 and a lift."""

import random

import pytest
from helpers import inner, ring
from random_inputs import polynomial, sparse_ideal
from sage.all import GF, QQ

from sage_primdec.algebra.arithmetic import _saturate_by_quotients
from sage_primdec.algebra.bayer import saturate_by_root
from sage_primdec.backends import msolve
from sage_primdec.groebner.lifting import usual_primes
from sage_primdec.primes.closure import prime_by_f4

pytestmark = pytest.mark.skipif(msolve.executable() is None, reason="msolve is not installed")

FIRST_PRIME = next(usual_primes())


@pytest.mark.parametrize("field", [GF(2), GF(3), GF(32003), GF(2**31 - 1)], ids=str)
def test_a_saturation_by_a_root_is_the_usual_one(field):
    R, source, changed = ring(field=field)[0], random.Random(1), 0
    for _ in range(25):
        ideal, f = inner(sparse_ideal(source, R)), R.gen(0) * (polynomial(source, R) or 1)
        if ideal.generators:
            (f,) = inner(R.ideal(f)).generators
            assert (saturated := saturate_by_root(ideal, f)) == _saturate_by_quotients(ideal, f)
            changed += saturated != ideal
    assert changed > 5


def curve(field, coefficient):
    R, x, y, z = ring(field=field)
    return inner(R.ideal(x * y - z**2, x * z - coefficient * y**2 - z))


@pytest.mark.parametrize(
    ("field", "coefficient"),
    [(GF(2), 1), (GF(32003), 5), (QQ, 5), (QQ, 10**30 + 1), (QQ, FIRST_PRIME + 1), (QQ, QQ(1) / FIRST_PRIME)],
    ids=str,
)
def test_the_prime_is_found_whatever_the_first_image_suggests(field, coefficient):
    ideal = curve(field, coefficient)
    z = ideal.ring.gen(2)
    expected = _saturate_by_quotients(ideal, z)
    assert expected != ideal
    assert prime_by_f4(ideal, [z], 1).canonical == expected.canonical


def test_a_prime_number_at_which_the_variety_lies_in_the_boundary_is_passed_over():
    R, x, y, z = ring()
    ideal = inner(R.ideal(z * (x - FIRST_PRIME * y), z * (z - x - FIRST_PRIME)))
    x, y, z = ideal.ring.gens()
    assert prime_by_f4(ideal, [x * z], 1) == ideal.like([x - FIRST_PRIME * y, z - x - FIRST_PRIME])
