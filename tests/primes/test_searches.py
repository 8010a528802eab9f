"""Peeling, guessed equations, slices and symmetric branches."""

import random
from itertools import islice

import pytest
from helpers import inner, ring
from random_inputs import polynomial, sparse_ideal, symmetric_ideal
from sage.all import GF, QQ, matrix, prod

from sage_primdec import catalog
from sage_primdec.context import Run, within
from sage_primdec.groebner.lifting import usual_primes
from sage_primdec.primes import peeling, substitution
from sage_primdec.primes.interpolation import guessed_equations
from sage_primdec.primes.minimal import MINIMAL_PRIMES, PRIMALITY, is_prime, minimal_primes
from sage_primdec.primes.orbits import Orbits
from sage_primdec.primes.peeling import LARGEST_COMPONENT, _by_hull, _thinner
from sage_primdec.primes.slices import PATIENT, is_prime_by_slices, is_prime_complete_intersection
from sage_primdec.primes.splitting import Splitter
from sage_primdec.primes.substitution import SubstitutionSearch

FIELDS = [QQ, GF(2), GF(3), GF(32003)]


def by_plain_search(I):
    with MINIMAL_PRIMES.forcing("all substitutions"):
        return minimal_primes(inner(I))


@pytest.mark.parametrize("route", ["substitution", "slices", "points"])
@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_peeling_finds_the_primes_of_the_search_by_substitution(field, route):
    source, R = random.Random(1), ring("w,x,y,z", field)[0]
    for _ in range(12):
        I = sparse_ideal(source, R)
        with MINIMAL_PRIMES.forcing("peeling"), LARGEST_COMPONENT.forcing(route):
            found = minimal_primes(inner(I))
        assert found == by_plain_search(I)


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_a_curve_through_a_point_gives_the_equations_of_one_component(field):
    R, w, x, y, z = ring("w,x,y,z", field)
    ideal = inner(R.ideal(w * y - x**2, x * z - y**2))
    assert ideal.plus(guessed_equations(ideal)) in minimal_primes(ideal)
    assert guessed_equations(inner(R.ideal(w * y - x**2, x * z - y**2, w * z - x * y))) == []


def test_guessed_equations_hold_on_all_the_conjugates():
    R, r, x, y, z = ring("r,x,y,z")
    first, second = R.ideal(r**2 - 3, x - r * y), R.ideal(r**2 - 3, x + r * z)
    ideal = inner(first.intersection(second))
    assert ideal.plus(guessed_equations(ideal)) in (inner(first), inner(second))


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_slices_never_prove_what_is_false(field):
    source, R = random.Random(2), ring("w,x,y,z", field)[0]
    verdicts = set()
    for _ in range(60):
        I = R.ideal([polynomial(source, R, 4, 2) * source.choice([1, 1, 1, R.gen(0) + R.gen(1)]) for _ in range(2)])
        if (ideal := inner(I)).dimension > 0:
            is_proved = is_prime_by_slices(ideal) or is_prime_complete_intersection(inner(I))
            verdicts.add((is_proved, by_plain_search(I) == [ideal]))
    assert {(True, True), (False, False)} <= verdicts and (True, False) not in verdicts


def test_slices_see_small_and_embedded_components_and_nilpotents():
    R, x, y, z = ring()
    surface = R.ideal(x**3 + y**3 + z**3 + 1)
    assert is_prime_by_slices(inner(surface))
    for other in R.ideal(x, y, z), R.ideal(x + 1, y, z) ** 2, surface**2, R.ideal(x, y):
        assert not is_prime_by_slices(inner(surface.intersection(other)))


def test_slices_prove_an_unmixed_ideal_prime_that_is_longer_at_infinity():
    R, w, x, y, z = ring("w,x,y,z")
    quartic = inner(R.ideal(w * z - x * y, y**3 - x * z**2, x**3 - w**2 * y, w * y**2 - x**2 * z))
    assert not is_prime_by_slices(quartic) and is_prime_by_slices(quartic, is_unmixed=True)
    skew_lines = R.ideal(w, x).intersection(R.ideal(y, z))
    double_line = R.ideal(w, x) ** 2 + R.ideal(w * y**2 - x * z**2)
    assert not any(is_prime_by_slices(inner(I), is_unmixed=True) for I in (skew_lines, double_line))


