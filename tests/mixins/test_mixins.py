import pydoc
import subprocess
import sys

import pytest
from helpers import prime_texts, ring
from sage.all import GF, QQ, RR, ZZ, dumps, loads, matrix, vector

import sage_primdec
from sage_primdec.mixins import installation

R, x, y, z = ring()
F = R**2


@pytest.fixture
def ours(monkeypatch):
    """The names of our functions that get called."""
    from sage_primdec.api import sage_names

    calls = []
    for name in installation.FUNCTIONS["sage_names"]:
        function = getattr(sage_names, name)
        monkeypatch.setattr(sage_names, name, lambda *a, f=function, **k: calls.append(f.__name__) or f(*a, **k))
    return calls


@pytest.mark.parametrize("name", installation.FUNCTIONS["sage_names"])
def test_sage_answers_until_we_are_made_the_default(ours, name):
    def ask():
        answer = getattr(R.ideal(x**2, x * y), name)()
        return len(answer) if isinstance(answer, list) else answer

    before = ask()
    assert not ours
    sage_primdec.set_default(True)
    try:
        assert ask() == before
    finally:
        sage_primdec.set_default(False)
    assert ours == ([] if name.endswith("decomposition") else [name])  # Those two come from decompose.


def test_singulars_algorithms_stay_singulars_and_its_cache_hides_nothing(ours):
    I = R.ideal(x**2, x * y)
    sage_primdec.set_default(True)
    try:
        assert I.complete_primary_decomposition("gtz") is I.complete_primary_decomposition(algorithm="gtz")
        assert len(I.primary_decomposition("sy")) == 2 and not ours
        assert I.complete_primary_decomposition()[0][0] is I.decompose()[0].primary
    finally:
        sage_primdec.set_default(False)
    assert loads(dumps(I)) == I


def test_we_answer_where_sage_cannot():
    S, a, b = ring("a,b", GF(2**127 - 1))
    I = S.ideal(a**2, a * b)
    assert prime_texts(I.associated_primes()) == ["[a, b]", "[a]"]
    assert not I.is_prime() and not I.is_primary() and I.radical() == S.ideal(a)
    t = QQ["t"].gen()
    assert len(t.parent().ideal(t**3 - t).primary_decomposition()) == 3


def test_sages_error_stands_where_neither_can():
    with pytest.raises(NotImplementedError):
        ZZ[["t"]].ideal(2, ZZ[["t"]].gen()).primary_decomposition()
    with pytest.raises((TypeError, RuntimeError, ValueError)):
        ring("a,b", RR)[0].ideal(0).minimal_associated_primes()


def test_uninstall_restores_every_class():
    paths = sorted({(owner.__module__, owner.__name__) for owner, _, _ in installation._replaced})
    script = (
        "import sage.all, importlib\n"
        f"owners = [getattr(importlib.import_module(m), n) for m, n in {paths}]\n"
        "before = [dict(vars(o)) for o in owners]\n"
        "import sage_primdec\n"
        "sage_primdec.install()\n"
        "print(before != [dict(vars(o)) for o in owners])\n"
        "sage_primdec.uninstall()\n"
        "print(before == [dict(vars(o)) for o in owners])\n"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "True\nTrue\n"


def test_help_shows_the_examples():
    I = R.ideal(x)
    assert "EXAMPLES" in pydoc.render_doc(I.decompose) and "EXAMPLES" in I.radical.__doc__


def test_membership_and_comparison_of_submodules():
    U, V = F.submodule([(x * y, 0), (x, y)]), F.submodule([(x, y), (0, y**2)])
    assert vector([0, y**2]) in U and (0, y) not in U and (1, 2, 3) not in U and "x" not in U and 0 in U
    assert U == V and U <= V and not U < V and U != F.submodule([(x, y)])
    assert F.submodule([(x, y)]) < U < F and not F <= U
    assert F.submodule([(1, x), (0, 1)]) == F


def test_arithmetic_of_submodules():
    U, V = F.submodule([(x, 0), (0, y)]), F.submodule([(y, 0), (0, y**2)])
    assert U + V == sum([U, V]) == F.submodule([(x, 0), (y, 0), (0, y)])
    assert U.intersection(V) == F.submodule([(x * y, 0), (0, y**2)])
    assert R.ideal(z) * U == U * R.ideal(z) == z * U == F.submodule([(x * z, 0), (0, y * z)])
    assert V.colon(R.ideal(y)) == F.submodule([(1, 0), (0, y)]) == V.modular_quotient([y])
    assert U.colon(V) == R.ideal(x) and U.annihilator() == R.ideal(x * y)
    assert V.saturation([y]) == (F, 2) == V.modular_saturation([y])
    assert F.quotient(U).annihilator() == R.ideal(x * y)


def test_quotient_modules_and_matrices():
    M = F / F.submodule([(x**2, 0), (x * y, 0), (0, z)])
    D = M.decompose()
    assert prime_texts(M.associated_primes()) == ["[x, y]", "[x]", "[z]"] and D.verify()
    assert all(Q.ambient_module() is M for Q, _ in D)
    assert prime_texts(sage_primdec.associated_primes(matrix([[x, y]]))) == ["[0]"]
    assert prime_texts(sage_primdec.associated_primes(matrix([[x], [y]]))) == ["[x, y]"]


def test_modules_over_a_principal_ideal_domain():
    t = QQ["t"].gen()
    D = (t.parent() ** 2).submodule([(t**2, 0), (1, t - 1)]).decompose()
    assert prime_texts(D.primes()) == ["[t - 1]", "[t]"] and D.verify()


@pytest.mark.parametrize("S", [QQ["t"], GF(4, "g")["t"]])
def test_a_submodule_in_one_variable_has_the_arithmetic_too(S):
    t, span = S.gen(), (S**2).submodule
    U = span([(t**2, 0), (0, t + 1)])
    assert U.colon([t]) == span([(t, 0), (0, t + 1)]) and span(U.groebner_basis()) == U
    assert U.saturation([t]) == U.saturation(J=[t], seed=1) == (span([(1, 0), (0, t + 1)]), 2)
    assert U.annihilator() == U.annihilator(seed=1) == S.ideal(t**3 + t**2)


def test_sages_saturation_and_annihilator_of_a_lattice_stay():
    assert (ZZ**2).submodule([(2, 4)]).saturation().gens() == (vector([1, 2]),)
    plane = (QQ**2).submodule([(1, 0), (0, 1)])
    assert plane.annihilator_basis([vector([1, 0])], action=lambda u, v: vector([u * v])) == (vector([0, 1]),)
    with pytest.raises(TypeError, match="unexpected keyword argument 'nonsense'"):
        plane.annihilator([], nonsense=1)
