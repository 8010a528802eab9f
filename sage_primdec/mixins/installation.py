"""The list of changes to Sage's classes, and the means to undo them."""

from collections.abc import Iterator
from inspect import getattr_static
from typing import Any

from sage.modules.free_module import (
    FreeModule_generic,
    FreeModule_generic_domain,
    FreeModule_submodule_with_basis_pid,
    Module_free_ambient,
)
from sage.modules.quotient_module import QuotientModule_free_ambient
from sage.modules.submodule import Submodule_free_ambient
from sage.rings.ideal import Ideal_generic, Ideal_pid
from sage.rings.polynomial.laurent_polynomial_ideal import LaurentPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.quotient_ring import QuotientRingIdeal_generic
from sage.schemes.generic.algebraic_scheme import AlgebraicScheme_subscheme

from . import comparisons
from .methods import FUNCTIONS, MaximalityMethod, NewMethod, RememberedMethod, SharedMethod, overloaded

_ABSENT = object()
_replaced: list[tuple[type, str, Any]] = []


def _changes() -> Iterator[tuple[type, str, Any]]:
    for module, names in FUNCTIONS.items():
        for name in names:
            yield Module_free_ambient, name, NewMethod(module, name)
            if not hasattr(Ideal_generic, name):
                yield Ideal_generic, name, (RememberedMethod if name == "decompose" else NewMethod)(module, name)
    yield AlgebraicScheme_subscheme, "decompose", NewMethod("decomposition", "decompose")
    for name in FUNCTIONS["sage_names"]:
        # MPolynomialIdeal inherits these from a class that noncommutative ideals share, and that stays as it is.
        for owner in Ideal_generic, Ideal_pid, LaurentPolynomialIdeal, QuotientRingIdeal_generic, MPolynomialIdeal:
            if name in vars(owner) or (owner is MPolynomialIdeal and name not in ("is_primary", "embedded_primes")):
                yield owner, name, SharedMethod(name, getattr_static(owner, name))
    alias = "primary_decomposition_complete"
    yield (
        MPolynomialIdeal,
        alias,
        SharedMethod("complete_primary_decomposition", getattr_static(MPolynomialIdeal, alias)),
    )
    for owner in Ideal_generic, Ideal_pid:
        yield owner, "is_maximal", MaximalityMethod("is_maximal", vars(owner)["is_maximal"])
    for owner in Module_free_ambient, FreeModule_generic:
        yield owner, "is_submodule", comparisons.corrected_is_submodule(owner.is_submodule)
        yield owner, "_eq", comparisons.corrected_equality(owner._eq)
    yield Module_free_ambient, "intersection", NewMethod("modules", "intersection")
    yield FreeModule_generic_domain, "__add__", comparisons.corrected_sum(FreeModule_generic_domain.__add__)
    for name in "__add__", "__radd__":
        yield Module_free_ambient, name, comparisons.add
    for name in "colon", "groebner_basis", "saturation":
        yield Submodule_free_ambient, name, NewMethod("modules", name)
    # In one variable over a field, a submodule has another class, in which two of our names are taken.
    owner = FreeModule_submodule_with_basis_pid
    for name in "colon", "groebner_basis":
        yield owner, name, NewMethod("modules", name)
    yield owner, "saturation", overloaded(owner, "saturation", ours_has_arguments=True)
    yield owner, "annihilator", overloaded(owner, "annihilator", ours_has_arguments=False)
    for owner in Submodule_free_ambient, QuotientModule_free_ambient:
        yield owner, "annihilator", NewMethod("modules", "annihilator")
        yield owner, "__contains__", comparisons.contains
        yield owner, "some_elements", comparisons.some_elements
        for name in "__mul__", "__rmul__":
            yield owner, name, comparisons.module_times
    for owner in Ideal_generic, MPolynomialIdeal:
        if "__mul__" in vars(owner):
            yield owner, "__mul__", comparisons.ideal_times(owner.__mul__)


def install() -> None:
    """
    Add our methods to Sage's ideals and modules. Importing the package does this, and doing it again changes nothing.

    OUTPUT: none

    ALGORITHM:

    The methods are set on Sage's classes, and what they replace is recorded.

    EXAMPLES::

        sage: import sage_primdec
        sage: sage_primdec.install()
        sage: hasattr(QQ["x,y"].ideal(0), "decompose")
        True
    """
    if not _replaced:
        for owner, name, value in list(_changes()):
            _replaced.append((owner, name, vars(owner).get(name, _ABSENT)))
            setattr(owner, name, value)


def uninstall() -> None:
    """
    Restore every class of Sage's. The plain functions keep working.

    OUTPUT: none

    ALGORITHM:

    What :func:`install` recorded is put back, and :func:`set_default` is switched off.

    EXAMPLES::

        sage: import sage_primdec
        sage: sage_primdec.uninstall()
        sage: hasattr(QQ["x,y"].ideal(0), "decompose")
        False
        sage: sage_primdec.install()
    """
    SharedMethod.is_default = False
    while _replaced:
        owner, name, value = _replaced.pop()
        if value is _ABSENT:
            delattr(owner, name)
        else:
            setattr(owner, name, value)


def set_default(enabled: bool = True) -> None:
    """
    Choose who answers Sage's own methods, such as ``primary_decomposition()``, when no algorithm is named.

    With ``True`` we do, on every ring that we support. With ``False`` Sage does, where it can.

    While we are the default, an ideal remembers its answers to calls without arguments, for as long as it lives.
    Once it has been decomposed, its primes and whether it is prime or primary are read off that decomposition.

    INPUT:

    - ``enabled`` -- a Boolean (default: ``True``)

    OUTPUT: none

    ALGORITHM:

    It sets one switch for the process, which these methods read at each call. ``True`` also calls
    :func:`install`.

    EXAMPLES::

        sage: import sage_primdec
        sage: R.<x,y> = QQ[]
        sage: sage_primdec.set_default(True)
        sage: [Q.gens() for Q in R.ideal(x^2, x*y).primary_decomposition()]
        [[x], [x^2, y]]
        sage: sage_primdec.set_default(False)
    """
    if enabled not in (True, False):
        raise TypeError(f"set_default takes True or False, not {enabled!r}")
    if enabled:
        install()
    SharedMethod.is_default = bool(enabled)
