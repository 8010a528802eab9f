import random
from functools import reduce

import pytest
from helpers import ring, written
from random_reductions import integer_input
from sage.all import GF, QQ, ZZ, LaurentPolynomialRing, Zmod, dumps, loads, matrix, next_prime, prod

import sage_primdec as primdec
from sage_primdec import PrimaryDecomposition, Timeout, VerificationError

R, x, y, z = ring(field=ZZ)


def inside(smaller, larger):
    return all(f in larger for f in smaller.gens())


def equal(first, second):
    return inside(first, second) and inside(second, first)


def meet(ideals):
    return reduce(lambda I, J: I.intersection(J), ideals)


def known_component(source):
    """Powers of a regular sequence that generates a prime: primary, and its length is the product of the exponents."""
    p = source.choice([0, 0, 2, 2, 3, 5, 2**31 + 11])
    first, second, free = source.sample(R.gens(), 3)
    # The leading coefficient 7 leaves the prime alone, but makes its contraction from the rationals a real one.
    graph = [source.choice([1, 7]) * first - source.choice([1, -1, free + 1]), second - source.choice([0, 1, free])]
    sequence = [R(p)] * bool(p) + graph[: source.randint(0 if p else 1, 2)]
    exponents = [source.randint(1, 2) for _ in sequence]
    primary = R.ideal([f**k for f, k in zip(sequence, exponents, strict=True)])
    return primary, R.ideal(sequence), p, 4 - len(sequence), prod(exponents)


@pytest.mark.parametrize("seed", range(40))
def test_an_ideal_is_rebuilt_from_known_components_of_mixed_characteristic(seed):
    source = random.Random(seed)
    known = []
    for candidate in sorted((known_component(source) for _ in range(3)), key=lambda c: -c[3]):
        is_new = not any(equal(candidate[1], other[1]) for other in known)
        if not known or (is_new and not inside(meet(c[0] for c in known), candidate[0])):
            known.append(candidate)
    I = meet(c[0] for c in known)
    D = I.decompose(seed=seed)
    assert len(D) == len(known) and equal(meet(D.primaries()), I) and D.verify()
    for primary, prime, p, dimension, length in known:
        c = D.at(prime)
        assert (c.characteristic(), c.dimension(), c.codimension()) == (p, dimension, 4 - dimension)
        assert c.is_isolated() == (sum(inside(other[1], prime) for other in known) == 1) == I.is_isolated_prime(prime)
        assert not c.is_isolated() or (equal(c.primary, primary) and c.multiplicity() == length)
        assert I.is_primary_component(primary) and I.is_primary_component(I.primary_component(prime))
        assert equal(I.localize(prime), meet(other[0] for other in known if inside(other[1], prime)))
    assert equal(I.radical(), meet(c[1] for c in known))


@pytest.mark.parametrize("seed", range(40))
def test_the_other_questions_agree_with_the_decomposition(seed):
    _, subject = integer_input(random.Random(seed))
    D = primdec.decompose(subject)
    assert D.verify() and D.minimized().verify()
    assert written(primdec.decompose(subject, seed=0, ncpus=2)) == written(D)
    assert [P.gens() for P in primdec.minimal_associated_primes(subject)] == [c.prime.gens() for c in D.isolated()]
    assert primdec.is_primary(subject) == (len(D) == 1)
    assert all(primdec.is_associated_prime(subject, P) for P in D.primes())


def test_primes_of_any_size_are_found():
    p, q = 2**31 + 11, 2**127 - 1
    D = R.ideal(p * q**2 * x, x**2).decompose()
    assert [(c.characteristic(), c.multiplicity()) for c in D] == [(0, 1), (p, 2), (q, 4)]


def test_a_prime_of_bad_reduction_is_a_component_of_the_singular_locus():
    S, a, b = ring("a,b", ZZ)
    f = b**2 + b - a**3 + a
    assert written(S.ideal(f, *f.gradient()).decompose()) == [(["a - 5", "b - 18", "37"],) * 2]