@pytest.mark.parametrize("field", [QQ, GF(3), GF(32003)], ids=str)
def test_a_section_is_searched_once_for_all_its_images(field, monkeypatch):
    R, w, x, y, z = ring("w,x,y,z", field)
    given, sections = R.ideal(x**2 * y**2 * z**2 * (w + 1), x * y + y * z + z * x + w**2), []
    monkeypatch.setattr(peeling, "has_dense_basis", lambda _: True)

    def search(section, height):
        sections.append(section)
        return SubstitutionSearch(Orbits(section), section, height, 120, True).primes()

    ideal = inner(given)
    primes = peeling.PeelingSearch(Orbits(ideal), ideal, 2, search).primes(lambda _: ())
    assert set(primes) == set(by_plain_search(given)) and len(primes) == 4
    assert [section.generators[-1] for section in sections] == [ideal.ring.gen(1)]


@pytest.mark.parametrize("field", [QQ, GF(3), GF(32003)], ids=str)
def test_peeling_by_hyperplane_sections_loses_no_prime(field, monkeypatch):
    source, R = random.Random(4), ring("w,x,y,z", field)[0]
    ideals = [build(source, R) for build in (sparse_ideal, symmetric_ideal) for _ in range(6)]
    expected = list(map(by_plain_search, ideals))
    monkeypatch.setattr(peeling, "has_dense_basis", lambda _: True)
    with MINIMAL_PRIMES.forcing("peeling"):
        assert [minimal_primes(inner(I)) for I in ideals] == expected


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_the_point_of_a_piece_lies_on_it(field):
    source, R, count = random.Random(5), ring("w,x,y,z", field)[0], 0
    for _ in range(20):
        ideal = inner(sparse_ideal(source, R))
        for piece in Splitter(ideal.ring).pieces(ideal.generators, 4):
            if piece.point:
                count += 1
                assert not any(f(*piece.point) for f in piece.ideal().generators)
    assert count


def test_slices_see_a_complete_intersection_behind_redundant_generators():
    R, w, x, y, z = ring("w,x,y,z")
    # The closure is not Cohen-Macaulay, so only Macaulay's theorem shows that the ideal is unmixed.
    f, g = w * x + y * w + z + 1, w * y + w * z + x
    prime = inner(R.ideal(f, g, x * f + y * g + f))
    assert is_prime_by_slices(prime)
    assert not is_prime_by_slices(inner(R.ideal(f, g) * R.ideal(w, x, y, z)))


def test_large_slices_over_a_tiny_field_tell_a_prime_from_a_product():
    R, x, y, z = ring(field=GF(2))
    f, g = x**17 + y**16 * z + z**5 + x * y + 1, x**9 + y**8 * z + z**3 + y
    assert is_prime_by_slices(inner(R.ideal(f)))
    assert not any(is_prime_by_slices(inner(R.ideal(f * h))) for h in (g, x + y + z + 1, f))


def test_slices_do_not_give_up_on_a_prime_after_a_run_of_rational_points():
    R, x, y, z = ring(field=GF(32003))
    surface = inner(R.ideal(x**7 + y**6 * z + z**5 + x * y + 1))

    def proofs(patience):
        runs = (Run(seed=seed) for seed in range(40))
        return sum(within(run, lambda: is_prime_by_slices(surface, patience=patience)) for run in runs)

    assert proofs(1) < proofs(PATIENT) == 40


@pytest.mark.parametrize("field", [GF(2), GF(3)], ids=str)
def test_slices_prove_a_prime_that_no_line_over_its_field_meets_well(field):
    R, x, y, z = ring(field=field)
    p = field.order()
    # Every rational point lies on this surface, those at infinity too.
    f = (x**p * y - x * y**p) * x + (y**p * z - y * z**p) * y + (z**p * x - z * x**p) * z + x**p - x
    assert len(f.factor()) == 1 and is_prime_by_slices(inner(R.ideal(f)))
    for g in f * (f + 1), f**2:
        assert not is_prime_complete_intersection(inner(R.ideal(g)))


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_slices_decline_points_and_the_unit_ideal(field):
    R, x, y = ring("x,y", field)
    a, b = x**2 + x + 1, y**2 + y + 1
    assert not is_prime_by_slices(inner(R.ideal(a, b))) and not is_prime_by_slices(inner(R.ideal(x * y + 1, x * y)))
    I = R.ideal(a * x, a * (x + 1), b * y, b * (y + 1))
    with MINIMAL_PRIMES.forcing("slices"):
        assert minimal_primes(inner(I)) == by_plain_search(I)


