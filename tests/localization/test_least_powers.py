"""The search for exponents, which stops at the socle's degree if the ideal is graded."""

import random

import pytest
from helpers import inner, ring
from sage.all import GF, QQ, prod

from sage_primdec.localization.least_powers import _stay_independent, least_powers
from sage_primdec.localization.socle import socle_of


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003), GF(2**31 - 1)], ids=str)
def test_the_exponents_of_a_graded_ideal_are_the_least_for_its_whole_basis(field):
    R, source, count = ring("x,y,z,w", field)[0], random.Random(3), 0

    def form(degree):
        return sum(k * prod(source.choices(R.gens(), k=degree)) for k in (1, source.choice([0, 1, -1, 2])))

    for _ in range(30):
        ideal = inner(R.ideal([form(source.randint(2, 4)) for _ in range(5)]))
        variables = ideal.ring.gens()
        if socle := socle_of(ideal, variables, None, variables):
            count += 1
            total, exponents = least_powers(ideal, socle, variables)
            powers = [x**k for x, k in zip(variables, exponents, strict=True)]
            assert total == ideal.like([*ideal.generators, *powers]) and _stay_independent(socle, total)
            for i, x in enumerate(variables):
                assert not _stay_independent(socle, ideal.plus([x ** (exponents[i] - 1), *powers[i + 1 :]]))
    assert count > 10
