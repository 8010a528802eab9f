"""Saturation and contraction by division."""

import random
import sys

import pytest
from helpers import inner, ring
from random_inputs import sparse_ideal, submodule
from sage.all import GF, QQ

from sage_primdec import catalog
from sage_primdec.algebra.arithmetic import _saturate_by_quotients
from sage_primdec.algebra.bayer import saturate_by_division
from sage_primdec.algebra.extension import Extension, _contract_after_division
from sage_primdec.algebra.submodule import ideal_of
from sage_primdec.backends import ideals
from sage_primdec.backends.polynomials import homogenize, widened
from sage_primdec.context import Run, running
from sage_primdec.runtime import attempt

FIELDS = pytest.mark.parametrize("field", [QQ, GF(2), GF(2**31 - 1)], ids=str)


@FIELDS
@pytest.mark.parametrize("has_module", [True, False])
def test_a_saturation_in_a_positive_grading_is_the_usual_one(field, has_module, monkeypatch):
    if not has_module:
        monkeypatch.setattr(ideals, "DIVIDING_BASIS", None)
    R, x, y, z, w = ring("x,y,z,w", field)
    cusp = x**2 + y**3 + z * y
    I = R.ideal(cusp * (x * w + z), cusp**2 * y, w**3 * (z + y**2) * x)
    for f in x, y * w, x * y**2 * w, cusp, z + y**2:
        (element,) = inner(R.ideal(f)).generators
        assert saturate_by_division(inner(I), element, False) == _saturate_by_quotients(inner(I), element)
    assert saturate_by_division(inner(I), inner(I).ring.gen(0) + 1, False) is None


@FIELDS
@pytest.mark.parametrize("build", [sparse_ideal, submodule])
def test_any_saturation_can_be_homogenized(field, build):
    R, changed = ring("x,y,z", field)[0], 0
    for seed in range(12):
        module = inner(build(random.Random(seed), R))
        x, y, z = module.ring.gens()
        for f in x, x * y * z, y + 1:
            saturated = saturate_by_division(module.like(module.generators), f, True)
            assert saturated == _saturate_by_quotients(module, f)
            changed += saturated != module
    assert changed


@FIELDS
def test_dividing_first_leaves_the_contraction_as_it_is(field):
    R = ring("x,y,z", field)[0]
    for seed in range(20):
        ideal = inner(sparse_ideal(random.Random(seed), R))
        for free in (2,), (0, 2):
            assert _contract_after_division(ideal, free) == Extension(ideal, free).contraction


def test_a_stopped_division_prints_nothing_and_spoils_nothing(capfd):
    ideal, hooks = inner(catalog.cyclic(8)), (sys.excepthook, sys.unraisablehook)
    wide = widened(ideal.ring, 1)
    with running(Run()):
        assert attempt(lambda: ideals.partly_saturated(wide, homogenize(ideal.generators, wide), [8]), 0.05) is None
    assert capfd.readouterr() == ("", "")
    assert (sys.excepthook, sys.unraisablehook) == hooks
    x, y, *_ = wide.gens()
    assert ideal_of(wide, ideals.partly_saturated(wide, [x**2 * y], [0])) == ideal_of(wide, [y])
