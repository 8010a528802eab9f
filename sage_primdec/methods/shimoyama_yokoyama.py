"""Primary decomposition by localization ([SY1996], Procedure 4.1; for modules [Idr], Chapter 3).

Pseudo-primary decomposition and extraction split a module along a tree whose
leaves are primary. Vertices are visited by weighted depth, so that a prime comes
after those inside it (Corollary 4.9), and a component is known to be redundant at once.
"""

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..algebra.arithmetic import intersect_all, intersection, saturate_by_all
from ..algebra.extension import Extension
from ..algebra.submodule import Submodule
from ..backends.polynomials import Polynomial
from ..context import publish, report
from ..engine.parts import in_order
from ..localization.components import Component
from ..localization.separators import Splitting, extract, pseudo_primary_decomposition, separator
from ..primes.minimal import minimal_among, minimal_primes, sort_key
from .redundancy import irredundant
from .special_primes import primes_of_section

# For each vertex: its father (-1 for the root), its kind, why it was eliminated, if it was, and its module.
# That is a Submodule here, and the user's ideal or submodule in a result.
type Tree = list[tuple[int, str, str | None, Any]]


@dataclass(frozen=True, order=True)
class _Vertex:
    depth: int
    number: int
    module: Submodule = field(compare=False)
    # The factors of the separators on the way here. A prime that contains one belongs to another branch.
    tester: tuple[Polynomial, ...] = field(compare=False, default=())
    # The siblings whose intersection is the total complement (Definition 4.11).
    complement: tuple[Submodule, ...] = field(compare=False, default=())
    # The radical of a pseudo-primary vertex.
    prime: Submodule | None = field(compare=False, default=None)
    # For a remainder: primes and polynomials, whose sums cover it (Corollaries 2.9 and 2.14).
    cover: tuple[tuple[Submodule, Polynomial], ...] | None = field(compare=False, default=None)


def special_primes(cover: Iterable[tuple[Submodule, Polynomial]]) -> list[Submodule]:
    """Return the minimal primes of a remainder, from its cover."""
    found = (smaller for prime, f in cover for smaller in primes_of_section(prime, f))
    return sorted(minimal_among(found), key=sort_key)


class _Search:
    def __init__(self, module: Submodule, prune: bool) -> None:
        self.module, self.prune = module, prune
        self.meet = module.whole
        self.components: list[Component] = []
        self.tree: Tree = [(-1, "input", None, module)]
        self.pending = [_Vertex(0, 0, module)]

    def run(self) -> None:
        while not self.meet <= self.module:
            report(f"decomposition tree, {len(self.tree)} vertices")
            vertex = heapq.heappop(self.pending)
            if reason := self._reason_to_eliminate(vertex):
                self._mark(vertex.number, reason)
            elif vertex.prime is None:
                self._separate(vertex)
            else:
                self._extract(vertex, vertex.prime)
        for vertex in self.pending:
            self._mark(vertex.number, "not needed")

    def _mark(self, number: int, reason: str) -> None:
        father, kind, _, module = self.tree[number]
        self.tree[number] = father, kind, reason, module

    def _record(self, father: _Vertex, kind: str, module: Submodule, reason: str | None = None) -> int:
        self.tree.append((father.number, kind, reason, module))
        return len(self.tree) - 1

    def _reason_to_eliminate(self, vertex: _Vertex) -> str | None:
        if vertex.module.is_whole():
            return "separating condition"
        if self.prune and vertex.number:
            witness = intersect_all(vertex.complement, self.meet)
            if witness <= vertex.module:
                return "Theorem 4.13"
        return None

    def _add_remainder(self, vertex: _Vertex, son: _Vertex, siblings: Sequence[Submodule]) -> None:
        """Queue a remainder, localized at its tester (Lemma 4.12), unless the quick test of Section 5.3 drops it."""
        if son.module.is_whole():
            return
        if intersect_all(siblings, vertex.module.whole) <= vertex.module:
            self._record(vertex, "remainder", son.module, "quick test")
            return
        local = saturate_by_all(son.module, son.tester)
        heapq.heappush(self.pending, replace(son, number=self._record(vertex, "remainder", local), module=local))

    def _separate(self, vertex: _Vertex) -> None:
        primes = minimal_primes(vertex.module) if vertex.cover is None else special_primes(vertex.cover)
        primes = [prime for prime in primes if not any(prime.memberships(vertex.tester))]
        splittings, remainder = pseudo_primary_decomposition(vertex.module, primes)
        for prime, splitting in zip(primes, splittings, strict=True):
            number = self._record(vertex, "pseudo-primary", splitting.part)
            tester = tuple(dict.fromkeys([*vertex.tester, *splitting.factors]))
            heapq.heappush(
                self.pending, _Vertex(vertex.depth + 1, number, splitting.part, tester, vertex.complement, prime)
            )
        parts = [splitting.part for splitting in splittings]
        complement, cover = (*vertex.complement, *parts), _cover(primes, splittings)
        self._add_remainder(
            vertex, _Vertex(vertex.depth + 2, 0, remainder, vertex.tester, complement, None, cover), parts
        )

    def _extract(self, vertex: _Vertex, prime: Submodule) -> None:
        splitting, remainder = extract(vertex.module, prime)
        is_redundant = self.meet <= splitting.part
        self._record(vertex, "primary", splitting.part, "redundant" if is_redundant else None)
        if not is_redundant:
            self.components.append(Component(splitting.part, prime))
            self.meet = intersection(self.meet, splitting.part)
            if vertex.depth == 1:
                publish(self.components[-1])
        son = replace(vertex, depth=vertex.depth + 1, module=remainder, prime=None, cover=_cover([prime], [splitting]))
        self._add_remainder(vertex, son, [splitting.part])


def _cover(primes: Sequence[Submodule], splittings: Sequence[Splitting]) -> tuple[tuple[Submodule, Polynomial], ...]:
    return tuple((prime, f) for prime, splitting in zip(primes, splittings, strict=True) for f in splitting.factors)


def decompose_with_tree(module: Submodule, prune: bool = True) -> tuple[list[Component], Tree]:
    """Return an irredundant primary decomposition and its tree. ``prune`` applies Theorem 4.13."""
    search = _Search(module, prune)
    search.run()
    components = search.components
    is_ordered = not any(
        later.prime <= earlier.prime for i, later in enumerate(components) for earlier in components[:i]
    )
    return components if is_ordered else irredundant(module, in_order(components)), search.tree


def isolated_components(module: Submodule) -> list[Component]:
    """Return the isolated components, each by one localization. Procedure D.1."""
    primes = minimal_primes(module)
    components = []
    for prime in primes:
        factors = [*separator(prime, primes), *Extension(module, prime.independent_set).extractor]
        components.append(Component(saturate_by_all(module, dict.fromkeys(factors)), prime))
    return components
