"""Ideals and their intersections in LaTeX, broken into lines that fit a page.

TeX does not break a displayed formula, so the widths are estimated here, in points of a ten-point font.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage.misc.latex import latex

# The text of LaTeX's article class is 345 points wide. A line also holds a sign, an indent and a bracket.
_LINE = 290
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_WIDTHS = {
    **dict.fromkeys("0123456789/", 5.0),
    **dict.fromkeys("+-", 12.3),
    **dict.fromkeys("(),", 4.6),
    **dict.fromkeys("mw", 8.8),
    **dict.fromkeys("MW", 11.0),
    **dict.fromkeys(["^", "_"], 0.5),
    **dict.fromkeys([r"\left", r"\right", r"\mathit", r"\mathrm", r"\,"], 1.7),
    r"\cap": 11.2,
    r"\sqrt": 10.0,
    r"\quad": 10.0,
}
# Where a formula may break, the best places first: before a term or an entry, between factors, between digits.
_BREAKS = [re.compile(pattern) for pattern in (r"(?<= )(?=[+-] )|(?<=,\\,)", r"(?<= )|(?<=/)", r"(?<=\d)(?=\d)")]
_NUMERICAL_FRACTION = re.compile(r"\\frac\{(\d+)\}\{(\d+)\}")
# LaTeX has commands for these, and without a package it refuses the letters themselves.
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_GREEK = {
    ord(letter): f"{{\\{name}}}"
    for letter, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_NAMES.split(), strict=True)
}


def _group(tokens: Iterator[str]) -> float:
    """Return the width up to the brace that closes this group."""
    total = 0.0
    for token in tokens:
        if token == "}":
            break
        total += _item(token, tokens)
    return total


def _item(token: str, tokens: Iterator[str]) -> float:
    if token == "{":
        return _group(tokens)
    if token == r"\frac":
        return 2.4 + max(_item(next(tokens, ""), tokens), _item(next(tokens, ""), tokens))
    if token in ("^", "_"):
        return _WIDTHS[token] + 0.8 * _item(next(tokens, ""), tokens)
    return _WIDTHS.get(token, 9.0 if token.lstrip("\\").istitle() else 6.0)


def _width(formula: str) -> float:
    return _group(iter(_TOKEN.findall(formula)))


def _closing(formula: str, opening: int) -> int:
    depth = 0
    for place in range(opening, len(formula)):
        depth += (formula[place] == "{") - (formula[place] == "}")
        if not depth:
            return place
    return len(formula)


def _loosened(formula: str, room: float) -> str:
    """Rewrite what TeX keeps on one line: brackets that grow, and fractions that are too wide."""
    formula = re.sub(r"\\(left|right)(?=[()])", "", formula)
    start = 0
    while (start := formula.find(r"\frac{", start)) >= 0:
        middle = _closing(formula, start + 5)
        end = _closing(formula, middle + 1)
        if _width(fraction := formula[start : end + 1]) > room:
            top, bottom = formula[start + 6 : middle], formula[middle + 2 : end]
            slanted = f"{top}/{bottom}" if _NUMERICAL_FRACTION.fullmatch(fraction) else f"({top})/({bottom})"
            formula = f"{formula[:start]}({slanted}){formula[end + 1 :]}"
        start += 1
    return formula


def _pieces(formula: str, room: float, level: int = 0) -> Iterator[str]:
    """Cut at the best places outside braces, until each piece fits."""
    if level == len(_BREAKS) or _width(formula) <= room:
        yield formula
        return
    piece = ""
    for part in _BREAKS[level].split(formula if level else _loosened(formula, room)):
        piece += part
        if piece.count("{") == piece.count("}"):
            yield from _pieces(piece, room, level + 1)
            piece = ""


def _filled(pieces: Iterable[str], room: float) -> list[str]:
    lines, used = [""], 0.0
    for piece in pieces:
        if (used := used + (width := _width(piece))) > room and lines[-1]:
            # A backslash at the end of a line says that a numeral goes on.
            lines[-1] += r"\backslash" * (lines[-1][-1].isdigit() and piece[0].isdigit())
            lines.append("")
            used = width
        lines[-1] += piece
    return [line.strip() for line in lines]


def lines_of(generators: Sequence[Any], room: float = _LINE, is_cut: bool = False) -> list[str]:
    """Return the generators in angle brackets, as formulas that are each at most ``room`` points wide."""
    formulas = [*(str(latex(f)).translate(_GREEK) for f in generators), *[r"\ldots"] * is_cut] or ["0"]
    entries = [*(formula + ", " for formula in formulas[:-1]), formulas[-1]]
    lines = _filled((piece for entry in entries for piece in _pieces(entry, room)), room)
    opening, closing = (r"\left", r"\right") if len(lines) == 1 else (r"\bigl", r"\bigr")
    lines[0] = rf"{opening}\langle {lines[0]}"
    lines[-1] = rf"{lines[-1]} {closing}\rangle"
    # The empty group makes a leading sign a binary one, with its usual spaces.
    return [lines[0], *("{}" * line.startswith(("+ ", "- ")) + line for line in lines[1:])]


def _rows(modules: Sequence[Any]) -> list[tuple[str, str]]:
    """Return the sign in front of each line, and the line. Short components share one."""
    rows: list[tuple[str, str]] = []
    has_room = False
    for first, *rest in [lines_of(module.gens()) for module in modules] or [lines_of([1])]:
        if has_room and not rest and _width(joined := rf"{rows[-1][1]} \cap {first}") <= _LINE + 20:
            rows[-1] = rows[-1][0], joined
        else:
            rows += [(r"\cap" * bool(rows), first), *(("", rf"\quad {line}") for line in rest)]
        has_room = not rest
    return rows


def intersection(modules: Sequence[Any]) -> str:
    """Return the intersection as one formula, for math mode. It needs no package."""
    rows = _rows(modules)
    if len(rows) == 1:
        return rows[0][1]
    body = " \\\\\n".join(f"{sign} & {line}".lstrip() for sign, line in rows)
    return f"\\begin{{array}}{{rl}}\n{body}\n\\end{{array}}"


def over_pages(modules: Sequence[Any]) -> str:
    """Return the intersection as a display of ``amsmath`` that may run over several pages."""
    body = " \\\\\n".join(f"{sign and sign + ' {}'} & {line}".lstrip() for sign, line in _rows(modules))
    return f"\\begingroup\\allowdisplaybreaks\n\\begin{{align*}}\n{body}\n\\end{{align*}}\n\\endgroup\n"
