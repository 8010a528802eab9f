"""Whole decompositions."""

from collections.abc import Callable
from functools import partial
from typing import Any, Unpack

from sage.schemes.generic.algebraic_scheme import AlgebraicScheme_subscheme

from ..algebra.submodule import Submodule
from ..backends.polynomials import to_plain
from ..context import logger, publishing
from ..engine import automatic, isolated, kawazoe_noro, parts
from ..errors import Timeout
from ..frame.call import Frame, Options
from ..frame.conjugates import delivery_for
from ..frame.hypersurface import factored
from ..frame.reduction import reducible
from ..integers import answers
from ..localization import separators
from ..localization.components import Component
from ..methods import (
    eisenbud_huneke_vasconcelos,
    gianni_trager_zacharias,
    intermediate,
    modular,
    monico,
    shimoyama_yokoyama,
)
from ..methods.shimoyama_yokoyama import Tree
from ..primes.minimal import minimal_primes
from ..results.component import (
    IntermediateComponent,
    PrimaryComponent,
    PseudoPrimaryComponent,
    PseudoPrimaryDecomposition,
)
from ..results.decomposition import PrimaryDecomposition, computed
from .choices import choose

type Algorithm = Callable[[Submodule], tuple[list[Component], Tree | None]]


def _treeless(algorithm: Callable[[Submodule], list[Component]]) -> Algorithm:
    return lambda module: (algorithm(module), None)


# For each name, its variants.
ALGORITHMS: dict[str, dict[str | None, Algorithm]] = {
    "auto": {None: _treeless(automatic.decompose)},
    "kawazoe-noro": {None: _treeless(kawazoe_noro.decompose)},
    "shimoyama-yokoyama": {
        None: shimoyama_yokoyama.decompose_with_tree,
        "unpruned": partial(shimoyama_yokoyama.decompose_with_tree, prune=False),
    },
    "gianni-trager-zacharias": {None: _treeless(gianni_trager_zacharias.decompose)},
    "eisenbud-huneke-vasconcelos": {None: _treeless(eisenbud_huneke_vasconcelos.decompose)},
    "monico": {None: _treeless(monico.decompose)},
    "modular": {
        None: _treeless(modular.decompose),
        **{name: _treeless(partial(modular.decompose, variant=name)) for name in modular.VARIANTS},
    },
}


def _converted(tree: Tree | None, convert: Callable[[Any], Any]) -> Tree | None:
    return tree and [(father, kind, reason, convert(module)) for father, kind, reason, module in tree]


def _components(frame: Frame, algorithm: Algorithm) -> tuple[list[PrimaryComponent], Tree | None]:
    delivery = delivery_for(frame.subject)

    def work() -> Any:
        module = frame.subject.module
        with publishing(delivery.describe):
            components, tree = algorithm(module)
        tree = None if frame.subject.presentation.subfield else tree  # It would not show the last splitting.
        return delivery.describe(parts.in_order(components)), _converted(tree, frame.subject.export)

    def build(descriptions: Any) -> list[PrimaryComponent]:
        return [PrimaryComponent(*fields) for fields in delivery.build(descriptions)]

    try:
        return frame.compute(work, lambda found: (build(found[0]), _converted(found[1], frame.subject.build)))
    except Timeout as error:
        error.partial = build(list(filter(None, frame.run.partial)))
        raise


def _as_components(fields: Any, *_: object) -> list[PrimaryComponent]:
    return [PrimaryComponent(*each) for each in fields]


def _as_decomposition(fields: Any, frame: Frame, arguments: Any) -> PrimaryDecomposition:
    return computed(frame, arguments["options"].get("ambient"), _as_components(fields), None)


def _as_pseudo_primary(found: Any, *_: object) -> PseudoPrimaryDecomposition:
    return PseudoPrimaryDecomposition(tuple(PseudoPrimaryComponent(*each) for each in found[0]), found[1])


