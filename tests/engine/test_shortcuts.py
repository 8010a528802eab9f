"""Trivial questions get no general method, and the shortcuts agree with it."""

import random

import fuzz
import pytest
from helpers import inner, prime_texts, ring
from random_inputs import points, sparse_ideal, submodule
from sage.all import GF, QQ, PolynomialRing, block_diagonal_matrix, diagonal_matrix, matrix

import sage_primdec
from sage_primdec import catalog
from sage_primdec.backends import staircase
from sage_primdec.backends.staircase import MonomialIdeal
from sage_primdec.engine import last_level
from sage_primdec.primes import minimal

R, x, y, z = ring()


def test_a_primary_point_of_any_length_is_its_own_component():
    S, a, b = ring("a,b")
    for I, length in (S.ideal(a**200 - b, b**200), 40000), (S.ideal(a**15000 - b, b**2), 30000):
        assert [c.multiplicity() for c in I.decompose()] == [length]
        assert I.is_associated_prime([a, b]) and I.is_isolated_prime([a, b])
        assert inner(I.primary_component([a, b])) == inner(I)


def test_five_hundred_squares():
    S = PolynomialRing(QQ, 500, "x")
    assert [c.multiplicity() for c in S.ideal([v**2 for v in S.gens()]).decompose()] == [2**500]


def test_a_minimal_prime_is_associated_without_its_component(monkeypatch):
    monkeypatch.delattr("sage_primdec.localization.single_prime.isolated_primary")
    f, g = y * z - x - 6, 7 * z * x + y + 3
    I = R.ideal(f**3 + g**4 * (z - 2), f * g**3)
    assert I.is_associated_prime([f, g]) and I.is_isolated_prime([f, g])


def test_a_diagonal_matrix_of_the_largest_size():
    D = sage_primdec.decompose(diagonal_matrix([x] * 199 + [x * y], sparse=False))
    assert [(list(c.prime.gens()), c.multiplicity()) for c in D] == [([x], 200), ([y], 1)]


@pytest.mark.parametrize("seed", range(12))
def test_block_diagonal_matrices_agree_with_the_general_method(seed):
    source = random.Random(seed)
    blocks = [submodule(source, R) for _ in range(2)]
    M = block_diagonal_matrix(
        [matrix(R, len(U.gens()), U.degree(), [list(v) for v in U.gens()]) for U in blocks], sparse=False
    )
    M = M.matrix_from_columns(source.sample(range(M.ncols()), M.ncols()))
    D = sage_primdec.decompose(M)
    assert D.verify() and fuzz.unique_part(D) == fuzz.unique_part(sage_primdec.decompose(M, "kawazoe-noro"))
    assert prime_texts(sage_primdec.associated_primes(M)) == prime_texts(D.primes())


def test_the_primes_of_a_module_need_no_component(monkeypatch):
    U = catalog.named("Idrees_A1")
    expected = prime_texts(U.decompose().primes())
    monkeypatch.setattr("sage_primdec.engine.automatic.decompose", None)
    assert prime_texts(U.associated_primes()) == expected


@pytest.mark.parametrize("field", [QQ, GF(3)], ids=str)
@pytest.mark.parametrize("is_cone", [False, True])
def test_isolated_points_and_lines_are_taken_at_once(field, is_cone, monkeypatch):
    monkeypatch.setattr(last_level, "_MANY", 1)
    source, S = random.Random(1), ring(field=field)[0]
    embedded = 0
    for _ in range(10):
        I = sparse_ideal(source, S) * points(source, S)
        I = S.ideal([f.homogenize(S.gen(2)) for f in I.gens()]) if is_cone else I
        D = I.decompose("kawazoe-noro")
        embedded += len(D.embedded())
        assert D.verify()
    assert embedded


@pytest.mark.parametrize("field", [QQ, GF(3)], ids=str)
def test_the_curves_of_a_weighted_cone_are_taken_at_once(field, monkeypatch):
    monkeypatch.setattr(last_level, "_MANY", 1)
    S, a, b, c = ring(field=field)
    cone = S.ideal(a**4 - c**2, b**3 - b * c**2) * S.ideal(a, b**2, c)
    # Here the last variable has no weight, and one curve keeps the others at zero.
    cylinder = S.ideal(a * (a**2 - b), b * (c**2 - 1), a * (c**2 - 1), b**2 * (a**2 - b))
    for I in cone, cylinder:
        D = I.decompose("kawazoe-noro")
        assert D.embedded() and D.verify()


@pytest.mark.parametrize("seed", range(10))
def test_hilbert_series_and_independent_sets_agree_on_wide_staircases(seed, monkeypatch):
    source = random.Random(seed)
    corners = [tuple(source.choice([0, 0, 0, 1, 2]) for _ in range(8)) for _ in range(7)]
    narrow = MonomialIdeal.of(8, filter(any, corners))
    expected = narrow.dimension, narrow.degree, set(narrow.independent_sets)
    monkeypatch.setattr(staircase, "_WIDE", 0)
    wide = MonomialIdeal.of(8, filter(any, corners))
    assert (wide.dimension, wide.degree, set(wide.independent_sets)) == expected


def test_degrees_beyond_a_word_with_many_variables():
    corners = [tuple(9 * (k == i) + 9 * (k == i + 1) for k in range(80)) for i in range(0, 80, 2)]
    assert (MonomialIdeal.of(80, corners).dimension, MonomialIdeal.of(80, corners).degree) == (40, 18**40)


def test_linearly_dependent_equations_can_be_a_complete_intersection(caplog):
    R, x, y, z = ring("x,y,z")
    f, g = x * y - z**2, x**2 * z - y
    I = R.ideal(f, g, f - 2 * g, f + g)
    with caplog.at_level("INFO", "sage_primdec"):
        D = I.decompose()
    assert "complete intersection" in caplog.text
    assert D.verify() and prime_texts(D.primes()) == prime_texts(R.ideal(f, g).decompose().primes())
    assert len(R.ideal(x**2, x * y, x**2 + x * y).decompose()) == 2


@pytest.mark.parametrize("field", [QQ, GF(3), GF(32003)], ids=str)
@pytest.mark.parametrize("seed", range(4))
def test_equations_that_factor_are_split_before_any_basis(field, seed, monkeypatch, caplog):
    source, (R, *x) = random.Random(seed), ring("a,b,c,d", field)
    growth = [t * (source.randint(0, 2) + t + sum(source.randint(-2, 2) * u for u in x if u != t)) for t in x]
    I = R.ideal(growth + [x[0] * x[1] * (x[2] - 1)] * (seed % 2))
    expected = fuzz.unique_part(I.decompose("kawazoe-noro"))
    monkeypatch.setattr(minimal, "_SECONDS_FOR_A_BASIS", -1)
    with caplog.at_level("INFO", "sage_primdec"):
        D = R.ideal(I.gens()).decompose()
    assert fuzz.unique_part(D) == expected and D.verify()
    assert "linear algebra" not in caplog.text


def test_a_degree_does_not_list_millions_of_independent_sets(monkeypatch):
    corners = [tuple(5 * (i // 2 == k) for i in range(26)) for k in range(13)]
    monkeypatch.delattr(MonomialIdeal, "independent_sets")
    assert MonomialIdeal.of(26, corners).degree == 10**13
