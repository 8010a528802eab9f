"""Operators for Sage's submodules over rings that are not principal ideal domains.

There Sage's ``in`` is always true, ``==`` is wrong, and ``<=`` and ``+`` raise.
Its comparisons all end in ``is_submodule`` and ``_eq``, so correcting these corrects them.
"""

from collections.abc import Iterator
from typing import Any

from sage.modules.free_module import FreeModule_generic, Module_free_ambient
from sage.modules.quotient_module import QuotientModule_free_ambient
from sage.modules.submodule import Submodule_free_ambient
from sage.rings.ideal import Ideal_generic
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .methods import is_supported, load


def _is_ours(first: Any, second: Any) -> bool:
    """Are both subquotients of one free module, and not both among those that Sage treats by linear algebra?"""
    return (
        isinstance(second, Module_free_ambient)
        and not (isinstance(first, FreeModule_generic) and isinstance(second, FreeModule_generic))
        and first.base_ring() == second.base_ring()
        and first.degree() == second.degree()
        and is_supported(first.base_ring())
    )


def corrected_is_submodule(original: Any) -> Any:
    """Return an ``is_submodule`` that answers where ``original`` cannot."""

    def is_submodule(self: Any, other: Any) -> bool:
        return bool(load("modules", "is_submodule")(self, other) if _is_ours(self, other) else original(self, other))

    is_submodule.__doc__ = original.__doc__
    return is_submodule


def corrected_equality(original: Any) -> Any:
    """Return an ``_eq`` that compares what modules are, and not how they were made."""

    def _eq(self: Any, other: Any) -> bool:
        if _is_ours(self, other):
            return bool(self.is_submodule(other) and other.is_submodule(self))
        return bool(original(self, other))

    return _eq


def contains(self: Any, element: Any) -> bool:
    """Tell whether a vector lies in this module, or refuse if that cannot be decided over its ring."""
    ring = self.base_ring()
    try:
        entries = element.list() if hasattr(element, "list") else element
        vector = (ring ** self.degree())(entries)
    except TypeError, ValueError, ArithmeticError:
        return False
    # A conversion between polynomial rings may match the variables by position.
    if isinstance(entries, list | tuple) and not all(entry in ring for entry in entries):
        return False
    try:
        return bool(load("modules", "contains")(self, [vector]))
    except TypeError as refusal:
        raise NotImplementedError(f"cannot decide whether the vector lies in the module: {refusal}") from None


def some_elements(self: Any) -> Iterator[Any]:
    """Yield some elements. Sage's own samples rely on every vector passing for a member."""
    if not is_supported(self.base_ring()):
        return iter([self.zero(), *self.gens()])
    return (vector for vector in Module_free_ambient.some_elements(self) if vector in self)


def add(self: Any, other: Any) -> Any:
    """Return the sum of two submodules."""
    if not isinstance(other, Module_free_ambient):
        return self if other == 0 else NotImplemented
    return load("modules", "module_sum")(self, other)


def corrected_sum(original: Any) -> Any:
    """Return a free module's ``__add__`` that also takes a submodule that is not free."""

    def __add__(self: Any, other: Any) -> Any:  # noqa: N807
        is_ours = isinstance(other, Submodule_free_ambient | QuotientModule_free_ambient)
        return add(self, other) if is_ours else original(self, other)

    __add__.__doc__ = original.__doc__
    return __add__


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
