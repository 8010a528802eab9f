"""The user's ideal or submodule as a submodule of a free module over a working ring, and back.

Inside a larger module ``V``, a submodule is replaced by its preimage in the free
module on the generators of ``V``. So the algorithms never meet an ambient module.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

from sage.modules.free_module import Module_free_ambient, basis_seq
from sage.modules.quotient_module import QuotientModule_free_ambient
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.commutative_polynomial import CommutativePolynomial
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.element import Matrix, Vector, parent
from sage.structure.sequence import Sequence as CommonParent

from ..algebra.arithmetic import intersect_all
from ..algebra.homology import span, vectors_of
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial, Terms
from ..backends.syzygies import relations_modulo
from ..groebner.orders import is_degrevlex
from . import coefficient_field
from .presentation import Presentation
from .subquotients import is_spanned_by_units, relations_of, spanned

MAXIMAL_RANK = 200

# Generators as lists of entries, in Python's own types: the form in which results cross between processes.
type Exported = list[list[Terms]]
type Decomposer = Callable[[Submodule], Iterable[tuple[Submodule, Submodule]]]


def _generated(generators: Sequence[Any]) -> Any:
    """Return the ideal that polynomials generate, or the submodule that vectors do."""
    elements = CommonParent(list(generators))
    universe = elements.universe()
    if elements and all(isinstance(vector, Vector) for vector in elements) and hasattr(universe, "ambient_module"):
        return universe.ambient_module().span(elements)
    if not elements or not hasattr(universe, "ideal"):
        raise TypeError("a list must hold polynomials of one ring, or vectors of one module, and at least one")
    return universe.ideal(list(elements))


def _as_module(thing: Any) -> Any:
    if isinstance(thing, list | tuple):
        return _generated(thing)
    if isinstance(thing, Matrix):
        return (thing.base_ring() ** thing.ncols()).submodule(thing.rows())
    if not isinstance(thing, Ideal_generic | Module_free_ambient):
        raise TypeError(f"expected an ideal, a submodule, a list of generators or a matrix, not {type(thing).__name__}")
    return thing


def ring_of(thing: Any) -> Any:
    """Return the ring of scalars of an ideal or a module."""
    return thing.ring() if isinstance(thing, Ideal_generic) else thing.base_ring()


def _rows(thing: Any, with_relations: bool) -> list[list[Any]]:
    if isinstance(thing, Ideal_generic):
        return [[thing.ring()(f)] for f in thing.gens()]
    vectors = [*thing.gens(), *(relations_of(thing) if with_relations else ())]
    return [[thing.base_ring()(f) for f in vector.list()] for vector in vectors]


def _has_relations(thing: Any) -> bool:
    return not isinstance(thing, Ideal_generic) and bool(relations_of(thing))


def _rank(thing: Any) -> int:
    return 1 if isinstance(thing, Ideal_generic) else int(thing.degree())


class Subject:
    """What a question is about. A quotient module stands for its zero submodule."""

    def __init__(self, thing: Any, ambient: Any, decompose: Decomposer) -> None:
        """``decompose`` serves rings with a local order, to find the components that they keep."""
        self._decompose = decompose
        thing = _as_module(thing)
        if isinstance(thing, QuotientModule_free_ambient):
            if ambient is not None:
                raise ValueError("a quotient module is its own ambient module; leave out ambient")
            thing = thing.zero_submodule()
        self.thing = thing
        self.is_ideal = isinstance(thing, Ideal_generic)
        self.presentation = Presentation(ring_of(thing))
        self.ambient = None if ambient is None else self.checked(ambient, "the ambient module")
        if not self.is_ideal:
            if self.ambient is not None and _has_relations(self.ambient) and not _has_relations(thing):
                self.thing = thing = spanned(self.ambient.ambient_module(), thing.gens())
            if self.ambient is None and not is_spanned_by_units(thing.ambient_module()):
                self.ambient = thing.ambient_module()
        largest = max(_rank(thing), 0 if self.ambient is None else len(self.ambient.gens()))
        if largest > MAXIMAL_RANK:
            raise OverflowError(f"the rank is {largest}, and the limit is {MAXIMAL_RANK}; treat direct summands apart")

    def presented_anew(self) -> Subject:
        """Return the same subject, over the subfield of a closure that is chosen now."""
        return Subject(self.thing, self.ambient, self._decompose)

    def checked(self, other: Any, role: str) -> Any:
        """Return an ideal or a submodule like the subject, given as such or by generators."""
        if isinstance(other, list | tuple):
            return self.checked_ideal(other, role) if self.is_ideal else self.thing.ambient_module().span(other)
        other = _as_module(other)
        if ring_of(other) != self.presentation.user_ring:
            raise ValueError(f"{role} lives over another ring, {ring_of(other)}; convert it with change_ring()")
        if _rank(other) != _rank(self.thing):
            raise ValueError(f"{role} lies in a free module of rank {_rank(other)}, not {_rank(self.thing)}")
        return other

    def checked_ideal(self, ideal: Any, role: str) -> Any:
        """Return an ideal of the user's ring, given as such, by a list of generators, or by one."""
        ring = self.presentation.user_ring
        if isinstance(ideal, Ideal_generic):
            if ideal.ring() != ring:
                raise ValueError(f"{role} lives in another ring, {ideal.ring()}; convert it with change_ring()")
            return ideal
        generators = ideal if isinstance(ideal, list | tuple) else [ideal]
        for f in generators:
            if not ring.has_coerce_map_from(parent(f)):
                if hasattr(f, "variables"):
                    raise ValueError(f"{role} lives in another ring, {parent(f)}; convert its generators")
                raise TypeError(f"{role} must be an ideal or a list of generators, and {f!r} is not in {ring}")
        return ring.ideal([ring(f) for f in generators] or [ring.zero()])

    # Into the working ring

    def span(self, thing: Any, with_relations: bool = True) -> Submodule:
        """Return the preimage in the free module, without the ring's relations. Rank zero becomes the unit ideal."""
        ring = self.presentation.ring
        if not _rank(thing):
            return span(ring, 1, [[ring.one()]])
        return span(ring, _rank(thing), [self.presentation.lift(row) for row in _rows(thing, with_relations)])

    def close(self, module: Submodule) -> Submodule:
        """Return the largest submodule that generates the same over the user's ring."""
        module = self.presentation.close(module)
        if self.presentation.local_order is None:
            return module
        kept = [primary for primary, prime in self._decompose(module) if self.presentation.survives(prime)]
        return intersect_all(kept, module.whole)

    def closed(self, thing: Any) -> Submodule:
        """Convert an ideal or a submodule of the free module."""
        return self.close(self.span(thing))

    @cached_property
    def zero(self) -> Submodule:
        """What is zero in the module that holds the subject."""
        return self.span(self.thing.zero_submodule()) if _has_relations(self.thing) else self.span(self.thing).like([])

    def image(self, other: Any, role: str) -> Submodule:
        """Return the span of another submodule's image in the module that holds the subject."""
        other = self.checked(other, role)
        if not (_has_relations(self.thing) or _has_relations(other)):
            return self.span(other)
        is_elsewhere = _has_relations(other) and (
            self.is_ideal or other.ambient_module() is not self.thing.ambient_module()
        )
        if is_elsewhere and not self.span(other.zero_submodule()) <= self.close(self.zero):
            raise ValueError(f"{role} lies in a quotient by other relations; take both in one quotient module")
        return self.span(other, with_relations=False) + self.zero

    @cached_property
    def _frame(self) -> list[list[Polynomial]]:
        """Generators of the ambient module."""
        outer = self.span(self.ambient, with_relations=False)
        return vectors_of(outer) or [outer.entries(outer.carrier.zero())]

    @cached_property
    def _outer(self) -> Submodule:
        return self.close(self.image(self.ambient, "the ambient module"))

    def inside_ambient(self, module: Submodule, role: str) -> Submodule:
        """Return the preimage of a submodule in the free module on the generators of the ambient module."""
        if self.ambient is None:
            return module
        if not module <= self._outer:
            raise ValueError(f"{role} does not lie in the ambient module; intersect it with that first")
        return span(module.ring, len(self._frame), relations_modulo(module.ring, self._frame, vectors_of(module)))

    @cached_property
    def polynomial(self) -> Any:
        """The generator, if the subject is a principal ideal that can be factored in its own field; or ``None``."""
        if not self.is_ideal or self.ambient is not None or not coefficient_field.is_algebraic(self.presentation):
            return None
        generators = {f for f in self.thing.gens() if f}
        f = self.presentation.user_ring(generators.pop()) if len(generators) == 1 else None
        return None if f is None or f.is_constant() else f

    @cached_property
    def unfactored(self) -> Submodule:
        """The subject itself. Each of its associated primes is a prime of the user's ring."""
        return self.inside_ambient(self.closed(self.thing), "the submodule")

    @cached_property
    def module(self) -> Submodule:
        """The same, with its components if they come from factoring the :attr:`polynomial`."""
        module = self.unfactored
        if self.polynomial is not None:
            module.components = []
            for f, exponent in coefficient_field.factors(self.polynomial):
                prime = self.ideal(f, "a factor")
                module.components.append((prime if exponent == 1 else self.ideal(f**exponent, "a factor"), prime))
        return module

    def companion(self, other: Any, role: str) -> Submodule:
        """Convert another submodule of the same ambient module."""
        return self.inside_ambient(self.close(self.image(other, role)), role)

    def ideal(self, ideal: Any, role: str) -> Submodule:
        """Convert an ideal of the ring of scalars."""
        return self.closed(self.checked_ideal(ideal, role))

    # Out of it

    def export_ideal(self, module: Submodule) -> Exported:
        """Return generators of an ideal of scalars, or of a submodule of the user's free module."""
        return self.presentation.plain_generators(module)

    def export(self, module: Submodule) -> Exported:
        """Return generators of a submodule of the same kind as :attr:`module`."""
        if self.ambient is not None:
            columns = list(zip(*self._frame, strict=True))
            images = [
                [sum((a * b for a, b in zip(vector, column, strict=True)), module.ring.zero()) for column in columns]
                for vector in vectors_of(module)
            ]
            module = span(module.ring, len(columns), images)
            module = self.presentation.close(module + self.zero if _has_relations(self.thing) else module)
        return self.export_ideal(module)

    def build_ideal(self, exported: Exported) -> Any:
        """Return an ideal of the user's ring."""
        presentation = self.presentation
        ring = presentation.user_ring
        generators = [f for (f,) in presentation.nonzero(exported)]
        if not presentation.is_plain or not is_degrevlex(ring.term_order()):
            generators = list(dict.fromkeys(map(_monic, generators) if presentation.is_over_field else generators))
        if presentation.is_plain:
            return MPolynomialIdeal(ring, generators or [ring.zero()], coerce=False)
        return ring.ideal(generators or [ring.zero()])

    def build(self, exported: Exported) -> Any:
        """Return an ideal or a submodule, as the subject is."""
        if self.is_ideal:
            return self.build_ideal(exported)
        container, vectors = self.thing.ambient_module(), self.build_vectors(exported)
        if not self.presentation.is_local_quotient:
            return container.span(vectors, check=False)
        # Sage's constructor would compare each generator with zero again; see ``Presentation.nonzero``.
        built = container.span([], check=False)
        elements = [built.element_class(built, vector.list(), coerce=False, copy=False) for vector in vectors]
        built._Submodule_free_ambient__gens = basis_seq(built, elements)
        return built

    def build_basis(self, exported: Exported) -> Sequence[Any]:
        """Return the generators themselves: polynomials if the subject is an ideal, and otherwise vectors."""
        return self.build_ideal(exported).gens() if self.is_ideal else self.build_vectors(exported)

    def build_vectors(self, exported: Exported) -> Sequence[Any]:
        """Return elements of the module that holds the subject."""
        return list(map(self.thing.ambient_module(), self.presentation.nonzero(exported if _rank(self.thing) else [])))


def _monic(f: Any) -> Any:
    """Sage's slower polynomials cannot find their leading term in an order that is spelled in Singular's way."""
    try:
        return f * ~f.lc() if isinstance(f, CommutativePolynomial) else f
    except AttributeError:
        return f
