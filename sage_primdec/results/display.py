"""Results as text and as HTML."""

import html
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from .typesetting import lines_of

_TEXT_WIDTH = 88
# The characters that a prime may take in a table, unless it needs more to differ from the others.
_PRIME_WIDTH = 110
_TEXT_ROWS = 30
_HTML_ROWS = 100
# A browser can break a line only between formulas, so each is at most this many points wide.
_FORMULA_WIDTH = 130


def kind(component: Any) -> str:
    """Return ``'isolated'`` or ``'embedded'``."""
    return "isolated" if component.is_isolated() else "embedded"


class _Excerpt(NamedTuple):
    """The ``generators`` that are shown in full, the ``start`` of one that is not, and how many are ``hidden``."""

    generators: tuple[Any, ...]
    start: str
    hidden: int

    def written(self) -> list[str]:
        return [*map(str, self.generators), *[f"{self.start} ..."] * bool(self.start)]

    def __str__(self) -> str:
        return "(" + ", ".join([*self.written(), *[f"... {self.hidden} more"] * bool(self.hidden)] or ["0"]) + ")"


def _simplicity(generator: Any) -> tuple[int, int]:
    return int(generator.degree()) if hasattr(generator, "degree") else 0, str(generator).count(" ")


def _excerpt(module: Any, width: int) -> _Excerpt:
    """Return what fits into about ``width`` characters. In a long list, the simplest generators come first."""
    generators = tuple(module.gens())
    if sum(len(str(f)) + 2 for f in generators) <= width // 2:
        return _Excerpt(generators, "", 0)
    shown: list[Any] = []
    for f in sorted(generators, key=_simplicity):
        if len(written := str(f)) + 2 > width:
            # A cut inside a term would show a false exponent or coefficient.
            start = written[: max(written.rfind(sign, 0, width) for sign in (" + ", " - ", ", ")) + 2]
            start = start.strip() if len(start) > 1 and (not shown or width > 40) else ""
            return _Excerpt(tuple(shown), start, len(generators) - len(shown) - bool(start))
        width -= len(written) + 2
        shown.append(f)
    return _Excerpt(tuple(shown), "", 0)


def _distinct_excerpts(modules: Sequence[Any], whole_generators: bool = False) -> list[_Excerpt]:
    """Return an excerpt of each, and let those that look alike grow until they differ."""
    excerpts: dict[int, _Excerpt] = {}
    pending, width = list(range(len(modules))), _PRIME_WIDTH
    while pending:
        for i in pending:
            shown, start, hidden = excerpts[i] = _excerpt(modules[i], width)
            if whole_generators:
                excerpts[i] = _Excerpt(shown, "", hidden + bool(start))
        looks = {i: frozenset(excerpt.written()) for i, excerpt in excerpts.items()}
        counts = Counter(looks.values())
        pending = [i for i, look in looks.items() if counts[look] > 1 and (excerpts[i].start or excerpts[i].hidden)]
        width += width // 2
    return list(excerpts.values())


def text(module: Any, width: int = 400) -> str:
    """Return the generators in brackets, as many as fit into about ``width`` characters."""
    return str(_excerpt(module, width))


def headline(components: Sequence[Any], is_proved: bool) -> str:
    """Return the line above a table."""
    embedded = sum(not component.is_isolated() for component in components)
    count = f"{len(components)} component{'s' * (len(components) != 1)}"
    return (
        f"Primary decomposition with {count}"
        + f", {embedded} embedded" * bool(embedded)
        + " (not proved)" * (not is_proved)
    )


def _visible(count: int, limit: int) -> tuple[list[int], int | None]:
    """Return the indices of the rows to show, and how many of them come before a gap."""
    if count <= limit:
        return list(range(count)), None
    return [*range(limit // 2), *range(count - limit // 6, count)], limit // 2


def _census(components: Sequence[Any]) -> str:
    counts = Counter(component.dimension() for component in components)
    return "Components by dimension: " + ", ".join(f"{count} of dimension {d}" for d, count in counts.items())


def _cells(components: Sequence[Any], i: int) -> list[str]:
    return [str(i), str(components[i].dimension()), str(components[i].multiplicity()), kind(components[i])]


def _wrapped(excerpt: str, width: int) -> list[str]:
    """Break between generators, and inside only one that is longer than a line."""
    joined = [part.replace(" ", "\0") if len(part) < width - 2 else part for part in excerpt.split(", ")]
    lines = textwrap.wrap(", ".join(joined), width, subsequent_indent=" ", break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def table(components: Sequence[Any], is_proved: bool) -> str:
    """Return the text form. A long table shows its two ends, and a count for each dimension."""
    if not components:
        return headline(components, is_proved)
    shown, gap = _visible(len(components), _TEXT_ROWS)
    excerpts = _distinct_excerpts([components[i].prime for i in shown])
    rows = [[*_cells(components, i), str(excerpt)] for i, excerpt in zip(shown, excerpts, strict=True)]
    if gap:
        rows.insert(gap, ["...", "", "", "", ""])
    rows.insert(0, ["", "dim", "mult", "kind", "prime"])
    widths = [max(len(row[j]) for row in rows) for j in range(3)]
    lines = [headline(components, is_proved)]
    for row in rows:
        left = "  ".join([*map(str.rjust, row, widths, strict=False), row[3].ljust(8), ""])
        first, *rest = _wrapped(row[4], max(_TEXT_WIDTH - len(left), 40)) or [""]
        lines += [(left + first).rstrip(), *(" " * len(left) + line for line in rest)]
    return "\n".join(lines + (textwrap.wrap(_census(components), _TEXT_WIDTH) if gap else []))


def _formulas(excerpt: _Excerpt) -> str:
    hidden = excerpt.hidden + bool(excerpt.start)
    lines = lines_of(excerpt.generators, _FORMULA_WIDTH, is_cut=bool(hidden))
    return " ".join(f"\\({html.escape(line)}\\)" for line in lines) + f" <small>{hidden}&nbsp;more</small>" * bool(
        hidden
    )


def html_table(components: Sequence[Any], is_proved: bool) -> str:
    """Return the notebook form, with formulas for MathJax. It is as wide as its window at most."""
    shown, gap = _visible(len(components), _HTML_ROWS)
    excerpts = _distinct_excerpts([components[i].prime for i in shown], whole_generators=True)
    style = 'style="text-align:left;vertical-align:top;white-space:normal;padding:0.3em 0.6em"'

    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag} {style}>{cell}</{tag}>" for cell in cells) + "</tr>"

    rows = []
    for i, excerpt in zip(shown, excerpts, strict=True):
        primary, prime = components[i]
        is_prime = list(primary.gens()) == list(prime.gens())
        component = "the&nbsp;prime" if is_prime else _formulas(_excerpt(primary, _PRIME_WIDTH))
        rows.append(row("td", [*_cells(components, i), _formulas(excerpt), component]))
    if gap:
        rows.insert(gap, f'<tr><td colspan="6" style="text-align:center">&#8942; {_census(components)}</td></tr>')
    rows.insert(0, row("th", ["", "dim", "mult", "kind", "prime", "component"]))
    opening = '<table style="table-layout:auto;max-width:100%">'
    return "\n".join([f"<p>{headline(components, is_proved)}</p>", opening, *rows, "</table>"])
