"""Automorphisms of an ideal that permute and rescale the variables.

They are read off the generators, through the automorphisms of a coloured graph.
So they may be only some of the ideal's symmetries, but each is checked to be one.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from sage.graphs.base.sparse_graph import SparseGraph
from sage.groups.perm_gps.partn_ref.refinement_graphs import search_tree

from ..backends.polynomials import (
    Exponents,
    Polynomial,
    from_terms,
    leading_exponents,
    mean_length,
    monic,
    permute,
    terms,
)
from ..context import leave_user_process
from .lattices import evaluate_monomial, solve_on_torus
from .submodule import Submodule

# The search reserves about 240 bytes for each pair of vertices of the graph.
_MOST_TERMS, _MOST_VERTICES = 2000, 3000
# The search in the graph cannot be interrupted.
_HARMLESS_TERMS = 200


@dataclass(frozen=True)
class Symmetry:
    """A map of the ring, by the images of the variables. They are held in an ideal so that they travel."""

    images: Submodule

    @cached_property
    def positions(self) -> list[int]:
        """For each variable, the one of which its image is a multiple."""
        return [leading_exponents(f).index(1) for f in self.images.generators]

    def then(self, other: Symmetry) -> Symmetry:
        """Return this map, followed by ``other``."""
        return Symmetry(self.images.like(other.apply(self.images.generators)))

    def apply(self, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the images of polynomials."""
        images, ring = self.images.generators, self.images.ring
        scalars = [f.lc() for f in images]
        if not all(c.is_one() for c in scalars):
            polynomials = [
                from_terms(ring, {e: c * evaluate_monomial(scalars, e) for e, c in terms(f)}) for f in polynomials
            ]
        return permute(polynomials, self.positions, ring)

    def of(self, ideal: Submodule) -> Submodule:
        """Return the image of an ideal, with its Gröbner basis."""
        if mean_length(ideal.basis) == 1:
            return ideal.like(self.apply(ideal.basis), is_basis=True)
        return ideal.like(ideal.like(self.apply(ideal.short_generators)).basis, is_basis=True)


class _Term(NamedTuple):
    generator: int
    exponents: Exponents
    coefficient: Any


def _graph_automorphisms(size: int, all_terms: Sequence[_Term], colours: Sequence[Hashable]) -> list[list[int]]:
    """Return generators of the permutations of variables and terms, numbered in that order, that keep the shape."""
    cells: dict[Hashable, list[int]] = {"variable": list(range(size))}
    for vertex, colour in enumerate(colours, size):
        cells.setdefault(("term", colour), []).append(vertex)
    edges: list[tuple[int, int]] = []
    links: dict[Hashable, int] = {}

    def link(name: Hashable, colour: Hashable, *neighbours: int) -> int:
        if name not in links:
            links[name] = size + len(all_terms) + len(links)
            cells.setdefault(colour, []).append(links[name])
            edges.extend((links[name], neighbour) for neighbour in neighbours)
        return links[name]

    for vertex, term in enumerate(all_terms, size):
        edges.append((vertex, link(term.generator, "generator")))
        powers = [link((i, k), ("power", k), i) if k > 1 else i for i, k in enumerate(term.exponents) if k]
        edges += [(vertex, power) for power in powers]
    graph = SparseGraph(size + len(all_terms) + len(links))
    for first, second in edges:
        graph.add_arc(first, second)
        graph.add_arc(second, first)
    automorphisms: list[list[int]] = search_tree(graph, list(cells.values()), lab=False)
    return automorphisms


def _with_scalars(ideal: Submodule, all_terms: Sequence[_Term], automorphism: Sequence[int]) -> Symmetry | None:
    """Rescale the permuted variables so that each generator goes to a multiple of a generator, if that can be done."""
    ring, size = ideal.ring, ideal.ring.ngens()
    first: dict[int, tuple[Exponents, Any]] = {}
    equations = []
    for term, image in zip(all_terms, automorphism[size:], strict=False):
        ratio = all_terms[image - size].coefficient / term.coefficient
        exponents, unit = first.setdefault(term.generator, (term.exponents, ratio))
        equations.append((tuple(a - b for a, b in zip(term.exponents, exponents, strict=True)), ratio / unit))
    scalars = solve_on_torus(equations)
    if scalars is None:
        return None
    return Symmetry(ideal.like(c * ring.gen(i) for c, i in zip(scalars, automorphism[:size], strict=True)))


def _has_twin_variables(all_terms: Sequence[_Term]) -> bool:
    """Do two variables occur with the same exponents, in terms of the same degrees? Only such can be exchanged."""
    degrees = [sum(term.exponents) for term in all_terms]
    columns = [column for column in zip(*(term.exponents for term in all_terms), strict=True) if any(column)]
    return len({tuple(sorted(zip(column, degrees, strict=True))) for column in columns}) < len(columns)


def symmetries(ideal: Submodule) -> list[Symmetry]:
    """Return generators of a group of symmetries. They do not depend on the order or the scale of the generators."""
    count = sum(f.number_of_terms() for f in ideal.generators)
    if ideal.rank > 1 or not 0 < count <= _MOST_TERMS:
        return []
    generators = sorted(set(map(monic, ideal.generators)))
    all_terms = [_Term(number, e, c) for number, f in enumerate(generators) for e, c in terms(f)]
    powers = {pair for term in all_terms for pair in enumerate(term.exponents) if pair[1] > 1}
    if count + len(generators) + len(powers) > _MOST_VERTICES or not _has_twin_variables(all_terms):
        return []
    if count > _HARMLESS_TERMS:
        leave_user_process()
    size = ideal.ring.ngens()
    used = [i for i in range(size) if any(term.exponents[i] for term in all_terms)]
    found: dict[tuple[int, ...], Symmetry | None] = {}
    # If coefficients break a symmetry of the shape, a subgroup may still keep them, up to sign.
    for colours in [0] * len(all_terms), _relative_coefficients(all_terms):
        for automorphism in _graph_automorphisms(size, all_terms, colours):
            if any(automorphism[i] != i for i in used) and (positions := tuple(automorphism[:size])) not in found:
                found[positions] = _with_scalars(ideal, all_terms, automorphism)
        if all(found.values()):
            break
    return [each for each in found.values() if each and set(map(monic, each.apply(generators))) == set(generators)]


def _relative_coefficients(all_terms: Sequence[_Term]) -> list[Hashable]:
    """Colour each term by what the sum of the squared coefficients of its generator is to its own square."""
    sums: dict[int, Any] = {}
    for term in all_terms:
        sums[term.generator] = sums.get(term.generator, 0) + term.coefficient**2
    return [sums[term.generator] / term.coefficient**2 for term in all_terms]
