"""Gauss-Jordan elimination on sparse rows of polynomials, over their field of fractions, by FLINT."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..context import checkpoint
from .factoring import from_flint, to_flint
from .polynomials import Polynomial, Ring, check_degree

# FLINT cannot be interrupted, and entries that have grown so long go on growing.
_MOST_TERMS = 1500

# The entries that are not zero, by their columns.
type Row = dict[int, Any]


def independent_rows(rows: Iterable[Mapping[int, int]], modulus: int) -> Iterator[int]:
    """Yield the positions of the rows that are independent of those before them, modulo a prime."""
    pivots: dict[int, Row] = {}
    for position, given in enumerate(rows):
        checkpoint()
        row = {column: value for column, value in given.items() if value}
        while row and (head := max(row)) in pivots:
            scale = row[head]
            for column, value in pivots[head].items():
                if difference := (row.pop(column, 0) - scale * value) % modulus:
                    row[column] = difference
        if row:
            inverse = pow(row[head], -1, modulus)
            pivots[head] = {column: value * inverse % modulus for column, value in row.items()}
            yield position


def _primitive(row: Row) -> Row:
    """Divide by the greatest common divisor of the entries, and make the shortest monic, or the numbers would swell."""
    common, *others = sorted(row.values(), key=len)
    scale = common.leading_coefficient()
    for entry in others:
        if common.is_constant():
            break
        common = common.gcd(entry)
    common = common * scale / common.leading_coefficient()
    return {column: entry / common for column, entry in row.items()}


def _cleared(row: Row, pivot_row: Row, column: int) -> Row:
    checkpoint()
    common = pivot_row[column].gcd(row[column])
    scale, factor = pivot_row[column] / common, row[column] / common
    result = {j: scale * entry for j, entry in row.items()}
    for j, entry in pivot_row.items():
        if not (difference := result.pop(j, 0) - factor * entry).is_zero():
            result[j] = difference
    return _primitive(result)


def solved_rows(given: Iterable[Mapping[int, Polynomial]], ring: Ring) -> dict[int, dict[int, Polynomial]] | None:
    """Return combinations of independent rows, each under a column that only it has, unless the entries swell.

    The pivots are the denominators of the solution, so short ones go first. Markowitz's count breaks ties.
    """
    rows = [_primitive({j: to_flint(f) for j, f in row.items()}) for row in given]
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for j in row:
            holders[j].add(i)

    def best_pivot(i: int) -> tuple[int, bool, int, int, int]:
        others = len(rows[i]) - 1
        return min((len(f), not f.is_constant(), others * (len(holders[j]) - 1), -j, i) for j, f in rows[i].items())

    columns: dict[int, int] = {}
    heapq.heapify(waiting := list(map(best_pivot, range(len(rows)))))
    while waiting:
        if (i := (earlier := heapq.heappop(waiting))[-1]) in columns:
            continue
        if (pivot := best_pivot(i)) > earlier:
            heapq.heappush(waiting, pivot)
            continue
        columns[i] = column = -pivot[-2]
        for k in sorted(holders[column] - {i}):
            rows[k] = _cleared(rows[k], rows[i], column)
            if max(map(len, rows[k].values())) > _MOST_TERMS:
                return None
            check_degree(int(max(f.total_degree() for f in rows[k].values())))
            for j in rows[i]:
                (holders[j].add if j in rows[k] else holders[j].discard)(k)
            if k not in columns:
                heapq.heappush(waiting, best_pivot(k))
    return {column: {j: from_flint(f, ring) for j, f in rows[i].items()} for i, column in columns.items()}
