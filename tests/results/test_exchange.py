import shutil
import subprocess

import pytest
from helpers import ring
from sage.all import (
    GF,
    QQ,
    ZZ,
    BooleanPolynomialRing,
    FunctionField,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    matrix,
)
from sage.features.singular import Singular

from sage_primdec import catalog

R, x, y, z = ring()
HOSTILE = "ring,ideal,x_1,x1,x_1_2,x,x2,R,I,Q,o1,pi,end,size2,chi,α,k_on,lambda_,alpha,if_"


def subjects():
    def thick(field, names="x,y,z"):
        S, a, b, c = ring(names, field)
        g = field.gen()
        return S.ideal(a**2 * (-(c**2) + g * b / (g + 2) + ~S.base_ring()(5)), a * b * (b - g**2 / 3))

    S = PolynomialRing(QQ, HOSTILE)
    F = R**3
    return [
        catalog.named("SY_J"),
        R.ideal(0),
        S.ideal(S.gen(0) ** 2, S.gen(0) * sum(k * v**k for k, v in enumerate(S.gens()))),
        thick(GF(7)),
        thick(GF(49, "pi")),
        thick(NumberField(QQ["t"]([1, 1, 0, 1]), "root")),
        thick(QQ["t,K"].fraction_field()),
        thick(ZZ["t"].fraction_field()),
        thick(FunctionField(GF(7), "t")),
        R.quotient(x * y - z**2).ideal(x, z) ** 2,
        BooleanPolynomialRing(names="p,q").ideal("p*q"),
        QQ["t"].ideal(QQ["t"]([0, 0, 1, 1])),
        catalog.named("Idrees_A1"),
        F.submodule([(x * y, 0, 0), (x, y**2, 0)]),
        F / F.submodule([(x**2, 0, 0), (x * y, 0, 0), (0, 1, 0), (0, 0, z)]),
    ]


@pytest.fixture(scope="module")
def results():
    return [subject.decompose() for subject in subjects()]


def expected(results):
    return [f"true {' '.join(str(c.dimension()) for c in D)}" for D in results]


def read_back(command, script, tmp_path):
    (tmp_path / "script").write_text(script)
    done = subprocess.run([*command, "script"], cwd=tmp_path, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    return [" ".join(line.split()) for line in (done.stdout + done.stderr).splitlines()]


SINGULAR_CHECK = """
def meet = Q[1]; string dims; int k;
for (k = 1; k <= size(Q); k++) { meet = intersect(meet, Q[k]); dims = dims + " " + string(dim(std(P[k]))); }
k = size(reduce(meet, std(I))) + size(reduce(I, std(meet)));
if (k == 0 and nrows(matrix(I)) == nrows(matrix(Q[1]))) { "true" + dims; }
kill dims, k, R;
"""


def test_singular_reads_it_back(results, tmp_path):
    S, a, b = ring("a,b", order="negdegrevlex")
    large = ring("a,b", GF(2**61 - 1))[0]
    more = S.ideal(a**2 * (1 - b), a * b), large.ideal("a^2", "a*b - a"), ring("a,b", ZZ)[0].ideal("4*a", "a^2*b")
    results = [*results, *(I.decompose() for I in more)]
    script = "".join(D.export("singular") + SINGULAR_CHECK for D in results) + "quit;"
    assert read_back([Singular().absolute_filename(), "-q", "--no-rc"], script, tmp_path) == expected(results)


@pytest.mark.skipif(not shutil.which("M2"), reason="Macaulay2 is not installed")
def test_macaulay2_reads_it_back(results, tmp_path):
    check = 'print demark(" ", prepend(toString(intersect Q == I), apply(P, p -> toString dim p)));\n'
    script = "".join(D.export("macaulay2") + check for D in results)
    assert read_back(["M2", "--script"], script, tmp_path) == expected(results)


def test_magma():
    K = GF(9, "a")
    S, u, v = ring("end,v", K)
    assert S.ideal(u**2, u * (v - K.gen())).decompose().export("Magma").splitlines()[1:] == [
        "// end is written end0.",
        "K<a> := ext<GF(3) | Polynomial(GF(3), [2, 2, 1])>;",
        'R<end0, v> := PolynomialRing(K, 2, "grevlex");',
        "I := ideal<R | end0^2, end0*v + (-a)*end0>;",
        "Q := [*",
        "  ideal<R | end0>,",
        "  ideal<R | end0^2, v + (-a)> *];",
        "P := [*",
        "  ideal<R | end0>,",
        "  ideal<R | end0, v + (-a)> *];",
    ]


def test_what_cannot_be_written_is_refused():
    L = LaurentPolynomialRing(QQ, "a,b")
    with pytest.raises(NotImplementedError, match="Laurent"):
        L.ideal([L("a - 1")]).decompose().export("singular")
    S, a, b = ring("a,b", order="negdegrevlex")
    with pytest.raises(NotImplementedError, match="local order"):
        S.ideal(a).decompose().export("macaulay2")
    with pytest.raises(ValueError, match="macaulay2"):
        R.ideal(x).decompose().export("maple")


def test_the_ambient_module_is_written_however_it_was_given(tmp_path):
    F = R**2
    U, V, W = F.submodule([(x**2, 0)]), F.submodule([(x, 0)]), F / F.submodule([(0, y)])
    results = [U.decompose(ambient=given) for given in (V, [(x, 0)], matrix([[x, 0]]))]
    results += [(V / U).decompose(), (W.submodule([(x, 0)]) / W.submodule([(x**2, 0)])).decompose()]
    results += [R.ideal(x**2).decompose(ambient=[x])]
    script = "".join(D.export("singular") + "quotient(I, V); kill R;" for D in results) + "quit;"
    assert read_back([Singular().absolute_filename(), "-q", "--no-rc"], script, tmp_path) == ["_[1]=x"] * 6
