"""Primary decomposition level by level, after Kawazoe and Noro ([KN2011]).

Let ``meet`` be the intersection of the components so far. For ``g`` in ``meet``
and outside the module, each minimal prime of ``module : g`` is associated, with
``g`` as its witness. Components at these primes make the next level. So no
redundant component is ever computed, and ``meet == module`` proves the rest: a
component with too low a guess of its exponents only makes its prime turn up again.

The leading monomials often suggest a prime that variables generate. Such a guess
skips the colon, and stands only if its component then yields a witness.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from ..kernel.arithmetic import annihilator_of
from ..kernel.meet import Meet
from ..kernel.polynomials import size
from ..kernel.submodule import Submodule
from ..kernel.support import SupportGauge
from ..localization.components import Component, bracket_hull, exponent_ladder
from ..localization.fibre import Fibre
from ..primes.minimal import minimal_primes
from ..runtime import Workers, count_found, report
from .agenda import Agenda, Job, Witness
from .isolated import isolated_components
from .orbits import Orbits

# With many minimal primes and a long basis, workers can start before the first levels have shown that they pay.
_SECONDS_PER_PRIME_AND_GENERATOR = 1e-4
_MANY_JOBS = 16


def _work(dimension: int, torsion: Submodule, module: Submodule, job: Job) -> list[Submodule]:
    """Return the primes of this dimension that a witness shows, or the primary modules that an attempt gives."""
    if isinstance(job, Witness):
        return minimal_primes(annihilator_of(module, job.holder.generators[0]), module.ring.ngens() - dimension)
    prime = job.orbit.primes[0]
    fibre = Fibre.draw(module, prime, torsion)
    if job.doubt and not (fibre and fibre.socle):
        return []
    if fibre and fibre.is_exact and not job.rung:
        primary = fibre.component
    else:
        primary = bracket_hull(module, prime, next(islice(exponent_ladder(prime, fibre), job.rung, None)))
    # A vector outside the primary module is a witness: the prime holds its annihilator, whose dimension is no larger.
    return [] if job.doubt and torsion <= primary else job.orbit.spread(primary)


def _prepare_for_answer(primary: Submodule) -> object:
    """Compute what the answer needs of a component. It is remembered, and at the end only one core would work."""
    return primary.canonical_terms, primary.degree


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

    def _witnesses(self, dimension: int) -> list[Witness]:
        """Return elements of ``meet`` that reach this dimension: enough to cover every direction."""
        witnesses, seen = [], set[int]()
        for vector in sorted(self.meet.module.basis, key=size):
            if not (directions := self._gauge.directions(vector, dimension)) <= seen:
                seen |= directions
                witnesses.append(Witness(self.module.like([vector]), directions))
        return witnesses

    def complete(self, dimension: int) -> None:
        """Find the embedded components of this dimension. Those above it, and the isolated ones, are in ``meet``."""
        if not (witnesses := self._witnesses(dimension)):
            return
        report(f"embedded components of dimension {dimension}")
        work = partial(_work, dimension, self.module.like(self.module.outside(self.meet.module.basis)))
        agenda = Agenda(self._orbits, self._rungs)
        for witness in witnesses:
            agenda.guess(witness, self._gauge)
        agenda.put_hardest_first(self.embedded)
        while witnesses:
            self._follow(agenda, work)
            witnesses = self._witnesses(dimension)
            agenda = Agenda(self._orbits, self._rungs, witnesses)

    def _follow(self, agenda: Agenda, work: Callable[[Submodule, Job], list[Submodule]]) -> None:
        for job, found in self._workers.stream(work, agenda.queue):
            if isinstance(job, Witness):
                agenda.add_primes(job, found)
            elif not found:
                agenda.withdraw(job)
            else:
                self._rungs[job.orbit.primes[0]] = job.rung + 1
                for prime, primary in zip(job.orbit.primes, found, strict=True):
                    if not job.rung:
                        count_found()
                    self.embedded[prime] = primary
                    self.meet.cut(primary, many_follow=len(agenda.queue) > _MANY_JOBS)
                    self._workers.chores.append(partial(_prepare_for_answer, primary))


def embedded_components(module: Submodule, isolated: Sequence[Component]) -> list[Component]:
    """Return embedded components that complete the isolated ones."""
    seconds = _SECONDS_PER_PRIME_AND_GENERATOR * len(isolated) * len(module.basis)
    with Workers(module, expected_seconds=seconds) as workers:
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
