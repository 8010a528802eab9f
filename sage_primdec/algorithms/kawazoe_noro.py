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

from ..kernel.arithmetic import annihilator_of, intersect_all
from ..kernel.polynomials import size
from ..kernel.submodule import Submodule
from ..kernel.support import SupportGauge
from ..localization.components import Component, bracket_hull, exponent_ladder, isolated_primary
from ..localization.fibre import Fibre
from ..primes.minimal import minimal_primes, sort_key
from ..runtime import count_found, parallel_map, publish, report, worker_count

# Shares of a level meet in one more intersection, of two large modules.
_SECONDS_TO_SHARE = 0.4


def isolated_components(module: Submodule, primes: Sequence[Submodule]) -> list[Component]:
    """Return the components at these minimal primes."""
    report("isolated components")
    primaries = parallel_map(partial(isolated_primary, module), primes)
    components = list(map(Component, primaries, primes))
    for component in components:
        publish(component)
    return components


def _witnessed_primes(module: Submodule, dimension: int, witness: Submodule) -> list[Submodule]:
    return minimal_primes(annihilator_of(module, witness.generators[0]), module.ring.ngens() - dimension)


def _embedded_primary(module: Submodule, task: tuple[Submodule, int]) -> Submodule:
    prime, rung = task
    exponents = next(islice(exponent_ladder(prime, Fibre.draw(module, prime)), rung, None))
    return bracket_hull(module, prime, exponents)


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
        # The time for one component and for one intersection so far, to tell when workers pay.
        self._component_seconds = self._cut_seconds = 0.0

    def absorb(self, primaries: Sequence[Submodule]) -> None:
        if primaries:
            started = time.monotonic()
            count = worker_count() if self._cut_seconds * len(primaries) > _SECONDS_TO_SHARE else 1
            step = -(-len(primaries) // count)
            shares = [primaries[i : i + step] for i in range(0, len(primaries), step)]
            first, *rest = parallel_map(partial(_cut, self.meet), shares, self._cut_seconds * step)
            self.meet = intersect_all(rest, first)
            self._cut_seconds = (time.monotonic() - started) / step

    def _witnesses(self, dimension: int) -> list[Submodule]:
        """Return elements of ``meet`` that reach this dimension: enough for every direction, which is not always all."""
        witnesses, seen = [], set[int]()
        for vector in sorted(self.meet.basis, key=size):
            if not (directions := self._gauge.directions(vector, dimension)) <= seen:
                seen |= directions
                witnesses.append(self.module.like([vector]))
        return witnesses

    def complete(self, dimension: int) -> None:
        """Find the embedded components of this dimension. Those above it, and the isolated ones, are absorbed."""
        while witnesses := self._witnesses(dimension):
            report(f"embedded components of dimension {dimension}")
            found = parallel_map(partial(_witnessed_primes, self.module, dimension), witnesses)
            primes = sorted(dict.fromkeys(chain.from_iterable(found)), key=sort_key)
            for prime in primes:
                self._rungs[prime] = self._rungs.get(prime, -1) + 1
                if not self._rungs[prime]:
                    count_found()
            started = time.monotonic()
            tasks = [(prime, self._rungs[prime]) for prime in primes]
            primaries = parallel_map(partial(_embedded_primary, self.module), tasks, self._component_seconds)
            self._component_seconds = (time.monotonic() - started) / len(tasks)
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
