"""Tables, LaTeX and pictures."""

import re
import shutil
import subprocess
from functools import cache
from itertools import pairwise

import pytest
from helpers import ring
from sage.all import QQ, PolynomialRing, QuadraticField, latex, plot, prod
from sage.plot.line import Line
from sage.plot.polygon import Polygon
from sage.plot.text import Text

from sage_primdec import catalog
from sage_primdec.results import layout, typesetting

R, x, y, z = ring()


@cache
def decomposed(name):
    return catalog.named(name).decompose()


def primes_shown(D):
    rows = re.split(r"\n *\d+ +\d+ +\d+  \w+  ", repr(D))[1:]
    return [" ".join(row.split()) for row in rows]


def test_a_table_shows_the_linear_generators():
    D = decomposed("IY_A235")
    assert max(map(len, repr(D).splitlines())) <= 88
    for row, P in zip(primes_shown(D), D.primes(), strict=True):
        shown = row[1:-1].split(", ")
        assert all(str(f) in shown for f in P.gens() if f.degree() == 1)
        hidden = int(shown.pop().split()[1]) if "more" in row else 0
        assert len(shown) + hidden == len(P.gens()) and set(shown) <= set(map(str, P.gens()))


def test_rows_differ_however_late_the_primes_do():
    S = PolynomialRing(QQ, 60, "v")
    *common, last = S.gens()
    long = (x + y + 1) ** 7 * x + z
    for I in S.ideal([*common, last**3 - last]), R.ideal((long + 1) * (long + 2)):
        D = I.decompose()
        assert len(set(primes_shown(D))) == len(D) > 1
        assert len(set(re.findall(r"isolated</td>(.*)", D._repr_html_()))) == len(D)


def wide_results():
    t = QQ["t"].fraction_field().gen()
    T, a, b = ring("a,b", t.parent())
    K, c, d = ring("c,d", QuadraticField(2))
    W = PolynomialRing(QQ, [f"{name}{i}" for name in ("W", "m", "omega", "Rate") for i in range(12)])
    subjects = [
        R.ideal((x + y + z + 1) ** 7 + x**8 - 3, z - QQ((7**150, 11**120))),
        T.ideal(a - (t + 1) ** 30 / (t + 2) ** 25, b),
        K.ideal((c + K.base_ring().gen() * d + 1) ** 6 + c**7),
        W.ideal(prod(W.gens()) - sum(W.gens())),
        (R**3).submodule([((x + y + 1) ** 5, (y + z + 1) ** 5, (x - z) ** 6 + 1)]),
    ]
    return [decomposed("IY_A235"), R.ideal(1).decompose(), *(subject.decompose() for subject in subjects)]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_fits_the_page(tmp_path):
    results = wide_results()
    # A single long formula may be taller than a page, so it is only measured.
    formulas = [latex(each) for D in results for each in (D, *D[-1:])]
    measured = "".join(f"\\setbox0\\hbox{{$\\displaystyle {f}$}}\\typeout{{WIDTH \\the\\wd0}}\n" for f in formulas)
    body = measured + "".join(D.export("latex") for D in results)
    source = f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}\\end{{document}}"
    (tmp_path / "page.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "page.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    widths = list(map(float, re.findall(r"WIDTH ([\d.]+)pt", log)))
    assert len(widths) == len(formulas) and 250 < max(widths) <= 345 and "Overfull" not in log


def test_breaking_lines_loses_nothing():
    def symbols(formula):
        return re.sub(r"\\(left|right|big[lr]|[lr]angle|backslash|frac)|[{}()/ ]", "", formula)

    for Q in (Q for D in wide_results() for Q in D.primaries()):
        assert symbols("".join(typesetting.lines_of(Q.gens()))) == symbols(",".join(map(str, map(latex, Q.gens()))))


def drawn(picture):
    """The boxes of the primes by their labels, and the lines."""
    parts = list(picture)
    boxes = {
        label.string: (min(box.xdata), max(box.xdata), min(box.ydata), max(box.ydata))
        for box, label in pairwise(parts)
        if isinstance(box, Polygon) and isinstance(label, Text) and label.string[0].isdigit()
    }
    return boxes, [list(line) for line in parts if isinstance(line, Line)]


@pytest.mark.parametrize("name", ["SY_J", "IY_A235"])
def test_a_line_meets_only_the_two_primes_that_it_joins(name):
    D = decomposed(name)
    boxes, lines = drawn(D.plot(fold=False))
    boxes = {int(label.split(":")[0]): box for label, box in boxes.items()}
    assert sorted(boxes) == list(range(len(D)))
    met = set()
    for line in lines:
        points = [(a + (c - a) * k / 40, b + (d - b) * k / 40) for (a, b), (c, d) in pairwise(line) for k in range(41)]
        met.add(
            tuple(i for i, (l, r, b, t) in sorted(boxes.items()) if any(l < u < r and b < v < t for u, v in points))
        )
    P = D.primes()
    inside = {(i, j) for j in range(len(D)) for i in range(j) if all(f in P[j] for f in P[i].gens())}
    assert met == {(i, j) for i, j in inside if not any((i, k) in inside and (k, j) in inside for k in range(len(D)))}


def test_crowds_are_folded_and_counted():
    D = R.ideal(prod(x - k for k in range(100)), y, z).intersection(R.ideal(z**2 - 1)).decompose()
    assert [label.split(":")[0] for label in drawn(D.plot())[0]] == ["0 ×2", "2 ×100"]
    assert layout.alike("aaabbb", [(0, 3), (1, 4), (2, 4), (1, 5), (2, 5)]) == [[0], [1, 2], [3], [4, 5]]


def test_a_picture_around_one_prime():
    D = decomposed("SY_J")
    shown = {int(label.split(":")[0]) for label in drawn(D.plot(around=1))[0]}
    assert shown == {i for i, P in enumerate(D.primes()) if P <= D[1].prime or D[1].prime <= P} != set(range(len(D)))
    with pytest.raises(ValueError, match="index"):
        D.plot(around=11)


def test_pictures_take_sages_options():
    D = decomposed("SY_J")
    for picture in D.plot(figsize=4, title="J"), plot(D, figsize=4, title="J"):
        assert picture._extra_kwds["figsize"] == 4 and picture._extra_kwds["title"] == "J"
    with pytest.raises(TypeError, match="figsze"):
        D.plot(figsze=4)


def test_greek_letters_in_names_need_no_package():
    S, a, b = ring("α,Ω_1")
    assert latex(S.ideal(a + b**2).decompose()) == r"\left\langle {\Omega}_{1}^{2} + {\alpha} \right\rangle"
