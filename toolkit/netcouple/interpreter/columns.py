"""Rows as columns of codes, so that NumPy moves the rows and Python sees only distinct values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from netcouple.interpreter import memory

BATCH = 2**16  # rows at a time


class Column(NamedTuple):
    """Row i holds `values[codes[i]]`. A value may occur twice in `values`, or in no row."""

    values: Any  # has a length, and items by position
    codes: np.ndarray

    @classmethod
    def of(cls, values: Sequence[Any]) -> Column:
        return cls(values, np.arange(len(values)))

    @classmethod
    def constant(cls, value: Any, size: int) -> Column:
        return cls([value], np.zeros(size, np.intp))

    def take(self, rows: np.ndarray) -> Column:
        return Column(self.values, self.codes[rows])

    def tolist(self) -> list[Any]:
        return list(map(self.values.__getitem__, self.codes.tolist()))

    def array(self, dtype: type) -> np.ndarray:
        """The rows' values. All of `values` must fit `dtype`, as after `apply`."""
        return np.array(self.values, dtype)[self.codes]


class Computed:
    """Values that are made when asked for: most paths are only ever counted."""

    def __init__(self, size: int, make: Callable[[int], Any]) -> None:
        self._size, self._make = size, make

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, position: int) -> Any:
        return self._make(position)


class Batch:
    """Some rows. A column that it lacks is taken from `parent`, at `rows`, when first read."""

    def __init__(
        self,
        size: int,
        columns: Mapping[str, Column],
        parent: Batch | None = None,
        rows: np.ndarray | None = None,
    ) -> None:
        self.size = size
        self._columns = dict(columns)
        self._parent, self._rows = parent, rows

    def __getitem__(self, name: str) -> Column:
        if name not in self._columns:
            assert self._parent is not None, name
            column = self._parent[name]
            self._columns[name] = column if self._rows is None else column.take(self._rows)
        return self._columns[name]

    def take(self, rows: np.ndarray, columns: Mapping[str, Column] | None = None) -> Batch:
        """The rows at these positions, with `columns` added."""
        return Batch(len(rows), columns or {}, self, rows)

    def where(self, mask: np.ndarray) -> Batch:
        return self if mask.all() else self.take(np.flatnonzero(mask))

    def plus(self, columns: Mapping[str, Column]) -> Batch:
        return Batch(self.size, columns, self)

    def only(self, names: Iterable[str]) -> Batch:
        """A batch to keep: it lets go of its parent."""
        columns = {name: self[name] for name in names}
        memory.reserve(self.size * len(columns))
        return Batch(self.size, columns)


def distinct(columns: Sequence[Column], size: int) -> tuple[np.ndarray, np.ndarray]:
    """The first row with each combination of codes, and each row's place among those."""
    key, span = np.zeros(size, np.int64), 1
    for column in columns:
        if (count := len(column.values)) > 1:
            if span * count >= 2**62:
                key, span = np.unique(key, return_inverse=True)[1], size
            key, span = key * count + column.codes, span * count
    if size == 1 or span == 1:
        return np.arange(min(size, 1)), np.zeros(size, np.intp)
    if span > 8 * size:
        return np.unique(key, return_index=True, return_inverse=True)[1:]
    table = np.full(span, size)
    np.minimum.at(table, key, np.arange(size))
    present = table < size
    return table[present], (np.cumsum(present) - 1)[key]


def apply(function: Callable[..., Any], *columns: Column) -> Column:
    """`function` of each row's values, called once for each distinct combination."""
    first, places = distinct(columns, len(columns[0].codes))
    return Column(list(map(function, *(each.take(first).tolist() for each in columns))), places)


def concatenate(columns: Sequence[Column]) -> Column:
    if all(column.values is columns[0].values for column in columns):
        return Column(columns[0].values, np.concatenate([column.codes for column in columns]))
    values: list[Any] = []
    codes = []
    for column in columns:
        used = apply(lambda value: value, column)
        memory.reserve(len(used.values))
        codes.append(used.codes + len(values))
        values += used.values
    return Column(values, np.concatenate(codes))


def stack(batches: Sequence[Batch], names: Iterable[str]) -> Batch:
    columns = {name: concatenate([batch[name] for batch in batches]) for name in names}
    return Batch(sum(batch.size for batch in batches), columns)


def ranges(
    starts: np.ndarray, counts: np.ndarray, most: int = BATCH
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each row i with each position from starts[i] to starts[i] + counts[i], `most` at a time."""
    ends = np.cumsum(counts)
    begins = ends - counts
    for low in range(0, int(ends[-1]) if len(ends) else 0, most):
        high = min(low + most, int(ends[-1]))
        first, last = np.searchsorted(ends, (low, high - 1), side="right")
        span = slice(first, last + 1)
        repeats = np.minimum(ends[span], high) - np.maximum(begins[span], low)
        rows = np.repeat(np.arange(first, last + 1), repeats)
        yield rows, np.arange(low, high) + np.repeat(starts[span] - begins[span], repeats)
