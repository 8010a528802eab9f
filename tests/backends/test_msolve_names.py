"""msolve reads the names that Sage prints, and those can change."""

import pytest
from sage.structure.parent_gens import localvars

from sage_primdec.backends import msolve
from sage_primdec.backends.polynomials import working_ring


@pytest.mark.parametrize("names", ["a,b", "x1,x0"])
def test_msolve_is_not_asked_while_the_variables_have_other_names(names):
    S = working_ring(32003, 2)
    x, y = S.gens()
    equations = [x**2 - 3 * y, 2 * x * y**2 - 5]
    assert set(equations[:1]) < set(msolve.reduced_basis(equations))
    with localvars(S, names):
        assert msolve.reduced_basis(equations) is None
