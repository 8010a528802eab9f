"""Orbits of primes under symmetries of the ideal. Its components along an orbit are images of one of them."""

from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from ..algebra.submodule import Submodule
from ..algebra.symmetry import Symmetry, symmetries
from ..context import logger
from .containment import sort_key, variables_in

_MOST_ELEMENTS = 3000
# Testing an image against so many primes costs as much as its Gröbner basis.
_FEW_ALIKE = 3


class Orbit(NamedTuple):
    """Primes, and for each but the first a symmetry that takes the first to it."""

    primes: list[Submodule]
    maps: list[Symmetry]


class Orbits:
    """The orbits under the symmetries of one module, which are sought when they are first needed."""

    def __init__(self, module: Submodule) -> None:
        self._module = module
        self._known: dict[tuple[int, int], list[Submodule]] = {}
        self._images: dict[Submodule, list[Submodule]] = {}

    @cached_property
    def generators(self) -> list[Symmetry]:
        """Symmetries that generate the group."""
        if found := symmetries(self._module):
            logger.info("one component for each orbit of primes, because the generators have symmetries")
        return found

    @cached_property
    def permutations(self) -> list[tuple[int, ...]]:
        """How the elements of the group, or the shortest words of a large one, permute the variables."""
        steps = [each.positions for each in self.generators]
        elements = [tuple(range(self._module.ring.ngens()))]
        seen = set(elements)
        for element in elements:
            fresh = dict.fromkeys(product for step in steps if (product := itemgetter(*step)(element)) not in seen)
            elements += fresh
            seen.update(fresh)
            if len(elements) > _MOST_ELEMENTS:
                break
        return elements

    def _image(self, symmetry: Symmetry, prime: Submodule) -> Submodule:
        """Most images have been seen before, and a prime inside another of the same dimension equals it."""
        variables = variables_in(prime)
        moved = sum(1 << position for i, position in enumerate(symmetry.positions) if variables >> i & 1)
        known = self._known.setdefault((moved, prime.degree), [])
        if 0 < len(known) <= _FEW_ALIKE:
            rest = prime.like(symmetry.apply([f for f in prime.basis if not f.is_gen()]))
            for other in known:
                if other.dimension == prime.dimension and rest <= other:
                    return other
        image = symmetry.of(prime)
        if len(known) <= _FEW_ALIKE:
            known.append(image)
        return image

    def primes(self, prime: Submodule) -> list[Submodule]:
        """Return the primes of an orbit, this one first."""
        return self.starting_at(prime).primes

    def starting_at(self, start: Submodule) -> Orbit:
        """Return the orbit with this prime first."""
        if not start.dimension and all(f.is_gen() for f in start.canonical):
            return Orbit([start], [])  # Every symmetry keeps the origin, so none is sought.
        primes, maps = [start], dict[Submodule, Symmetry]()
        for prime in primes:
            if prime not in self._images:
                self._images[prime] = [self._image(symmetry, prime) for symmetry in self.generators]
            for symmetry, image in zip(self.generators, self._images[prime], strict=True):
                if image != start and image not in maps:
                    primes.append(image)
                    maps[image] = maps[prime].then(symmetry) if prime in maps else symmetry
        return Orbit(primes, list(maps.values()))

    def of(self, prime: Submodule) -> Orbit:
        """Return the orbit in a form that is the same from whichever of its primes it is asked for."""
        orbit = self.starting_at(prime)
        return self.starting_at(min(orbit.primes, key=sort_key)) if orbit.maps else orbit
