"""Subschemes of affine and projective spaces, of their products, and of toric varieties."""

from collections.abc import Callable, Iterable
from typing import Any

from sage.schemes.affine.affine_space import AffineSpace_generic
from sage.schemes.product_projective.space import ProductProjectiveSpaces_ring
from sage.schemes.toric.variety import ToricVariety_field

from ..errors import Timeout
from ..frame.call import Options
from ..results.component import PrimaryComponent
from ..results.decomposition import PrimaryDecomposition
from ..results.subschemes import SubschemeComponent, SubschemeDecomposition, irrelevant_ideals
from .properties import radical_contains

type Isolated = Callable[[Any], list[PrimaryComponent]]

_WAY_OUT = "decompose the affine patches, or defining_ideal() for the components in the Cox ring"


def _is_homogeneous(ideal: Any, space: Any) -> bool:
    """The generators are a reduced Gröbner basis, which is homogeneous in every grading in which the ideal is."""
    if isinstance(space, ToricVariety_field):
        return all(map(space.is_homogeneous, ideal.gens()))
    if isinstance(space, AffineSpace_generic):
        return True
    variables = space.coordinate_ring().gens()
    is_product = isinstance(space, ProductProjectiveSpaces_ring)
    blocks = [list(map(variables.index, block)) for block in (irrelevant_ideals(space) if is_product else [variables])]
    return all(
        len({sum(monomial.degrees()[i] for i in block) for monomial in f.monomials()}) <= 1
        for f in ideal.gens()
        for block in blocks
    )


def _check_toric(component: PrimaryComponent, space: Any) -> None:
    """Refuse a component of the Cox ring that need not be one of the scheme.

    Over the smooth cones the quotient map is a torsor, so components and their lengths correspond.
    Over the other simplicial cones, that is still so for the reduced ones.
    """
    if not _is_homogeneous(component.prime, space):
        raise NotImplementedError(f"the torsion of the class group permutes some components; {_WAY_OUT}")
    if space.is_smooth():
        return
    rays = [i for i, x in enumerate(space.coordinate_ring().gens()) if radical_contains(component.prime, x)]
    cone = space.fan().cone_containing(*rays) if rays else None
    if cone is not None and not (cone.is_smooth() or (cone.is_simplicial() and component.multiplicity() == 1)):
        raise NotImplementedError(f"a component lies in the singular locus of the toric variety; {_WAY_OUT}")


def _made_homogeneous(component: PrimaryComponent, ideal: Any, isolated: Isolated) -> PrimaryComponent:
    """Replace an embedded component by a smaller, homogeneous one. Any primary ideal between will do."""
    powers = []
    for f in component.prime.gens():
        while f not in component.primary:
            f *= f
        powers.append(f)
    (smaller,) = isolated(ideal + ideal.ring().ideal(powers))
    return PrimaryComponent(smaller.primary, component.prime, False, smaller.dimension(), smaller.multiplicity())


def _relevant(components: Iterable[PrimaryComponent], scheme: Any, isolated: Isolated) -> list[PrimaryComponent]:
    space = scheme.ambient_space()
    irrelevant = irrelevant_ideals(space)
    kept = [c for c in components if not any(radical_contains(c.prime, generators) for generators in irrelevant)]
    if isinstance(space, ToricVariety_field):
        for component in kept:
            _check_toric(component, space)
    return [
        c
        if c.is_isolated() or _is_homogeneous(c.primary, space)
        else _made_homogeneous(c, scheme.defining_ideal(), isolated)
        for c in kept
    ]


def subscheme_decomposition(
    scheme: Any, decompose: Callable[[Any], PrimaryDecomposition], isolated: Isolated, options: Options
) -> SubschemeDecomposition:
    """Return the components of a subscheme, given how to find those of an ideal: all, or the isolated ones."""
    if options.get("ambient") is not None:
        raise ValueError("a subscheme lies in its ambient_space(); leave out ambient")
    space = scheme.ambient_space()
    irrelevant_ideals(space)  # An unknown space is refused before the work, not after it.
    try:
        whole = decompose(scheme.defining_ideal())
    except Timeout as error:
        error.partial = [SubschemeComponent(c, space) for c in _relevant(error.partial, scheme, isolated)]
        raise
    return SubschemeDecomposition(scheme, _relevant(whole, scheme, isolated), whole.is_proved(), whole._tree)
