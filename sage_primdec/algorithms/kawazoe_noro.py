"""Primary decomposition level by level, after Kawazoe and Noro ([KN2011]).

Let ``meet`` be the intersection of the components so far. For ``g`` in ``meet``
and outside the module, each minimal prime of ``module : g`` is associated, with
``g`` as its witness. Components at these primes make the next level. So no
redundant component is ever computed, and ``meet == module`` proves the rest: a
component with too low a guess of its exponents only makes its prime turn up again.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..kernel.arithmetic import annihilator_of
from ..kernel.meet import Meet
from ..kernel.polynomials import size
from ..kernel.submodule import Submodule
from ..kernel.support import SupportGauge, directions_of
from ..localization.components import Component, bracket_hull, exponent_ladder
from ..localization.fibre import Fibre
from ..primes.minimal import minimal_primes
from ..runtime import Workers, count_found, report
from .isolated import isolated_components
from .orbits import Orbit, Orbits

# With many minimal primes and a long basis, workers can start before the first levels have shown that they pay.
_SECONDS_PER_PRIME_AND_GENERATOR = 1e-4


class _Witness(NamedTuple):
    """A vector, in a submodule so that it travels, and its directions."""

    holder: Submodule
    directions: set[int]


class _Attempt(NamedTuple):
    """An orbit of primes, and the rung of their ladder of exponents that is to be tried."""

    orbit: Orbit
    rung: int
    # If the primes are only guessed, the witness that is to be asked in case they are not associated.
    doubt: _Witness | None = None


_Job = _Witness | _Attempt


def _work(dimension: int, torsion: Submodule, module: Submodule, job: _Job) -> list[Submodule]:
    """Return the primes of this dimension that a witness shows, or the primary modules that an attempt gives."""
    if isinstance(job, _Witness):
        return minimal_primes(annihilator_of(module, job.holder.generators[0]), module.ring.ngens() - dimension)
    prime = job.orbit.primes[0]
    fibre = Fibre.draw(module, prime, torsion)
    if job.doubt and not (fibre and fibre.socle):
        return []
    primary = bracket_hull(module, prime, next(islice(exponent_ladder(prime, fibre), job.rung, None)))
    # A vector outside the primary module is a witness: the prime holds its annihilator, whose dimension is no larger.
    return [] if job.doubt and torsion <= primary else job.orbit.spread(primary)


class _Agenda:
    """The jobs of one round, in which each orbit gets one attempt. A witness with no new direction is passed over."""

    def __init__(self, orbits: Orbits, rungs: dict[Submodule, int], witnesses: Sequence[_Witness] = ()) -> None:
        self.queue = deque[_Job](witnesses)
        self._orbits, self._rungs = orbits, rungs
        self._primes: set[Submodule] = set()
        # The directions that witnesses have explained, and those of the guesses that stand.
        self._explained: set[int] = set()
        self._guessed: set[int] = set()
        self._asked: set[object] = set()

    def _attempt(self, prime: Submodule, doubt: _Witness | None = None) -> None:
        if prime not in self._primes:
            orbit = self._orbits.of(prime)
            self._primes.update(orbit.primes)
            (self._guessed if doubt else self._explained).update(*map(directions_of, orbit.primes))
            self.queue.append(_Attempt(orbit, self._rungs.get(orbit.primes[0], 0), doubt))

    def guess(self, witness: _Witness, gauge: SupportGauge) -> None:
        """Spare a witness its colon, if each of its directions could come from a prime that variables generate."""
        primes = list(map(gauge.coordinate_prime, sorted(witness.directions - self._guessed)))
        if not all(primes):
            self.queue.append(witness)
            return
        for prime in filter(None, primes):
            self._attempt(prime, witness)

    def put_hardest_first(self, known: Iterable[Submodule]) -> None:
        """Order the guesses by how many known primes they contain, so that no long job is left for the end."""
        sets = [set(prime.canonical) for prime in known]

        def hardness(job: _Job) -> float:
            if isinstance(job, _Witness):
                return math.inf
            return sum(map(set(job.orbit.primes[0].canonical).issuperset, sets))

        self.queue = deque(sorted(self.queue, key=hardness, reverse=True))

    def withdraw(self, attempt: _Attempt) -> None:
        """Take back a guess that has failed."""
        self._primes.difference_update(attempt.orbit.primes)
        directions = set[int]().union(*map(directions_of, attempt.orbit.primes))
        self._guessed -= directions
        witness = attempt.doubt
        if (
            witness
            and witness.holder.generators not in self._asked
            and not directions & witness.directions <= self._explained
        ):
            self._asked.add(witness.holder.generators)
            self.queue.appendleft(witness)

    def add_primes(self, witness: _Witness, primes: Sequence[Submodule]) -> None:
        """Take in the primes that a witness has shown."""
        self._explained |= witness.directions
        for prime in primes:
            self._attempt(prime)
        attempts = [job for job in self.queue if isinstance(job, _Attempt)]
        covered = self._explained | self._guessed
        waiting = [job for job in self.queue if isinstance(job, _Witness) and not job.directions <= covered]
        # One witness at a time while there is other work, since each may make the next ones needless.
        self.queue.clear()
        self.queue.extend([*waiting[:1], *attempts, *waiting[1:]])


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
        self._orbits = Orbits(module)
        # For the first prime of each orbit, how many attempts it has had.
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
        if not (witnesses := self._witnesses(dimension)):
            return
        report(f"embedded components of dimension {dimension}")
        work = partial(_work, dimension, self.module.like(self.module.outside(self.meet.module.basis)))
        agenda = _Agenda(self._orbits, self._rungs)
        for witness in witnesses:
            agenda.guess(witness, self._gauge)
        agenda.put_hardest_first(self.embedded)
        while witnesses:
            self._follow(agenda, work)
            witnesses = self._witnesses(dimension)
            agenda = _Agenda(self._orbits, self._rungs, witnesses)

    def _follow(self, agenda: _Agenda, work: Callable[[Submodule, _Job], list[Submodule]]) -> None:
        for job, found in self._workers.stream(work, agenda.queue):
            if isinstance(job, _Witness):
                agenda.add_primes(job, found)
            elif not found:
                agenda.withdraw(job)
            else:
                self._rungs[job.orbit.primes[0]] = job.rung + 1
                for prime, primary in zip(job.orbit.primes, found, strict=True):
                    if not job.rung:
                        count_found()
                    self.embedded[prime] = primary
                    self.meet.cut(primary)
                    # The answer needs these. Now the workers run meanwhile; at the end they would not.
                    _ = primary.canonical_terms, primary.degree


def embedded_components(module: Submodule, isolated: Sequence[Component]) -> list[Component]:
    """Return embedded components that complete the isolated ones."""
    with Workers(
        module, expected_seconds=_SECONDS_PER_PRIME_AND_GENERATOR * len(isolated) * len(module.basis)
    ) as workers:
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
