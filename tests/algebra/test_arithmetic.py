import pickle
import random

import pytest
from helpers import inner, ring
from hypothesis import given, settings
from hypothesis import strategies as st
from random_inputs import sparse_ideal, submodule
from sage.all import GF, QQ, TermOrder, matrix, vector

from sage_primdec import catalog
from sage_primdec.algebra.arithmetic import (
    annihilator,
    intersection,
    quotient,
    saturation,
)
from sage_primdec.backends import msolve
from sage_primdec.backends.staircase import Multiples
from sage_primdec.engine.support import SupportGauge
from sage_primdec.groebner.orders import order_rows

seeds = st.integers(0, 10**6).map(random.Random)


@given(seeds, st.sampled_from([QQ, GF(3)]))
@settings(max_examples=40)
def test_ideal_arithmetic_agrees_with_sage(source, field):
    R = ring(field=field)[0]
    I, J = sparse_ideal(source, R), sparse_ideal(source, R)
    assert intersection(inner(I), inner(J)) == inner(I.intersection(J))
    if not J.is_zero():
        assert quotient(inner(I), inner(J)) == inner(I.quotient(J))
        assert saturation(inner(I), inner(J)) == inner(I.saturation(J)[0])


@given(seeds)
@settings(max_examples=30)
def test_the_annihilator_is_the_largest_ideal_that_kills(source):
    module = inner(submodule(source, ring()[0]))
    ideal = annihilator(module)
    assert ideal * module.whole <= module
    assert ideal.dimension == module.dimension
    assert quotient(module, ideal).is_whole()


def test_a_quotient_by_linear_algebra_agrees_with_sage():
    I = catalog.cyclic(5, GF(32003))
    x = I.ring().gens()
    J = I.ring().ideal(x[0] - 1, x[1] - x[2])
    assert quotient(inner(I), inner(J)) == inner(I.quotient(J))


def test_the_gauge_reads_the_dimension_of_a_colon():
    R, x, y, z = ring()
    module = inner(R.ideal(x**2, x * y))
    gauge, (a, _, _) = SupportGauge(module), module.ring.gens()
    assert [len(gauge.directions(a, d)) for d in (2, 1)] == [0, 1]
    assert not gauge.directions(a**2, 0)


@pytest.mark.parametrize(
    "order",
    [
        TermOrder(name, 3)
        for name in ["lex", "invlex", "deglex", "degrevlex", "degneglex", "neglex", "negdeglex", "negdegrevlex"]
    ]
    + [TermOrder(name, (2, 1, 3)) for name in ("wdeglex", "wdegrevlex", "negwdeglex", "negwdegrevlex")]
    + [TermOrder("lex", 1) + TermOrder("negdegrevlex", 2), TermOrder(matrix([[1, 1, 1], [0, 0, -1], [1, 0, 0]]))],
    ids=str,
)
def test_weight_rows_give_the_term_order(order):
    _, x, y, z = ring(order=order)
    rows = matrix(order_rows(order))
    exponents = ((1 + x + y + z) ** 3).exponents(False)
    assert exponents == sorted(exponents, key=lambda e: list(rows * vector(e)), reverse=True)


@pytest.mark.skipif(not msolve.executable(), reason="msolve is not installed")
def test_msolve_gives_singulars_basis():
    R, x, y, z = ring(field=GF(536870909))
    for I in catalog.cyclic(5, R.base_ring()), R.ideal(x, x + 1), R.ideal(x**2 * y, z**3 - 1), R.ideal(3 * x):
        ideal = inner(I)
        assert ideal.like(msolve.reduced_basis(ideal.generators), is_basis=True) == ideal
    assert msolve.reduced_basis(inner(catalog.cyclic(3, GF(2**61 - 1))).generators) is None


@given(seeds, st.sampled_from([QQ, GF(3)]), st.sampled_from([sparse_ideal, submodule]))
@settings(max_examples=30)
def test_a_prepared_submodule_travels_whole(source, field, build):
    module = inner(build(source, ring(field=field)[0]))
    module.prepare_for_answer()
    copy = pickle.loads(pickle.dumps(module))
    assert copy == module == copy.like(copy.generators)
    assert (copy.dimension, copy.degree) == (module.dimension, module.degree)
    assert copy.canonical_terms == copy.plain_entries(copy.basis) == module.canonical_terms


exponents = st.tuples(*[st.sampled_from([0, 1, 2, 255, 256, 65535, 65536])] * 3)


@given(st.lists(exponents, max_size=4), exponents)
def test_packed_divisibility_compares_every_exponent(divisors, monomial):
    multiples = Multiples()
    for divisor in divisors:
        multiples.add(divisor)
    assert (monomial in multiples) == any(all(map(int.__le__, divisor, monomial, strict=True)) for divisor in divisors)
