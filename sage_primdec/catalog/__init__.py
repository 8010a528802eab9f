r"""
Ideals and modules from the literature on primary decomposition.

EXAMPLES::

    sage: from sage_primdec import catalog
    sage: len(catalog.named("SY_J").decompose())
    11
"""

import json
from functools import cache
from importlib.resources import files
from itertools import product
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

__all__ = ["I1", "adjacent_minors", "cyclic", "named", "names"]


def _require_positive(**sizes: int) -> None:
    for name, size in sizes.items():
        if size not in ZZ or size < 1:
            raise ValueError(f"{name} must be a positive integer, not {size!r}")


def cyclic(n: int, field: Any = QQ) -> Any:
    """
    Return the ideal of the cyclic ``n``-roots.

    EXAMPLES::

        sage: from sage_primdec import catalog
        sage: catalog.cyclic(3).gens()
        [x1 + x2 + x3, x1*x2 + x1*x3 + x2*x3, x1*x2*x3 - 1]
    """
    _require_positive(n=n)
    ring = PolynomialRing(field, n, [f"x{i + 1}" for i in range(n)])
    x = ring.gens() * 2
    return ring.ideal([sum(prod(x[i : i + k]) for i in range(n)) for k in range(1, n)] + [prod(x[:n]) - 1])


def adjacent_minors(k: int, m: int, n: int, field: Any = QQ) -> Any:
    """
    Return the ideal of the adjacent ``k`` by ``k`` minors of a generic ``m`` by ``n`` matrix.

    EXAMPLES::

        sage: from sage_primdec import catalog
        sage: catalog.adjacent_minors(2, 2, 3).gens()
        [-x12*x21 + x11*x22, -x13*x22 + x12*x23]
    """
    _require_positive(k=k, m=m, n=n)
    joint = "_" if max(m, n) > 9 else ""
    ring = PolynomialRing(field, m * n, [f"x{i + 1}{joint}{j + 1}" for i in range(m) for j in range(n)])
    generic = matrix(ring, m, n, ring.gens())
    corners = product(range(m - k + 1), range(n - k + 1))
    return ring.ideal([generic.submatrix(i, j, k, k).determinant() for i, j in corners] or [0])


def I1(n: int, field: Any = QQ) -> Any:  # noqa: N802
    r"""
    Return `(x^2) \cap (x^4, y) \cap (x^3, y^3, (z+1)^n + 1)`, from [IY2020]_.

    EXAMPLES::

        sage: from sage_primdec import catalog
        sage: catalog.I1(1).gens()
        [x^2*y*z + 2*x^2*y, x^4, x^3*y, x^2*y^3]
    """
    _require_positive(n=n)
    ring = PolynomialRing(field, "x,y,z")
    x, y, z = ring.gens()
    return ring.ideal(x**2 * y * ((z + 1) ** n + 1), x**4, x**3 * y, x**2 * y**3)


def _swelling(field: Any = QQ) -> Any:
    ring = PolynomialRing(field, "x,y,z")
    x, y, z = ring.gens()
    return ring.ideal(
        8 * x**2 * y**2 + 5 * x * y**3 + 3 * x**3 * z + x**2 * y * z,
        x**5 + 2 * y**3 * z**2 + 13 * y**2 * z**3 + 5 * y * z**4,
        8 * x**3 + 12 * y**3 + x * z**2,
        7 * x**2 * y**4 + 18 * x * y**3 * z**2 + y**3 * z**3,
    )


_FAMILY_MEMBERS = {
    "SY_St": (adjacent_minors, 2, 3, 3),
    "SY_C4": (cyclic, 4),
    **{
        f"IY_A{k}{m}{n}": (adjacent_minors, k, m, n)
        for k, m, n in [(2, 3, 5), (2, 3, 6), (2, 3, 7), (2, 4, 4), (3, 4, 5)]
    },
    **{f"IY_I1_{n}": (I1, n) for n in (100, 200, 300, 400, 500)},
    "Ishihara_I1": (_swelling,),
    "Cyclic_6": (cyclic, 6),
}


@cache
def _printed() -> dict[str, dict[str, Any]]:
    entries: dict[str, dict[str, Any]] = json.loads(files(__package__).joinpath("papers.json").read_text())
    return entries


def names() -> list[str]:
    """
    Return the names that :func:`named` knows.

    The prefix tells the source: ``SY`` is [SY1996]_, ``IY`` is [IY2020]_, ``Monico``
    is [Mon2002]_, ``Idrees`` is [Idr]_, and the rest are from [Ish2020]_. ``SY_G1``
    and the ``IY_T`` were restored from a damaged text, so ``SY_G1``, ``IY_T3`` and
    ``IY_T6`` differ slightly from the published counts.

    EXAMPLES::

        sage: from sage_primdec import catalog
        sage: [name for name in catalog.names() if name.startswith("Idrees")]
        ['Idrees_3_7_2', 'Idrees_3_7_3', 'Idrees_A1', 'Idrees_A2', 'Idrees_A3']
    """
    return sorted([*_printed(), *_FAMILY_MEMBERS])


def named(name: str, field: Any = None) -> Any:
    """
    Return an ideal or a module from one of the papers, over the paper's field or over ``field``.

    A submodule that the paper takes inside a larger one comes as their quotient module.

    EXAMPLES::

        sage: from sage_primdec import catalog
        sage: catalog.named("Idrees_A1").gens()
        [(x*y, 0, y*z), (0, x*z, z^2)]
        sage: catalog.named("SY_C4", GF(7)).base_ring()
        Finite Field of size 7
    """
    if name in _FAMILY_MEMBERS:
        family: Any
        family, *sizes = _FAMILY_MEMBERS[name]
        return family(*sizes, field or QQ)
    if name not in _printed():
        raise ValueError(f"the catalog has no {name!r}; see catalog.names()")
    entry = _printed()[name]
    ring = PolynomialRing(field or (GF(entry["characteristic"]) if "characteristic" in entry else QQ), entry["ring"])
    if "polynomials" in entry:
        return ring.ideal([ring(f) for f in entry["polynomials"]])
    free = ring ** len(entry["rows"][0])
    module = free.submodule([[ring(f) for f in row] for row in entry["rows"]])
    if "ambient" not in entry:
        return module
    return free.submodule([[ring(f) for f in row] for row in entry["ambient"]]).quotient_module(module, check=False)
