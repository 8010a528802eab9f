"""Pictures of the associated primes and of decomposition trees."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from sage.graphs.digraph import DiGraph
from sage.plot.graphics import Graphics
from sage.plot.line import line2d
from sage.plot.point import point2d
from sage.plot.polygon import polygon2d
from sage.plot.text import text

from ..methods.shimoyama_yokoyama import Tree
from . import display, layout

_BLUE, _ORANGE, _GREY, _OUTLINE = "#b5d3f0", "#f8c08c", "#d0d0d0", "#404040"
# The picture of the primes is laid out in inches, for type of this size in points.
_FONT, _LETTER, _BOX, _MARGIN, _LANE = 9, 0.078, 0.26, 0.12, 0.06
# So many letters fit into a row of a picture this many inches wide.
_ROW_OF_NAMES, _PAGE = 110, 11
# With more primes in a row, or more edges, those that lie alike are drawn as one.
_MOST_IN_A_ROW, _MOST_EDGES = 24, 120

type Point = tuple[float, float]
type Positions = Mapping[int, Point]


def _nodes(points: Sequence[Point], colour: str, marker: str, label: str, size: int) -> Graphics:
    if not points:
        return Graphics()
    return point2d(
        points,
        color=colour,
        marker=marker,
        size=size,
        markeredgecolor=_OUTLINE,
        legend_label=label,
        legend_color="black",
        zorder=2,
    )


def _line(points: Sequence[Point]) -> Graphics:
    return line2d(points, color="#707070", thickness=0.6, zorder=1)


def _finish(parts: Sequence[Graphics], limits: Sequence[float], size: Point, options: dict[str, Any]) -> Graphics:
    """Join the parts. Options that the user gives, here or later, override ours."""
    options = {name: value for name, value in options.items() if name != "show"}
    for_show = Graphics._extract_kwds_for_show(options)
    if options:
        raise TypeError(f"unexpected keyword {min(options)!r}; the options are those of Graphics.show, such as figsize")
    picture = sum(parts, Graphics())
    picture.axes(False)
    picture.set_axes_range(*limits)
    # Sage's function plot() replaces a picture's keywords, but not its defaults.
    picture.SHOW_OPTIONS = {**Graphics.SHOW_OPTIONS, "figsize": size}
    picture._set_extra_kwds(for_show)
    return picture


def _scale(natural: Point, figsize: Any) -> float:
    """Return the factor by which a picture grows to fit Sage's ``figsize``, which is a pair or a width."""
    if figsize is None:
        return 1.0
    width, height = figsize if isinstance(figsize, list | tuple) else (figsize, 0.75 * figsize)
    return min(float(width) / natural[0], float(height) / natural[1])


def _box(centre: Point, width: float, is_isolated: bool) -> Graphics:
    """Isolated primes have their corners cut, so that the kinds differ in print too."""
    (x, y), dx, dy, cut = centre, width / 2, _BOX / 2, 0.07 * is_isolated
    quarter = [(dx, dy - cut), (dx - cut, dy)]
    half = [*quarter, *((-a, b) for a, b in reversed(quarter))]
    corners = [(x + sign * a, y + sign * b) for sign in (1, -1) for a, b in half]
    return polygon2d(corners, color=_BLUE if is_isolated else _ORANGE, edgecolor=_OUTLINE, thickness=0.6, zorder=2)


def _route(abscissae: Sequence[float], heights: Sequence[float]) -> list[Point]:
    """Go straight down through each row, and sideways only between rows, where there is no box."""
    clear = _BOX / 2 + 0.03
    points = [(abscissae[0], heights[0])]
    for (left, top), (right, bottom) in pairwise(zip(abscissae, heights, strict=True)):
        points += [(left, top - clear), (right, bottom + clear)]
    return [*points, (abscissae[-1], heights[-1])]


def _labels(components: Sequence[Any], groups: Sequence[Sequence[int]], rows: Sequence[int], room: float) -> list[str]:
    """Write the primes out if no row then has more than ``room`` letters."""
    numbers = [f"{group[0]}" + f" ×{len(group)}" * (len(group) > 1) for group in groups]
    if len(groups) > _MOST_EDGES:
        return numbers
    names = [
        f"{number}: {display.text(components[group[0]].prime, _ROW_OF_NAMES)}"
        for number, group in zip(numbers, groups, strict=True)
    ]
    letters = Counter(row for row, name in zip(rows, names, strict=True) for _ in name)
    return names if all(count <= room for count in letters.values()) else numbers


def _comparable(covers: Sequence[layout.Edge], prime: int) -> set[int]:
    graph = DiGraph([[prime, *{i for edge in covers for i in edge} - {prime}], covers], format="vertices_and_edges")
    return {*graph.depth_first_search(prime), *graph.depth_first_search(prime, neighbors=graph.neighbors_in)}


