import random

import pytest
from helpers import inner, ring
from random_inputs import polynomial, product
from sage.all import GF, QQ

from sage_primdec.localization import components
from sage_primdec.localization.local_equations import LocalEquations


def test_units_cancel_and_a_variable_with_a_unit_coefficient_is_solved():
    R, x, y, z = ring()
    local = LocalEquations(inner(R.ideal((z + 1) * x - y**2, z * x * y)), inner(R.ideal(x, y)))
    assert local.ideal == inner(R.ideal(x, y**3))
    assert local.prime == inner(R.ideal(x, y))
    assert local.pull_back(local.ideal) == inner(R.ideal((z + 1) * x - y**2, x * y, x**2))


def test_a_coefficient_inside_the_prime_is_not_divided_by():
    R, x, y, z = ring()
    ideal = inner(R.ideal(x * y + z * y**2 + x**2, y**3))
    assert LocalEquations(ideal, inner(R.ideal(x, y))).ideal == ideal


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_every_route_gives_singulars_isolated_components(field):
    source, R = random.Random(1), ring("w,x,y,z", field)[0]
    not_reduced = 0
    for _ in range(15):
        x, *others = source.sample(R.gens(), 4)
        solvable = x * polynomial(source, R, 2, 1, others) + polynomial(source, R, 2, 2, others)
        I = R.ideal(solvable, polynomial(source, R, 2, 1) ** 2 * product(source, R, 1))
        # Two equations that are not a complete intersection could have embedded primes.
        for Q, P in I.complete_primary_decomposition("gtz") if I.dimension() == 2 else []:
            not_reduced += Q != P
            for route in components.component_by_layers, components._isolated_by_local_equations:
                assert route(inner(I), inner(P)) == inner(Q)
    assert not_reduced >= 5
