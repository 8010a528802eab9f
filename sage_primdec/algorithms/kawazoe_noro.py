"""Primary decomposition level by level, after Kawazoe and Noro ([KN2011]).

Let ``meet`` be the intersection of the components so far. For ``g`` in ``meet``
and outside the module, each minimal prime of ``module : g`` is associated, with
``g`` as its witness. Components at these primes make the next level. So no
redundant component is ever computed, and ``meet == module`` proves the rest: a
component with too low a guess of its exponents only makes its prime turn up again.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import compress, islice

from ..kernel.arithmetic import annihilator_of, intersection
from ..kernel.polynomials import size
from ..kernel.submodule import Submodule
from ..kernel.support import SupportGauge
from ..localization.components import Component, bracket_hull, exponent_ladder, isolated_primary
from ..localization.fibre import Fibre
from ..primes.minimal import minimal_primes, sort_key
from ..runtime import count_found, parallel_map, publish, report


def isolated_components(module: Submodule, primes: Sequence[Submodule]) -> list[Component]:
    """Return the components at these minimal primes."""
    report("isolated components")
    primaries = parallel_map(partial(isolated_primary, module), primes)
    components = list(map(Component, primaries, primes))
    for component in components:
        publish(component)
    return components


def _embedded_primary(module: Submodule, task: tuple[Submodule, int]) -> Submodule:
    prime, rung = task
    exponents = next(islice(exponent_ladder(prime, Fibre.draw(module, prime)), rung, None))
    return bracket_hull(module, prime, exponents)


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

    def absorb(self, components: Iterable[Component]) -> None:
        for component in sorted(components, key=lambda component: sort_key(component.prime)):
            self.meet = intersection(self.meet, component.primary)

    def complete(self, dimension: int) -> None:
        """Find the embedded components of this dimension. Those above it, and the isolated ones, are absorbed."""
        while witnesses := [g for g in self.meet.basis if self._gauge.reaches(g, dimension)]:
            report(f"embedded components of dimension {dimension}")
            level: dict[Submodule, Submodule] = {}
            witnesses.sort(key=size)
            while witnesses:
                primes = minimal_primes(annihilator_of(self.module, witnesses[0]), self.module.ring.ngens() - dimension)
                self._rungs |= {prime: self._rungs.get(prime, -1) + 1 for prime in primes}
                tasks = [(prime, self._rungs[prime]) for prime in primes]
                for prime, primary in zip(primes, parallel_map(partial(_embedded_primary, self.module), tasks), strict=True):
                    level[prime] = primary
                    count_found()
                    witnesses = list(compress(witnesses, primary.memberships(witnesses)))
            self.embedded |= level
            self.absorb(map(Component, level.values(), level))


def embedded_components(module: Submodule, isolated: Sequence[Component]) -> list[Component]:
    """Return embedded components that complete the isolated ones."""
    levels = _Levels(module)
    for dimension in range(module.dimension, -1, -1):
        levels.absorb(component for component in isolated if component.prime.dimension == dimension)
        levels.complete(dimension)
    if not levels.meet <= module:
        raise AssertionError("the components do not intersect to the module")
    return [Component(primary, prime) for prime, primary in levels.embedded.items()]


def decompose(module: Submodule) -> list[Component]:
    """Return an irredundant primary decomposition."""
    report("minimal primes")
    isolated = isolated_components(module, minimal_primes(module))
    return isolated + embedded_components(module, isolated)
