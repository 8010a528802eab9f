"""The remainders of many monomials modulo one small prime after another, by products of sparse matrices.

A row of the table is a standard monomial, the tail of an element of the basis, or the remainder of a variable times an
earlier row. The first prime shows which rows are needed and which of their entries are zero. The others repeat that.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy
from scipy.sparse import csr_array

from ..backends.normal_forms import shifted
from ..backends.polynomials import Exponents, Terms
from ..backends.staircase import Multiples
from ..context import checkpoint

# A sum of so many products of residues fits a signed word.
PRIME_BOUND, LONGEST_ROW = 2**25, 2**13 - 1
_MOST_ENTRIES, _DEEPEST = 10**7, 150

type Array = Any
# An earlier row, and the variable that multiplies it.
type _Recipe = tuple[int, int]


class Unsuited(Exception):
    """The basis is not reduced, or its table is too large or too deep."""


class _Level(NamedTuple):
    """Rows that need only earlier levels: the factor on the left, where its entries come from, and the product's."""

    factor: Array
    sources: Array
    places: Array


def _product(left: Array, right: Array, prime: int) -> Array:
    checkpoint()
    product = left @ right
    product.data %= prime
    product.eliminate_zeros()
    product.sort_indices()
    return product


class Remainders:
    """The rows that compare both ways to reduce each of some critical pairs. Columns are numbered like rows."""

    def __init__(self, basis: Sequence[Terms], pairs: Iterable[tuple[int, int]], prime: int) -> None:
        """The basis has integer coefficients, and each element has its head first. No head vanishes at the prime."""
        self._basis, self._prime = basis, prime
        self._heads = [next(iter(f)) for f in basis]
        self._size = len(self._heads[0])
        self._leading = Multiples(self._heads)
        self._rows: dict[Exponents, int] = {}
        self._products: dict[_Recipe, int] = {}
        self._monomials: list[Exponents] = []
        self._recipes: dict[int, _Recipe] = {}
        # The length of the longest chain of products that leads to each row.
        self._depths: list[int] = []
        self._columns: list[Array] = []
        self._values: list[Array] = []
        self._multiples, self._entries = numpy.full(0, -1), 0
        self._tails = [self._tail(index) for index in range(len(basis))]
        self._sides = numpy.array([self._side(k, i, j) for i, j in pairs for k in (i, j)], dtype=int)
        self._tabulate(self._sides.tolist(), _DEEPEST)

    def _new_row(self, monomial: Exponents, columns: Array = None, values: Array = None) -> int:
        self._monomials.append(monomial)
        self._depths.append(0)
        self._columns.append(columns)
        self._values.append(values)
        return len(self._monomials) - 1

    def _tail(self, index: int) -> tuple[int, list[int]]:
        """Make the row of a head. Return it, and the coefficients of the tail in the order of their columns."""
        (head, leading), *tail = self._basis[index].items()
        if self._leading.divisors(head) != 1 << index or any(m in self._leading for m, _ in tail):
            raise Unsuited
        entries = sorted((self._row(m), value) for m, value in tail)
        inverse = pow(-leading, -1, self._prime)
        columns = numpy.array([column for column, _ in entries], dtype=int)
        values = numpy.array([value * inverse % self._prime for _, value in entries], dtype=numpy.int64)
        self._rows[head] = row = self._new_row(head, columns, values)
        return row, [value for _, value in entries]

    def _row(self, monomial: Exponents, patience: int = _DEEPEST) -> int:
        if (row := self._rows.get(monomial)) is None:
            if (index := self._leading.first_divisor(monomial)) >= 0:
                row = self._multiple(monomial, index, patience)
            else:
                row = self._new_row(monomial, numpy.array([len(self._monomials)]), numpy.ones(1, numpy.int64))
            self._rows[monomial] = row
        return row

    def _multiple(self, monomial: Exponents, index: int, patience: int) -> int:
        """Return a row for a proper multiple of a head. The last variable leads out of the staircase least often."""
        if not patience:
            raise Unsuited
        variable = max(i for i, k in enumerate(self._heads[index]) if k < monomial[i])
        recipe = self._row(shifted(monomial, variable, -1), patience - 1), variable
        if recipe not in self._products:
            self._products[recipe] = row = self._new_row(monomial)
            self._recipes[row] = recipe
        return self._products[recipe]

    def _side(self, index: int, i: int, j: int) -> int:
        return self._multiple(tuple(map(max, self._heads[i], self._heads[j], strict=True)), index, _DEEPEST)

    def _matrix(self, rows: Sequence[int]) -> Array:
        columns = [self._columns[row] for row in rows]
        starts = numpy.cumsum([0, *map(len, columns)])
        arrays = numpy.concatenate([self._values[row] for row in rows]), numpy.concatenate(columns), starts
        return csr_array(arrays, shape=(len(rows), len(self._monomials)))

    def _shifted(self, factor: Array, variables: Sequence[int]) -> Array:
        """Multiply each row by its variable, without reducing it."""
        if (lacking := len(self._monomials) * self._size - len(self._multiples)) > 0:
            self._multiples = numpy.append(self._multiples, numpy.full(lacking + len(self._multiples), -1))
        keys = factor.indices.astype(int) * self._size + numpy.repeat(variables, numpy.diff(factor.indptr))
        for key in numpy.unique(keys[self._multiples[keys] < 0]).tolist():
            self._multiples[key] = self._row(shifted(self._monomials[key // self._size], key % self._size))
        arrays = factor.data, self._multiples[keys], factor.indptr
        return csr_array(arrays, shape=(len(variables), len(self._monomials)))

    def _tabulate(self, wanted: Sequence[int], patience: int) -> None:
        """A row needs only those of smaller monomials, so the recursion ends."""
        if not (rows := [row for row in dict.fromkeys(wanted) if self._columns[row] is None]):
            return
        if not patience or self._entries > _MOST_ENTRIES:
            raise Unsuited
        self._tabulate([self._recipes[row][0] for row in rows], patience - 1)
        if not (rows := [row for row in rows if self._columns[row] is None]):
            return
        sources, variables = zip(*(self._recipes[row] for row in rows), strict=True)
        factor = self._shifted(self._matrix(sources), variables)
        if numpy.diff(factor.indptr).max() > LONGEST_ROW:
            raise Unsuited
        is_needed = numpy.zeros(factor.shape[1], bool)
        is_needed[factor.indices] = True
        needed, places = is_needed.nonzero()[0].tolist() or [0], (is_needed.cumsum() - 1)[factor.indices]
        self._tabulate(needed, patience - 1)
        left = csr_array((factor.data, places, factor.indptr), shape=(len(rows), len(needed)))
        product = _product(left, self._matrix(needed), self._prime)
        depths = numpy.array([self._depths[row] for row in needed])[places]
        spans = zip(pairwise(product.indptr.tolist()), pairwise(left.indptr.tolist()), strict=True)
        for row, source, ((start, end), (first, last)) in zip(rows, sources, spans, strict=True):
            if self._columns[row] is None:
                self._columns[row], self._values[row] = product.indices[start:end], product.data[start:end]
                self._depths[row] = 1 + int(depths[first:last].max(initial=self._depths[source]))
                self._entries += end - start

    @cached_property
    def _table(self) -> Array:
        return self._matrix(range(len(self._monomials)))

    def _places(self, rows: Array) -> Array:
        """Return those rows of the table, with the position of each entry as its value."""
        table = self._table
        return csr_array((numpy.arange(table.nnz), table.indices, table.indptr), shape=table.shape)[rows]

    @cached_property
    def _levels(self) -> list[_Level]:
        levels, depths = [], numpy.array(self._depths)
        for depth in range(1, depths.max() + 1):
            rows = (depths == depth).nonzero()[0].tolist()
            sources, variables = zip(*(self._recipes[row] for row in rows), strict=True)
            factor = self._shifted(self._places(list(sources)), variables)
            levels.append(_Level(factor, factor.data, self._places(rows)))
        return levels

    @cached_property
    def _tail_places(self) -> Array:
        return self._places([row for row, _ in self._tails]).data

    @cached_property
    def _side_places(self) -> tuple[Array, Array]:
        return self._places(self._sides[::2]), self._places(self._sides[1::2])

    def entries(self, prime: int) -> Array | None:
        """Return the entries of all rows modulo a prime, unless other ones vanish than at the first."""
        if prime == self._prime:
            return self._table.data
        pattern = self._table
        table = csr_array((numpy.ones(pattern.nnz, numpy.int64), pattern.indices, pattern.indptr), shape=pattern.shape)
        inverses = [pow(-f[head], -1, prime) for f, head in zip(self._basis, self._heads, strict=True)]
        tails = numpy.array([value % prime for _, tail in self._tails for value in tail], dtype=numpy.int64)
        table.data[self._tail_places] = tails * numpy.repeat(inverses, [len(tail) for _, tail in self._tails]) % prime
        for factor, sources, places in self._levels:
            factor.data = table.data[sources]
            product = _product(factor, table, prime)
            if not _have_one_pattern(product, places):
                return None
            table.data[places.data] = product.data
        return table.data

    def pairs_agree(self, entries: Array) -> bool:
        """Do both sides of each pair have the same entries?"""
        left, right = self._side_places
        return _have_one_pattern(left, right) and numpy.array_equal(entries[left.data], entries[right.data])


def _have_one_pattern(first: Array, second: Array) -> bool:
    return numpy.array_equal(first.indptr, second.indptr) and numpy.array_equal(first.indices, second.indices)
