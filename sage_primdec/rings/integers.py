"""The user's ideal or submodule over ``ZZ`` or ``Zmod(n)`` as a submodule over the integers, and back.

The modulus is one more relation. Polynomials pass through the working ring over the rationals, which scales none.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from sage.misc.misc_c import prod

from ..algebra.homology import span
from ..algebra.integral import IntegerModule, lift
from ..backends.polynomials import Polynomial, terms, to_plain
from ..backends.syzygies import Vectors, relations_modulo
from .subject import Subject


class Unbuilt(NamedTuple):
    """A part of an answer, in the form that crosses between processes, and the kind of object that it becomes."""

    kind: str
    exported: Any


class IntegerSubject:
    """Does for these rings what ``subject`` does over a field."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject

    # To the integers

    def close(self, module: IntegerModule) -> IntegerModule:
        """Add the relations of the ring, and saturate by its inverted variables."""
        presentation, ring = self.subject.presentation, module.ring
        module = module.plus_multiples(lift(f, ring) for f in presentation.relations)
        return module.saturated([prod(map(ring.gen, presentation.units))]) if presentation.units else module

    def closed(self, thing: Any) -> IntegerModule:
        """Convert an ideal or a submodule of the free module."""
        return self.close(IntegerModule.of(self.subject.span(thing)))

    @cached_property
    def _zero(self) -> IntegerModule:
        """What is zero in the module that holds the subject."""
        return self.close(IntegerModule.of(self.subject.zero))

    def image(self, other: Any, role: str) -> IntegerModule:
        """Convert the image of another submodule in the module that holds the subject."""
        subject = self.subject
        other = subject.checked(other, role)
        if hasattr(other, "zero_submodule") and not self.closed(other.zero_submodule()) <= self._zero:
            raise ValueError(f"{role} lies in a quotient by other relations; take both in one quotient module")
        return self.close(IntegerModule.of(subject.span(other, with_relations=False) + subject.zero))

    def _spanned(self, rank: int, vectors: Vectors) -> IntegerModule:
        ring = self.subject.presentation.ring
        return IntegerModule.of(span(ring, rank, [[ring(dict(terms(f))) for f in row] for row in vectors]))

    @cached_property
    def _frame(self) -> Vectors:
        """Generators of the ambient module."""
        outer = IntegerModule.of(self.subject.span(self.subject.ambient, with_relations=False))
        return outer.entries(outer.generators) or [[self.subject.presentation.ring.zero()] * outer.rank]

    def _inside_ambient(self, module: IntegerModule, role: str) -> IntegerModule:
        if self.subject.ambient is None:
            return module
        if not module <= self.image(self.subject.ambient, "the ambient module"):
            raise ValueError(f"{role} does not lie in the ambient module; intersect it with that first")
        frame, inner = (
            [[lift(f, module.ring) for f in row] for row in rows]
            for rows in (self._frame, module.entries(module.basis))
        )
        return self._spanned(len(frame), relations_modulo(module.ring, frame, inner))

    @cached_property
    def module(self) -> IntegerModule:
        """The subject itself."""
        return self._inside_ambient(self.closed(self.subject.thing), "the submodule")

    def companion(self, other: Any, role: str) -> IntegerModule:
        """Convert another submodule of the same ambient module."""
        return self._inside_ambient(self.image(other, role), role)

    def ideal(self, ideal: Any, role: str) -> IntegerModule:
        """Convert an ideal of the ring of scalars."""
        return self.closed(self.subject.checked_ideal(ideal, role))

    # Back

    def export_ideal(self, module: IntegerModule, kind: str = "ideal") -> Unbuilt:
        """Export an ideal of scalars; or, as a ``'module'`` or as ``'vectors'``, a part of the user's free module."""
        if module.rank == 1:
            return Unbuilt(kind, [[{e: int(c) for e, c in terms(f)}] for f in module.basis])
        return Unbuilt(kind, [list(map(to_plain, row)) for row in module.entries(module.basis)])

    def export(self, module: IntegerModule) -> Unbuilt:
        """Export a submodule of the same kind as :attr:`module`."""
        if self.subject.ambient is not None:
            columns = list(zip(*self._frame, strict=True))
            images = [
                [sum(a * b for a, b in zip(row, column, strict=True)) for column in columns]
                for row in module.entries(module.basis)
            ]
            module = self.close(self._spanned(len(columns), images).plus(self._zero.generators))
        return self.export_ideal(module, "module")

    def export_elements(self, elements: Sequence[Polynomial]) -> tuple[Unbuilt, ...]:
        """Export elements of the ring."""
        return tuple(Unbuilt("element", {e: int(c) for e, c in terms(f)}) for f in elements)

    def build(self, answer: Any) -> Any:
        """Make the user's objects of all that was exported within lists and tuples."""
        subject = self.subject
        if isinstance(answer, Unbuilt):
            builders = {"ideal": subject.build_ideal, "module": subject.build, "vectors": subject.build_basis}
            return builders.get(answer.kind, subject.presentation.lower)(answer.exported)
        if isinstance(answer, list | tuple):
            built = {id(part): part for part in answer}  # A prime that is its own component is built once.
            built = {key: self.build(part) for key, part in built.items()}
            return type(answer)(built[id(part)] for part in answer)
        return answer
