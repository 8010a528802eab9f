"""Primary decomposition level by level, after Kawazoe and Noro ([KN2011]).

Let ``meet`` be the intersection of the components so far. For ``g`` in ``meet``
and outside the module, each minimal prime of ``module : g`` is associated, with
``g`` as its witness. Components at these primes make the next level. So no
redundant component is ever computed, and ``meet == module`` proves the rest: a
component with too low a guess of its exponents only makes its prime turn up again.
"""

from collections import deque
from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..kernel.arithmetic import annihilator_of
from ..kernel.meet import Meet
from ..kernel.polynomials import size
from ..kernel.submodule import Submodule
from ..kernel.support import SupportGauge, directions_of
from ..localization.components import Component, bracket_hull, exponent_ladder, isolated_primary
from ..localization.fibre import Fibre
from ..primes.minimal import minimal_primes
from ..runtime import Workers, count_found, parallel_map, publish, report


def isolated_components(module: Submodule, primes: Sequence[Submodule]) -> list[Component]:
    """Return the components at these minimal primes."""
    report("isolated components")
    primaries = parallel_map(partial(isolated_primary, module), primes)
    components = list(map(Component, primaries, primes))
    for component in components:
        publish(component)
    return components


class _Witness(NamedTuple):
    """A vector, in a submodule so that it travels, and its directions."""

    holder: Submodule
    directions: set[int]


class _Attempt(NamedTuple):
    """An embedded prime, and the rung of its ladder of exponents that is to be tried."""

    prime: Submodule
    rung: int


def _work(dimension: int, torsion: Submodule, module: Submodule, job: _Witness | _Attempt) -> list[Submodule]:
    """Return the primes of this dimension that a witness shows, or the primary module that an attempt gives."""
    if isinstance(job, _Witness):
        return minimal_primes(annihilator_of(module, job.holder.generators[0]), module.ring.ngens() - dimension)
    ladder = exponent_ladder(job.prime, Fibre.draw(module, job.prime, torsion))
    return [bracket_hull(module, job.prime, next(islice(ladder, job.rung, None)))]


class _Levels:
    """The search for embedded components, from the top dimension down.

    At the end of each dimension ``meet`` is canonical, whatever the choice of
    components and the order in which they came. That keeps it about as small as
    the module itself, and makes the output the same on any number of cores.
    """

    def __init__(self, module: Submodule, workers: Workers[Submodule]) -> None:
        self.module = module
        self.meet = Meet(module)
        self.embedded: dict[Submodule, Submodule] = {}
        self._workers = workers
        self._rungs: dict[Submodule, int] = {}
        self._gauge = SupportGauge(module)

    def _witnesses(self, dimension: int) -> list[_Witness]:
        """Return elements of ``meet`` that reach this dimension: enough to cover every direction."""
        witnesses, seen = [], set[int]()
        for vector in sorted(self.meet.module.basis, key=size):
            if not (directions := self._gauge.directions(vector, dimension)) <= seen:
                seen |= directions
                witnesses.append(_Witness(self.module.like([vector]), directions))
        return witnesses

    def complete(self, dimension: int) -> None:
        """Find the embedded components of this dimension. Those above it, and the isolated ones, are in ``meet``."""
        if witnesses := self._witnesses(dimension):
            report(f"embedded components of dimension {dimension}")
            torsion = self.module.like(self.module.outside(self.meet.module.basis))
        while witnesses:
            self._follow(witnesses, torsion, dimension)
            witnesses = self._witnesses(dimension)

    def _follow(self, witnesses: Sequence[_Witness], torsion: Submodule, dimension: int) -> None:
        """Cut ``meet`` once at each prime that the witnesses show, passing over those with no new direction."""
        queue = deque[_Witness | _Attempt](witnesses)
        primes: set[Submodule] = set()
        seen: set[int] = set()
        for job, found in self._workers.stream(partial(_work, dimension, torsion), queue):
            if isinstance(job, _Attempt):
                (self.embedded[job.prime],) = found
                self.meet.cut(*found)
                continue
            new = [prime for prime in found if prime not in primes]
            primes.update(new)
            seen = seen.union(job.directions, *map(directions_of, new))
            attempts = [*(other for other in queue if isinstance(other, _Attempt)), *map(self._next_attempt, new)]
            waiting = [other for other in queue if isinstance(other, _Witness) and not other.directions <= seen]
            # One witness at a time while there is other work, since each may make the next ones needless.
            queue.clear()
            queue.extend([*waiting[:1], *attempts, *waiting[1:]])

    def _next_attempt(self, prime: Submodule) -> _Attempt:
        self._rungs[prime] = self._rungs.get(prime, -1) + 1
        if not self._rungs[prime]:
            count_found()
        return _Attempt(prime, self._rungs[prime])


def embedded_components(module: Submodule, isolated: Sequence[Component]) -> list[Component]:
    """Return embedded components that complete the isolated ones."""
    with Workers(module) as workers:
        levels = _Levels(module, workers)
        for dimension in range(module.dimension, -1, -1):
            for primary, prime in isolated:
                if prime.dimension == dimension:
                    levels.meet.cut(primary)
            levels.complete(dimension)
            if levels.meet.module <= module:
                return [Component(primary, prime) for prime, primary in levels.embedded.items()]
    if isolated:
        raise AssertionError("the components do not intersect to the module")
    return []


def decompose(module: Submodule) -> list[Component]:
    """Return an irredundant primary decomposition."""
    report("minimal primes")
    isolated = isolated_components(module, minimal_primes(module))
    return isolated + embedded_components(module, isolated)
