import random

import pytest
from helpers import ring
from random_inputs import polynomial
from sage.all import GF, QQ, CyclotomicField, NumberField, QuadraticField, dumps, latex, loads, polygen, prod

import sage_primdec as primdec

R, x, y, z = ring()
t = polygen(QQ)


def check_above(a):
    """One conjugate lies above the prime, has its share of the degree, and splits no further."""
    S = a.ideal.ring()
    assert a.ideal.is_absolutely_prime()
    assert all(S(f.map_coefficients(a.embedding)) in a.ideal for f in a.prime.gens())
    (whole,), (part,) = a.prime.decompose(), a.ideal.decompose()
    assert (whole.dimension(), whole.degree()) == (part.dimension(), part.degree() * a.conjugates)


@pytest.mark.parametrize("seed", range(24))
def test_a_product_of_conjugates_gives_back_its_factor(seed):
    source = random.Random(seed)
    fields = [QuadraticField(-1), QuadraticField(5), CyclotomicField(5), GF(4, "c"), GF(27, "c"), GF(101**2, "c")]
    K = fields[seed % len(fields)]
    S, u, v, w = ring(field=K)
    # Eisenstein's criterion at w makes it absolutely irreducible, and one coefficient generates the field.
    f = u ** source.randint(1, 3) + w * (K.gen() + v * polynomial(source, S, 2, 1, [v, w]))
    automorphisms = list(K.Hom(K))
    base = S.change_ring(K.prime_subfield())
    (a,) = base.ideal(base(prod(f.map_coefficients(s) for s in automorphisms))).absolute_primes(seed=seed)
    assert a.conjugates == K.degree() == a.ideal.base_ring().degree()
    (g,) = a.ideal.gens()
    assert any(S(g.map_coefficients(s)) * f.lc() == f for s in a.ideal.base_ring().Hom(K))


@pytest.mark.parametrize(
    ("generators", "conjugates"),
    [
        ([x**2 + y**2 + z**2], 1),  # It has no rational point.
        ([x**2 - y, z**2 - y - 1], 1),  # Modulo primes, the fibres do not rule out two parts.
        ([x**2 - 2, y**2 - 3, z - x * y], 4),
        ([x**2 - 2 * z**2, y**2 - 3 * z**2], 4),
        ([x**2 * z**4 - 2, y], 2),
        ([x**3 - 2], 3),
        ([x**2 + y**2], 2),
        ([(x + y) ** 2 - 3, z**2 - x**3 - y], 2),
        ([x**2 - 2 * (y + 1) ** 2, z**2 - y**3 - x - 5], 2),
        ([x**4 - 2 * y**2 * z**6], 2),
        ([x**3 - 2 * (y + 1) ** 3], 3),  # These fields are not normal: each holds only some of the conjugates.
        ([(x * y + z) ** 4 - 2 * (x + 1) ** 4], 4),
        ([x**3 - 2 * (y + 1) ** 3, z**2 - x - y], 3),
    ],
)
def test_the_field_of_definition_is_the_least(generators, conjugates):
    I = R.ideal(generators)
    (a,) = I.absolute_primes()
    assert a.conjugates == conjugates == a.ideal.base_ring().degree() and I.is_absolutely_prime() == (conjugates == 1)
    check_above(a)


def test_the_polynomial_of_the_field_is_short_and_independent_of_the_seed():
    I = R.ideal(x**2 - 2 * 10**12 * (y + 7) ** 2)
    assert {str(I.absolute_primes(seed=seed)[0].ideal.base_ring().polynomial()) for seed in range(3)} == {"t^2 - 2"}


def test_a_field_of_high_degree_has_a_generator_with_small_weights():
    (a,) = R.ideal(x**3 - 2, y**4 - 3, z**4 - z - 1).absolute_primes()
    assert a.conjugates == 48 and max(map(abs, a.ideal.base_ring().polynomial())) < 10**20
    assert [(-f.constant_coefficient()).minpoly()(t) for f in a.ideal.gens()] == [t**3 - 2, t**4 - 3, t**4 - t - 1]


def test_conjugates_are_counted_over_the_field_of_coefficients():
    root = QuadraticField(2, "r")
    for K, counts in [(root, [2, 2]), (NumberField(polygen(root) ** 2 + 1, "i"), [1] * 4), (GF(9, "a"), [1] * 4)]:
        S, u, v = ring("u,v", K)
        assert [a.conjugates for a in S.ideal(u**4 + v**4).absolute_primes()] == counts
    for K in root, NumberField(polygen(root) ** 2 + 1, "i"), GF(4, "a"):
        S, u, v = ring("u,v", K)
        (a,) = S.ideal(u**3 - (K.gen() + 3) * v**3).absolute_primes()
        assert a.conjugates == 3 and a.embedding(K.gen() + 3) == -(a.ideal.gen(0).coefficients()[1] ** 3)


def test_an_inseparable_projection_hides_no_constants():
    S, u, v, w = ring("u,v,w", GF(2))
    assert S.ideal(u**2 + w, v**2 + v + w**3).is_absolutely_prime()
    (a,) = S.ideal(u**2 + w, v**2 + v * w + w**2).absolute_primes()
    assert a.conjugates == 2
    check_above(a)


def test_a_large_prime_field_is_extended():
    S, u, v = ring("u,v", GF(2**31 - 1))
    (a,) = S.ideal(u**2 + v**2).absolute_primes()
    assert a.conjugates == 2 and a.ideal.gen(0).coefficients()[1] ** 2 == -1


def test_embedded_primes_modules_and_quotient_rings():
    assert [a.conjugates for a in R.ideal(x**2, x * (y**3 - 2)).absolute_primes()] == [1, 3]
    U = (R**2).submodule([(x**2 + 1, 0), (0, y)])
    assert sorted(a.conjugates for a in U.absolute_primes()) == [1, 2] and not U.is_absolutely_prime()
    (a,) = R.quotient(x**2 + y**2).ideal(0).absolute_primes()
    assert a.ideal.ring().variable_names() == ("x", "y", "z") and a.ideal.gen(0).degree() == 1
    (a,) = primdec.absolute_primes([t**3 - 2])
    assert a.ideal.gen() == a.ideal.ring().gen() - a.ideal.base_ring().gen()
    assert R.ideal(1).absolute_primes() == [] and not R.ideal(1).is_absolutely_prime()


def test_the_generator_of_the_field_avoids_the_names_of_the_variables():
    S, a, b = ring("a,b")
    (lines,) = S.ideal(a**2 + b**2).absolute_primes()
    assert lines.ideal.base_ring().variable_name() == "a1" and "a_{1}^{2} + 1 = 0" in latex(lines)
    assert loads(dumps(lines)).ideal == lines.ideal and b"sage_primdec." not in dumps(lines, compress=False)


def test_parameters_are_refused():
    with pytest.raises(NotImplementedError, match="rational functions"):
        ring(field=QQ["s"].fraction_field())[0].ideal(0).absolute_primes()


def test_points_that_nearly_coincide_still_show_their_field():
    R, x, y, z = ring()
    (a,) = R.ideal(x**2 - 2 * y**2 * z**2, y**3 - z - 10**20).absolute_primes()
    assert a.conjugates == 2
    check_above(a)
