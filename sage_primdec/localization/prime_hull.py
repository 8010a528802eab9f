"""The hull of a module whose support is one known prime: the routes, and their order."""

import math
from functools import partial

from ..algebra.extension import contract
from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..modular.hull import lifted_hull
from ..runtime import LONG_TURN, Question, Route
from .layers import component_by_layers
from .products import hull_by_products, hull_by_relations

# Powers are cheap beside equations with up to this many terms on average, and swell beside longer ones.
SHORT_EQUATION = 4
# Linear algebra on up to so many products takes less than a second.
_FEW_PRODUCTS = 600


def may_swell(module: Submodule, prime: Submodule, *_: object) -> bool:
    """Can coefficients grow on the way to a hull, so that lifting may pay?"""
    return module.rank == 1 and not module.ring.characteristic() and prime.dimension > 0 and not prime.is_linear


def has_long_equation(module: Submodule, *_: object) -> bool:
    """Is an equation so long that its products with powers swell?"""
    return any(f.number_of_terms() > SHORT_EQUATION for f in module.generators)


def contraction(module: Submodule, prime: Submodule, inflation: Inflation | None = None) -> Submodule:
    """Contract from the prime's function field. Unless told otherwise, use weights if there are any."""
    inflation = Inflation.homogenizing(module) if inflation is None else inflation
    return inflation.back(contract(inflation.of(module), inflation.of(prime).independent_set))


def _contraction_by_degree(module: Submodule, prime: Submodule, *_: object) -> Submodule:
    return contraction(module, prime, Inflation())


def has_fibres(module: Submodule, prime: Submodule, *_: object) -> bool:
    """Is this an ideal, at a prime that is neither zero nor maximal?"""
    return module.rank == 1 and prime.dimension > 0 and bool(prime.basis)


def layers_by_degree(module: Submodule, prime: Submodule, *_: object) -> Submodule:
    """Go down in layers, without weights."""
    return component_by_layers(module, prime, Inflation())


def contraction_with_products(ideal: Submodule, prime: Submodule) -> Submodule:
    """Add the products that a fibre suggests, and contract."""
    return hull_by_products(ideal, prime, lambda larger: contraction(larger, prime)) or contraction(ideal, prime)


# Weights are mostly far quicker than the total degree, but not always. If coefficients swell, lifting is the way out.
SLOW_HULL: Question[Submodule] = Question(
    "slow hull",
    Route("contraction", contraction, seconds=1.5, turn=LONG_TURN),
    Route("layers", component_by_layers, has_long_equation, seconds=0.5, turn=LONG_TURN),
    Route("contraction by degree", _contraction_by_degree, lambda *task: task[2], seconds=0.5),
    Route("relations", hull_by_relations, has_fibres, delay=1.0, turn=LONG_TURN),
    Route("layers by degree", layers_by_degree, lambda *task: task[2] and has_long_equation(*task), delay=0.5),
    Route("lifted", lambda module, prime, _: lifted_hull(module, prime), may_swell, delay=0.5),
)


def _with_products(ideal: Submodule, prime: Submodule, inflation: Inflation) -> Submodule | None:
    return hull_by_products(ideal, prime, lambda larger: SLOW_HULL(larger, prime, inflation))


# The products help each of the slow routes, so they are no rival of theirs, and this table has no race.
HULL: Question[Submodule] = Question(
    "hull",
    Route("contraction", contraction, has_fibres, seconds=0.3),
    Route("few relations", partial(hull_by_relations, most=_FEW_PRODUCTS), has_fibres, seconds=1.0),
    Route("products", _with_products, has_fibres, seconds=math.inf),
    Route("as given", SLOW_HULL, seconds=math.inf),
)


def hull_at(module: Submodule, prime: Submodule) -> Submodule:
    """Return the component of a module whose support is the prime."""
    return HULL(module, prime, Inflation.homogenizing(module))
