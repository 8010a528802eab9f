"""Buchberger's criterion from tables modulo primes, against exact division and on inputs built to deceive it."""

import random
from itertools import islice
from math import isqrt, prod

import numpy
import pytest
from random_inputs import polynomial

from sage_primdec import catalog
from sage_primdec.backends.ideals import buchberger
from sage_primdec.backends.polynomials import integral, move, to_plain, working_ring
from sage_primdec.groebner import criterion, modular_criterion
from sage_primdec.groebner.lifting import usual_primes
from sage_primdec.groebner.remainders import PRIME_BOUND

FIRST = list(islice(usual_primes(PRIME_BOUND), 12))
S = working_ring(0, 3)
x, y, z = S.gens()


def verdict(basis):
    basis = sorted(basis, key=lambda f: f.lm())
    pairs = list(criterion._critical_pairs(basis))
    return modular_criterion.pairs_reduce_to_zero([to_plain(integral(f)) for f in basis], pairs)


def cyclic_basis():
    given = catalog.cyclic(5)
    ring = working_ring(0, given.ring().ngens())
    return buchberger(ring, move(given.gens(), ring))


def test_the_tables_agree_with_division():
    source, verdicts = random.Random(1), []
    for _ in range(150):
        generators = list(filter(None, (polynomial(source, S, 4, 3) for _ in range(source.choice([2, 3])))))
        basis = buchberger(S, generators) if generators else []
        if len(basis) > 2:
            basis[source.randrange(len(basis))] += source.choice([0, 0, 1])
            verdicts.append(verdict(basis))
            assert verdicts[-1] == criterion.is_groebner_basis(basis)
    assert verdicts.count(True) > 10 < verdicts.count(False)


@pytest.mark.parametrize("count", [1, 3, 5, 12])
def test_an_error_that_the_first_primes_cannot_see_is_found(count):
    basis = cyclic_basis()
    assert verdict(basis) is True
    basis[-1] += prod(FIRST[:count])
    assert verdict(basis) is False


def test_an_error_is_found_whose_remainder_alone_is_a_multiple_of_the_first_primes():
    # The coefficients are half as long as the remainder, which is the modulus times z.
    modulus = prod(FIRST[:5])
    a = isqrt(modulus) + 1
    assert verdict([x * y - (a * a - modulus) * z, x * z - a * z, y * z - a * z, z**2 - z]) is False
    assert verdict([x * y - a * a * z, x * z - a * z, y * z - a * z, z**2 - z]) is True


def test_entries_that_vanish_modulo_the_first_primes_cost_no_answer():
    for c in FIRST[0], FIRST[1], prod(FIRST[:2]):
        assert verdict(buchberger(S, [x**2 - c * y * z - 1, y**2 - x * z - c, z**2 - x * y - y])) is True


def test_a_leading_coefficient_may_hold_the_first_primes():
    assert verdict(buchberger(S, [FIRST[0] * x**2 - y * z - 1, y**2 - x * z, z**2 - x * y - y])) is True


def test_the_table_may_have_a_larger_denominator_than_the_basis():
    basis = buchberger(S, [1009 * x**2 - y * z, x * y**7 - z**8, y**9 - x * z**8])
    assert verdict(basis) is True


def test_a_large_table_is_checked_to_its_last_entry(monkeypatch):
    monkeypatch.setattr(modular_criterion, "_SAMPLE", 2)
    monkeypatch.setattr(modular_criterion, "_CHUNK", 7)
    basis = cyclic_basis()
    assert verdict(basis) is True
    images = {prime: numpy.ones(100, numpy.int32) for prime in FIRST[:5]}
    assert modular_criterion._are_enough(images, 1, 1)
    for prime in images:
        images[prime][-1] = (prod(FIRST[:3]) + 7**30) % prime
    assert not modular_criterion._are_enough(images, 1, 1)


def test_a_basis_that_is_not_reduced_is_declined():
    assert verdict([x * y - z**2, z**2 - x, x * z - y]) is None


def test_what_is_too_deep_is_left_to_division(monkeypatch):
    monkeypatch.setattr(criterion, "_SECONDS_BEFORE_MATRICES", 0)
    monkeypatch.setattr(criterion, "_SHARED", 0)
    basis = buchberger(S, [x * y - z**2, y**400 * z - z**401])
    assert verdict(basis) is None
    assert criterion.is_groebner_basis(basis)
    assert criterion.is_groebner_basis(cyclic_basis(), cyclic_basis()[:1])
    assert not criterion.is_groebner_basis(cyclic_basis(), [cyclic_basis()[0] + 1])
