"""Operators decide membership as a Gröbner basis does, and verify() sees when they do not."""

import pickletools
import random
from pickle import dumps, loads

import pytest
import random_inputs
from helpers import inner, ring
from sage.all import GF, QQ, BooleanPolynomialRing, LaurentPolynomialRing, PolynomialRing, latex, prod, vector

from sage_primdec import DifferentialDecomposition, DifferentialOperator, VerificationError
from sage_primdec.algebra.arithmetic import quotient
from sage_primdec.engine import automatic
from sage_primdec.rings.subject import Subject


def near_members(source, U):
    """Members, and elements that only one component keeps out, which the highest operators must catch."""
    subject = Subject(U, None, automatic.decompose)
    R = subject.presentation.user_ring
    elements = list(U.gens()[:3])
    for Q, P in U.decompose():
        larger = subject.build(subject.export(quotient(subject.module, inner(P))))
        elements += source.sample(list(larger.gens()), min(4, len(larger.gens()))) + list(Q.gens()[:2])
    elements = [R(f) if subject.is_ideal else U.ambient_module()(f.list()) for f in elements]
    return elements + [source.choice(R.gens()) * f + source.choice(elements) for f in elements]


def is_member(f, U):
    return inner(U.ring().ideal([f]) if hasattr(U, "ring") else U.ambient_module().span([f])) <= inner(U)


def check(U, source=None):
    D = U.differential_decomposition()
    assert [c.prime.gens() for c in D] == [P.gens() for P in U.decompose().primes()]
    assert sum(len(c.operators) for c in D) == U.arithmetic_multiplicity()
    for f in near_members(source or random.Random(0), U):
        assert D.accepts(f) == is_member(f, U), (U, f)
    assert D.verify()
    return D


@pytest.mark.parametrize("seed", range(60))
def test_operators_decide_membership(seed):
    source = random.Random(seed)
    kinds = ["sparse_ideal", "points", "inseparable", "product_of_primaries", "submodule", "submodule"]
    field = source.choice([QQ, QQ, GF(2), GF(3), *random_inputs.fields().values()])
    R = PolynomialRing(field, "x,y,z" if field.is_prime_field() else "x,y")
    check(getattr(random_inputs, kinds[seed % 6])(source, R), source)


@pytest.mark.parametrize("name", random_inputs.fields())
def test_a_thick_curve_with_an_embedded_point_over_every_field(name):
    R, x, y = ring("x,y", random_inputs.fields()[name])
    f = y**2 + x * y - R.base_ring().gen() * x**3 - x
    assert [len(c.operators) for c in check(R.ideal(f**2 * x, f**2 * y**2))] == [2, 2]


@pytest.mark.parametrize("p", [2, 3])
def test_an_inseparable_residue_field_needs_no_more_operators_than_the_length(p):
    K = GF(p)["t"].fraction_field()
    R, x, y = ring("x,y", K)
    f = x**p - K.gen()
    assert repr(check(R.ideal(f**2))[0].operators) == f"(dx^[{p}], 1)"
    assert [len(c.operators) for c in check(R.ideal(f**2, f * y, y**2 - f))] == [3]
    assert [len(c.operators) for c in check(R.ideal(f * y, y**2))] == [1, 1]
    assert [len(c.operators) for c in check((R**2).submodule([(f, y), (0, f)]))] == [2]


def test_a_monomial_ideal_has_one_derivative_for_each_standard_pair():
    R, x, y, z = ring()
    D = check(R.ideal(x**2 * y, x**2 * z, x * y**2, x * y * z**2))
    assert [repr(c.operators) for c in D] == ["(1,)", "(dx,)", "(1,)", "(dx*dy, dx*dy*dz)"]
    assert R.ideal(1).arithmetic_multiplicity() == 0 == len(R.ideal(1).differential_decomposition())


def test_other_rings():
    L = LaurentPolynomialRing(QQ, "x,y")
    x, y = L.gens()
    D = check(L.ideal([(x - ~y) ** 3 * (x - 1), (x - ~y) ** 3 * (y - 1)]))
    assert D.accepts((x - ~y) ** 4 / x**9) and not D.accepts((x - ~y) ** 3 / x**9)
    T = QQ["y"]["x"]
    x, y = T.gen(), T(T.base_ring().gen())
    check(T.ideal([(x - y**2) ** 2, y**2 * (x - y**2)]))
    check(T.base_ring().ideal((T.base_ring().gen() ** 2 + 1) ** 3))
    K = QQ["u"].quotient(QQ["u"].gen() ** 2 + 1, "i")
    R, x, y = ring("x,y", K)
    assert R.ideal((x - K.gen()) ** 2, y).differential_decomposition().verify()
    R, x, y = ring("x,y", order="negdegrevlex")
    assert len(check(R.ideal(x**2 * (x - 1), x * y))) == 2


def test_inside_an_ambient_module_only_its_own_torsion_counts():
    R, x, y = ring("x,y")
    F = R**2
    U, V = F.submodule([(x**3, 0), (0, x * y)]), F.submodule([(x, 0), (0, y)])
    D = U.differential_decomposition(ambient=V)
    assert [len(c.operators) for c in D] == [3] == [U.arithmetic_multiplicity(ambient=V)] and D.verify()
    assert [D.accepts(F(v)) for v in [(x**3, x * y), (x**2, 0), (x, 0), (0, y)]] == [True, False, False, False]
    assert (F / U).differential_decomposition().verify() and (F / U).arithmetic_multiplicity() == 5


def _double_line():
    R, x, y, t = ring("x,y,t")
    I = R.ideal(x**2, y**2 - x * t)
    ((P, operators),) = I.differential_decomposition()
    return R, I, P, list(operators)


