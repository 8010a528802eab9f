"""A guessed saturation is accepted only if it is right."""

import random
from itertools import islice
from math import prod

import pytest
from helpers import inner, ring
from random_inputs import polynomial, sparse_ideal
from sage.all import GF, QQ

from sage_primdec.algebra.arithmetic import _saturate_by_inverse
from sage_primdec.algebra.guessed_saturation import saturate_by_guess
from sage_primdec.backends import msolve
from sage_primdec.groebner.lifting import usual_primes

FIELDS = [QQ, GF(2), GF(32003)]


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_guesses_agree_with_the_inverse(field):
    source, R, changed = random.Random(1), ring(field=field)[0], 0
    for _ in range(25):
        ideal = inner(sparse_ideal(source, R))
        f = polynomial(source, ideal.ring)
        if ideal.basis and f.degree() > 0 and (found := saturate_by_guess(ideal, f)) is not None:
            assert found.canonical == _saturate_by_inverse(ideal, f).canonical
            changed += not found <= ideal
    assert changed


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_wrong_guesses_are_refused(field, monkeypatch):
    R, x, y, z = ring(field=field)
    ideal = inner(R.ideal(x**2 * (y**2 - 2), x * (z - 3)))
    x, y, z = ideal.ring.gens()
    right = [z - 3, y**2 - 2]
    for guess in right, [z - 3, y**2 - 3], [z - 3], [z - 3, y**2 - 2, x], [z - 3, x * (y**2 - 2)]:
        monkeypatch.setattr(msolve, "guessed_saturation", lambda *_, guess=guess: guess)
        assert (saturate_by_guess(ideal, x) is not None) == (guess is right)


def test_unlucky_primes_do_not_reach_a_saturation():
    R, x, y, z = ring()
    unlucky = prod(islice(usual_primes(), 6))
    for I in R.ideal(x * (x - unlucky), y), R.ideal(x * y - unlucky * z, x * z), R.ideal(x * (unlucky * x - 1), y):
        ideal = inner(I)
        f = ideal.ring.gen(0)
        found = saturate_by_guess(ideal, f)
        assert found is None or found.canonical == _saturate_by_inverse(ideal, f).canonical