def test_slices_are_not_misled_by_unlucky_primes():
    R, x, y, z = ring()
    unlucky = prod(islice(usual_primes(), 8))
    for f in (x**2 + y * z + 1) * (unlucky * x + 1), (x**2 + y * z + 1) * (x / unlucky + 1):
        assert not is_prime_by_slices(inner(R.ideal(f))) and not is_prime_complete_intersection(inner(R.ideal(f)))


def test_a_complete_intersection_is_proved_prime_without_a_basis():
    R, *x = ring(",".join(f"x{i}" for i in range(27)), GF(32003))
    points = matrix(R, 9, 3, x)
    lines = [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7)]
    ideal = inner(R.ideal([points.matrix_from_rows(line).determinant() for line in lines]))
    with PRIMALITY.forcing("slices"):
        assert is_prime(ideal) and not ideal.has_basis


@pytest.mark.parametrize("field", [QQ, GF(2), GF(7)], ids=str)
def test_symmetric_branches_lose_no_prime(field, monkeypatch):
    source, R = random.Random(3), ring("a,b,c,d,e", field)[0]
    ideals = [symmetric_ideal(source, R) for _ in range(25)]
    ideals += [catalog.adjacent_minors(2, 3, 4, field), catalog.named("CI_four_cycle", field), catalog.cyclic(4, field)]
    expected = list(map(by_plain_search, ideals))
    monkeypatch.setattr(substitution, "_FEW_BRANCHES", 0)
    assert list(map(by_plain_search, ideals)) == expected


def test_symmetric_branches_are_fewer():
    def count(permutations):
        splitter, pieces = Splitter(ideal.ring), []
        splitter.start(ideal.generators, 16, permutations)
        while splitter.pending:
            pieces += splitter.step()
        return len(pieces)

    ideal = inner(catalog.named("CI_four_cycle"))
    assert 2 * count(Orbits(ideal).permutations) < count(())


def test_the_families_have_their_known_primes():
    # The intersection axiom has a prime for each way to pair off the parts of two partitions of three values.
    assert len(minimal_primes(inner(catalog.named("CI_intersection_233")))) == 25
    # The orders of x, y and z along an arc add up to at least four.
    assert len(minimal_primes(inner(catalog.named("Jets_planes_3")))) == 15
    assert is_prime(inner(catalog.commuting_matrices(3)))
    with pytest.raises(ValueError, match="disjoint"):
        catalog.conditional_independence([2, 2], [([0], [0], [])])


def test_slices_decline_a_huge_bezout_number():
    R, *x = ring(",".join(f"x{i}" for i in range(9)))
    assert not is_prime_complete_intersection(inner(R.ideal([x[i] ** 900 - x[8] ** 899 + x[i + 1] for i in range(7)])))


def test_a_component_is_guessed_where_each_rational_point_is_special():
    R, *entries = ring("a,b,c,d,e,f,g,h,i", GF(3))
    A = matrix(3, 3, entries)
    orthogonal = inner(R.ideal((A * A.T - 1).list()))
    smaller = orthogonal.plus(guessed_equations(orthogonal))
    assert (smaller.dimension, 2 * smaller.degree) == (3, orthogonal.degree)


def test_a_largest_component_is_proved_though_the_ideal_is_mixed():
    R, x, y, z, w = ring("x,y,z,w")
    quartic = R.ideal(x * w - y * z, y**3 - x**2 * z, z**3 - y * w**2, y**2 * w - x * z**2)
    mixed = inner(quartic.intersection(R.ideal(x - 1, y, z - w)))
    assert _by_hull(mixed, False) == inner(quartic)
    assert _by_hull(inner(quartic.intersection(R.ideal(x - 1, y))), False) is None
    assert _by_hull(inner(quartic * quartic), False) is None


def test_only_elements_of_the_radical_thin_an_ideal():
    R, x, y, z = ring("x,y,z")
    ideal = inner(R.ideal(x**3, y**2 * (y + z + 1)))
    assert _thinner(ideal, inner(R.ideal(x, y + z + 1))) == inner(R.ideal(x, y**2 * (y + z + 1)))
