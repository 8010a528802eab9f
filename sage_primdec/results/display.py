"""Results as text, LaTeX and HTML."""

import html
import textwrap
from collections.abc import Sequence
from typing import Any

_PRIME_WIDTH = 56
_TEXT_ROWS = 30
_HTML_ROWS = 100


def kind(component: Any) -> str:
    """Return ``'isolated'`` or ``'embedded'``."""
    return "isolated" if component.is_isolated() else "embedded"


def _first_generators(module: Any, width: int) -> tuple[list[Any], bool]:
    """Return the generators that fit into ``width`` characters, and whether there are more."""
    shown: list[Any] = []
    for generator in module.gens():
        width -= len(str(generator)) + 2
        if width < 0:
            return shown, True
        shown.append(generator)
    return shown, False


def text(module: Any, width: int = 400) -> str:
    """Return the generators in brackets, cut off at about ``width`` characters."""
    shown, is_cut = _first_generators(module, width)
    if is_cut and not shown:
        return f"({str(module.gens()[0])[: width - 6]} ...)"
    return "(" + ", ".join([*map(str, shown), *["..."] * is_cut] or ["0"]) + ")"


def typeset(module: Any, width: int | None = None) -> str:
    """Return the generators in LaTeX: all of them, or those that fit into ``width`` characters of text."""
    from sage.misc.latex import latex

    shown, is_cut = (module.gens(), False) if width is None else _first_generators(module, width)
    return r"\left\langle " + ", ".join([*map(latex, shown), *[r"\ldots"] * is_cut] or ["0"]) + r" \right\rangle"


def headline(components: Sequence[Any], is_proved: bool) -> str:
    """Return the line above a table."""
    embedded = sum(not component.is_isolated() for component in components)
    count = f"{len(components)} component{'s' * (len(components) != 1)}"
    return (
        f"Primary decomposition with {count}"
        + f", {embedded} embedded" * bool(embedded)
        + " (not proved)" * (not is_proved)
    )


def _visible(count: int, limit: int) -> list[int | None]:
    """Return the indices of the rows to show, with ``None`` for a gap."""
    return list(range(count)) if count <= limit else [*range(limit // 2), None, *range(count - limit // 6, count)]


def _census(components: Sequence[Any]) -> str:
    counts: dict[int, int] = {}
    for component in components:
        counts[component.dimension()] = counts.get(component.dimension(), 0) + 1
    return "Components by dimension: " + ", ".join(f"{count} of dimension {d}" for d, count in counts.items())


def table(components: Sequence[Any], is_proved: bool) -> str:
    """Return the text form. A long table shows its two ends, and a count for each dimension."""
    if not components:
        return headline(components, is_proved)
    rows = [("", "dim", "mult", "kind", "prime")]
    for i in _visible(len(components), _TEXT_ROWS):
        if i is None:
            rows.append(("...", "", "", "", ""))
        else:
            c = components[i]
            rows.append((str(i), str(c.dimension()), str(c.multiplicity()), kind(c), text(c.prime, _PRIME_WIDTH)))
    widths = [max(len(row[j]) for row in rows) for j in range(3)]
    lines = ["  ".join([*map(str.rjust, row, widths), row[3].ljust(8), row[4]]).rstrip() for row in rows]
    census = textwrap.wrap(_census(components), 88) if len(components) > _TEXT_ROWS else []
    return "\n".join([headline(components, is_proved), *lines, *census])


def intersection_formula(components: Sequence[Any]) -> str:
    """Return the whole decomposition in LaTeX's math mode, one component to a line."""
    parts = [typeset(component.primary) for component in components] or [r"\left\langle 1 \right\rangle"]
    if len(parts) <= 3:
        return r" \cap ".join(parts)
    return "\\begin{array}{rl}\n& " + " \\\\\n\\cap & ".join(parts) + "\n\\end{array}"


def html_table(components: Sequence[Any], is_proved: bool) -> str:
    """Return the notebook form, with formulas for MathJax."""

    def formula(module: Any) -> str:
        return f'<td style="text-align:left">\\({html.escape(typeset(module, 2 * _PRIME_WIDTH))}\\)</td>'

    rows = [
        "<tr>" + "".join(f"<th>{name}</th>" for name in ("", "dim", "mult", "kind", "prime", "component")) + "</tr>"
    ]
    for i in _visible(len(components), _HTML_ROWS):
        if i is None:
            rows.append(f'<tr><td colspan="6" style="text-align:center">&#8942; {_census(components)}</td></tr>')
        else:
            c = components[i]
            cells = "".join(f"<td>{cell}</td>" for cell in (i, c.dimension(), c.multiplicity(), kind(c)))
            rows.append(f"<tr>{cells}{formula(c.prime)}{formula(c.primary)}</tr>")
    return f"<p>{headline(components, is_proved)}</p>\n<table>\n" + "\n".join(rows) + "\n</table>"
