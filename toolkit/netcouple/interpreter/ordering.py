"""ORDER BY, SKIP and LIMIT. Each works within the rows of one outer row."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from netcouple.interpreter.columns import BATCH, Batch, Column, apply, stack
from netcouple.interpreter.comparing import sort_key
from netcouple.interpreter.scope import ORIGIN, Outer, Pipeline


def sorted_rows(
    upstream: Pipeline,
    keys: Sequence[tuple[str, bool]],
    names: Sequence[str],
    most: float,
    outer: Outer,
) -> Iterator[Batch]:
    """Sort by the columns `keys`, keeping `names`. Rows after the first `most` may be dropped."""
    columns = [ORIGIN, *names, *(name for name, _ in keys)]

    def merged(batches: list[Batch]) -> Batch:
        rows = stack(batches, columns)
        ranks = [_ranks(rows[name]) * (-1 if descending else 1) for name, descending in keys]
        order = np.lexsort([*reversed(ranks), rows[ORIGIN].codes])
        return rows.take(order[_places(rows[ORIGIN].codes[order]) < most]).only(columns)

    held: list[Batch] = []
    for batch in upstream(outer):
        held.append(batch.only(columns))
        if most < math.inf and sum(each.size for each in held[1:]) > max(BATCH, held[0].size):
            held = [merged(held)]
    if held and (rows := merged(held)).size:
        yield outer.batch.take(rows[ORIGIN].codes, {name: rows[name] for name in names})


def _ranks(column: Column) -> np.ndarray:
    keys, codes = apply(sort_key, column)
    order = sorted(range(len(keys)), key=keys.__getitem__)
    ranks = np.zeros(len(keys), np.intp)
    ranks[order[1:]] = np.cumsum([keys[a] != keys[b] for a, b in pairwise(order)], dtype=np.intp)
    return ranks[codes]


def _places(origins: np.ndarray) -> np.ndarray:
    """How many earlier rows have each row's origin."""
    order = np.argsort(origins, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(order)) - np.searchsorted(origins[order], origins[order])
    return places


def window(upstream: Pipeline, skip: int, stop: float, outer: Outer) -> Iterator[Batch]:
    """The rows from `skip` up to `stop`. Earlier clauses are told when they have given enough."""
    seen = np.zeros(outer.batch.size, np.int64)
    full = np.zeros(outer.batch.size, bool)
    for batch in upstream(Outer(outer.batch, full)) if stop else ():
        origins = batch[ORIGIN].codes
        places = seen[origins] + _places(origins)
        np.add.at(seen, origins, 1)
        full |= seen >= stop
        if (kept := batch.where((places >= skip) & (places < stop))).size:
            yield kept
        if full.all():
            return
