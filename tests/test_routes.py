"""Every route of every table is forced in turn, must answer at least once, and must agree with the others."""

import logging
import sys
from functools import cache

import fuzz
import pytest
from helpers import inner, ring
from sage.all import GF, QQ, QuadraticField

import sage_primdec
from sage_primdec import catalog
from sage_primdec.algebra.arithmetic import saturate
from sage_primdec.backends.polynomials import working_ring
from sage_primdec.groebner.bases import BLOCK_BASIS
from sage_primdec.runtime import Question


def texts(ideals):
    return list(map(fuzz.generators, ideals))


def decomposition(build):
    return lambda: fuzz.unique_part(build().decompose("kawazoe-noro"))


def ideal(generators, field=QQ, names="x,y,z,w"):
    return ring(names, field)[0].ideal(generators.split(","))


def twisted(field):
    return ideal("(x*z - y^2)^2*(x + 1), y*w - z^2", field)


def split_algebra(field):
    return ideal("x^2 + y^2 - z^2 - 1, x^2 + w^2 - z^2 - 1 + (y^2 - w^2)*(x^2 + z^2)", field)


def embedded():
    return ideal("x^2*(x - 1), x*y*(x - 1)")


def module():
    R, x, y, z, _ = ring("x,y,z,w")
    return (R**2).submodule([(x**2, y), (0, x * z), (x * y, 0)])


def large_colon():
    field = QuadraticField(5, "r")
    return ideal("x*(y + r*z + w + 1)^6, x^2*y", field).modular_quotient(ideal("x", field))


def regular_element():
    given = inner(ideal("x^2 + y*z + w, x*y + z^2 + 1, x*z + y^2*w + y"))
    assert len(given.basis) > len(given.generators)
    return given.ring.ideal(saturate(given, given.ring.gen(0) + 1).canonical)


def dense_saturation():
    R, x, y, z, w = ring("x,y,z,w", GF(32003))
    given = inner(R.ideal(x * ((x + y + z + w + 1) ** 12 + y), x * (x + 2 * y + 3 * z + 5) ** 5 + x * w))
    assert given.basis
    return given.ring.ideal(saturate(given, given.ring.gen(0)).canonical)


