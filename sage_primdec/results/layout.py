"""Where the vertices of a graph in rows go, and which way its edges take between them."""

from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise
from statistics import fmean

import igraph
from scipy.optimize import isotonic_regression

type Edge = tuple[int, int]

_SWEEPS = 30


def alike(colours: Sequence[Hashable], edges: Sequence[Edge]) -> list[list[int]]:
    """Return the orbits of the symmetries of a directed graph with coloured vertices, by their first members."""
    numbers = {colour: number for number, colour in enumerate(dict.fromkeys(colours))}
    joined = sorted({vertex for edge in edges for vertex in edge})
    place = {vertex: i for i, vertex in enumerate(joined)}
    graph = igraph.Graph(len(joined), [(place[a], place[b]) for a, b in edges], directed=True)
    symmetries = graph.automorphism_group(color=[numbers[colours[vertex]] for vertex in joined])
    moves = [(joined[i], joined[j]) for symmetry in symmetries for i, j in enumerate(symmetry) if i != j]
    # Thousands of points have as many generating symmetries, each as long, so those are joined directly.
    first: dict[Hashable, int] = {}
    moves += [(first.setdefault(colour, v), v) for v, colour in enumerate(colours) if v not in place]
    return sorted(map(sorted, igraph.Graph(len(colours), moves).connected_components()))


def arrange(
    rows: Sequence[int], widths: Sequence[float], edges: Sequence[Edge], lane: float
) -> tuple[list[float], list[list[float]]]:
    """Return the abscissa of each vertex, and those at which each edge meets the rows from its start to its end.

    The rows are numbered without gaps, and edges lead to higher ones. In a row that it only
    crosses, an edge has a place of the width ``lane`` to itself, so it never meets a vertex.
    """
    count, rows, widths = len(rows), list(rows), list(widths)
    # The lanes are made vertices here, since igraph gives no bend to some edges that cross a row.
    paths = []
    for start, end in edges:
        crossed = range(rows[start] + 1, rows[end])
        paths.append([start, *range(len(rows), len(rows) + len(crossed)), end])
        rows += crossed
        widths += [lane] * len(crossed)
    graph = igraph.Graph(len(rows), [step for path in paths for step in pairwise(path)], directed=True)
    neighbours = graph.get_adjlist("all")
    abscissae = [x for x, _ in graph.layout_sugiyama(rows).coords]
    members = [
        sorted((v for v in range(len(rows)) if rows[v] == row), key=abscissae.__getitem__) for row in sorted(set(rows))
    ]
    # Sugiyama's method has ordered each row, but gives a lane the room of a vertex. So keep its order, and
    # move everything as near to its neighbours as the widths allow, within the width of the fullest row.
    half = max((sum(widths[v] for v in row) for row in members), default=0) / 2
    abscissae = [0.0] * len(rows)
    for row in (members + members[::-1]) * _SWEEPS:
        ends = list(accumulate(widths[v] for v in row))
        offsets = [end - widths[v] / 2 for v, end in zip(row, ends, strict=True)]
        wishes = [fmean(abscissae[w] for w in neighbours[v] or [v]) for v in row]
        shifts = isotonic_regression([wish - offset for wish, offset in zip(wishes, offsets, strict=True)]).x
        for v, shift, offset in zip(row, shifts.clip(-half, half - ends[-1]), offsets, strict=True):
            abscissae[v] = float(shift) + offset
    return abscissae[:count], [[abscissae[v] for v in path] for path in paths]
