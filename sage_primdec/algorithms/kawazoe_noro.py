"""Primary decomposition level by level, after Kawazoe and Noro ([KN2011]).

Let ``meet`` be the intersection of the components so far. For ``g`` in ``meet``
and outside the module, each minimal prime of ``module : g`` is associated, with
``g`` as its witness. Components at these primes make the next level. So no
redundant component is ever computed, and ``meet == module`` proves the rest: a
component with too low a guess of its exponents only makes its prime turn up again.
"""

import time
from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from typing import TypeVar

from ..kernel.arithmetic import annihilator_of, intersect_all
from ..kernel.polynomials import size
from ..kernel.submodule import Submodule
from ..kernel.support import SupportGauge, directions_of
from ..localization.components import Component, bracket_hull, exponent_ladder, isolated_primary
from ..localization.fibre import Fibre
from ..primes.minimal import minimal_primes, sort_key
from ..runtime import count_found, parallel_map, publish, report, worker_count

# Shares of a level meet in one more intersection, of two large modules.
_SECONDS_TO_SHARE = 0.25
# Rough costs: of an intersection, for each generator of the larger module; and of a witness.
_SECONDS_PER_GENERATOR = 7e-5
_SECONDS_PER_WITNESS = 8e-3

T = TypeVar("T")
# A vector, in a submodule so that it travels, and its directions.
Witness = tuple[Submodule, set[int]]


def isolated_components(module: Submodule, primes: Sequence[Submodule]) -> list[Component]:
    """Return the components at these minimal primes."""
    report("isolated components")
    primaries = parallel_map(partial(isolated_primary, module), primes)
    components = list(map(Component, primaries, primes))
    for component in components:
        publish(component)
    return components


def _witnessed_primes(module: Submodule, dimension: int, witnesses: Sequence[Witness]) -> list[Submodule]:
    """Return the primes of this dimension that the witnesses show, passing over those with no new direction."""
    primes: list[Submodule] = []
    seen: set[int] = set()
    for holder, directions in witnesses:
        if not directions <= seen:
            found = minimal_primes(annihilator_of(module, holder.generators[0]), module.ring.ngens() - dimension)
            seen = seen.union(directions, *map(directions_of, found))
            primes += found
    return primes


def _embedded_primary(module: Submodule, task: tuple[Submodule, int]) -> Submodule:
    prime, rung = task
    exponents = next(islice(exponent_ladder(prime, Fibre.draw(module, prime)), rung, None))
    return bracket_hull(module, prime, exponents)


def _shares(items: Sequence[T], count: int) -> list[Sequence[T]]:
    return [items[i::count] for i in range(min(count, len(items)))]


def _cut(meet: Submodule, primaries: Sequence[Submodule]) -> Submodule:
    return intersect_all(primaries, meet)


class _Levels:
    """The search for embedded components, from the top dimension down.

    At the end of each dimension ``meet`` is canonical, whatever the choice of
    components. That keeps it about as small as the module itself.
    """

    def __init__(self, module: Submodule) -> None:
        self.module = module
        self.meet = module.whole
        self.embedded: dict[Submodule, Submodule] = {}
        self._rungs: dict[Submodule, int] = {}
        self._gauge = SupportGauge(module)
        # The time for one component of the last level, to tell when workers pay.
        self._component_seconds = 0.0

    def absorb(self, primaries: Sequence[Submodule]) -> None:
        if primaries:
            seconds = _SECONDS_PER_GENERATOR * len(self.meet.basis) * len(primaries)
            shares = _shares(primaries, worker_count() if seconds > _SECONDS_TO_SHARE else 1)
            first, *rest = parallel_map(partial(_cut, self.meet), shares, seconds / len(shares))
            self.meet = intersect_all(rest, first)

    def _witnesses(self, dimension: int) -> list[Witness]:
        """Return elements of ``meet`` that reach this dimension: enough to cover every direction."""
        witnesses, seen = [], set[int]()
        for vector in sorted(self.meet.basis, key=size):
            if not (directions := self._gauge.directions(vector, dimension)) <= seen:
                seen |= directions
                witnesses.append((self.module.like([vector]), directions))
        return witnesses

    def complete(self, dimension: int) -> None:
        """Find the embedded components of this dimension. Those above it, and the isolated ones, are absorbed."""
        while witnesses := self._witnesses(dimension):
            report(f"embedded components of dimension {dimension}")
            seconds = _SECONDS_PER_WITNESS * len(witnesses)
            shares = _shares(witnesses, worker_count() if seconds > _SECONDS_TO_SHARE else 1)
            found = parallel_map(partial(_witnessed_primes, self.module, dimension), shares, seconds / len(shares))
            primes = sorted(dict.fromkeys(chain.from_iterable(found)), key=sort_key)
            for prime in primes:
                self._rungs[prime] = self._rungs.get(prime, -1) + 1
                if not self._rungs[prime]:
                    count_found()
            started = time.monotonic()
            tasks = [(prime, self._rungs[prime]) for prime in primes]
            primaries = parallel_map(partial(_embedded_primary, self.module), tasks, self._component_seconds)
            self._component_seconds = (time.monotonic() - started) * min(worker_count(), len(tasks)) / len(tasks)
            self.embedded.update(zip(primes, primaries, strict=True))
            self.absorb(primaries)


def embedded_components(module: Submodule, isolated: Sequence[Component]) -> list[Component]:
    """Return embedded components that complete the isolated ones."""
    levels = _Levels(module)
    for dimension in range(module.dimension, -1, -1):
        levels.absorb([primary for primary, prime in isolated if prime.dimension == dimension])
        levels.complete(dimension)
        if levels.meet <= module:
            return [Component(primary, prime) for prime, primary in levels.embedded.items()]
    if isolated:
        raise AssertionError("the components do not intersect to the module")
    return []


def decompose(module: Submodule) -> list[Component]:
    """Return an irredundant primary decomposition."""
    report("minimal primes")
    isolated = isolated_components(module, minimal_primes(module))
    return isolated + embedded_components(module, isolated)
