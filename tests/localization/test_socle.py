"""The routes to the socle of a fibre."""

import pytest
from helpers import ring, written
from sage.all import GF, QQ

from sage_primdec.localization.fibre import _FIRST_PRIME
from sage_primdec.localization.socle import SOCLE


@pytest.mark.parametrize(
    ("field", "generators"),
    [
        (GF(2), "x^20*(x + z), x*y*(x + z), x*y^2"),
        (GF(2), "x^20, x*(y + z)*(y^2 + z)"),
        (QQ, f"x^20*(x + {_FIRST_PRIME}), x*y*(x + {_FIRST_PRIME}), x*y^2"),
    ],
)
def test_on_a_special_fibre_the_routes_lead_to_the_same_components(field, generators):
    answers = []
    for route in "quotient", "torsion":
        with SOCLE.forcing(route):
            D = ring(field=field)[0].ideal(generators.split(",")).decompose("kawazoe-noro", ncpus=1)
        answers.append(written(D))
    assert answers[0] == answers[1] and D.verify()
