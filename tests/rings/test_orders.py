import random
from itertools import product

import pytest
from helpers import ring
from random_inputs import sparse_ideal
from sage.all import GF, QQ, PolynomialRing, QuadraticField, TermOrder, matrix

from sage_primdec.groebner.orders import order_rows
from sage_primdec.rings.presentation import Presentation

PLAIN = [
    "lex",
    "invlex",
    "deglex",
    "degrevlex",
    "degneglex",
    "neglex",
    "negdeglex",
    "negdegrevlex",
    "lp",
    "ip",
    "dp",
    "Dp",
    "ls",
    "ds",
    "Ds",
]
WEIGHTED = ["wdeglex", "wdegrevlex", "negwdeglex", "negwdegrevlex", "wp", "ws"]
BLOCKS = [
    *(TermOrder(name, 2) for name in PLAIN),
    *(TermOrder(name, weights) for name in WEIGHTED for weights in ((2, 3), (40000, 7))),
    TermOrder(matrix([[0, 70000], [1, -5]])),
    TermOrder(matrix([[1, -1], [0, -1]])),
]
ORDERS = [*BLOCKS, *(TermOrder("lex", 1) + block for block in BLOCKS), *(b + TermOrder("ds", 1) for b in BLOCKS)]


def ring_in(order, field=QQ):
    return ring("x,y,z"[: 2 * len(order) - 1], field, order=order)


@pytest.mark.parametrize("order", ORDERS, ids=TermOrder.singular_str)
def test_an_order_is_read_as_sage_compares(order):
    R, *variables = ring_in(order, GF(32003))
    rows = matrix(order_rows(order))
    f = R(dict.fromkeys(product(range(3), repeat=len(order)), 1))
    keys = [tuple(rows * matrix(e).row(0)) for e in f.exponents(False)]
    assert keys == sorted(keys, reverse=True)
    for x in variables:
        assert len(R.ideal(x * (x - 1)).decompose()) == 1 + (x > 1)


@pytest.mark.parametrize("order", ORDERS[: 2 * len(BLOCKS)], ids=TermOrder.singular_str)
def test_a_basis_in_any_order_is_sages(order):
    source = random.Random(order.singular_str())
    R, *variables = ring_in(order, source.choice([QQ, GF(7), GF(9, "a"), QuadraticField(5)]))
    I = sparse_ideal(source, R)
    ours, theirs = I.modular_groebner_basis(), I.groebner_basis("libsingular:std")
    assert {f.lm() for f in ours} == {f.lm() for f in theirs}
    if all(x > 1 for x in variables):
        assert set(ours) == {f / f.lc() if f else f for f in theirs}


@pytest.mark.parametrize(
    "order",
    [TermOrder("mine", 2, force=True), TermOrder("lex", (1, 2)), TermOrder(matrix([[1, 1], [2, 2]]))],
    ids=TermOrder.singular_str,
)
def test_an_unknown_order_is_refused(order):
    with pytest.raises(NotImplementedError, match="cannot read the term order.*use"):
        order_rows(order)


@pytest.mark.parametrize(
    "field", [QQ, GF(32003), GF(2**31 - 1), GF(9, "a"), QuadraticField(5), QQ["t"].fraction_field()], ids=str
)
def test_large_weights_lose_no_element(field):
    R, x, y, z = ring_in(TermOrder("wdegrevlex", (10000, 10000, 1)), field)
    I = R.ideal(x * y**2 * z - 1, x**2 * y * z**2 - x * y * z**2)
    assert set(I.modular_groebner_basis()) == {y**2 * z - 1, x - 1}
    assert [set(P.gens()) for P in I.decompose().primes()] == [{y**2 * z - 1, x - 1}]


@pytest.mark.parametrize(
    "field", [QQ, GF(32003), GF(2**31 - 1), GF(9, "a"), QuadraticField(5), QQ["t"].fraction_field()], ids=str
)
def test_no_exponent_wraps_while_a_lexicographic_basis_is_reduced(field):
    R, x, y, z, w = ring("x,y,z,w", field, order="lex")
    assert R.ideal(x - 2 * y**31, y - z**31, z - w**31).modular_groebner_basis()[0] == x - 2 * w ** (31**3)
    with pytest.raises(OverflowError, match="limit is 30000"):
        R.ideal(x - y**41, y - z**41, z - w**41).modular_groebner_basis()


def test_an_answer_in_a_local_quotient_is_built_without_a_normal_form_by_mora():
    R = PolynomialRing(GF(3), "x,y", order=TermOrder(matrix([[0, -1], [1, 0]])))
    x, y = R.gens()
    Q = R.quotient(x**2 + x**3 * y - y**2)
    (component,) = (Q**2).span([[Q(y), 0], [0, Q(y)]]).decompose()
    assert {f.lift() for f in component.prime.gens()} == {x, y}
    assert component.multiplicity() == 4


def test_a_generator_that_a_unit_annihilates_is_left_out():
    R = PolynomialRing(QQ, "x,y", order="ds")
    x, y = R.gens()
    Q = R.quotient(x * (1 + y))
    (prime,) = Q.ideal(Q(y) ** 2).decompose().primes()
    assert [f.lift() for f in prime.gens()] == [y]


def test_the_relations_of_a_local_quotient_are_closed_once_for_all_answers(monkeypatch):
    R = PolynomialRing(QQ, "x,y", order="ds")
    x, y = R.gens()
    presentation = Presentation(R.quotient(x * (1 + y)))
    close, closed = presentation.close, []
    monkeypatch.setattr(presentation, "close", lambda module: closed.append(module) or close(module))
    assert [len(presentation.nonzero([[{exponents: 1}]])) for exponents in ((1, 0), (0, 1), (1, 1))] == [0, 1, 0]
    assert len(closed) == 1


def test_a_global_block_after_a_local_one_brings_no_units():
    order = TermOrder("negwdegrevlex", (2, 3)) + TermOrder("degneglex", 1)
    R = PolynomialRing(GF(2), "x,y,z", order=order)
    x, y, z = R.gens()
    basis = R.ideal(x**2 * (z**2 + 1), y**2 * (1 + y * z), y * z * (z + 1) * (y + 1)).modular_groebner_basis()
    assert {f.lm() for f in basis} == {y * z**2, x**2 * z**2, y**2, x**2 * y * z}