def test_an_integer_is_factored_only_if_the_answer_holds_its_primes():
    n = next_prime(10**70) * next_prime(10**75)
    assert [P.gens() for P in R.ideal(x * (n * y - 1), x * z).associated_primes(timeout=30)] == [[x], [n * y - 1, z]]
    assert R.ideal(4 * n * x).primary_component([2], timeout=30).gens() == [4]
    assert R.ideal(4 * n * x).localize([2, x], timeout=30).gens() == [4 * x]
    assert not R.ideal(n).is_prime(timeout=30)
    with pytest.raises(Timeout):
        R.ideal(n * x).decompose(timeout=0.2)


def test_one_variable_quotients_and_laurent_rings():
    t = ZZ["t"].gen()
    assert written(t.parent().ideal([4, t**2 + 3]).decompose()) == [(["t^2 - 1", "4"], ["t + 1", "2"])]
    gaussian = t.parent().quotient(t**2 + 1, "i")
    assert [(c.characteristic(), c.multiplicity()) for c in gaussian.ideal(30).decompose()] == [
        (2, 2),
        (3, 1),
        (5, 1),
        (5, 1),
    ]
    u = Zmod(12)["u"].gen()
    assert [c.multiplicity() for c in u.parent().ideal([u**2 - 1]).decompose()] == [4, 1, 1]
    L = LaurentPolynomialRing(ZZ, "a,b")
    a, b = L.gens()
    assert written(L.ideal([2 * a, (a - 2) * (b - 1) / a]).decompose()) == [(["b + 1", "2"],) * 2]


def test_a_module_has_the_primes_of_its_torsion_and_of_its_ambient_module():
    F = R**2
    U = F.submodule([(6 * x, 0), (0, 4)])
    assert [P.gens() for P in U.associated_primes()] == [[x], [2], [3]]
    assert [P.gens() for P in U.associated_primes(ambient=F.submodule([(2 * x, 0), (0, 4)]))] == [[3]]
    assert [c.multiplicity() for c in (F / U).decompose()] == [1, 3, 1]
    assert F([12 * x, 4]) in U and F([3 * x, 0]) not in U
    assert U.annihilator().gens() == [12 * x] and U.saturation([2]) == (F.submodule([(3 * x, 0), (0, 1)]), 2)
    assert U.colon([x]) == F.submodule([(6, 0), (0, 4)])
    assert U.intersection(F.submodule([(1, 1)])) == F.submodule([(12 * x, 12 * x)])


def test_parts_of_a_decomposition():
    I = meet([R.ideal(x), R.ideal(9), R.ideal(x**2, 2), R.ideal(y, z, 5)])
    assert equal(I.equidimensional_hull(), R.ideal(9 * x))
    assert equal(I.without_components_below(2), R.ideal(18 * x, 9 * x**2))
    assert equal(meet(I.equidimensional_decomposition()), I)
    assert equal(I.pseudo_primary_component([x]), R.ideal(2 * x, x**2))
    assert I.are_associated_primes([3 * x]) and I.are_isolated_primes([3 * x]) and not I.are_isolated_primes([2, x])
    assert not I.are_associated_primes([6]) and equal(I.unmixed_part([3 * x]), R.ideal(9 * x))
    assert equal(I.double_quotient([3], 2), R.ideal(9)) and equal(I.double_quotient([3]), R.ideal(3))
    parts, remainder = I.pseudo_primary_decomposition()
    assert len(parts) == 3 and equal(meet([remainder, *(part.component for part in parts)]), I)
    assert loads(dumps(D := I.decompose())) == D and D.plot() is not None


@pytest.mark.parametrize(
    ("pairs", "fault"),
    [
        ([([x], [x])], "missing"),
        ([([x], [x]), ([4, x], [2, x])], "redundant"),
        ([([x], [x]), ([4, x**2], [2, x]), ([3, x], [3, x])], "redundant"),
        ([([x], [x]), ([8, x**2], [2, x])], "does not contain"),
        ([([4 * x, x**2], [x])], "not primary"),
        ([([x], [x]), ([4, x**2], [4, x])], "not prime"),
        ([([x], [x]), ([4, x**2], [3, x])], "not primary to its prime"),
        ([([x], [x]), ([4, x**2], [2, x]), ([4, x**2], [2, x])], "repeated"),
    ],
)
def test_verification_names_the_fault(pairs, fault):
    I = R.ideal(4 * x, x**2)
    assert PrimaryDecomposition(I, [R.ideal(x), R.ideal(4, x**2)]).verify()
    with pytest.raises(VerificationError, match=fault):
        PrimaryDecomposition(I, [(R.ideal(Q), R.ideal(P)) for Q, P in pairs]).verify()


