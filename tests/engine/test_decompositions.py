import random
from functools import reduce

import fuzz
import pytest
from helpers import inner, prime_texts, ring, written
from hypothesis import given, settings
from hypothesis import strategies as st
from random_inputs import known_primary, sparse_ideal, submodule
from sage.all import GF, QQ, prod

from sage_primdec import catalog
from sage_primdec.localization.fibre import Fibre
from sage_primdec.runtime import workers

GENERAL = ["auto", *fuzz.GENERAL]
R, x, y, z = ring()
sources = st.integers(0, 10**6).map(random.Random)


@pytest.mark.parametrize("algorithm", GENERAL)
@pytest.mark.parametrize(
    ("name", "components", "isolated"),
    [
        ("SY_F1", 8, 8),
        ("SY_I1", 4, 1),
        ("SY_J", 11, 4),
        ("SY_St", 4, 3),
        ("SY_C4", 8, 2),
        ("Idrees_A1", 4, 1),
        ("Idrees_3_7_2", 2, 2),
        ("Idrees_3_7_3", 3, 2),
    ],
)
def test_the_papers_examples(name, components, isolated, algorithm):
    D = catalog.named(name).decompose(algorithm)
    assert (len(D), len(D.isolated())) == (components, isolated)
    assert D.verify()


@pytest.mark.parametrize(
    ("name", "components", "isolated"), [("IY_A235", 19, 10), ("IY_T8", 53, 37), ("IY_T9", 56, 15), ("IY_I1_100", 5, 1)]
)
def test_ideals_with_many_components(name, components, isolated):
    D = catalog.named(name).decompose()
    assert (len(D), len(D.isolated())) == (components, isolated)
    assert D.verify()


@given(sources, st.sampled_from([QQ, GF(32003)]))
@settings(max_examples=50)
def test_associated_primes_are_singulars(source, field):
    I = sparse_ideal(source, ring(field=field)[0])
    expected = [] if I.is_one() else [I] if I.is_zero() else I.associated_primes()
    for algorithm in "auto", "kawazoe-noro":
        assert set(map(inner, I.decompose(algorithm).primes())) == set(map(inner, expected))


@given(sources, st.sampled_from([QQ, GF(2), GF(101)]))
@settings(max_examples=50)
def test_an_intersection_of_known_components_is_rebuilt(source, field):
    S = ring(field=field)[0]
    known = {inner(P): Q for Q, P in (known_primary(source, S) for _ in range(3))}

    def meet(ideals):
        return reduce(lambda I, J: I.intersection(J), ideals, S.ideal(1))

    # The primes are distinct, so a component is redundant only if those at smaller primes make it so.
    needed = {P for P, Q in known.items() if not meet(known[o] for o in known if o is not P and o <= P) <= Q}
    I = meet(known.values())
    D = I.decompose()
    assert set(map(inner, D.primes())) == needed
    assert meet(Q for Q, _ in D) == I
    assert all(Q == known[inner(P)] for Q, P in D.isolated())


@given(sources)
@settings(max_examples=30)
def test_all_algorithms_agree_on_modules(source):
    U = submodule(source, R)
    answers = [U.decompose(algorithm) for algorithm in GENERAL]
    assert all(D.verify() for D in answers)
    assert all(fuzz.unique_part(D) == fuzz.unique_part(answers[0]) for D in answers)


@given(sources, st.sampled_from(GENERAL))
@settings(max_examples=30)
def test_a_direct_sum_has_the_union_of_the_primes(source, algorithm):
    I, J = sparse_ideal(source, R), sparse_ideal(source, R)
    U = (R**2).submodule([(f, 0) for f in I.gens()] + [(0, f) for f in J.gens()])
    assert set(prime_texts(U.decompose(algorithm).primes())) == set(
        prime_texts(I.decompose().primes() + J.decompose().primes())
    )


@given(st.lists(st.lists(st.integers(0, 3), min_size=4, max_size=4), min_size=1, max_size=7))
@settings(max_examples=50)
def test_monomial_ideals(exponents):
    S, *v = ring("a,b,c,d")
    assert S.ideal([prod(map(pow, v, e, strict=True)) for e in exponents]).decompose().verify()


def test_conjugate_points_in_disjoint_variables_split():
    D = R.ideal((x**2 - 2) ** 2 * x, y**2 - 2, z**3).decompose()
    assert sorted(c.multiplicity() for c in D) == [3, 6, 6]
    assert D.verify()


@pytest.mark.parametrize(
    ("equations", "multiplicities"),
    [
        ([x * (y - z), y * (x + z)], [1, 1, 1, 1]),
        ([x * (y - z), y**2 * (x + z)], [1, 1, 2, 2]),
        # Part of the bound is lost at infinity.
        ([x * y - 1, x * z - 1], [1]),
        ([x * y - 1, (y - z) ** 2], [2]),
    ],
)
def test_multiplicities_of_complete_intersections(equations, multiplicities):
    D = R.ideal(equations).decompose()
    assert sorted(c.multiplicity() for c in D) == multiplicities
    assert D.verify()


def test_linear_equations_are_set_aside_and_come_back():
    S, a, b, c, d = ring("a,b,c,d")
    D = S.ideal(a - c - d, b - 2 * c, c**2 * (d - 1), c * d * (d - 1) + a - c - d).decompose()
    assert [(c.dimension(), c.is_isolated()) for c in D] == [(1, True), (1, True), (0, False)]
    assert D.verify()


