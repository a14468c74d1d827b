"""How long the new links of a coupling must be, at least."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from netcouple.coupling.allowed.matching import cheapest, most_that_fit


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


def enough_km(km: float) -> str:
    """Rounded up, so that it can be given as the limit."""
    return f"{math.ceil(km * 10) / 10:.1f}".removesuffix(".0") if km else "0"
