import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import inner, ring
from hypothesis import given, settings
from hypothesis import strategies as st
from random_inputs import binomial_ideal
from sage.all import GF, QQ

import sage_primdec
from sage_primdec.algebra.lattices import Consequences, shortened
from sage_primdec.primes.binomial import cell_primes, is_smooth_on_torus
from sage_primdec.primes.minimal import minimal_among
from sage_primdec.primes.splitting import Splitter

sources = st.integers(0, 10**6).map(random.Random)


@given(sources, st.sampled_from([QQ, GF(32003)]))
@settings(max_examples=60)
def test_the_primes_of_the_cells_are_singulars(source, field):
    I = binomial_ideal(source, ring("a,b,c,d", field)[0], degree=2)
    expected = [] if I.is_one() else [I] if I.is_zero() else I.minimal_associated_primes()
    assert set(minimal_among(cell_primes(inner(I), 4))) == set(map(inner, expected))


@given(sources, st.sampled_from([QQ, GF(2), GF(3), GF(2**61 - 1)]), st.integers(1, 4))
@settings(max_examples=60)
def test_cells_and_splitting_agree_up_to_each_height(source, field, height):
    ideal = inner(binomial_ideal(source, ring("a,b,c,d", field)[0]))
    pieces = Splitter(ideal.ring, 120).pieces(ideal.generators, 4)
    expected = {prime for prime in minimal_among(piece.ideal() for piece in pieces) if prime.codimension <= height}
    assert set(minimal_among(cell_primes(ideal, height))) == expected


def test_a_lattice_of_index_six_splits_as_the_roots_of_unity_do():
    for field, count, multiplicity in (QQ, 4, 1), (GF(7), 6, 1), (GF(2), 2, 2), (GF(3), 2, 3):
        R, x, y, z = ring(field=field)
        D = R.ideal(x**12 - y**18, x * z - 1).decompose()
        assert [c.multiplicity() for c in D] == [multiplicity] * count
        assert D.verify()


def test_the_characteristic_can_spoil_smoothness_on_the_torus():
    for field, expected in (QQ, True), (GF(3), True), (GF(2), False):
        R, x, y, z = ring(field=field)
        assert is_smooth_on_torus(inner(R.ideal(x**2 - y**2, y - z)), inner(R.ideal(x - z, y - z))) == expected


def test_a_curve_in_which_no_variable_is_linear():
    R, a, b, c, d = ring("a,b,c,d")
    I = R.ideal(a**7 - b**5, b**11 - c**7, c**13 - d**11)
    curve = sage_primdec.minimal_associated_primes(I)
    t = QQ["t"].gen()
    through = [P for P in curve if not any(f(t**5, t**7, t**11, t**13) for f in P.gens())]
    assert len(through) == 1
    # The lattice has index 77, and the 77th roots of unity fall into four conjugacy classes.
    assert sorted(P.dimension() for P in curve) == [1] * 4


def test_constants_of_a_dense_system_stay_within_memory():
    source = random.Random(1)
    equations = [(tuple(source.randint(1, 9) for _ in range(10)), QQ(source.choice([2, 3, 5]))) for _ in range(10)]
    consequences = Consequences(shortened(equations))
    assert all(equation in consequences for equation in equations)
    assert (equations[0][0], QQ(7)) not in consequences
    with pytest.raises(OverflowError, match="bits"):
        shortened([((10**7, 0), QQ(3)), ((1, 0), QQ(2))])


@pytest.mark.usefixtures("no_collections")
def test_a_graph_of_many_monomials_is_prime_without_forking():
    R, *x = ring(",".join(f"x{i}" for i in range(41)))
    I = R.ideal([x[i] * x[i + 1] - x[21 + i] for i in range(20)])
    with ThreadPoolExecutor(1) as executor:
        assert len(sage_primdec.minimal_associated_primes(I, executor=executor)) == 1