@reducible(answers.decompose, _as_decomposition)
def decompose(
    subject: Any, algorithm: str = "auto", variant: str | None = None, **options: Unpack[Options]
) -> PrimaryDecomposition:
    """
    Return an irredundant primary decomposition, as a :class:`PrimaryDecomposition`.

    INPUT:

    - ``subject`` -- one of

      - an ideal, or a list of polynomials that generate one
      - a submodule, or a list of vectors or a matrix whose rows generate one. Its primes are
        those of the quotient: the ambient module modulo the submodule
      - a quotient module, whose zero submodule is meant
      - a closed subscheme of an affine or projective space, of a product of projective spaces,
        or of a toric variety (:doc:`/schemes`). No other function takes one

    - ``algorithm`` -- ``'auto'``, ``'kawazoe-noro'``, ``'shimoyama-yokoyama'``,
      ``'gianni-trager-zacharias'`` or ``'eisenbud-huneke-vasconcelos'``; in
      dimension zero also ``'monico'`` and ``'modular'``

    - ``variant`` -- for ``'modular'``: ``'monico'`` (the default),
      ``'gianni-trager-zacharias'`` or ``'eisenbud-huneke-vasconcelos'``; for
      ``'shimoyama-yokoyama'``: ``'unpruned'``, which also searches the branches of the
      tree that a test would show to hold only redundant components

    Every function of this package takes these keywords:

    - ``ambient`` -- the module inside which the subject is taken (default: the free module)

    - ``proof`` -- ``False`` may skip exact checks (default: ``proof.polynomial()``)

    - ``seed`` -- an integer; the same seed gives the same output (default: ``0``)

    - ``timeout`` -- seconds, after which :class:`Timeout` is raised

    - ``ncpus`` -- the number of workers; one more process may deal out their tasks
      and join the results (default: Sage's ``ncpus()``)

    - ``executor`` -- a ``concurrent.futures.Executor`` to use in their place

    - ``progress`` -- whether to show a progress bar (default: after two
      seconds, in terminals and notebooks)

    OUTPUT: a sequence of :class:`PrimaryComponent`, by falling dimension. The primes
    and the isolated components are unique; the embedded components depend on the algorithm.
    For a subscheme the sequence is a :class:`SubschemeDecomposition`.

    ALGORITHM:

    The default takes a shortcut where the input has one, as for a monomial ideal or
    finitely many points. Otherwise it finds the minimal primes and their components,
    and then the embedded ones by falling dimension, after [KN2011]_. The intersection
    of the components is compared with the input. :doc:`/methods` describes the other algorithms.

    Of a subscheme, the defining ideal is decomposed, and the components that hold no point of the space are dropped.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: R.ideal(x^2*(z^2 - 2), x*y).decompose()
        Primary decomposition with 3 components, 1 embedded
           dim  mult  kind      prime
        0    2     1  isolated  (x)
        1    1     2  embedded  (x, y)
        2    1     1  isolated  (z^2 - 2, y)

    A submodule, in the free module and in a smaller one::

        sage: U = (R^2).submodule([(x*y, 0), (x, y^2)])
        sage: [P.gens() for P in U.decompose().primes()]
        [[x], [y]]
        sage: V = (R^2).submodule([(x, 0), (0, y^2)])
        sage: [P.gens() for P in U.decompose(ambient=V).primes()]
        [[y]]

    A line with an embedded point, in the projective plane::

        sage: P.<x,y,z> = ProjectiveSpace(QQ, 2)
        sage: P.subscheme([x^3, x^2*y, x*y^2, x*y*z, x^2*z]).decompose()
        Primary decomposition with 2 components, 1 embedded
           dim  mult  kind      prime
        0    1     1  isolated  (x)
        1    0     2  embedded  (x, y)
    """
    if isinstance(subject, AlgebraicScheme_subscheme):
        from .schemes import subscheme_decomposition  # It loads Sage's toric varieties, which is slow.

        whole = partial(decompose, algorithm=algorithm, variant=variant, **options)
        return subscheme_decomposition(subject, whole, partial(isolated_components, **options), options)
    chosen = choose(choose(ALGORITHMS, algorithm), variant, f"variant of {algorithm!r}:")
    if algorithm != "auto":
        logger.info("%s, because it was asked for", algorithm)
    frame = Frame(subject, options)
    if algorithm == "auto" and (fields := factored(frame)) is not None:
        logger.info("factoring over the field of coefficients, because the ideal is principal")
        return computed(frame, None, _as_components(fields), None)
    return computed(frame, options.get("ambient"), *_components(frame, chosen))


@reducible(answers.isolated_components, _as_components)
def isolated_components(subject: Any, algorithm: str = "auto", **options: Unpack[Options]) -> list[PrimaryComponent]:
    """
    Return the components at the minimal primes, without computing the embedded ones.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``algorithm`` -- ``'auto'`` (the default) or ``'shimoyama-yokoyama'``

    OUTPUT: a list of :class:`PrimaryComponent`, by falling dimension

    ALGORITHM:

    Each is the localization at its prime. The default reaches it by adding powers of the prime.
    The other saturates by polynomials that lie in the other primes and not in this one ([SY1996]_).

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: R.ideal(x^3, x^2*y).isolated_components()
        [Isolated component (x^2) at the prime (x)]
    """
    table: dict[str, Callable[[Submodule], list[Component]]] = {
        "auto": lambda module: isolated.isolated_components(module, minimal_primes(module)),
        "shimoyama-yokoyama": shimoyama_yokoyama.isolated_components,
    }
    return _components(Frame(subject, options), _treeless(choose(table, algorithm)))[0]