def containment_diagram(
    components: Sequence[Any],
    covers: Sequence[layout.Edge],
    around: int | None,
    fold: bool | None,
    options: dict[str, Any],
) -> Graphics:
    """Draw one row for each dimension, with a line from each prime down to those that cover it."""
    shown = range(len(components)) if around is None else _comparable(covers, around)
    covers = [(i, j) for i, j in covers if i in shown and j in shown]
    dimensions = Counter(components[i].dimension() for i in sorted(shown))
    if fold is None:
        fold = max(dimensions.values(), default=0) > _MOST_IN_A_ROW or len(covers) > _MOST_EDGES
    colours = [(c.dimension(), c.is_isolated(), i in shown) for i, c in enumerate(components)]
    groups = layout.alike(colours, covers) if fold else [[i] for i in range(len(components))]
    groups = [group for group in groups if group[0] in shown]
    is_folded = len(groups) < len(shown)
    group_of = {i: number for number, group in enumerate(groups) for i in group}
    edges = sorted({(group_of[i], group_of[j]) for i, j in covers})
    rows = [list(dimensions).index(components[group[0]].dimension()) for group in groups]
    labels = _labels(components, groups, rows, _ROW_OF_NAMES * min(1, _scale((_PAGE, 1), options.get("figsize"))))
    widths = [_LETTER * len(label) + 0.16 for label in labels]
    airy = 2 if len(edges) <= _MOST_EDGES // 2 and max(widths, default=0) < 1 else 1
    abscissae, paths = layout.arrange(rows, [width + airy * _MARGIN for width in widths], edges, airy * _LANE)

    reach = max((abs(x) + width / 2 for x, width in zip(abscissae, widths, strict=True)), default=0)
    half = max(reach, *(abs(x) for path in paths for x in path), 0.9, 2.2 * is_folded) + _MARGIN
    step = 0.6 + half / 9
    heights = [-step * row for row in range(len(dimensions))]
    key = min(heights, default=0) - 0.5
    limits = -half - 0.6, half, key - 0.5, 0.25
    # Sage leaves some room around the axes.
    size = 1.05 * (limits[1] - limits[0]) + 0.2, 1.05 * (limits[3] - limits[2]) + 0.2
    font = _FONT * _scale(size, options.get("figsize"))

    def written(words: str, place: Point, alignment: str = "center") -> Graphics:
        return text(words, place, color="black", fontsize=font, horizontal_alignment=alignment, zorder=3)

    parts = [_line(_route(path, heights[rows[a] : rows[b] + 1])) for (a, b), path in zip(edges, paths, strict=True)]
    parts += [written(f"dim {d}", (limits[0], y), "left") for d, y in zip(dimensions, heights, strict=True)]
    for group, label, x, row, width in zip(groups, labels, abscissae, rows, widths, strict=True):
        parts += [_box((x, heights[row]), width, components[group[0]].is_isolated()), written(label, (x, heights[row]))]
    for kind, x in ("isolated", -0.5), ("embedded", 0.5):
        parts += [_box((x, key), 0.85, kind == "isolated"), written(kind, (x, key))]
    if is_folded:
        parts.append(written("i ×n stands for n primes that lie among the others as prime i does", (0, key - 0.32)))
    return _finish(parts, limits, size, {"aspect_ratio": 1, **options})


def tree_graph(tree: Tree) -> DiGraph:
    """Return the tree with positions. ``get_vertex`` gives a vertex's kind, why it was eliminated, and its ideal."""
    graph = DiGraph({i: [son for son, (father, *_) in enumerate(tree) if father == i] for i in range(len(tree))})
    graph.set_vertices(
        {i: {"kind": kind, "eliminated": reason, "ideal": ideal} for i, (_, kind, reason, ideal) in enumerate(tree)}
    )
    graph.set_pos(_tree_positions(tree))
    return graph


def _tree_positions(tree: Tree) -> Positions:
    positions: dict[int, tuple[float, float]] = {}
    leaves = iter(range(len(tree)))

    def place(vertex: int, depth: int) -> float:
        below = [place(son, depth + 1) for son, (father, *_) in enumerate(tree) if father == vertex]
        positions[vertex] = sum(below) / len(below) if below else next(leaves), -depth
        return positions[vertex][0]

    place(0, 0)
    return positions


def tree_diagram(tree: Tree, options: dict[str, Any]) -> Graphics:
    """Draw the tree from the root down, with the eliminated vertices crossed out."""
    positions = _tree_positions(tree)
    width, depth = max(x for x, _ in positions.values()), -min(y for _, y in positions.values())
    parts = [_line([positions[father], positions[son]]) for son, (father, *_) in enumerate(tree) if son]
    labels = [
        "eliminated" if reason else "input or remainder" if kind in ("input", "remainder") else kind
        for _, kind, reason, _ in tree
    ]
    styles = {
        "input or remainder": ("white", "o"),
        "pseudo-primary": (_ORANGE, "o"),
        "primary": (_BLUE, "s"),
        "eliminated": (_GREY, "X"),
    }
    for label, (colour, marker) in styles.items():
        points = [positions[i] for i in positions if labels[i] == label]
        parts.append(_nodes(points, colour, marker, label, 140 if width < 40 else 40))
    size = min(max(7, 0.35 * width), 14), 1.5 + 0.55 * depth
    picture = _finish(parts, (-0.5, width + 0.5, -depth - 1.2, 0.3), size, options)
    picture.set_legend_options(
        loc="lower center", ncol=4, frameon=False, handletextpad=0.6, markerscale=0.5, font_size=9
    )
    return picture
