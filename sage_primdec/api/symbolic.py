"""Symbolic powers, and how they compare with ordinary ones."""

import numbers
from typing import Any, Unpack

from ..frame.call import Frame, Options
from ..frame.reduction import reducible
from ..integers import answers
from ..questions import symbolic
from ..questions.powers import ordinary_power
from .choices import choose

_IS_MINIMAL = {"associated": False, "minimal": True}


def _exponent(value: Any, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"the power {name} must be a non-negative integer, not {value!r}")
    if value < 0:
        raise ValueError(f"the power {name} must be a non-negative integer, and {value} is negative")
    number: Any = value
    if not isinstance(value, numbers.Rational):
        raise TypeError(f"the power {name} must be an exact integer, not the floating-point number {value}")
    if int(number) != number:
        raise ValueError(f"the power {name} must be an integer, and {value} is a fraction")
    return int(number)


def _frame(ideal: Any, options: Options) -> Frame:
    frame = Frame(ideal, options)
    if not frame.subject.is_ideal:
        raise TypeError("a submodule has no powers; take an ideal, such as the annihilator() of the quotient")
    if frame.subject.ambient is not None:
        raise ValueError("the powers of an ideal are taken in its ring; leave out ambient")
    return frame


@reducible(answers.symbolic_power)
def symbolic_power(ideal: Any, n: Any, primes: str = "associated", **options: Unpack[Options]) -> Any:
    """
    Return the ``n``-th symbolic power of an ideal.

    INPUT:

    - ``ideal`` -- an ideal; see :func:`decompose` for the keywords

    - ``n`` -- a non-negative integer

    - ``primes`` -- ``'associated'`` or ``'minimal'``. The two definitions agree
      if the ideal has no embedded prime.

    OUTPUT: the intersection of those components of the ``n``-th ordinary power
    whose primes lie in an associated prime of the ideal, or in a minimal one

    ALGORITHM: The power is localized, and never decomposed. Monomial ideals, complete
    intersections, points and primary ideals have methods of their own; see :doc:`/symbolic_powers`.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: R.ideal(x*y, x*z, y*z).symbolic_power(2).gens()
        [x^2*y^2, x^2*z^2, y^2*z^2, x*y*z]
        sage: I = R.ideal(x^2, x*y)
        sage: I.symbolic_power(2).gens(), I.symbolic_power(2, primes="minimal").gens()
        ([x^4, x^3*y, x^2*y^2], [x^2])
    """
    n, minimal = _exponent(n, "n"), choose(_IS_MINIMAL, primes, "choice of primes")
    frame = _frame(ideal, options)
    given = frame.subject
    return frame.compute(
        lambda: given.export(symbolic.symbolic_power(given.module, n, given.presentation.relations, minimal)),
        given.build,
    )


@reducible(answers.is_symbolic_power_contained)
def is_symbolic_power_contained(
    ideal: Any, m: Any, r: Any, primes: str = "associated", **options: Unpack[Options]
) -> bool:
    """
    Return whether the ``m``-th symbolic power of an ideal lies in its ``r``-th ordinary power.

    INPUT:

    - ``ideal`` -- an ideal; see :func:`decompose` for the keywords

    - ``m``, ``r`` -- non-negative integers

    - ``primes`` -- the definition of the symbolic power, as in :func:`symbolic_power`

    OUTPUT: a Boolean

    ALGORITHM: In a polynomial ring the containment holds if ``m`` is at least ``r`` times the
    height of each associated prime, by [ELS2001]_ and [HH2002]_. Otherwise both powers are computed.

    EXAMPLES:

    The twelve Fermat points of the plane show that this bound cannot be lowered to ``3`` for ``r = 2``::

        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x*(y^3 - z^3), y*(z^3 - x^3), z*(x^3 - y^3))
        sage: I.is_symbolic_power_contained(3, 2), I.is_symbolic_power_contained(4, 2)
        (False, True)
    """
    m, r, minimal = _exponent(m, "m"), _exponent(r, "r"), choose(_IS_MINIMAL, primes, "choice of primes")
    frame = _frame(ideal, options)
    given = frame.subject

    def work() -> bool:
        module, relations = given.module, given.presentation.relations
        if not r or module.is_whole():
            return True
        is_regular, offset = not given.presentation.is_quotient, given.presentation.field_codimension
        if m and is_regular and symbolic.is_uniformly_contained(module, m, r, minimal, offset):
            return True
        smaller = symbolic.symbolic_power(module, m, relations, minimal)
        return smaller <= given.close(ordinary_power(module, r, relations))

    return frame.compute(work, bool)
