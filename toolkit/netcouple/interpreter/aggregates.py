"""Aggregating functions. Each leaves out nulls, and keeps a state for every group."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from netcouple.interpreter import memory
from netcouple.interpreter.arithmetic import checked
from netcouple.interpreter.columns import Column, apply, distinct
from netcouple.interpreter.comparing import NUMBERS, mismatch, sort_key
from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.syntax import Call, Subquery, walk


class Aggregate:
    """Takes each distinct value of a group once, with the number of rows that have it."""

    arguments = 1
    ignores_repeats = False

    def __init__(self) -> None:
        self.states: dict[int, Any] = {}

    def add(self, groups: Column, *arguments: Column) -> None:
        first, places = distinct([groups, *arguments], len(groups.codes))
        columns = (column.take(first).tolist() for column in arguments)
        rows = zip(
            groups.codes[first].tolist(), np.bincount(places).tolist(), *columns, strict=True
        )
        for group, times, *values in rows:
            self.states[group] = self.step(self.states.get(group), times, *values)

    def step(self, state: Any, times: int, *values: Any) -> Any:
        raise NotImplementedError

    def finish(self, state: Any) -> Any:
        """`state` is None for a group with no values."""
        return state

    def results(self, groups: int) -> Column:
        return Column.of([self.finish(self.states.get(group)) for group in range(groups)])


class Count(Aggregate):
    def __init__(self) -> None:
        self._counts = np.zeros(0, np.int64)

    def add(self, groups: Column, *arguments: Column) -> None:
        self._grow(len(groups.values))
        np.add.at(self._counts, groups.codes, 1)

    def _grow(self, groups: int) -> None:
        if groups > len(self._counts):
            self._counts = np.pad(self._counts, (0, groups))

    def results(self, groups: int) -> Column:
        self._grow(groups)
        counts, codes = np.unique(self._counts[:groups], return_inverse=True)
        return Column(counts.tolist(), codes)


class Collect(Aggregate):
    def __init__(self) -> None:
        self.states = defaultdict(list)

    def add(self, groups: Column, *arguments: Column) -> None:
        memory.reserve(len(groups.codes))
        values = apply(lambda value: value, arguments[0]).tolist()
        for group, value in zip(groups.codes.tolist(), values, strict=True):
            self.states[group].append(value)

    def finish(self, state: Any) -> Any:
        return state or []


class Extreme(Aggregate):
    ignores_repeats = True

    def __init__(self, choose: Callable[..., Any]) -> None:
        super().__init__()
        self._choose = choose

    def step(self, state: Any, times: int, *values: Any) -> Any:
        return values[0] if state is None else self._choose(state, values[0], key=sort_key)


def _number(value: Any) -> Any:
    return value if type(value) in NUMBERS else mismatch("an aggregate of numbers", value)


class Sum(Aggregate):
    def step(self, state: Any, times: int, *values: Any) -> Any:
        count, total = state or (0, 0)
        return count + times, total + times * _number(values[0])

    def finish(self, state: Any) -> Any:
        return checked(state[1]) if state else 0


class Mean(Sum):
    def finish(self, state: Any) -> Any:
        return state[1] / state[0] if state else None


class Deviation(Aggregate):
    """By Welford's updates. `lost` is 1 for a sample, and 0 for a population."""

    def __init__(self, lost: int) -> None:
        super().__init__()
        self._lost = lost

    def step(self, state: Any, times: int, *values: Any) -> Any:
        count, mean, squares = state or (0, 0.0, 0.0)
        change = _number(values[0]) - mean
        share = times / (count + times)
        return count + times, mean + change * share, squares + change * change * count * share

    def finish(self, state: Any) -> Any:
        return state and math.sqrt(state[2] / max(state[0] - self._lost, 1))


class Percentile(Aggregate):
    arguments = 2

    def __init__(self, continuous: bool) -> None:
        super().__init__()
        self._continuous = continuous

    def step(self, state: Any, times: int, *values: Any) -> Any:
        if not 0 <= _number(values[1]) <= 1:
            raise QueryError(f"a percentile is between 0.0 and 1.0, not {values[1]}")
        memory.reserve(times)
        share, numbers = state or (values[1], [])
        numbers += [_number(values[0])] * times
        return share, numbers

    def finish(self, state: Any) -> Any:
        if not state:
            return None
        share, numbers = state[0], sorted(state[1], key=sort_key)
        if not self._continuous:
            return numbers[max(math.ceil(share * len(numbers)) - 1, 0)]
        place = share * (len(numbers) - 1)
        below, above = math.floor(place), math.ceil(place)
        if below == above:
            return numbers[below]
        return numbers[below] * (above - place) + numbers[above] * (place - below)


AGGREGATES: dict[str, Callable[[], Aggregate]] = {
    "count": Count,
    "collect": Collect,
    "sum": Sum,
    "avg": Mean,
    "min": partial(Extreme, min),
    "max": partial(Extreme, max),
    "stdev": partial(Deviation, 1),
    "stdevp": partial(Deviation, 0),
    "percentilecont": partial(Percentile, True),
    "percentiledisc": partial(Percentile, False),
}


def aggregates_in(part: object) -> list[Call]:
    """The calls of aggregates in a part of a query, less those of its subqueries."""
    calls = (each for each in walk(part, Subquery) if isinstance(each, Call))
    return [call for call in calls if call.name in AGGREGATES]
