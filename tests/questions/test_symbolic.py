"""Symbolic powers agree with their definition, whichever route computes them."""

import random
from functools import reduce
from itertools import combinations

import pytest
import random_inputs
from helpers import inner, ring
from sage.all import GF, QQ, LaurentPolynomialRing, PolynomialRing, QuadraticField, matrix, prod

import sage_primdec
from sage_primdec.algebra.arithmetic import intersect_all
from sage_primdec.engine import automatic
from sage_primdec.questions import symbolic


def by_definition(I, n, primes):
    """Keep components of the ordinary power."""
    kept = [inner(c.prime) for c in I.decompose() if primes == "associated" or c.is_isolated()]
    power = inner(I.ring().ideal(reduce(lambda F, _: list({f * g for f in F for g in I.gens()}), range(n), [1])))
    return intersect_all((Q for Q, P in automatic.decompose(power) if any(P <= S for S in kept)), power.whole)


def check(I, n):
    for primes in "associated", "minimal":
        assert inner(I.symbolic_power(n, primes)) == by_definition(I, n, primes), (I, n, primes)


def monomials(source, R):
    return R.ideal([prod(source.choices(R.gens(), k=source.randint(2, 3))) for _ in range(source.randint(2, 5))])


def projective_points(source, R):
    def form():
        return sum(source.randint(-1, 2) * x for x in R.gens())

    points = (R.ideal(form(), form() ** source.randint(1, 2)) for _ in range(3))
    return reduce(lambda I, J: I.intersection(J), points)


def disguised_monomials(source, R):
    x, y, z = R.gens()
    images = x + source.randint(0, 1), y + x, z
    return R.ideal([f(*images) for f in monomials(source, R).gens()])


@pytest.mark.parametrize("seed", range(48))
def test_symbolic_powers_are_parts_of_the_decomposition_of_the_power(seed):
    source = random.Random(seed)
    kinds = [monomials, projective_points, disguised_monomials, random_inputs.sparse_ideal]
    R = PolynomialRing(source.choice([QQ, GF(2), GF(3), GF(32003)]), "x,y,z,w" if seed % 4 == 0 else "x,y,z")
    check(kinds[seed % 4](source, R), 2 + (seed % 8 == 0))


@pytest.mark.parametrize("name", random_inputs.fields())
def test_every_field(name):
    R, x, y, z = ring(field=random_inputs.fields()[name])
    x += R.base_ring().gen()
    check(R.ideal(x * y, x * z, y * z), 2)


def test_an_embedded_prime_keeps_its_component_and_another_point_loses_its_own():
    R, x, y, z = ring()
    axes = R.ideal(x * y, x * z, y * z)
    I = axes.intersection(R.ideal(x - 1, y**2, z))
    check(I, 2)
    assert I.symbolic_power(2, "minimal") != I.symbolic_power(2) != I**2


def test_a_line_on_a_cone_is_half_a_hyperplane_section():
    R, x, y, z = ring()
    A = R.quotient(x * y - z**2)
    P = A.ideal(x, z)
    assert [inner(P.symbolic_power(n)) for n in (2, 3, 4)] == [inner(A.ideal(F)) for F in ([x], [x**2, x * z], [x**2])]
    assert not P.is_symbolic_power_contained(2, 2) and P.is_symbolic_power_contained(4, 2)


@pytest.mark.parametrize("seed", range(12))
def test_quotient_rings(seed):
    source = random.Random(seed)
    R, x, y, z = ring(field=source.choice([QQ, GF(2)]))
    A = R.quotient(source.choice([[x * y], [x**2, x * y], [x * y - z**2], [x**2 - y**2 * z]]))
    check(A.ideal(source.choice([[x], [x, z], [x, y], [0], [y * z, x]])), source.randint(2, 3))


def test_localized_rings():
    L = LaurentPolynomialRing(QQ, "x,y,z")
    x, y, z = (v - 1 for v in L.gens())
    check(L.ideal([x * y, x * z, y * z]), 2)
    R, x, y, z = ring(order="negdegrevlex")
    I = R.ideal(x * y * (x - 1), x * z, y * z)
    assert I.symbolic_power(2).gens() == R.ideal(x * y, x * z, y * z).symbolic_power(2).gens()
    assert I.is_symbolic_power_contained(3, 2) and not I.is_symbolic_power_contained(2, 2)


