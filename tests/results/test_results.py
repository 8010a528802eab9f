import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ring, written
from sage.all import QQ, PolynomialRing, latex, load, prod, save

from sage_primdec import PrimaryComponent, PrimaryDecomposition, VerificationError, catalog

R, x, y, z = ring()
I = R.ideal(x**2, x * y)
PLANE, LINE = (R.ideal(x), R.ideal(x)), (R.ideal(x**2, y), R.ideal(x, y))
STORED = Path(__file__).parent.parent / "stored"

SPOILED = {
    "missing": (I, [PLANE]),
    "is missing": (R.ideal(x**2 - x, y, z), [(R.ideal(x, y, z),) * 2]),
    "component 2 is redundant": (I, [PLANE, LINE, (R.ideal(x, y, z),) * 2]),
    "prime is repeated": (I, [PLANE, LINE, (R.ideal(x**2, x * y, y**2), R.ideal(x, y))]),
    "component 0 is not primary$": (I, [(I, R.ideal(x))]),
    "not its radical": (I, [PLANE, (R.ideal(x**2, y), R.ideal(x, y, z))]),
    "is not prime": (R.ideal(x**2 - 2, y**2 - 2), [(R.ideal(x**2 - 2, y**2 - 2),) * 2]),
    "0 is not prime": (R.ideal(x**2), [(R.ideal(x**2),) * 2]),
    "does not contain the input": (I, [PLANE, (R.ideal(x**3, y), R.ideal(x, y))]),
    "it is everything": (I, [PLANE, LINE, (R.ideal(1), R.ideal(x, y, z))]),
}


@pytest.mark.parametrize("fault", SPOILED)
def test_verify_rejects_a_spoiled_answer(fault):
    with pytest.raises(VerificationError, match=fault):
        PrimaryDecomposition(*SPOILED[fault]).verify()


def test_verify_rejects_a_spoiled_module_and_a_false_multiplicity():
    U = catalog.named("Idrees_A1")
    D = U.decompose()
    with pytest.raises(VerificationError, match="missing"):
        PrimaryDecomposition(U, D[:3]).verify()
    D._components = (PrimaryComponent(*D[0], True, D[0].dimension(), 7), *D[1:])
    with pytest.raises(VerificationError, match="multiplicity"):
        D.verify()


def test_a_decomposition_is_an_immutable_sequence():
    D = I.decompose()
    assert D[-1] == LINE and PLANE in D and D.index(D[1]) == 1
    with pytest.raises(TypeError):
        D[0] = D[1]
    with pytest.raises(AttributeError):
        D[0].prime = I
    D.primes().clear()
    assert len(D.primes()) == 2 and written(I.decompose()) == written(D)


def test_the_order_does_not_depend_on_the_generators():
    J = catalog.named("SY_J")
    assert written(J.decompose()) == written(J.ring().ideal([3 * f for f in J.gens()[::-1]]).decompose())


def test_a_long_table_stays_short():
    S = PolynomialRing(QQ, "x,y")
    a, b = S.gens()
    lines = repr(S.ideal([a**2 * prod(a - k for k in range(1, 400)), b]).decompose()).splitlines()
    assert "400 components" in lines[0] and "400 of dimension 0" in lines[-1]
    assert len(lines) < 30 and max(map(len, lines)) <= 88


def test_names_are_escaped():
    S = PolynomialRing(QQ, "alpha_1,k_on")
    a, k = S.gens()
    D = S.ideal(a * k).decompose()
    assert r"\alpha_{1}" in latex(D) and "k_on" not in latex(D)
    S._latex_names = ["<b>", "k"]
    assert "<b>" not in D._repr_html_() and "&lt;b&gt;" in D._repr_html_()
    del S._latex_names[:]


def test_pictures_are_drawn(tmp_path):
    D = catalog.named("SY_J").decompose("shimoyama-yokoyama")
    for name, picture in {
        "primes": D.plot(),
        "tree": D.plot(tree=True),
        "empty": R.ideal(1).decompose().plot(),
    }.items():
        picture.save(str(tmp_path / f"{name}.png"))
        assert (tmp_path / f"{name}.png").stat().st_size > (0 if name == "empty" else 5000)
    with pytest.raises(ValueError, match="shimoyama-yokoyama"):
        I.decompose().tree()


def test_results_saved_in_format_1_still_open():
    stored = load(str(STORED / "format_1.sobj"))
    assert written(stored["ideal"]) == [(["x"], ["x"]), (["x^2", "y"], ["x", "y"])]
    assert [len(stored[name]) for name in ("module", "ambient", "quotient", "number field", "tree")] == [4, 1, 2, 4, 2]
    assert all(D.is_proved() and D.verify() for D in stored.values() if isinstance(D, PrimaryDecomposition))
    assert stored["tree"].tree().order() == 6
    assert (
        stored["pseudo-primary"].components[0].prime == stored["intermediate"][0].radical == stored["isolated"][0].prime
    )


def test_a_saved_result_opens_in_another_process(tmp_path):
    save(catalog.named("Idrees_A1").decompose(), str(tmp_path / "D.sobj"))
    script = f"from sage.all import load; D = load({str(tmp_path / 'D.sobj')!r}); print(len(D), D.verify())"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "4 True\n"


def test_pickles_name_no_private_module():
    results = [I.decompose(), I.pseudo_primary_decomposition(), I.intermediate_decomposition()]
    assert b"sage_primdec." not in pickle.dumps(results)


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="upgrade"):
        I.decompose().__setstate__({"format": 99})
