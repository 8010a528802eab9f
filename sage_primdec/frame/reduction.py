"""How a function that is written for fields serves the integers and the algebraic closures too.

In these rings a frame refuses to compute, with an error that says why. A function that is marked
with :func:`reducible` catches that error, after it has checked its arguments, and takes another way.
"""

import inspect
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any, cast

from sage.modules.free_module import Module_free_ambient
from sage.rings.ideal import Ideal_generic
from sage.structure.element import Matrix, Vector, parent

from ..rings.integers import IntegerSubject
from ..rings.subfields import Subfield, working_in
from ..rings.subquotients import relations_of
from .call import Frame, refused_frame


def _elements(thing: Any, ring: Any) -> Iterator[Any]:
    """Yield the elements of the ring that an argument is made of."""
    parts: Iterable[Any] = ()
    if isinstance(thing, Ideal_generic):
        parts = thing.gens()
    elif isinstance(thing, Module_free_ambient):
        parts = [*thing.gens(), *thing.ambient_module().gens(), *relations_of(thing)]
    elif isinstance(thing, Matrix | Vector):
        parts = thing.list()
    elif ring.has_coerce_map_from(parent(thing)):
        yield ring(thing)
    elif isinstance(thing, dict):
        parts = [thing.get("ambient")]
    elif isinstance(thing, Iterable) and hasattr(thing, "__getitem__") and not isinstance(thing, str):
        parts = thing
    for part in parts:
        yield from _elements(part, ring)


def _over_integers(frame: Frame, answer: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    if (algorithm := arguments.get("algorithm", "auto")) != "auto":
        raise NotImplementedError(
            f"the algorithm {algorithm!r} needs a field of coefficients, and {frame.subject.presentation.ground} "
            "is none; leave out the algorithm"
        )
    given = IntegerSubject(frame.subject)
    wanted = [arguments[name] for name in list(inspect.signature(answer).parameters)[1:]]
    return frame.supervise(lambda: answer(given, *wanted), given.build)


def reducible[**P, T](
    over_integers: Callable[..., Any] | None = None, wrap: Callable[..., Any] | None = None, over_closures: bool = True
) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Mark a function as fit for more rings than those over finitely generated fields.

    Over a closure it runs again, in a subfield that holds the coefficients of all its arguments. So its answer
    must commute with extending the field, except where it asks :mod:`.conjugates` about a prime.

    Over ``ZZ`` and ``Zmod(n)``, ``over_integers`` answers, from an :class:`IntegerSubject` and those arguments
    that it names. ``wrap`` makes the result from that answer, the frame and all the arguments.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def reduced(*positional: P.args, **keywords: P.kwargs) -> T:
            try:
                return function(*positional, **keywords)
            except NotImplementedError as error:
                frame = refused_frame(error)
                if not frame or not (over_integers if frame.subject.presentation.is_over_integers else over_closures):
                    raise
            presentation = frame.subject.presentation
            bound = inspect.signature(function).bind(*positional, **keywords)
            bound.apply_defaults()
            if over_integers and presentation.is_over_integers:
                found = _over_integers(frame, over_integers, bound.arguments)
                return cast(T, wrap(found, frame, bound.arguments) if wrap else found)
            elements = _elements(list(bound.arguments.values()), presentation.user_ring)
            with working_in(Subfield.holding(presentation.ground, presentation.coefficients(elements))):
                return function(*positional, **keywords)

        return reduced

    return decorate
