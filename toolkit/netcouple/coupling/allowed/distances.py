"""How long the new links of a coupling must be, at least."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed.matching import cheapest, most_that_fit

SLACK = 1e-9  # km: sums of the same links differ in their last digits


class Spans(NamedTuple):
    """Places for a link, shortest first."""

    links: np.ndarray  # (places, 2)
    km: np.ndarray

    @classmethod
    def nearest(cls, by_node: Iterable["Spans"], count: int) -> "Spans":
        """The `count` shortest from each node to each network. No shortest coupling needs any
        other, if its other links can block at most count - 1 of them."""
        kept = [(own.links[:count], own.km[:count]) for own in by_node]
        links = np.vstack([np.empty((0, 2), np.uint32), *(links for links, _ in kept)])
        return cls.in_order(links, np.concatenate([[], *(km for _, km in kept)]))

    @classmethod
    def in_order(cls, links: np.ndarray, km: np.ndarray) -> "Spans":
        order = np.argsort(km, kind="stable")
        return cls(links[order], km[order])


def least_longest(spans: Spans, room: np.ndarray, count: int, group: np.ndarray) -> float:
    """The least limit on each link under which `count` fit, and join the nodes' groups. So many
    must do that with no limit."""

    def enough(last: int) -> bool:
        links = spans.links[: last + 1]
        if most_that_fit(links, room, count) < count:
            return False
        return (
            not group.any() or cheapest(links, np.zeros(len(links)), room, count, group) is not None
        )

    last = count - 1 if enough(count - 1) else bisect_left(range(len(spans.km)), True, key=enough)
    return float(spans.km[last])


def count_within(km: list[float], count: int, total: float, most: int) -> int:
    """The sets of `count` of these rising lengths whose sum is within `total`, up to `most`."""

    def counts(first: int, left: int, spare: float) -> Iterator[int]:
        if left == 1:
            yield max(0, bisect_right(km, spare + SLACK) - first)
            return
        for at in range(first, len(km) - left + 1):
            if sum(km[at : at + left]) > spare + SLACK:
                return
            yield from counts(at + 1, left - 1, spare - km[at])

    found = 0
    for more in counts(0, count, total):
        if (found := found + more) >= most:
            break
    return found


def enough_km(km: float) -> str:
    """Rounded up, so that it can be given as the limit."""
    return f"{math.ceil(km * 10) / 10:.1f}".removesuffix(".0") if km else "0"
