"""DISTINCT, and aggregation."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from netcouple.interpreter import memory
from netcouple.interpreter.aggregates import AGGREGATES
from netcouple.interpreter.columns import Batch, Column, distinct, stack
from netcouple.interpreter.comparing import group_key
from netcouple.interpreter.logic import present
from netcouple.interpreter.scope import ORIGIN, Evaluate, Outer, Pipeline


class Groups:
    """Numbers each combination of values, in the order of their first rows."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}

    def add(self, columns: Sequence[Column]) -> tuple[Column, np.ndarray]:
        """Each row's group, and the rows that start a new one."""
        first, places = distinct(columns, len(columns[0].codes))
        memory.reserve(len(first) * len(columns))
        order = np.argsort(first)
        keys = zip(
            *(map(group_key, each.take(first[order]).tolist()) for each in columns), strict=True
        )
        known, before = self._numbers, len(self._numbers)
        numbers = np.empty_like(first)
        numbers[order] = [known.setdefault(key, len(known)) for key in keys]
        # Equal values may have different codes, so a new group can be here twice.
        found, starts = np.unique(numbers[order], return_index=True)
        return Column(range(len(known)), numbers[places]), first[order][starts[found >= before]]


def without_repeats(upstream: Pipeline, names: Sequence[str], outer: Outer) -> Iterator[Batch]:
    groups = Groups()
    for batch in upstream(outer):
        _, new = groups.add([batch[name] for name in (ORIGIN, *names)])
        if new.size:
            yield batch.take(new)


class AggregateCall(NamedTuple):
    name: str
    arguments: list[Evaluate]
    distinct: bool


def aggregated(
    upstream: Pipeline, keys: Sequence[str], calls: Mapping[str, AggregateCall], outer: Outer
) -> Iterator[Batch]:
    """A row for each group, with the columns `keys` and one for each of `calls`."""
    groups = Groups()
    states = {name: (AGGREGATES[call.name](), Groups()) for name, call in calls.items()}
    # With no keys there is one group for each outer row, even for one that gave no rows.
    heads = [] if keys else [outer.batch]
    for batch in upstream(outer):
        numbers = batch[ORIGIN]
        if keys:
            numbers, new = groups.add([batch[name] for name in (ORIGIN, *keys)])
            heads.append(batch.take(new).only([ORIGIN, *keys]))
        for name, call in calls.items():
            aggregate, seen = states[name]
            columns = [numbers, *(argument(batch) for argument in call.arguments)]
            if not (known := present(columns[1])).all():
                columns = [column.take(np.flatnonzero(known)) for column in columns]
            if call.distinct and known.any():
                _, new = seen.add(columns[:2])
                columns = [column.take(new) for column in columns]
            if columns[0].codes.size:
                aggregate.add(*columns)
    if heads:
        rows = stack(heads, [ORIGIN, *keys])
        results = {name: aggregate.results(rows.size) for name, (aggregate, _) in states.items()}
        yield outer.batch.take(rows[ORIGIN].codes, {key: rows[key] for key in keys} | results)
