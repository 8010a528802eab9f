"""Primary decomposition level by level, after Kawazoe and Noro ([KN2011]).

Let ``meet`` be the intersection of the components so far. For ``g`` in ``meet``
and outside the module, each minimal prime of ``module : g`` is associated, with
``g`` as its witness. Components at these primes make the next level. So no
redundant component is ever computed, and ``meet == module`` proves the rest: a
component with too low a guess of its exponents only makes its prime turn up again.

The leading monomials often suggest a prime that variables generate. Such a guess
skips the colon, and stands only if its component then yields a witness.
"""

import time
from collections.abc import Callable, Sequence
from functools import partial

from ..algebra.arithmetic import intersection
from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..backends.polynomials import size
from ..context import count_found, report
from ..localization.components import Component
from ..primes.minimal import minimal_primes
from ..primes.orbits import Orbits
from ..runtime import Workers
from .agenda import Agenda
from .floor import Floor
from .isolated import isolated_by
from .jobs import Job, Level, Witness, work
from .last_level import accounts_for_rest, joined
from .meet import Meet
from .support import SupportGauge

# With many minimal primes and a long basis, workers can start before the first levels have shown that they pay.
_SECONDS_PER_PRIME_AND_GENERATOR = 1e-4
_MANY_JOBS = 16
_SECONDS_FOR_A_WITNESS = 0.1


class _Levels:
    """The search for embedded components, from the top dimension down.

    At the end of each dimension ``meet`` is canonical, whatever the choice of
    components and the order in which they came. That keeps it about as small as
    the module itself, and makes the output the same on any number of cores.
    """

    def __init__(self, floor: Floor, workers: Workers[Submodule], orbits: Orbits) -> None:
        """``module`` and ``meet`` are images under the floor's inflation. The workers hold the module itself."""
        self._inflation, self.module = floor
        self.meet = Meet(self.module)
        self.embedded: dict[Submodule, Submodule] = {}
        self._workers, self._orbits = workers, orbits
        # For the first prime of each orbit, how many attempts it has had.
        self._rungs: dict[Submodule, int] = {}
        self._gauge = SupportGauge(self.module, self._inflation)
        self._seconds_for_a_round = 0.0

    def _witnesses(self, dimension: int) -> list[Witness]:
        """Return elements of ``meet`` that reach this dimension: enough to cover every direction."""
        witnesses, seen, started = [], set[int](), time.monotonic()
        for vector in sorted(self.meet.module.basis, key=size):
            if not (directions := self._gauge.directions(vector, dimension)) <= seen:
                seen |= directions
                witnesses.append(Witness(self.module.like([vector]), directions))
        self._seconds_for_a_round = time.monotonic() - started
        return witnesses

    def complete(self, dimension: int) -> None:
        """Find the embedded components of this dimension. Those above it, and the isolated ones, are in ``meet``."""
        if not (witnesses := self._witnesses(dimension)):
            return
        report(f"embedded components of dimension {dimension}")
        torsion = self.module.like(self._inflation.preimages(self.module.outside(self.meet.module.basis)))
        inflated = Floor(self._inflation, self.module) if self._inflation else None
        task = partial(work, Level(dimension, torsion, inflated))
        agenda = Agenda(self._gauge, self._orbits, self._rungs)
        for witness in witnesses:
            agenda.guess(witness)
        agenda.put_hardest_first(self.embedded)
        while witnesses:
            started = time.monotonic()
            for job, found in self._workers.stream(task, agenda.queue):
                is_slow = time.monotonic() - started > _SECONDS_FOR_A_WITNESS + self._seconds_for_a_round
                self._take(agenda, job, found)
                if is_slow and found and isinstance(job, Witness):
                    agenda.drop_witnesses()
                started = time.monotonic()
            witnesses = self._witnesses(dimension)
            agenda = Agenda(self._gauge, self._orbits, self._rungs, witnesses)

    def _take(self, agenda: Agenda, job: Job, found: list[Submodule]) -> None:
        if isinstance(job, Witness):
            agenda.add_primes(job, found)
            return
        many_follow = len(agenda.queue) > _MANY_JOBS
        shrinks = [self.meet.cut(self._inflation.of(primary), many_follow) for primary in found]
        # A vector outside the primary module is a witness: the prime holds its annihilator, of no larger dimension.
        if job.is_guess and not any(shrinks):
            agenda.withdraw(job)
            return
        for prime, primary in zip(agenda.close(job), found, strict=True):
            if not job.rung:
                count_found()
            # Every attempt has cut ``meet``, so the component must lie in each.
            self.embedded[prime] = intersection(primary, self.embedded[prime]) if job.rung else primary

    def _components(self) -> list[Component]:
        return [Component(primary, prime) for prime, primary in self.embedded.items()]

    def descend(self, isolated: Sequence[Component]) -> list[Component]:
        """Return embedded components that complete the isolated ones."""
        for dimension in range(self.module.dimension, -1, -1):
            level = [component for component in isolated if component.prime.dimension == dimension]
            if not dimension and level and accounts_for_rest(self.module, self.meet.module, level):
                return self._components()
            for part in joined(self.module, self.meet, level, self._inflation):
                self.meet.cut(part)
            self.complete(dimension)
            if self.meet.module <= self.module:
                return self._components()
        if isolated:
            raise AssertionError("the components do not intersect to the module")
        return []


def _workers(module: Submodule, image: Submodule, prime_count: int) -> Workers[Submodule]:
    return Workers(module, expected_seconds=_SECONDS_PER_PRIME_AND_GENERATOR * prime_count * len(image.basis))


def embedded_components(module: Submodule, isolated: Sequence[Component], floor: Floor) -> list[Component]:
    """Return embedded components that complete the isolated ones."""
    try:
        with _workers(module, floor.image, len(isolated)) as workers:
            return _Levels(floor, workers, Orbits(module)).descend(isolated)
    except OverflowError:
        if not floor.inflation:
            raise
    # The weights have multiplied the degrees, which may stay within the limit without them.
    return embedded_components(module, isolated, Floor(Inflation(), module))


def decompose(
    module: Submodule, are_all: Callable[[Submodule, list[Component]], bool] = lambda *_: False
) -> list[Component]:
    """Return an irredundant primary decomposition. ``are_all`` may prove that no component is embedded."""
    report("minimal primes")
    primes, orbits = minimal_primes(module), Orbits(module)
    with _workers(module, module, len(primes)) as workers:
        isolated = isolated_by(module, workers, orbits, primes)
        if are_all(module, isolated):
            return isolated
        return isolated + _Levels(Floor(Inflation(), module), workers, orbits).descend(isolated)
