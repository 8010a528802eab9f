"""Calls into libsingular, with our own options and under the clocks of the run."""

import math
import re
import sys
from collections.abc import Sequence
from functools import cache
from typing import Any

from cysignals.signals import SignalError  # type: ignore[import-untyped]
from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt, opt_verb
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

from ..context import checkpoint
from .interrupts import INTERRUPTS, JUMPS
from .watchdog import new_watchdog

# Bits of Singular's option words, from its options.h.
REDUCED_BASIS = 1 << 1
NO_SUGAR = 1 << 3
RETURN_BASIS = 1 << 9
DEGREE_BOUND = 1 << 24
REDUCE_TAIL = 1 << 25
INTEGER_STRATEGY = 1 << 26
# Bits of the second word.
QUIET_ABOUT_BASES = 1 << 14
NO_TRICKS = 1 << 28

# In lexicographic and block orders over the rationals, Singular 4.4.1 steers ``std`` by a
# Hilbert series modulo 32003, and silently loses elements when that prime is unlucky.
# RETURN_BASIS and NO_TRICKS each switch that off. The first also makes ``quotient`` and
# ``intersect`` return Gröbner bases.
USUAL = REDUCED_BASIS | REDUCE_TAIL | RETURN_BASIS
LARGE_PRIME = 2**29
HIGHEST_PAIR_DEGREE = 60000
DEGREE_REFUSAL = "a polynomial of too high a degree is needed, and the limit is 30000; name a power by a new variable"

# Singular's words for an exponent that has passed its bound.
_OVERFLOW = re.compile(r"overflow|exponent bound|exponent \S+ is too large", re.IGNORECASE)
# An interrupt waits for a call that will be stopped this soon, or that has room for so few monomials and variables.
_SHORT_SECONDS = 1.0
_FEW_MONOMIALS, _FEW_VARIABLES, _FEW_GENERATORS = 10**6, 40, 200

_WATCHDOG = new_watchdog()


class Generators(MPolynomialIdeal):  # type: ignore[misc]
    """Polynomials in the one shape that libsingular takes without copying or comparing them."""

    def __init__(self, ring: Any, polynomials: Sequence[Any], is_basis: bool = False) -> None:
        self._carrier = ring
        self._polynomials = polynomials or (ring.zero(),)
        self.is_basis = is_basis

    def ring(self) -> Any:
        return self._carrier

    def gens(self) -> Sequence[Any]:
        return self._polynomials


class _BasisFlags:
    """Stands in for the ``attributes`` dictionary, whose keys would be compared as ideals."""

    def __contains__(self, argument: object) -> bool:
        return isinstance(argument, Generators) and argument.is_basis

    def __getitem__(self, argument: object) -> dict[str, int]:
        return {"isSB": 1}


_FLAGS = _BasisFlags()
_function = cache(singular_function)

if (_version := _function("system")("version")) < 4322:  # Before that, the bit NO_TRICKS had another meaning.
    raise ImportError(f"sage_primdec needs Singular 4.3.2p2 or later, and Sage's is {'.'.join(str(_version))}")


def _dividing_basis() -> str | None:
    """Return the name of the variant of ``std`` that cancels variables. It lies in a module, which a build may lack."""
    try:
        lib("customstd.lib")
        _function(name := "satstdInternal")
    except NameError:
        return None
    return name


DIVIDING_BASIS = _dividing_basis()


def _is_small(ring: Any, arguments: Sequence[Any]) -> bool:
    """Is there little room below the degree of the ideals, with the lone polynomials substituted into them?"""
    if (size := ring.ngens()) > _FEW_VARIABLES:
        return False
    degree = inner_degree = 1
    for argument in arguments:
        if isinstance(argument, Generators):
            if len(argument.gens()) > _FEW_GENERATORS:
                return False
            degree = max(degree, *[f.degree() for f in argument.gens()])
        elif isinstance(argument, MPolynomial):
            inner_degree = max(inner_degree, argument.degree())
    return bool(math.comb(size + degree * inner_degree, size) <= _FEW_MONOMIALS)


def call(
    name: str,
    ring: Any,
    *arguments: Any,
    options: int = USUAL,
    stoppable: bool = False,
    highest: int = HIGHEST_PAIR_DEGREE,
) -> Any:
    """Call a kernel function. ``stoppable`` is for those that spend their time in ``std``.

    With the option ``DEGREE_BOUND``, it leaves out the critical pairs beyond the ``highest`` degree.
    """
    function = _function(name)
    if ring.characteristic() == 0 or ring.characteristic() >= LARGE_PRIME:
        options |= INTEGER_STRATEGY
    while True:
        seconds = checkpoint()
        saved, verbosity = opt.save(), int(opt_verb)
        failure: BaseException | None = None
        try:
            ring._element_constructor_(ring.zero())  # Switch rings first, for that resets options.
            opt_verb.load((QUIET_ABOUT_BASES | NO_TRICKS, 0, 0))
            opt.load((options, highest if options & DEGREE_BOUND else 0, 0))
            # Sage interrupts by a long jump. One out of ``malloc`` deadlocks a later call, so it is the last resort.
            if stoppable:
                JUMPS.are_blocked = _WATCHDOG.arm(seconds) and seconds <= _SHORT_SECONDS
            elif not INTERRUPTS.are_ignored:
                JUMPS.are_blocked = _is_small(ring, arguments)
            result = function(*arguments, ring=ring, attributes=_FLAGS)
        # Sage asserts that an error has a message. Singular crashes if it is stopped while it takes its arguments.
        except (RuntimeError, AssertionError, SignalError) as error:
            failure = error
        finally:
            INTERRUPTS.holds += 1
            JUMPS.are_blocked = False
            try:
                opt_verb.load((verbosity, 0, 0))
                opt.load(saved)
                stopped = stoppable and _WATCHDOG.disarm()
            finally:
                INTERRUPTS.holds -= 1
            JUMPS.deliver()
            INTERRUPTS.deliver()
        if stopped:
            continue
        if failure and _OVERFLOW.search(str(failure)):
            raise OverflowError(DEGREE_REFUSAL) from None
        if failure:
            raise failure
        return result


def polynomials(name: str, ring: Any, *arguments: Any, options: int = USUAL) -> list[Any]:
    """Call a stoppable function that returns an ideal, and drop the zeros."""
    return [f for f in call(name, ring, *arguments, options=options, stoppable=True) if f]


def polynomials_quietly(name: str, ring: Any, *arguments: Any, options: int = USUAL) -> list[Any]:
    """Do the same for a function of a module. Sage prints a traceback if such a one is stopped."""
    hooks = sys.excepthook, sys.unraisablehook
    try:
        sys.excepthook, sys.unraisablehook = lambda *_: None, lambda _: None
        return polynomials(name, ring, *arguments, options=options)
    finally:
        sys.excepthook, sys.unraisablehook = hooks
