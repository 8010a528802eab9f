"""What is left to do in one round of the search for embedded components, and in which order.

The order decides only the time. Whatever a round passes over turns up in the next.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence

from ..algebra.submodule import Submodule
from ..primes.orbits import Orbit, Orbits
from .jobs import Attempt, Job, Witness
from .support import SupportGauge


class Agenda:
    """The jobs of one round, in which each orbit gets one attempt. A witness with no new direction is passed over."""

    def __init__(
        self, gauge: SupportGauge, orbits: Orbits, rungs: dict[Submodule, int], witnesses: Sequence[Witness] = ()
    ) -> None:
        self.queue = deque[Job](witnesses)
        self._gauge, self._orbits, self._rungs = gauge, orbits, rungs
        self._primes: set[Submodule] = set()
        # For each attempt that has not ended, its orbit; for a guess also the witness to ask if it fails.
        self._open: dict[Attempt, tuple[Orbit, Witness | None]] = {}
        # The directions that witnesses have explained, and those of the guesses that stand.
        self._explained: set[int] = set()
        self._guessed: set[int] = set()
        self._asked: set[object] = set()

    def _attempt(self, prime: Submodule, doubt: Witness | None = None) -> None:
        if prime not in self._primes:
            orbit = self._orbits.of(prime)
            first = orbit.primes[0]
            self._primes.update(orbit.primes)
            (self._guessed if doubt else self._explained).update(*map(self._gauge.directions_of, orbit.primes))
            self.queue.append(attempt := Attempt(first, orbit.maps, self._rungs.get(first, 0), bool(doubt)))
            self._open[attempt] = orbit, doubt

    def guess(self, witness: Witness) -> None:
        """Spare a witness its colon, if each of its directions could come from a prime that variables generate."""
        primes = list(map(self._gauge.coordinate_prime, sorted(witness.directions - self._guessed)))
        if not all(primes):
            self.queue.append(witness)
            return
        for prime in filter(None, primes):
            self._attempt(prime, witness)

    def put_hardest_first(self, known: Iterable[Submodule]) -> None:
        """Order the guesses by how many known primes they contain, so that no long job is left for the end."""
        sets = [set(prime.canonical) for prime in known]

        def hardness(job: Job) -> float:
            return math.inf if isinstance(job, Witness) else sum(map(set(job.prime.canonical).issuperset, sets))

        self.queue = deque(sorted(self.queue, key=hardness, reverse=True))

    def close(self, attempt: Attempt) -> list[Submodule]:
        """Record that an attempt has given components, and return their primes."""
        self._rungs[attempt.prime] = attempt.rung + 1
        return self._open.pop(attempt)[0].primes

    def withdraw(self, attempt: Attempt) -> None:
        """Take back a guess that has failed."""
        orbit, witness = self._open.pop(attempt)
        self._primes.difference_update(orbit.primes)
        directions = set[int]().union(*map(self._gauge.directions_of, orbit.primes))
        self._guessed -= directions
        if (
            witness
            and witness.holder.generators not in self._asked
            and not directions & witness.directions <= self._explained
        ):
            self._asked.add(witness.holder.generators)
            self.queue.appendleft(witness)

    def add_primes(self, witness: Witness, primes: Sequence[Submodule]) -> None:
        """Take in the primes that a witness has shown."""
        self._explained |= witness.directions
        for prime in primes:
            self._attempt(prime)
        attempts = [job for job in self.queue if isinstance(job, Attempt)]
        covered = self._explained | self._guessed
        waiting = [job for job in self.queue if isinstance(job, Witness) and not job.directions <= covered]
        # One witness at a time while there is other work, since each may make the next ones needless.
        self.queue.clear()
        self.queue.extend([*waiting[:1], *attempts, *waiting[1:]])

    def drop_witnesses(self) -> None:
        """These would find the same primes again. Those of the next round show only what is still missing."""
        for witness in [job for job in self.queue if isinstance(job, Witness)]:
            self.queue.remove(witness)
