"""Saturating a complete intersection by comparing dimensions."""

import random

import pytest
from helpers import inner, ring
from sage.all import GF, QQ

from sage_primdec.algebra import arithmetic


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003)])
def test_the_dimension_tells_the_zero_divisors_of_a_complete_intersection(field):
    source, verdicts = random.Random(1), set()
    R, *variables = ring("x,y,z,w", field)

    def binomial():
        return source.choice(variables) * source.choice(variables) + source.choice([1, *variables])

    for _ in range(40):
        ideal = inner(R.ideal(binomial() * source.choice(variables), binomial() + binomial(), binomial() + binomial()))
        f = ideal.ring.gen(source.randrange(4))
        if ideal.basis and arithmetic._is_complete_intersection(ideal, f):
            is_regular = arithmetic._saturate_by_inverse(ideal, f) <= ideal
            assert (arithmetic._by_dimension(ideal, f) is not None) == is_regular
            verdicts.add(is_regular)
    assert verdicts == {True, False}