def test_verify_sees_a_missing_operator():
    R, I, P, operators = _double_line()
    for i in range(4):
        for substitute in [], [operators[i - 1]], [DifferentialOperator(R, {(0, 0, 0): R.gen(0)})]:
            with pytest.raises(VerificationError, match="an operator is missing"):
                DifferentialDecomposition(I, [(P, operators[:i] + substitute + operators[i + 1 :])]).verify()
    with pytest.raises(VerificationError, match="a component is missing"):
        DifferentialDecomposition(I, []).verify()


def test_verify_sees_a_wrong_operator():
    R, I, P, operators = _double_line()
    t = R.gen(2)
    # The second kills the generators, but not their multiples. The third differentiates along the line.
    for wrong in {(0, 2, 0): t, (1, 0, 0): 3}, {(0, 3, 0): 1}, {(0, 0, 1): 1}:
        with pytest.raises(VerificationError, match="is wrong"):
            DifferentialDecomposition(I, [(P, [*operators[:3], DifferentialOperator(R, wrong)])]).verify()
    with pytest.raises(VerificationError, match="not prime"):
        DifferentialDecomposition(I, [(I, operators)]).verify()


def test_verify_sees_a_redundant_operator():
    R, I, P, operators = _double_line()
    combination = DifferentialOperator(R, {(0, 1, 0): R.gen(2), (0, 0, 0): 1})
    for pairs in [(P, [*operators, combination])], [(P, operators)] * 2, [(P, operators), (R.gens(), operators[:1])]:
        with pytest.raises(VerificationError, match="redundant"):
            DifferentialDecomposition(I, pairs).verify()
    assert DifferentialDecomposition(I, [(P, [combination, *operators[1:]])]).verify()


def test_verify_takes_any_independent_set_and_sees_faults_on_vectors():
    R, x, y = ring("x,y")
    one, dx, dy = (DifferentialOperator(R, {orders: 1}) for orders in [(0, 0), (1, 0), (0, 1)])
    for derivative in dx, dy:
        assert DifferentialDecomposition(R.ideal((y - x**2) ** 2), [([y - x**2], [one, derivative])]).verify()
    U = (R**2).submodule([(x, y), (0, x)])
    first, second, wrong = (
        DifferentialOperator(R, entries)
        for entries in ([{(0, 0): 1}, {}], [{(1, 0): y}, {(0, 0): -1}], [{}, {(0, 0): 1}])
    )
    assert DifferentialDecomposition(U, [([x], [first, second])]).verify()
    for operators, fault in ([first], "missing"), ([first, wrong], "wrong"), ([first, second, first], "redundant"):
        with pytest.raises(VerificationError, match=fault):
            DifferentialDecomposition(U, [([x], operators)]).verify()
    with pytest.raises(ValueError, match="does not act"):
        DifferentialDecomposition(U, [([x], [one])]).verify()


def test_an_operator_acts_as_its_element_of_the_weyl_algebra():
    R, I, P, operators = _double_line()
    f = prod(R.gens()) ** 3 + sum(R.gens()) ** 4
    assert [A(f) for A in operators] == [A.weyl_element().diff(f) for A in operators]
    assert operators[2](f) == R.gen(2) * f.derivative(R.gen(1), 2) + 2 * f.derivative(R.gen(0))


def test_printing():
    R, x, y = ring("x,y1", random_inputs.fields()["QQ(sqrt2)"])
    r = R.base_ring().gen()
    A = DifferentialOperator(R, {(2, 1): -1, (1, 0): (r + 1) * x, (0, 1): -x - y, (0, 0): -x + 1})
    assert repr(A) == "-dx^2*dy1 + (r + 1)*x*dx + (-x - y1)*dy1 - x + 1"
    assert latex(A).startswith(r"-\partial_{x}^{2} \partial_{y_{1}} + ")
    assert repr(DifferentialOperator(R, [{}, {(0, 0): -1}])) == "(0, -1)"


def test_results_pickle_under_public_names():
    R, x, y = ring("x,y", GF(3))
    for U in R.ideal(x**4, x * y), (R**2).submodule([(x, y), (0, x)]):
        D = U.differential_decomposition()
        copy = loads(data := dumps(D))
        assert copy == D and hash(copy) == hash(D) and copy.verify()
        assert not any("sage_primdec." in str(argument) for _, argument, _ in pickletools.genops(data))


def test_a_ring_with_relations_has_a_multiplicity_but_no_derivatives():
    R, x, y = ring("x,y")
    A, B = R.quotient(x**2), BooleanPolynomialRing(2, "u,v")
    for I in A.ideal(x * y), B.ideal(B.gen()):
        with pytest.raises(TypeError, match="derivatives make no sense"):
            I.differential_decomposition()
        assert I.arithmetic_multiplicity() == 2


def test_bad_operators_are_named():
    R, x, y = ring("x,y")
    for orders in (1,), (1, -1), (1, 0.5):
        with pytest.raises(ValueError, match="2 non-negative integers"):
            DifferentialOperator(R, {orders: 1})
    with pytest.raises(TypeError, match="dictionary"):
        DifferentialOperator(R, x)
    with pytest.raises(TypeError, match="acts on polynomials"):
        DifferentialOperator(R, {(1, 0): 1})(vector([x, y]))
    with pytest.raises(ValueError, match="divided powers"):
        DifferentialOperator(GF(2)["x"], {2: 1}).weyl_element()


def test_an_answer_that_has_been_verified_counts_as_proved():
    S, a, _ = ring("a,b")
    D = S.ideal(a**2).differential_decomposition(proof=False)
    assert "not proved" in repr(D) and D.verify() and "not proved" not in repr(D)