def test_the_engine_recovers_from_guesses_that_are_too_low(monkeypatch):
    monkeypatch.setattr(Fibre, "exponents", property(lambda self: [1] * len(self.generators)))
    D = catalog.named("SY_J").decompose("kawazoe-noro")
    assert len(D) == 11
    assert D.verify()


def test_a_prime_with_several_attempts_gets_one_component_on_any_number_of_cores(monkeypatch):
    # Modulo the prime of the fibres two points merge, so the exponents are guessed too low.
    S, t, x, u, y, v, a, b = ring("t,x,u,y,v,a,b")
    c = 536870879 * 1024
    J = S.ideal(t, x - c * u, y - c * v, u**3, v**2, u * v, a, b)
    J = J.intersection(S.ideal(t, x, u, y, v, a), S.ideal(t, x, u, y, v, b**2))
    I = (t * J).intersection(S.ideal(t - c, x**5, u, y, v, a, b))
    expected = written(I.decompose(ncpus=1))
    monkeypatch.setattr(workers, "SECONDS_THAT_REPAY_WORKERS", 0)
    D = I.decompose(ncpus=2)
    assert len(D) == 5 and D.verify()
    assert written(D) == expected


@pytest.mark.parametrize("name", ["IY_A236", "IY_T6", "IY_T9"])
def test_the_order_in_which_components_come_leaves_the_output_as_it_is(name, monkeypatch):
    expected = written(catalog.named(name).decompose(ncpus=1))
    monkeypatch.setattr(workers, "SECONDS_THAT_REPAY_WORKERS", 0)
    assert written(catalog.named(name).decompose(ncpus=2)) == expected


def test_a_guessed_prime_that_is_not_associated_is_dropped(monkeypatch):
    # The leading monomials suggest (x, y), which holds the ideal. With a socle there, only the exact test is left.
    I = R.ideal(x**2, x * (y - z))
    monkeypatch.setattr(Fibre, "socle", property(lambda self: [self.module.ring.one()]))
    monkeypatch.setattr(Fibre, "exponents", property(lambda self: [1] * len(self.generators)))
    assert prime_texts(I.decompose("kawazoe-noro").primes()) == ["[x, y - z]", "[x]"]


@pytest.mark.parametrize("variant", ["monico", "gianni-trager-zacharias", "eisenbud-huneke-vasconcelos"])
@pytest.mark.parametrize(
    "I", [catalog.cyclic(3), R.ideal(x**3 - 3 * x, (y**2 - 3) ** 2, (z - x) * z)], ids=["radical", "fat"]
)
def test_modular_variants(I, variant):
    assert written(I.decompose("modular", variant=variant)) == written(I.decompose())


def test_monico_where_no_element_separates():
    S, *v = ring("a,b,c,d", GF(2))
    I = S.ideal([(v[0] ** 2 + v[0]) ** 2, *(u**2 + u for u in v[1:])])
    assert len(I.decompose("monico")) == 16
    assert written(I.decompose("monico")) == written(I.decompose())


@pytest.mark.parametrize("algorithm", ["monico", "modular"])
def test_methods_for_points_take_modules_and_refuse_curves(algorithm):
    F = R**2
    U = F.submodule([(x - 1, y)] + [f * e for f in (x**2 - 1, y**2, z) for e in F.gens()])
    assert written(U.decompose(algorithm)) == written(U.decompose())
    with pytest.raises(ValueError, match="finitely many points.*algorithm='auto'"):
        R.ideal(x * y).decompose(algorithm)


def test_theorem_4_13_makes_the_tree_smaller():
    I = catalog.named("SY_J")
    pruned, unpruned = I.decompose("shimoyama-yokoyama"), I.decompose("shimoyama-yokoyama", variant="unpruned")
    assert prime_texts(pruned.primes()) == prime_texts(unpruned.primes())
    assert pruned.tree().order() < unpruned.tree().order()
    assert pruned.tree().to_undirected().is_tree()
    assert "Theorem 4.13" in {vertex["eliminated"] for vertex in pruned.tree().get_vertices().values()}


@pytest.mark.parametrize("algorithm", GENERAL)
def test_degenerate_modules(algorithm):
    def primes(U, **options):
        D = U.decompose(algorithm, **options)
        assert D.verify()
        return prime_texts(D.primes())

    F = R**2
    assert primes(F.zero_submodule()) == primes(R.ideal(0)) == ["[0]"]
    assert primes(F) == primes(F.submodule(F.gens())) == primes(R**0) == primes(R.ideal(1)) == []
    assert primes((R**1).submodule([(x * y,)])) == ["[x]", "[y]"]
    assert primes(F.submodule([(x, 0)])) == ["[0]", "[x]"]
    assert primes(F.submodule([(x, y)])) == ["[0]"]
    assert primes(F.zero_submodule(), ambient=F.zero_submodule()) == []
    assert primes(R.ideal(x**2, x * y), ambient=R.ideal(x)) == ["[x, y]"]


@pytest.mark.parametrize("first", range(0, 240, 40))
def test_a_slice_of_the_fuzzer(first):
    assert fuzz.main(first, 40) == 0


def test_an_exponent_near_the_limit_on_degrees_is_not_overshot():
    assert prime_texts(R.ideal(x**2 + x * y, x * y**26000).decompose().primes()) == ["[x, y]", "[x]"]
