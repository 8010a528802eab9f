"""All the algebra that the result classes need. It takes and returns the user's objects."""

import math
import time
from collections.abc import Iterable, Sequence
from typing import Any

from sage.modules.free_module import Module_free_ambient
from sage.rings.ideal import Ideal_generic
from sage.structure.element import Element, Matrix, Vector

from ..algebra.submodule import Submodule
from ..backends.staircase import MonomialIdeal
from ..frame.call import Frame, Options
from ..frame.delivery import measurements
from ..frame.reduction import reducible
from ..integers import inspection
from ..primes.minimal import minimal_primes, sort_key
from ..questions.generators import irredundant
from ..rings.subject import Subject

# A primary module, its prime, whether that is isolated, its dimension, and the multiplicity.
type Fields = tuple[Any, Any, bool, int, int]

_MOMENT = 1e-6
_MODULES = Ideal_generic, Module_free_ambient, Matrix


def _as_pair(given: Subject, item: Any) -> tuple[Any, Any]:
    """Tell a pair from a bare list of two generators. A prime that was not given is ``None``."""
    if isinstance(item, _MODULES):
        return given.checked(item, "a component"), None
    if not isinstance(item, Iterable) or isinstance(item, Element | str):
        raise TypeError(f"a component is an ideal, a submodule, a list of generators or a pair, and {item!r} is none")
    parts = list(item)
    first = parts[0] if len(parts) == 2 else None
    is_listed = isinstance(first, list | tuple) and (
        given.is_ideal or all(isinstance(vector, list | tuple | Vector) for vector in first)
    )
    if is_listed or isinstance(first, _MODULES):
        return given.checked(first, "a component"), given.checked_ideal(parts[1], "a prime")
    return given.checked(parts, "a component"), None


def ambient_of(thing: Any, ambient: Any) -> Any:
    """Return the ambient module, however it was given or implied; ``None`` if it is everything."""
    return Frame(thing, {"ambient": ambient}).subject.ambient


def given_components(thing: Any, ambient: Any, items: Iterable[Any]) -> tuple[Any, list[Fields]]:
    """Return the subject, and in canonical order the fields of components that come with or without their primes."""
    given = Frame(thing, {"ambient": ambient}).subject
    pairs = [_as_pair(given, item) for item in items]
    found = _measured(thing, ambient, pairs)
    return given.thing, [(pairs[i][0], pairs[i][1] if prime is None else prime, *facts) for i, prime, facts in found]


@reducible(inspection.measured)
def _measured(thing: Any, ambient: Any, pairs: Sequence[tuple[Any, Any]]) -> list[Any]:
    """Return in canonical order the place of each pair, its prime if that was not given, and its facts."""
    frame = Frame(thing, {"ambient": ambient})
    given = frame.subject

    def converted(primary: Any, prime: Any) -> tuple[Submodule, Submodule]:
        module = given.companion(primary, "a component")
        if prime is not None:
            return module, given.ideal(prime, "a prime")
        # If there is not exactly one minimal prime, verification will say so.
        return module, next(iter(minimal_primes(module)), module.ideal([module.ring.one()]))

    def work() -> list[Any]:
        components = [converted(*pair) for pair in pairs]
        facts = measurements(given, components)
        order = sorted(range(len(pairs)), key=lambda i: sort_key(components[i][1]))
        return [(i, given.export_ideal(components[i][1]) if pairs[i][1] is None else None, facts[i]) for i in order]

    def build(found: list[Any]) -> list[Any]:
        return [(i, None if prime is None else given.build_ideal(prime), facts) for i, prime, facts in found]

    return frame.compute(work, build)


@reducible(inspection.smaller_primes)
def _smaller_primes(thing: Any, primes: Sequence[Any]) -> list[set[int]]:
    frame = Frame(thing, {})

    def work() -> list[set[int]]:
        ideals = [frame.subject.ideal(prime, "a prime") for prime in primes]
        return [
            {j for j in range(i) if ideals[j].dimension > ideal.dimension and ideals[j] <= ideal}
            for i, ideal in enumerate(ideals)
        ]

    return frame.compute(work, list)


def covers(thing: Any, primes: Sequence[Any]) -> list[tuple[int, int]]:
    """Return the places of each prime and a larger one with none between. The primes come by falling dimension."""
    inside = _smaller_primes(thing, primes)
    return [
        (j, i) for i, smaller in enumerate(inside) for j in sorted(smaller.difference(*(inside[k] for k in smaller)))
    ]


@reducible(inspection.place_of)
def place_of(thing: Any, primes: Sequence[Any], wanted: Any) -> int | None:
    """Return the place of the prime that equals ``wanted``, an ideal or its generators; ``None`` if none does."""
    frame = Frame(thing, {})
    given = frame.subject
    wanted = given.checked_ideal(wanted, "the prime")

    def work() -> int | None:
        ideal = given.ideal(wanted, "the prime")
        return next((i for i, prime in enumerate(primes) if given.ideal(prime, "a prime") == ideal), None)

    return frame.compute(work, lambda place: None if place is None else int(place))


@reducible(inspection.height)
def height(prime: Any) -> int:
    """Return the length of the longest chain of primes below ``prime``."""
    frame = Frame(prime, {})
    given = frame.subject

    def work() -> int:
        # In an affine domain, all maximal chains between two primes have the same length.
        lowest = minimal_primes(given.ideal([], "the zero ideal"))
        return max(each.dimension for each in lowest if each <= given.module) - given.module.dimension

    return frame.compute(work, int)


@reducible(inspection.degree)
def degree(prime: Any) -> int:
    """Return the degree of the variety of ``prime``, over the user's field of coefficients."""
    frame = Frame(prime, {})
    given = frame.subject
    count = given.presentation.variable_count

    def work() -> int:
        if count == given.module.ring.ngens():
            return given.module.degree
        # These generators are a Gröbner basis over that field, in the degree reverse lexicographic order.
        heads = [
            min((exponents[:count] for exponents in f), key=lambda e: (-sum(e), e[::-1]))
            for (f,) in given.export_ideal(given.module)
        ]
        return MonomialIdeal.of(count, heads).degree if count else 1

    return frame.compute(work, int)


@reducible(inspection.needed_generators)
def _needed_generators(module: Any, options: Options) -> list[int]:
    frame = Frame(module, options)
    given = frame.subject
    close = None if given.presentation.is_plain and given.presentation.local_order is None else given.close

    def work() -> list[int]:
        zero = given.span(given.checked([], "a component"))
        # In a quotient module a span holds the relations too.
        lifts = [given.span(given.checked([f], "a component")).generators for f in module.gens()]
        vectors = [next((f for f in lift if f not in zero.generators), zero.carrier.zero()) for lift in lifts]
        return irredundant(zero, vectors, close)

    return frame.compute(work, list)


def minimized(modules: Sequence[Any], options: Options) -> list[Any]:
    """Return equal ideals, or submodules of one module, each without its redundant generators."""
    if not modules:
        return []
    frame, shorter = Frame(modules[0], options), []
    for module in modules:
        left = frame.run.deadline - time.monotonic()
        kept = _needed_generators(module, {**options, "timeout": max(left, _MOMENT) if left < math.inf else None})
        shorter.append(frame.subject.checked([module.gens()[i] for i in kept], "a component"))
    return shorter
