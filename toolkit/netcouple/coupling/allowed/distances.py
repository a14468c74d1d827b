"""How long the new links of a coupling must be, at least."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

SLACK = 1e-9  # km: sums of the same links differ in their last digits


class Spans(NamedTuple):
    """Places for a link, shortest first."""

    links: np.ndarray  # (places, 2)
    km: np.ndarray

    @classmethod
    def nearest(cls, by_node: Iterable["Spans"], count: int) -> "Spans":
        """Each node's `count` shortest. No shortest coupling of so many links needs any other: its
        other links can block at most count - 1 of them."""
        kept = [(own.links[:count], own.km[:count]) for own in by_node]
        links = np.vstack([np.empty((0, 2), np.uint32), *(links for links, _ in kept)])
        return cls.in_order(links, np.concatenate([[], *(km for _, km in kept)]))

    @classmethod
    def in_order(cls, links: np.ndarray, km: np.ndarray) -> "Spans":
        order = np.argsort(km, kind="stable")
        return cls(links[order], km[order])

    def first(self, count: int) -> "Spans":
        return Spans(self.links[:count], self.km[:count])


def most_that_fit(links: np.ndarray, room: np.ndarray, count: int) -> int:
    """How many of `links` the nodes have `room` for together, up to `count`."""
    if len(links) >= count and _have_room(links[:count], room):
        return count
    if not len(links):
        return 0
    from scipy.sparse import csr_array  # slow to load, and seldom needed
    from scipy.sparse.csgraph import maximum_flow

    (in_a, in_b), source, sink = map(np.unique, links.T), len(room), len(room) + 1
    tails = np.concatenate([np.full(len(in_a), source), links[:, 0], in_b]).astype(np.int32)
    heads = np.concatenate([in_a, links[:, 1], np.full(len(in_b), sink)]).astype(np.int32)
    limits = np.concatenate([room[in_a], np.ones(len(links)), room[in_b]]).astype(np.int32)
    network = csr_array((limits, (tails, heads)), shape=(sink + 1, sink + 1))
    return min(count, int(maximum_flow(network, source, sink).flow_value))


def least_longest(spans: Spans, room: np.ndarray, count: int) -> float:
    """The least limit on each link under which `count` fit. So many must fit with no limit."""

    def enough(last: int) -> bool:
        return most_that_fit(spans.links[: last + 1], room, count) == count

    last = count - 1 if enough(count - 1) else bisect_left(range(len(spans.km)), True, key=enough)
    return float(spans.km[last])


def shortest_together(spans: Spans, room: np.ndarray, count: int) -> Spans:
    """The `count` links of least sum that fit. So many must fit."""
    if _have_room(spans.links[:count], room):
        return spans.first(count)
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csr_array

    places = len(spans.km)
    ends = spans.links.ravel().astype(np.int64), np.arange(places).repeat(2)
    at_nodes = csr_array((np.ones(2 * places), ends), shape=(len(room), places))
    limits = LinearConstraint(at_nodes, ub=room), LinearConstraint(np.ones(places), count, count)
    found = milp(
        spans.km, integrality=1, bounds=(0, 1), constraints=limits, options={"mip_rel_gap": 0}
    )
    return Spans(spans.links[found.x > 0.5], spans.km[found.x > 0.5])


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


def _have_room(links: np.ndarray, room: np.ndarray) -> bool:
    return all(room[node] >= taken for node, taken in Counter(links.ravel().tolist()).items())
