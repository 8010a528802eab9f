"""Operators for Sage's submodules over rings that are not principal ideal domains.

There Sage's ``in`` is always true, ``==`` is wrong, and ``<=`` and ``+`` raise.
Its comparisons all end in ``is_submodule``, so correcting that corrects them.
"""

from collections.abc import Iterator
from typing import Any

from sage.modules.free_module import Module_free_ambient
from sage.modules.quotient_module import QuotientModule_free_ambient
from sage.modules.submodule import Submodule_free_ambient
from sage.rings.ideal import Ideal_generic
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .methods import is_supported, load


def _relations(module: Any) -> list[Any]:
    container = module.ambient_module()
    return list(container.free_relations().gens()) if isinstance(container, QuotientModule_free_ambient) else []


def _in_free_module(module: Any, vectors: Any) -> Any:
    free = module.base_ring() ** module.degree()
    return free.span([free(vector.list()) for vector in (*vectors, *_relations(module))], check=False)


def corrected_is_submodule(original: Any) -> Any:
    """Return an ``is_submodule`` that answers where ``original`` cannot."""

    def is_submodule(self: Any, other: Any) -> bool:
        is_ours = (
            isinstance(other, Module_free_ambient)
            and (isinstance(self, Submodule_free_ambient) or isinstance(other, Submodule_free_ambient))
            and other is not self
            and other is not self.ambient_module()
            and self.base_ring() == other.base_ring()
            and self.degree() == other.degree()
            and (self.ambient_module() is other.ambient_module() or self.ambient_module() == other.ambient_module())
            and is_supported(self.base_ring())
        )
        if not is_ours:
            return bool(original(self, other))
        first, second = _in_free_module(self, self.gens()), _in_free_module(other, other.gens())
        return not first.gens() or bool(load("modules", "is_submodule")(first, second))

    is_submodule.__doc__ = original.__doc__
    return is_submodule


def corrected_equality(original: Any) -> Any:
    """Return a free module's ``_eq`` that lets a submodule on the right decide."""

    def _eq(self: Any, other: Any) -> bool:
        is_ours = isinstance(other, Submodule_free_ambient) and is_supported(self.base_ring())
        return bool(other._eq(self) if is_ours else original(self, other))

    return _eq


def contains(self: Any, element: Any) -> bool:
    """Tell whether a vector lies in this submodule."""
    if not is_supported(self.base_ring()):
        return bool(Parent.__contains__(self, element))
    container = self.ambient_module()
    try:
        vector = container(element.list() if hasattr(element, "list") else element)
    except (TypeError, ValueError, ArithmeticError):
        return False
    return bool(container.span([vector], check=False).is_submodule(self))


def some_elements(self: Any) -> Iterator[Any]:
    """Yield some elements. Sage's own samples rely on every vector passing for a member."""
    return (vector for vector in Module_free_ambient.some_elements(self) if vector in self)


def add(self: Any, other: Any) -> Any:
    """Return the sum of two submodules."""
    if not isinstance(other, Module_free_ambient):
        return self if other == 0 else NotImplemented
    return load("modules", "module_sum")(self, other)


def _times(module: Any, factor: Any) -> Any:
    ring, container = module.base_ring(), module.ambient_module()
    if isinstance(factor, Ideal_generic) and factor.ring() != ring:
        raise ValueError(f"the ideal lives in another ring, {factor.ring()}; convert it with change_ring()")
    scalars = factor.gens() if isinstance(factor, Ideal_generic) else [ring(factor)]
    return container.span([container([f * a for a in vector.list()]) for f in scalars for vector in module.gens()])


def ideal_times(original: Any) -> Any:
    """Return an ideal's ``__mul__`` that also takes a module."""

    def __mul__(self: Any, other: Any) -> Any:  # noqa: N807
        is_ours = isinstance(other, Module_free_ambient) and is_supported(self.ring())
        return _times(other, self) if is_ours else original(self, other)

    __mul__.__doc__ = original.__doc__
    return __mul__


def module_times(self: Any, factor: Any) -> Any:
    """Multiply a submodule by an ideal or a scalar."""
    if isinstance(factor, Ideal_generic) or (isinstance(factor, RingElement) and factor in self.base_ring()):
        return _times(self, factor)
    return Parent.__mul__(self, factor)