@reducible(answers.pseudo_primary_decomposition, _as_pseudo_primary, over_closures=False)
def pseudo_primary_decomposition(subject: Any, **options: Unpack[Options]) -> PseudoPrimaryDecomposition:
    """
    Return one pseudo-primary component for each minimal prime, and a remainder of lower dimension.

    An ideal is pseudo-primary if its radical is prime.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    OUTPUT: a :class:`PseudoPrimaryDecomposition`, whose parts intersect to the input

    ALGORITHM:

    For each minimal prime, saturate by a separator: a polynomial that lies in all the others and
    not in this one. The remainder is the input plus powers of the separators ([SY1996]_).

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: components, remainder = R.ideal(x^2*(x - 1), x*y*(x - 1)).pseudo_primary_decomposition()
        sage: [(c.component.gens(), c.prime.gens(), c.separator) for c in components]
        [([x^2, x*y], [x], (x - 1,)), ([x - 1], [x - 1], (x,))]
        sage: remainder.gens()
        [1]
    """
    frame = Frame(subject, options)
    given = frame.subject

    def work() -> Any:
        primes = minimal_primes(given.module)
        splittings, remainder = separators.pseudo_primary_decomposition(given.module, primes)
        return given.export(remainder), [
            (given.export(splitting.part), given.export_ideal(prime), list(map(to_plain, splitting.factors)))
            for splitting, prime in zip(splittings, primes, strict=True)
        ]

    def build(found: Any) -> PseudoPrimaryDecomposition:
        components = tuple(
            PseudoPrimaryComponent(
                given.build(part), given.build_ideal(prime), tuple(map(given.presentation.lower, factors))
            )
            for part, prime, factors in found[1]
        )
        return PseudoPrimaryDecomposition(components, given.build(found[0]))

    return frame.compute(work, build)


@reducible(answers.equidimensional_decomposition)
def equidimensional_decomposition(subject: Any, algorithm: str = "auto", **options: Unpack[Options]) -> list[Any]:
    """
    Return one unmixed part for each dimension that has components, the highest first.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``algorithm`` -- one of

      - ``'hulls'``: by equidimensional hulls and quotients, without finding any prime
      - ``'components'``: decompose, and intersect the components of each dimension
      - ``'auto'`` (the default): whichever ends first; but ``'components'`` if there are embedded ones

    OUTPUT: a list of ideals or submodules that intersect to the input. They are
    unique only if there is no embedded component.

    ALGORITHM:

    The first part is the hull. The quotient of the input by the parts so far shows the next
    dimension and an ideal of its primes. The next part is the hull of the input plus powers
    of that ideal's generators.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: [J.gens() for J in R.ideal(x^2*(y - 1), x*y*(y - 1)).equidimensional_decomposition()]
        [[x*y - x], [x^2, y]]
        sage: [J.gens() for J in R.ideal(x^2*(y - 1), x*y*(y - 1)).equidimensional_decomposition("hulls")]
        [[x*y - x], [x^2, x*y, y^2]]
    """
    table: dict[str, Callable[[Submodule], Any]] = {
        "auto": parts.EQUIDIMENSIONAL_PARTS,
        "hulls": parts.parts_by_hulls,
        "components": parts.parts_by_components,
    }
    chosen = choose(table, algorithm)
    frame = Frame(subject, options)
    given = frame.subject
    return frame.compute(
        lambda: list(map(given.export, chosen(given.module))),
        lambda found: list(map(given.build, found)),
    )


@reducible()
def intermediate_decomposition(subject: Any, **options: Unpack[Options]) -> list[IntermediateComponent]:
    """
    Return the components, joined where their primes share a maximal independent set.

    Each prime counts under the independent set that prefers late variables.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    OUTPUT: a list of :class:`IntermediateComponent`, by falling dimension

    ALGORITHM:

    In characteristic zero, the primes are found only modulo prime numbers. The intersection
    of each group is lifted, and proved by a double quotient. Its component is then found
    as in :func:`unmixed_part` ([Ish2020]_).

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^2*(x^2 + 1), x*y*(x^2 + 1))
        sage: [(c.component.gens(), c.independent_set) for c in I.intermediate_decomposition()]
        [([x^3 + x], (y,)), ([x^2, x*y, y^2], ())]
    """
    frame = Frame(subject, options)
    given = frame.subject
    variables = given.presentation.variables

    def work() -> Any:
        groups = intermediate.intermediate_decomposition(given.module)
        return [(given.export(component), given.export_ideal(radical), free) for component, radical, free in groups]

    def build(found: Any) -> list[IntermediateComponent]:
        return [
            IntermediateComponent(
                given.build(part), given.build_ideal(radical), tuple(variables[i] for i in free if i < len(variables))
            )
            for part, radical, free in found
        ]

    return frame.compute(work, build)
