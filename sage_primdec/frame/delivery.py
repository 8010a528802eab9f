"""The way of components from the process that computes them to the user's."""

from collections.abc import Sequence
from typing import Any

from ..algebra.submodule import Submodule
from ..primes.minimal import minimal_among
from ..rings.subject import Exported, Subject

type Description = tuple[Exported, Exported, bool, int, int]


class Delivery:
    """Both ends of that way: after a fork, each process uses its own copy."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject

    def describe(self, components: Sequence[tuple[Submodule, Submodule]]) -> list[Description]:
        """Return the components in the form that crosses between processes."""
        subject = self._subject
        descriptions: list[Description] = []
        for (primary, prime), facts in zip(components, measurements(subject, components), strict=True):
            exported = subject.export_ideal(prime)
            is_same = primary is prime and subject.ambient is None
            descriptions.append((exported if is_same else subject.export(primary), exported, *facts))
        return descriptions

    def build(self, descriptions: Sequence[Description]) -> list[tuple[Any, Any, bool, int, int]]:
        """Undo :meth:`describe`, into the user's ring."""
        subject = self._subject
        components = []
        for primary, prime, is_isolated, dimension, multiplicity in descriptions:
            ideal = subject.build_ideal(prime)
            built = ideal if primary is prime and subject.is_ideal else subject.build(primary)
            components.append((built, ideal, is_isolated, dimension, multiplicity))
        return components

    def describe_primes(self, primes: Sequence[Submodule]) -> list[Any]:
        """Do for primes alone what :meth:`describe` does."""
        return list(map(self._subject.export_ideal, primes))

    def build_primes(self, descriptions: Sequence[Any]) -> list[Any]:
        """Undo :meth:`describe_primes`."""
        return list(map(self._subject.build_ideal, descriptions))


def measurements(subject: Subject, components: Sequence[tuple[Submodule, Submodule]]) -> list[tuple[bool, int, int]]:
    """Return for each component whether it is isolated, its dimension and its multiplicity."""
    minimal = set(minimal_among(prime for _, prime in components))
    shift = len(subject.presentation.parameters)
    return [
        (prime in minimal, prime.dimension - shift, primary.degree // max(prime.degree, 1))
        for primary, prime in components
    ]
