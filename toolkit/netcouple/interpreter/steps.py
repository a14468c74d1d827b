"""The steps of a MATCH that bind one node, or one relationship with its ends."""

import math
from collections.abc import Callable, Iterator, Mapping, Set
from functools import cache
from typing import NamedTuple

import numpy as np

from netcouple.interpreter.adjacency import Adjacency, Index
from netcouple.interpreter.columns import Batch, Column, apply, ranges
from netcouple.interpreter.comparing import group_key
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.pattern import Hop
from netcouple.interpreter.scope import Evaluate, Outer


class Step(NamedTuple):
    cost: float  # the rows that it should give for each row that it takes
    joins: bool  # whether it starts from something that is bound
    binds: set[str]
    run: Callable[[Batch, Outer], Iterator[Batch]]
    hop: Hop | None = None


def scan(name: str, candidates: Column) -> Step:
    """Pair each row with each candidate for a node."""

    def run(batch: Batch, _: Outer) -> Iterator[Batch]:
        count = len(candidates.codes)
        for rows, entries in ranges(np.zeros(batch.size, np.intp), np.full(batch.size, count)):
            yield batch.take(rows, {name: candidates.take(entries)})

    return Step(len(candidates.codes), False, {name}, run)


def lookup(name: str, candidates: Column, key: Evaluate, wanted: Evaluate) -> Step:
    """Pair each row with the candidates whose `key` may equal its `wanted`: a hash join."""
    numbers: dict[object, int] = {}
    keys = key(Batch(len(candidates.codes), {name: candidates}))
    index = Index(
        apply(lambda value: numbers.setdefault(group_key(value), len(numbers)), keys).array(np.intp)
    )
    numbers.pop(None, None)

    def run(batch: Batch, _: Outer) -> Iterator[Batch]:
        probes = apply(lambda value: numbers.get(group_key(value), -1), wanted(batch))
        for rows, entries in index.join(probes.array(np.intp)):
            yield batch.take(rows, {name: candidates.take(entries)})

    return Step(len(candidates.codes) / max(index.size, 1), True, {name}, run)


def expand(
    hop: Hop, entries: Adjacency, bound: Set[str], counts: Mapping[str, int], graph: StoredGraph
) -> Step:
    """Cross one relationship. `counts` has the number of candidates for each node."""
    columns = {
        hop.left: Column(graph.nodes, entries.near),
        hop.right: Column(graph.nodes, entries.far),
        hop.name: Column(graph.relationships, entries.link),
    }
    known = [name for name in columns if name in bound]
    keyed = [hop.name] if hop.name in known else known

    def keys(source: Batch) -> np.ndarray:
        key = np.zeros(source.size, np.int64)
        for name in keyed:
            key = key * entries.nodes + source[name].codes
        return key

    index = cache(lambda: Index(keys(Batch(len(entries.link), columns))))

    def run(batch: Batch, _: Outer) -> Iterator[Batch]:
        for rows, found in index().join(keys(batch)):
            for name in set(known) - set(keyed):
                agree = batch[name].codes[rows] == columns[name].codes[found]
                rows, found = rows[agree], found[agree]
            new = {
                name: column.take(found) for name, column in columns.items() if name not in known
            }
            yield batch.take(rows, {**new, hop.column: columns[hop.name].take(found)})

    cost = len(entries.link) / math.prod(max(counts[name], 1) for name in known if name in counts)
    closes = hop.name in known or {hop.left, hop.right} <= bound
    return Step(0 if closes else cost, bool(known), set(columns), run, hop)