QUESTIONS = {
    "swelling": decomposition(lambda: twisted(QQ)),
    "small field": decomposition(lambda: twisted(GF(3))),
    "auto": lambda: fuzz.unique_part(twisted(QQ).decompose()),
    "many components": decomposition(lambda: catalog.named("IY_A235")),
    "points": lambda: texts(sage_primdec.minimal_associated_primes(catalog.cyclic(3))),
    "basis": lambda: list(catalog.cyclic(4).modular_groebner_basis()),
    "many points": lambda: texts(sage_primdec.minimal_associated_primes(catalog.cyclic(6))),
    "many points modulo a prime": lambda: texts(
        sage_primdec.minimal_associated_primes(
            ideal("x^6 + y^2*z + z + x + 1, y^6 + x*z^2 + y + x + 2, z^6 + x*y + y + z + 3", GF(32003), "x,y,z")
        )
    ),
    "multiple points": decomposition(lambda: ideal("x^2*(x - 1), y^2*(y + x - 2), z - x*y, w^2 - 2")),
    "cone": decomposition(lambda: ideal("x^2*(x - w), y^2*(y + x - 2*z), z^2 - x*y + w^2")),
    "jets": lambda: fuzz.unique_part(catalog.named("Jets_cusp_3").decompose()),
    "weights": lambda: texts(
        ideal("(x - y^2)^2*z*(z - y^3), (x^2 - y*z)*(x + y^2)^2, w*(x - y^2)").decompose().primaries()
    ),
    "hidden grading": lambda: texts(
        sage_primdec.minimal_associated_primes(ideal("(x + y)*(z + w) - (y + z + 1)^2, (x + y)^2*w - (z + w)^3"))
    ),
    "hidden grading of high degree": lambda: fuzz.unique_part(
        ideal("(x + y)^8, (x + y)^7*(y + z), (x + y)*(z + 1)^7").decompose()
    ),
    "regular element": lambda: texts([regular_element()]),
    "dense saturation": lambda: texts([dense_saturation()]),
    "function field": lambda: texts(
        sage_primdec.minimal_associated_primes(ideal("x^2 - z^2 - w^2 - 1, y^2 - z^2 - w^2 - 1"))
    ),
    "thick line": decomposition(lambda: ideal("x^2*(x + y*z + w + z*x + y), x*y*(y + x*w), y^2*(z*y + x)")),
    "two components": lambda: texts(sage_primdec.minimal_associated_primes(ideal("x*z - y^2, y*w - z^2"))),
    "long closure": lambda: texts(
        sage_primdec.minimal_associated_primes(ideal("x^2*z - (x + y + 1)^2, y^2*w - (x + y + 1)^2"))
    ),
    "prime": lambda: sage_primdec.is_prime(ideal("x^2 + y^2 + z^2 + w^2, x*y - z*w + w^2")),
    "primes of a prime": lambda: texts(
        sage_primdec.minimal_associated_primes(ideal("x^2 + y^2 + z^2 + w^2, x*y - z*w + w^2"))
    ),
    "associated": lambda: texts(sage_primdec.associated_primes(catalog.named("SY_J"))),
    "one prime": lambda: (embedded().is_associated_prime(ideal("x, y")), embedded().is_isolated_prime(ideal("x, y"))),
    "localization": lambda: texts([embedded().localize(ideal("x, y"))]),
    "dimensions": lambda: texts(twisted(QQ).equidimensional_decomposition()),
    "number field": lambda: texts(
        [ideal("x^2*y, x*y^2 - z", QuadraticField(5, "r")).modular_quotient(ideal("x", QuadraticField(5, "r")))]
    ),
    "large number field": lambda: texts([large_colon()]),
    "upper part": lambda: texts([embedded().without_components_below(3)]),
    "several primes": lambda: embedded().are_associated_primes(ideal("x, y")),
    "radical": lambda: (twisted(QQ).is_radical(), ideal("x*y, x*z").is_radical(), module().is_radical()),
    "unmixed": lambda: (twisted(QQ).is_unmixed(), embedded().is_unmixed(), ideal("x*y, x*z").is_unmixed()),
    "nilpotent": lambda: (
        embedded().radical_contains(ideal("x^2 - x").gen(0)),
        module().radical_contains(ideal("x").gen(0)),
    ),
    "symbolic power": lambda: texts(
        [
            ideal("y^2 - x*z, x^2*y - z^2, x^3 - y*z").symbolic_power(3),
            ideal("a*e - b*d, a*f - c*d, b*f - c*e", names="a,b,c,d,e,f").symbolic_power(3),
        ]
    ),
    "symbolic power of lines": lambda: texts(
        [ideal("x*(y - 1), x*z, (y - 1)*z + x").symbolic_power(2), ideal("x*(y - 1), x*z, (y - 1)*z").symbolic_power(2)]
    ),
    "symbolic power of points": lambda: texts(
        [ideal("x*(y^2 - z^2), y*(z^2 - x^2), z*(x^2 - y^2)", names="x,y,z").symbolic_power(2)]
    ),
}
for _name in sage_primdec.__all__:  # Load every table.
    getattr(sage_primdec, _name)
ROUTES = sorted({(name, route.name) for name, table in Question.tables.items() for route in table.routes})


@cache
def expected(name):
    return QUESTIONS[name]()


@pytest.mark.parametrize(("table", "route"), ROUTES)
def test_a_route_agrees_with_the_others(table, route, caplog):
    if route == "scout":  # It only ever reports an overflow.
        with pytest.raises(OverflowError), Question.tables[table].forcing(route), caplog.at_level(logging.DEBUG):
            x = working_ring(2**31 - 1, 3).gens()
            BLOCK_BASIS([x[0] - x[1] ** 300, x[1] - x[2] ** 300, x[0] * x[2] - 1], [1, 1, 1])
        assert "scout is stopped" in caplog.text
        return
    answers = 0
    for name, ask in QUESTIONS.items():
        usual = expected(name)
        caplog.clear()
        with caplog.at_level(logging.DEBUG, "sage_primdec"), fuzz.forcing(table, route):
            assert ask() == usual, name
        answers += f"{table}: {route} answers" in caplog.text
        if answers == 2:
            break
    assert answers


def test_no_table_hides_another_of_the_same_name():
    modules = [module for name, module in sys.modules.items() if name.startswith("sage_primdec.")]
    tables = {each for module in modules for each in vars(module).values() if isinstance(each, Question)}
    assert len({table.name for table in tables}) == len(tables) > 20
