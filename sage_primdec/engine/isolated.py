"""The components at the minimal primes."""

from collections import deque
from collections.abc import Sequence
from functools import partial
from itertools import takewhile

from ..algebra.submodule import Submodule
from ..backends.grading import positive_grading
from ..context import publish, report
from ..localization.components import Component, isolated_primary
from ..primes.orbits import Orbits
from ..runtime import Workers


def _plainly_reduced(module: Submodule, primes: Sequence[Submodule]) -> list[Submodule]:
    """Return the first primes, those of the largest dimension, if their degrees leave no room for a multiplicity."""
    if module.rank > 1 or not module.has_basis:
        return []
    largest = list(takewhile(lambda prime: prime.dimension == module.dimension, primes))
    return largest if sum(prime.degree for prime in largest) == module.degree else []


def _possibly_associated(module: Submodule, primes: Sequence[Submodule], is_unmixed: bool) -> Sequence[Submodule]:
    """Return primes among which are all the associated ones, or none if that is not plain.

    Above a curve there are only points, and the only one that keeps positive weights is the origin.
    """
    if is_unmixed:
        return primes
    if module.rank == len(primes) == primes[0].dimension == 1 and positive_grading(module.short_generators):
        return [*primes, module.like(module.ring.gens(), is_basis=True)]
    return ()


def isolated_components(module: Submodule, primes: Sequence[Submodule], is_unmixed: bool = False) -> list[Component]:
    """Return the components at all the minimal primes, which are given."""
    with Workers(module, is_lasting=False) as workers:
        return isolated_by(module, workers, Orbits(module), primes, is_unmixed)


def isolated_by(
    module: Submodule,
    workers: Workers[Submodule],
    orbits: Orbits,
    primes: Sequence[Submodule],
    is_unmixed: bool = False,
) -> list[Component]:
    """Do the same with the workers and the orbits of the module, which may serve again."""
    report("isolated components")
    components: dict[Submodule, Component] = {}
    for prime in (reduced := _plainly_reduced(module, primes)):
        components[prime] = Component(prime, prime)
        publish(components[prime])
    queue = deque(primes[len(reduced) :])
    associated = _possibly_associated(module, primes, is_unmixed) if queue else ()
    for prime, primary in workers.stream(partial(isolated_primary, associated=associated), queue):
        found = [Component(primary, prime)]
        # Where the ideal is reduced, that is proved sooner than a symmetry is applied.
        if queue and primary.rank == 1 and not prime <= primary:
            orbit = orbits.starting_at(prime)
            for image, symmetry in zip(orbit.primes[1:], orbit.maps, strict=True):
                if image in queue:
                    queue.remove(image)
                    found.append(Component(symmetry.of(primary), image))
        for component in found:
            components[component.prime] = component
            publish(component)
    return [components[prime] for prime in primes]
