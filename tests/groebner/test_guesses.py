"""A guessed basis is accepted only if it is right, whoever guessed it and however unlucky the prime is."""

import pickle
import random
from itertools import islice
from math import prod

import pytest
from helpers import inner

from sage_primdec import catalog
from sage_primdec.backends import msolve
from sage_primdec.backends.ideals import buchberger
from sage_primdec.backends.polynomials import monic, working_ring
from sage_primdec.groebner import guessed
from sage_primdec.groebner.bases import BASIS, degree_basis
from sage_primdec.groebner.guessed import GUESS, guess_basis
from sage_primdec.groebner.lifting import usual_primes

N = prod(islice(usual_primes(), 6))
R = working_ring(0, 3)
x, y, z = R.gens()

# Modulo the first primes the ideal has the basis on the right. Over the rationals that is a larger ideal.
ESCAPES = {
    "one point of two": ([x * (N * x - 1), y, z], [x, y, z]),
    "the only point": ([x + y + 1, (N + 1) * x + y, z], [R.one()]),
    "with a line at infinity": ([x * y - 1, x * z - 1, (y - 1) * (N * x - 1)], [x - 1, y - 1, z - 1]),
    "in a later degree": ([x * y - 1, y * (y - N) * (y - 1), z], [x - 1, y - 1, z]),
    "a curve": ([x * (x + y + 1), x * ((N + 1) * x + y)], [x]),
}


def canonical(basis):
    return sorted(map(monic, basis))


@pytest.mark.parametrize(("generators", "larger"), ESCAPES.values(), ids=ESCAPES)
def test_a_guess_that_loses_points_at_infinity_is_refused(monkeypatch, generators, larger):
    assert guessed.is_groebner_basis(larger, generators)
    monkeypatch.setattr(guessed, "GUESS", lambda given: larger if given[0].parent() is R else GUESS(given))
    guess = guess_basis(generators)
    assert guess is None or not guess.is_right(generators)
    with BASIS.forcing("lifted"):
        assert canonical(degree_basis(R, generators)) == canonical(buchberger(R, generators))


@pytest.mark.parametrize("spoiled", [3, 4], ids=["affine", "at infinity"])
def test_a_guess_with_a_wrong_coefficient_is_refused(monkeypatch, spoiled):
    generators = [x * y * z + 2 * x * y * y - z - 1, x * x * y + 3 * x * z * z - y, x * y + 5 * x * z - y + 7]

    def guess_wrongly(given):
        *basis, last = sorted(GUESS(given), key=lambda f: f.number_of_terms())
        return [*basis, last + N * last.lt() * (last.parent().ngens() == spoiled)]

    assert guess_basis(generators).is_right(generators)
    monkeypatch.setattr(guessed, "GUESS", guess_wrongly)
    guess = guess_basis(generators)
    assert guess is None or not guess.is_right(generators)


def test_a_guess_that_is_not_reduced_is_refused(monkeypatch):
    monkeypatch.setattr(guessed, "GUESS", lambda _: [x + y, y - 1, z])
    assert guess_basis([x + 1, y - 1, z]) is None


@pytest.mark.parametrize("seed", range(12))
def test_guesses_are_singulars_bases(seed):
    source = random.Random(seed)
    generators = [
        sum(source.randint(-99, 99) * R.monomial(*source.choices(range(3), k=3)) / 7 for _ in range(3)) + x
        for _ in range(source.randint(1, 3))
    ]
    guess = pickle.loads(pickle.dumps(guess_basis(generators)))
    assert guess.is_right(generators)
    assert canonical(guess.basis) == canonical(buchberger(R, generators))


def test_msolve_reads_and_writes_long_numbers_and_signs():
    generators = [x - 3**9100 * y - 1, -(y**2) + z / 5, z**2 - z]
    assert canonical(msolve.guessed_basis(generators)) == canonical(buchberger(R, generators))


def test_a_basis_is_guessed_without_msolve(monkeypatch):
    monkeypatch.setattr(msolve, "executable", lambda: None)
    ideal = inner(catalog.cyclic(4))
    guess = guess_basis(ideal.generators)
    assert guess.is_right(ideal.generators) and canonical(guess.basis) == canonical(ideal.basis)
