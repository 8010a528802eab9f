"""The result of :func:`sage_primdec.decompose`."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import Any, Self, Unpack

from sage.structure.sage_object import SageObject

from ..frame.call import Frame, Options
from ..methods.shimoyama_yokoyama import Tree
from ..rings.subject import ring_of
from . import display, inspection, typesetting, verification
from .component import PrimaryComponent
from .storage import read_state, write_state


class PrimaryDecomposition(SageObject, Sequence[PrimaryComponent]):  # type: ignore[misc]
    r"""
    An immutable sequence of :class:`PrimaryComponent`, by falling dimension and then canonically.

    :func:`decompose` returns one. Make one yourself to :meth:`verify` an answer from elsewhere.

    INPUT:

    - ``subject`` -- what was decomposed, as for :func:`decompose`

    - ``pairs`` -- the primary components, each alone or in a pair with its prime;
      an ideal or a submodule may be given as a list of generators

    - ``ambient`` -- as for :func:`decompose`

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^2, x*y)
        sage: D = I.decompose(); D
        Primary decomposition with 2 components, 1 embedded
           dim  mult  kind      prime
        0    1     1  isolated  (x)
        1    0     2  embedded  (x, y)
        sage: latex(D)
        \left\langle x \right\rangle \cap \left\langle x^{2}, y \right\rangle
        sage: loads(dumps(D)) == D
        True

    Singular's answer is right too::

        sage: from sage_primdec import PrimaryDecomposition
        sage: PrimaryDecomposition(I, I.complete_primary_decomposition("gtz")).verify()
        True
        sage: E = PrimaryDecomposition(I, [[x], [x^2, x + y]]); E
        Primary decomposition with 2 components, 1 embedded (not proved)
           dim  mult  kind      prime
        0    1     1  isolated  (x)
        1    0     2  embedded  (x, y)
        sage: E.verify(), E.is_proved()
        (True, True)
    """

    __module__ = "sage_primdec"

    def __init__(self, subject: Any, pairs: Iterable[Any], ambient: Any = None) -> None:
        subject, fields = inspection.given_components(subject, ambient, pairs)
        self._assign(subject, ambient, (PrimaryComponent(*each) for each in fields), False, None)

    def _assign(
        self, subject: Any, ambient: Any, components: Iterable[PrimaryComponent], proved: bool, tree: Tree | None
    ) -> None:
        self._subject, self._ambient, self._components = subject, ambient, tuple(components)
        self._proved, self._tree = proved, tree

    def __len__(self) -> int:
        return len(self._components)

    def __getitem__(self, index: Any) -> Any:
        return self._components[index]

    def __iter__(self) -> Iterator[PrimaryComponent]:
        return iter(self._components)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PrimaryDecomposition) and self._components == other._components

    def __hash__(self) -> int:
        return hash(self._components)

    def primes(self) -> list[Any]:
        """
        Return the associated primes.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: [P.gens() for P in R.ideal(x^2, x*y).decompose().primes()]
            [[x], [x, y]]
        """
        return [component.prime for component in self]

    def primaries(self) -> list[Any]:
        """
        Return the primary ideals or submodules.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: [Q.gens() for Q in R.ideal(x^2, x*y).decompose().primaries()]
            [[x], [x^2, y]]
        """
        return [component.primary for component in self]

    def at(self, P: Any) -> PrimaryComponent:  # noqa: N803
        """
        Return the component at a prime.

        INPUT:

        - ``P`` -- one of the :meth:`primes`, as an ideal or by any generators

        OUTPUT: a :class:`PrimaryComponent`; a ``ValueError`` is raised if there is none

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: D = R.ideal(x^2, x*y).decompose()
            sage: D.at([x + y, x - y])
            Embedded component (x^2, y) at the prime (x, y)
            sage: D.at(y)
            Traceback (most recent call last):
            ...
            ValueError: no component has this prime; primes() lists those that occur
        """
        place = inspection.place_of(self._subject, self.primes(), P)
        if place is None:
            raise ValueError("no component has this prime; primes() lists those that occur")
        return self._components[place]

    def minimized(self, **options: Unpack[Options]) -> Self:
        """
        Return an equal decomposition in which no generator of a component or a prime is redundant.

        Components come with Gröbner bases as generators, which can be far longer.

        INPUT:

        - ``options`` -- the keywords of :func:`decompose`, such as ``timeout``

        OUTPUT: a :class:`PrimaryDecomposition`. Homogeneous ideals get the least possible
        number of generators. Others may have a shorter list that is no part of the given one.

        ALGORITHM:

        Homogeneous generators are chosen by linear algebra, one degree at a time.
        Otherwise each is tested for membership in the span of the rest.

        EXAMPLES::

            sage: R.<x,y,z> = QQ[]
            sage: D = R.ideal(x^2, x*y + z^2).decompose()
            sage: D[0].primary.gens()
            [z^4, x*z^2, x^2, x*y + z^2]
            sage: D.minimized()[0].primary.gens(), D.minimized() == D
            ([x^2, x*y + z^2], True)
        """
        primes = inspection.minimized(self.primes(), options)
        others = iter(inspection.minimized([c.primary for c in self if c.primary is not c.prime], options))
        result = copy(self)
        result._components = tuple(
            c._with_generators_of(prime if c.primary is c.prime else next(others), prime)
            for c, prime in zip(self, primes, strict=True)
        )
        return result

    def isolated(self) -> list[PrimaryComponent]:
        """
        Return the components at the minimal primes. They are unique.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: R.ideal(x^2, x*y).decompose().isolated()
            [Isolated component (x) at the prime (x)]
        """
        return [component for component in self if component.is_isolated()]

    def embedded(self) -> list[PrimaryComponent]:
        """
        Return the other components. Their primes are unique; they themselves are not.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: R.ideal(x^2, x*y).decompose().embedded()
            [Embedded component (x^2, y) at the prime (x, y)]
        """
        return [component for component in self if not component.is_isolated()]

    def is_proved(self) -> bool:
        """
        Return whether this was computed with ``proof=True``, or has passed :meth:`verify`.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: R.ideal(x*y).decompose().is_proved(), R.ideal(x*y).decompose(proof=False).is_proved()
            (True, False)
        """
        return self._proved

    def verify(self, **options: Unpack[Options]) -> bool:
        """
        Prove the decomposition again, from the definitions.

        Return ``True``, or raise a :class:`VerificationError` that names the broken property.

        EXAMPLES::

            sage: from sage_primdec import PrimaryDecomposition
            sage: R.<x,y> = QQ[]
            sage: I = R.ideal(x^2, x*y)
            sage: I.decompose().verify()
            True
            sage: PrimaryDecomposition(I, [(I, R.ideal(x))]).verify()
            Traceback (most recent call last):
            ...
            sage_primdec.VerificationError: component 0 is not primary
        """
        self._proved = verification.verify_components(self._subject, self._ambient, self, options)
        return self._proved

    def tree(self) -> Any:
        """
        Return the decomposition tree of ``algorithm='shimoyama-yokoyama'``, as a ``DiGraph``.

        The root is ``0``. For each vertex, ``get_vertex`` gives a dictionary with its
        ``'kind'``; its ``'ideal'``, which is a submodule if the input is one; and under
        ``'eliminated'`` the reason why the search dropped it, or ``None``. In a result
        that was saved without the ideals, each is ``None``.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: T = R.ideal(x^2, x*y).decompose("shimoyama-yokoyama").tree()
            sage: [T.get_vertex(v)["kind"] for v in T]
            ['input', 'pseudo-primary', 'primary', 'remainder', 'pseudo-primary', 'primary']
            sage: [T.get_vertex(v)["ideal"].gens() for v in T]
            [[x^2, x*y], [x^2, x*y], [x], [x^2, y], [x^2, y], [x^2, y]]
        """
        from .pictures import tree_graph

        return tree_graph(self._require_tree())

    def _require_tree(self) -> Tree:
        if self._tree is None:
            raise ValueError("this decomposition has no tree; compute it with algorithm='shimoyama-yokoyama'")
        return self._tree

    def plot(self, tree: bool = False, around: int | None = None, fold: bool | None = None, **options: Any) -> Any:
        """
        Draw the containments among the primes, one row for each dimension.

        A line leads down from a prime to each larger one with none between. A box holds the
        prime's index in this sequence, and its generators if there is room. Embedded primes are orange.

        INPUT:

        - ``tree`` -- whether to draw the :meth:`tree` instead

        - ``around`` -- an index; only the primes that contain that one or lie in it are drawn

        - ``fold`` -- whether to draw as one the primes that a symmetry of the picture exchanges
          (default: if it would be crowded). Then a line says that each prime at one end is
          joined to some at the other. Such primes need not have isomorphic varieties.

        - ``options`` -- those of Sage's ``show``, such as ``figsize`` and ``title``

        OUTPUT: a ``Graphics`` object

        ALGORITHM:

        Sugiyama's layout, from igraph. A line has a lane of its own in each row that it crosses.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: R.ideal(x^2, x*y).decompose().plot(title="A line with an embedded point")
            Graphics object consisting of 11 graphics primitives
        """
        from .pictures import containment_diagram, tree_diagram

        if tree:
            return tree_diagram(self._require_tree(), options)
        if around is not None:
            if around not in range(-len(self), len(self)):
                raise ValueError(f"around must be the index of one of the {len(self)} components, not {around!r}")
            around = int(around) % len(self)
        return containment_diagram(self, inspection.covers(self._subject, self.primes()), around, fold, options)

    def export(self, system: str) -> str:
        r"""
        Return the decomposition as input for another program.

        INPUT:

        - ``system`` -- ``'macaulay2'``, ``'singular'``, ``'magma'`` or ``'latex'``

        OUTPUT:

        A string. For a computer algebra system it defines a polynomial ring ``R``, the input ``I``,
        and the lists ``Q`` and ``P`` of the components and their primes. A variable is renamed if
        the system might reserve or misread its name, and a comment says so. For ``'latex'`` it is
        a display of ``amsmath`` that, unlike ``latex(D)``, may run over several pages.

        EXAMPLES::

            sage: R.<x,ring> = QQ[]
            sage: print(R.ideal(x^2, x*ring).decompose().export("singular"))
            // A primary decomposition of I: the component Q has the prime P at the same place.
            // ring is written ring0.
            ring R = 0, (x, ring0), dp;
            ideal I = ideal(x^2, x*ring0);
            list Q = list(
              ideal(x),
              ideal(x^2, ring0));
            list P = list(
              ideal(x),
              ideal(x, ring0));
        """
        from .exchange import WRITERS

        name = system.lower() if isinstance(system, str) else None
        if name == "latex":
            return typesetting.over_pages(self.primaries())
        if name not in WRITERS:
            raise ValueError(f"unknown system {system!r}; choose from {', '.join(map(repr, [*WRITERS, 'latex']))}")
        subject = self._decomposed({})
        ambient = inspection.ambient_of(subject, self._ambient)
        return WRITERS[name](ring_of(subject)).script(subject, ambient, self)

    def _decomposed(self, options: Options) -> Any:
        """Return what the components intersect to."""
        return self._subject

    def _repr_(self) -> str:
        return display.table(self, self._proved)

    def _latex_(self) -> str:
        return typesetting.intersection(self.primaries())

    def _repr_html_(self) -> str:
        return display.html_table(self, self._proved)

    def __getstate__(self) -> dict[str, Any]:
        return write_state(
            subject=self._subject,
            ambient=self._ambient,
            components=self._components,
            proved=self._proved,
            tree=self._tree,
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = read_state(state)
        self._assign(state["subject"], state["ambient"], state["components"], state["proved"], state["tree"])


def computed(
    frame: Frame, ambient: Any, components: Iterable[PrimaryComponent], tree: Tree | None
) -> PrimaryDecomposition:
    """Wrap the components that an algorithm found."""
    result: PrimaryDecomposition = PrimaryDecomposition.__new__(PrimaryDecomposition)
    result._assign(frame.subject.thing, ambient, components, frame.run.proof, tree)
    return result