@pytest.mark.parametrize("seed", range(25))
def test_verification_misses_no_component_and_no_enlarged_one(seed):
    _, subject = integer_input(random.Random(seed))
    pairs = list(map(tuple, primdec.decompose(subject)))
    for place, (primary, prime) in enumerate(pairs):
        others = pairs[:place] + pairs[place + 1 :]
        with pytest.raises(VerificationError, match="missing"):
            PrimaryDecomposition(subject, others).verify()
        if hasattr(subject, "ring") and primary is not prime and primdec.is_isolated_prime(subject, prime):
            with pytest.raises(VerificationError, match="missing"):
                PrimaryDecomposition(subject, [*others, (prime, prime)]).verify()


def test_an_embedded_prime_modulo_a_prime_power_is_not_primary():
    assert R.ideal(4, x**2).is_primary(R.ideal(2, x)) and not R.ideal(4, 2 * y * x, x**2).is_primary()


def test_yes_or_no_questions_and_kernels():
    assert R.ideal(6 * x).is_radical() and not R.ideal(4 * x).is_radical() and not R.ideal(2 * x, x**2).is_radical()
    F = R**2
    assert F.submodule([(2, 0), (0, 2), (0, x)]).is_radical() and not F.submodule([(4, 0), (0, x)]).is_radical()
    assert R.ideal(4 * x).is_unmixed() and not R.ideal(2 * x, x * y).is_unmixed()
    assert R.ideal(4 * x**2).radical_contains(2 * x) and not R.ideal(4 * x**2).radical_contains(x)
    assert [R.ideal(n, x**2 + 1, y, z).is_maximal() for n in (0, 2, 3, 5, 9)] == [False, False, True, False, False]
    assert primdec.kernel_of(matrix([[2 * x], [4]])) == F.submodule([(2, -x)])
    S = ring("u,v", Zmod(12))[0]
    assert primdec.kernel_of(matrix(S, [[4]])) == (S**1).submodule([(3,)])


def test_what_needs_a_field_says_so():
    I = R.ideal(2 * x)
    for call in (lambda: I.decompose("monico"), I.intermediate_decomposition, I.absolute_primes):
        with pytest.raises(NotImplementedError, match="needs a field"):
            call()
    with pytest.raises(NotImplementedError, match="local order needs a field"):
        ring(field=ZZ, order="negdegrevlex")[0].ideal(2).decompose()
    with pytest.raises(ValueError, match="not prime"):
        I.primary_component([4])
    with pytest.raises(ValueError, match="unknown variant"):
        I.double_quotient([x], 7)


def test_sage_still_answers_for_its_own_rings():
    assert ZZ.ideal(6).radical() == ZZ.ideal(6) and ZZ.ideal(7).is_prime() and not Zmod(12).ideal(4).is_prime()
    assert (ZZ**2).span([(2, 0)]) <= (ZZ**2).span([(1, 0)])
    assert QQ["a,b"].ideal(0).decompose()[0].characteristic() == 0
    assert GF(5)["a,b"].ideal(0).decompose()[0].characteristic() == 5


def test_isolated_primes_of_a_module_whose_saturation_has_long_coefficients():
    S, u, v = ring("u,v", ZZ)
    rows = [(8 * u**2 * v + 8 * u**2, 1 - u), (2 * u**2 * v, 11 * u**2), (2 * u**2 + 6 * u * v, 8 * u**2 * v)]
    U = (S**2).submodule(rows)
    assert primdec.is_isolated_prime(U, S.ideal(2)) and not primdec.is_isolated_prime(U, S.ideal(3, u))


@pytest.mark.parametrize("base", [ZZ, Zmod(12)])
def test_the_plain_function_gives_the_basis_of_an_ideal(base):
    S, a, b = ring("a,b", base)
    assert list(primdec.groebner_basis(S.ideal(4 * a, 6 * a, a * b + 2 * a))) == [a * b, 2 * a]
