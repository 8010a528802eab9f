"""The components of a subscheme, and the spaces in which it may lie."""

from collections.abc import Iterable
from typing import Any, Unpack

from sage.misc.misc_c import prod
from sage.schemes.affine.affine_space import AffineSpace_generic
from sage.schemes.product_projective.space import ProductProjectiveSpaces_ring
from sage.schemes.projective.projective_space import ProjectiveSpace_ring
from sage.schemes.toric.variety import ToricVariety_field

from ..algebra.arithmetic import saturation
from ..frame.call import Frame, Options
from ..frame.reduction import reducible
from ..integers import answers
from ..methods.shimoyama_yokoyama import Tree
from . import verification
from .component import PrimaryComponent
from .decomposition import PrimaryDecomposition


def irrelevant_ideals(space: Any) -> list[list[Any]]:
    """Return generators of some ideals whose varieties together are what the space leaves out of its cone."""
    variables = space.coordinate_ring().gens()
    if isinstance(space, AffineSpace_generic):
        return []
    if isinstance(space, ProjectiveSpace_ring):
        return [list(variables)]
    if isinstance(space, ProductProjectiveSpaces_ring):
        remaining = iter(variables)
        return [[next(remaining) for _ in range(size + 1)] for size in space.dimension_relative_components()]
    if isinstance(space, ToricVariety_field):
        one = space.coordinate_ring().one()
        cones = [cone.ambient_ray_indices() for cone in space.fan().generating_cones()]
        return [[prod((x for i, x in enumerate(variables) if i not in cone), one) for cone in cones]]
    raise NotImplementedError(
        f"cannot decompose a subscheme of {space}; decompose its affine patches, or its defining_ideal()"
    )


@reducible(answers.saturation, lambda found, *_: found[0])
def _saturation(ideal: Any, J: list[Any], options: Options) -> Any:  # noqa: N803
    frame = Frame(ideal, options)
    given = frame.subject
    return frame.compute(lambda: given.export(saturation(given.module, given.ideal(J, "J"))), given.build)


class SubschemeComponent(PrimaryComponent):
    """
    A :class:`PrimaryComponent` of a subscheme. Its ideals lie in the coordinate ring of the ambient space.

    EXAMPLES::

        sage: P.<x,y,z> = ProjectiveSpace(QQ, 2)
        sage: P.subscheme([x^2, x*y]).decompose()[1]
        Embedded component (x^2, y) at the prime (x, y)
    """

    __module__ = "sage_primdec"

    def __init__(self, component: PrimaryComponent, space: Any) -> None:
        self._fields, self._space = component._fields, space

    def dimension(self) -> Any:
        """
        Return the dimension as a scheme, which in projective space is one less than that of the ideal.

        EXAMPLES::

            sage: P.<x,y,z> = ProjectiveSpace(QQ, 2)
            sage: [c.dimension() for c in P.subscheme([x^2, x*y]).decompose()]
            [1, 0]
        """
        return super().dimension() - self._space.coordinate_ring().ngens() + self._space.dimension_relative()

    def subscheme(self, reduced: bool = False) -> Any:
        """
        Return this component as a subscheme of the same ambient space.

        INPUT:

        - ``reduced`` -- whether to cut it out by the prime, in place of the primary ideal

        EXAMPLES::

            sage: P.<x,y,z> = ProjectiveSpace(QQ, 2)
            sage: line, point = P.subscheme([x^2, x*y]).decompose()
            sage: point.subscheme()
            Closed subscheme of Projective Space of dimension 2 over Rational Field defined by:
              x^2,
              y
            sage: point.subscheme(reduced=True).defining_polynomials()
            (x, y)
        """
        return self._space.subscheme(list((self.prime if reduced else self.primary).gens()))

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "space": self._space}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._space = state["space"]


class SubschemeDecomposition(PrimaryDecomposition):
    """
    A :class:`PrimaryDecomposition` of a subscheme: a sequence of :class:`SubschemeComponent`.

    They intersect to the saturation of the defining ideal by the irrelevant ideal.

    EXAMPLES::

        sage: P.<x,y> = ProjectiveSpace(QQ, 1)
        sage: P.subscheme([x^2, x*y]).decompose()
        Primary decomposition with 1 component
           dim  mult  kind      prime
        0    0     1  isolated  (x)
    """

    __module__ = "sage_primdec"

    def __init__(
        self, scheme: Any, components: Iterable[PrimaryComponent], proved: bool, tree: Tree | None = None
    ) -> None:
        self._space = scheme.ambient_space()
        self._assign(
            scheme.defining_ideal(), None, (SubschemeComponent(c, self._space) for c in components), proved, tree
        )

    def _decomposed(self, options: Options) -> Any:
        ideal = self._subject
        for generators in irrelevant_ideals(self._space):
            ideal = _saturation(ideal, generators, options)
        return ideal

    def verify(self, **options: Unpack[Options]) -> bool:
        """
        Saturate the defining ideal by the irrelevant ideal, and prove that this is a decomposition of the result.

        EXAMPLES::

            sage: P.<x,y> = ProjectiveSpace(QQ, 1)
            sage: P.subscheme([x^2, x*y]).decompose().verify()
            True
        """
        cones = [PrimaryComponent(*component._fields) for component in self]
        self._proved = verification.verify_components(
            self._decomposed({**options, "proof": True}), None, cones, options
        )
        return self._proved

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "space": self._space}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._space = state["space"]
