"""Expressions that go through a list or a subquery's rows, for a whole batch at once."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from netcouple.interpreter import memory
from netcouple.interpreter.columns import Batch, Column, apply, ranges
from netcouple.interpreter.logic import FALSE, NULL, TRUE, TRUTHS, present, truth
from netcouple.interpreter.scope import ORIGIN, Evaluate, Outer, Pipeline
from netcouple.interpreter.syntax import Reduce


def _items(value: Any) -> list[Any]:
    return value if type(value) is list else [] if value is None else [value]


def unwound(batch: Batch, lists: Column, variable: str) -> Iterator[tuple[np.ndarray, Batch]]:
    """A row for each item of each row's list, and the positions of the rows that they came from."""
    used = apply(_items, lists)
    sizes = np.array(list(map(len, used.values)))
    memory.reserve(int(sizes.sum()) // 8)
    flat = [item for items in used.values for item in items]
    starts = np.cumsum(sizes) - sizes
    for rows, positions in ranges(starts[used.codes], sizes[used.codes]):
        yield rows, batch.take(rows, {variable: Column(flat, positions)})


def _append(lists: list[Any], rows: np.ndarray, column: Column) -> None:
    memory.reserve(len(rows))
    for row, value in zip(rows.tolist(), column.tolist(), strict=True):
        lists[row].append(value)


def comprehension(
    variable: str, source: Evaluate, where: Evaluate, result: Evaluate, batch: Batch
) -> Column:
    lists = source(batch)
    results: list[Any] = [[] if known else None for known in present(lists).tolist()]
    for rows, items in unwound(batch, lists, variable):
        kept = truth(where(items)) == TRUE
        if kept.any():
            _append(results, rows[kept], result(items.where(kept)))
    return Column.of(results)


def quantifier(kind: str, variable: str, source: Evaluate, where: Evaluate, batch: Batch) -> Column:
    lists = source(batch)
    counts = np.zeros((len(TRUTHS), batch.size), np.intp)
    for rows, items in unwound(batch, lists, variable):
        np.add.at(counts, (truth(where(items)), rows), 1)
    # Some items settle the answer, whatever the nulls among the rest would be.
    settled, answer, otherwise = {
        "all": (counts[FALSE] > 0, FALSE, TRUE),
        "any": (counts[TRUE] > 0, TRUE, FALSE),
        "none": (counts[TRUE] > 0, FALSE, TRUE),
        "single": (counts[TRUE] > 1, FALSE, TRUE * (counts[TRUE] == 1)),
    }[kind]
    unknown = (counts[NULL] > 0) | ~present(lists)
    return Column(TRUTHS, np.where(settled, answer, np.where(unknown, NULL, otherwise)))


def reduce(part: Reduce, start: Evaluate, source: Evaluate, step: Evaluate, batch: Batch) -> Column:
    """One step at a time, for all the rows whose lists are that long."""
    lists = source(batch).tolist()
    totals = [
        None if items is None else total
        for items, total in zip(lists, start(batch).tolist(), strict=True)
    ]
    lists = list(map(_items, lists))
    rows, position = list(range(batch.size)), 0
    while rows := [row for row in rows if position < len(lists[row])]:
        columns = {
            part.total: Column.of([totals[row] for row in rows]),
            part.variable: Column.of([lists[row][position] for row in rows]),
        }
        for row, total in zip(
            rows, step(batch.take(np.array(rows), columns)).tolist(), strict=True
        ):
            totals[row] = total
        position += 1
    return Column.of(totals)


def subquery(kind: str, pipeline: Pipeline, columns: list[str], batch: Batch) -> Column:
    outer = Outer.of(batch)
    counts = np.zeros(batch.size, np.int64)
    lists: list[Any] = [[] for _ in range(batch.size)] if kind == "COLLECT" else []
    for found in pipeline(outer):
        origins = found[ORIGIN].codes
        np.add.at(counts, origins, 1)
        if kind == "COLLECT":
            _append(lists, origins, found[columns[0]])
        elif kind == "EXISTS":
            outer.finished[origins] = True
            if outer.finished.all():
                break
    if kind == "EXISTS":
        return Column(TRUTHS, TRUE * (counts > 0))
    return Column.of(lists if kind == "COLLECT" else counts.tolist())
