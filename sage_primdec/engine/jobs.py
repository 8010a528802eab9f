"""The jobs in the search for embedded components. Any process can do them."""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from ..algebra.arithmetic import annihilator_of
from ..algebra.inflation import Inflation
from ..algebra.submodule import Submodule
from ..algebra.symmetry import Symmetry
from ..localization.components import bracket_hull, exponent_ladder
from ..localization.fibre import Fibre
from ..localization.least_powers import least_powers
from ..localization.socle import socle_of
from ..primes.minimal import minimal_primes
from .floor import Floor


@dataclass(eq=False)
class Witness:
    """A vector, in a submodule so that it travels, and its directions."""

    holder: Submodule
    directions: set[int]


@dataclass(eq=False)
class Attempt:
    """A prime, which stands for its orbit, and the rung of its ladder of exponents that is to be tried."""

    prime: Submodule
    maps: list[Symmetry]
    rung: int
    is_guess: bool


type Job = Witness | Attempt


class Level(NamedTuple):
    """What the jobs of one dimension share.

    ``torsion`` generates, modulo the module, the intersection of the components at the start of the level.
    If the search runs in a weighted order, it has an ``inflated`` floor, and the module itself need have no basis.
    """

    dimension: int
    torsion: Submodule
    inflated: Floor | None


def _at_origin(floor: Floor, torsion: Submodule, prime: Submodule) -> Submodule | None:
    """This is the only graded point. Nothing is pinned there, so a fibre would need the basis for the total degree."""
    inflation, image = floor
    variables = inflation.images(prime.canonical)
    socle = socle_of(image, variables, inflation.images(torsion.generators), variables)
    return inflation.back(least_powers(image, socle, variables)[0]) if socle else None


def _primary(floor: Floor, torsion: Submodule, module: Submodule, job: Attempt) -> Submodule | None:
    # This is done in either order, for a fibre could guess other exponents.
    if not job.prime.dimension and (floor.inflation or Inflation.homogenizing(module)):
        return _at_origin(floor, torsion, job.prime)
    fibre = Fibre.draw(module, job.prime, torsion)
    if job.is_guess and not (fibre and fibre.socle):
        return None
    if fibre and fibre.is_exact and not job.rung:
        return fibre.component
    return bracket_hull(module, job.prime, next(islice(exponent_ladder(job.prime, fibre), job.rung, None)))


def work(level: Level, module: Submodule, job: Job) -> list[Submodule]:
    """Return the primes of the level that a witness shows, or the primary modules that an attempt gives."""
    floor = level.inflated or Floor(Inflation(), module)
    if isinstance(job, Witness):
        annihilator = floor.inflation.back(annihilator_of(floor.image, job.holder.generators[0]))
        return minimal_primes(annihilator, module.ring.ngens() - level.dimension)
    if (primary := _primary(floor, level.torsion, module, job)) is None:
        return []
    primaries = [primary, *(symmetry.of(primary) for symmetry in job.maps)]
    for each in primaries:
        each.prepare_for_answer()
    return primaries
