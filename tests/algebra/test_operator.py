"""Eigenspaces by linear algebra are the ideals that Singular finds by adding a polynomial."""

import random
from itertools import islice
from math import prod

import pytest

from sage_primdec.algebra.finite import FiniteAlgebra, Powers
from sage_primdec.algebra.operator import Operator, component_at
from sage_primdec.algebra.submodule import ideal_of
from sage_primdec.backends.factoring import factor
from sage_primdec.backends.polynomials import working_ring
from sage_primdec.groebner.lifting import usual_primes

N = prod(islice(usual_primes(), 3))


def points(characteristic, seed):
    ring, source = working_ring(characteristic, 3), random.Random(seed)
    x, y, z = ring.gens()
    a, b, c = (source.randint(1, 9) for _ in range(3))
    return ideal_of(ring, [(x - a * y) ** 2 * (x + z), y * (y - b * z + 1), z**2 * (z**2 + c * x - 2)])


@pytest.mark.parametrize("characteristic", [0, 2, 7, 32003, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize("seed", range(3))
def test_eigenspaces_are_sums(characteristic, seed):
    ideal = points(characteristic, seed)
    x, y, z = ideal.ring.gens()
    algebra, element = FiniteAlgebra(ideal), [z, x - 3 * y + 1, x * y + z][seed]
    operator, powers = Operator(algebra, element), Powers(algebra, element)
    assert operator.minimal_polynomial == powers.minimal_polynomial
    factors = [f**k for f, k in factor(operator.minimal_polynomial)]
    sums = [ideal.plus([powers.evaluate(f)]) for f in factors]
    assert operator.eigen_ideals(factors, random.Random(seed)) == sums
    assert operator.eigen_ideals_as_annihilators(factors) == sums


def test_relations_that_hold_only_modulo_the_first_primes_are_not_believed():
    ring = working_ring(0, 2)
    x, y = ring.gens()
    ideal = ideal_of(ring, [x * (x - 1) * (x - 2), y - N * x**2])
    assert Operator(FiniteAlgebra(ideal), y).minimal_polynomial.degree() == 3
    ideal = ideal_of(ring, [x * (x - 1) * (x - N), y**2 - y])
    operator = Operator(FiniteAlgebra(ideal), x)
    t = operator.algebra.line.gen()
    found = operator.eigen_ideals_as_annihilators([t * (t - 1), t - N])
    assert found == [ideal.plus([x * (x - 1)]), ideal.plus([x - N])]


def test_a_component_leaves_out_points_with_conjugate_coordinates():
    ring = working_ring(0, 2)
    x, y = ring.gens()
    ideal, point = ideal_of(ring, [(x**2 - 2) ** 2, y**2 - 2]), ideal_of(ring, [x - y, y**2 - 2])
    assert component_at(ideal, point) == ideal_of(ring, [(x - y) ** 2, y**2 - 2])