@pytest.mark.parametrize("field", [QQ, GF(3), GF(2**127 - 1)])
@pytest.mark.parametrize(
    "question", [symbolic.POINTS_POWER, symbolic.PRIMARY_POWER, symbolic.ISOLATED_POWER], ids=lambda q: q.name
)
def test_all_routes_agree(question, field):
    R, x, y, z = ring(field=field)
    if question is symbolic.POINTS_POWER:
        I = R.ideal(x * (y**2 + z**2), y * (z**2 + x**2), x * y * z)
    elif question is symbolic.PRIMARY_POWER:
        I = R.ideal(y**2 - x * z, x**2 * y - z**2, x**3 - y * z)
    else:
        I = R.ideal(x * (y - 1), x * z, (y - 1) * z)
    expected = by_definition(I, 3, "minimal")
    for route in question.routes:
        with question.forcing(route.name):
            assert inner(I.symbolic_power(3, "minimal")) == expected


def test_the_determinant_vanishes_twice_on_matrices_of_rank_one():
    R = PolynomialRing(QQ, 9, "x")
    M = matrix(R, 3, R.gens())
    P = R.ideal(M.minors(2))
    assert P.symbolic_power(2) == P**2 + M.det() and M.det() not in P**2


def test_a_primary_ideal_that_is_no_complete_intersection_over_its_function_field():
    R, x, y, z = ring()
    P = R.ideal(x**2 - 2 * y * z, x * y - 2 * z**2, y**2 - x * z)
    check(R.ideal([f(x, y, z + 1) for f in P.gens()]), 2)
    check(R.ideal(x - z**2, y - 1) ** 2, 2)


def test_an_edge_ideal_differs_from_its_power_once_an_odd_cycle_fits():
    R = PolynomialRing(QQ, 7, "x")
    I = R.ideal([R.gen(i) * R.gen((i + 1) % 7) for i in range(7)])
    assert [I.is_symbolic_power_contained(n, n) for n in range(6)] == [True] * 4 + [False] * 2


@pytest.mark.parametrize("primes", ["associated", "minimal"])
def test_containment_is_that_of_the_two_ideals(primes):
    R, x, y, z = ring()
    for I in R.ideal([a * b for a, b in combinations(R.gens(), 2)]), R.ideal(x**2, x * y), R.ideal(0), R.ideal(1):
        for m, r in (0, 0), (0, 1), (1, 1), (1, 2), (2, 1), (2, 2), (3, 2), (4, 2), (4, 3):
            assert I.is_symbolic_power_contained(m, r, primes) == (inner(I.symbolic_power(m, primes)) <= inner(I**r))


def test_the_uniform_bound_spares_a_huge_power():
    R, x, y, z = ring()
    assert R.ideal(x * y, x * z, y * z).is_symbolic_power_contained(2 * 10**6, 10**6)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((-1,), ValueError, "negative"),
        ((QQ(1) / 2,), ValueError, "fraction"),
        ((1.5,), TypeError, "floating"),
        (("2",), TypeError, "integer"),
        ((True,), TypeError, "integer"),
        ((2, "all"), ValueError, "'associated', 'minimal'"),
        ((10**6,), OverflowError, "degree"),
    ],
)
def test_bad_arguments_are_named(arguments, error, cause):
    R, x, y, z = ring()
    with pytest.raises(error, match=cause):
        R.ideal(x * y, z).symbolic_power(*arguments)


def test_only_ideals_have_powers():
    R, x, y, z = ring()
    with pytest.raises(TypeError, match="submodule has no powers"):
        sage_primdec.symbolic_power((R**2).submodule([(x, y)]), 2)
    with pytest.raises(ValueError, match="ambient"):
        R.ideal(x * y).symbolic_power(2, ambient=R.ideal(x))


@pytest.mark.parametrize("field", [GF(9, "g"), QuadraticField(2, "r")["t"].fraction_field()])
def test_the_uniform_bound_needs_no_power_over_an_extension_field(field):
    S, a, b, c = ring("a,b,c", field)
    I = S.ideal(a * b, a * c, b * c)
    # Either power would pass the limit on degrees.
    assert I.is_symbolic_power_contained(40000, 20000) and not I.is_symbolic_power_contained(2, 2)


def test_the_power_of_a_monomial_ideal_wraps_no_exponent():
    R, x, y, z = ring()
    with pytest.raises(OverflowError):
        R.ideal(x * y, x * z**25000, y * z).symbolic_power(3)
