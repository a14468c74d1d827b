"""The shortest routes by length to 64 destinations at once.

Distances come from Bellman and Ford's method, which needs no heap and so suits vectors: one
minimum over a node's neighbours improves all 64 lanes.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from netcouple.compiled.jit import subroutine
from netcouple.routing import rows
from netcouple.routing.ties import LANES, mix, no_higher
from netcouple.routing.vectors import lowest_bit


class Joined(NamedTuple):
    """A graph with its coupling links."""

    start: np.ndarray
    neighbours: np.ndarray
    lengths: np.ndarray  # of each arc
    slots: np.ndarray  # each arc's number: those of the graph, then two for each coupling link

    @classmethod
    def empty(cls, nodes: int, arcs: int) -> "Joined":
        start = np.zeros(nodes + 1, np.uint32)
        return cls(start, np.empty(arcs, np.uint32), np.empty(arcs), np.empty(arcs, np.uint32))


class Routes(NamedTuple):
    """Each word holds one bit for each lane."""

    distance: np.ndarray  # (nodes, 64)
    own: np.ndarray  # (nodes,) the lane whose destination the node is
    forked: np.ndarray  # (nodes,) the lanes in which it has several next hops
    unsettled: np.ndarray  # (nodes,) the lanes in which it has a route that is not yet in `order`
    # Entries of a node and some of its lanes. Each comes after those of its next hops.
    order: np.ndarray
    order_lanes: np.ndarray
    queue: np.ndarray  # a ring of nodes
    queued: np.ndarray

    @classmethod
    def for_nodes(cls, nodes: int) -> "Routes":
        own, forked, unsettled = (np.zeros(nodes, np.uint64) for _ in range(3))
        entries = np.empty(nodes * LANES + 1, np.uint32), np.empty(nodes * LANES + 1, np.uint64)
        ring = np.empty(1 << nodes.bit_length(), np.uint32), np.zeros(nodes, np.uint8)
        return cls(aligned_rows(nodes), own, forked, unsettled, *entries, *ring)


def aligned_rows(count: int) -> np.ndarray:
    """A table of floats whose rows begin on cache lines."""
    block = np.empty(count * LANES + 8)
    return block[-block.ctypes.data % 64 // 8 :][: count * LANES].reshape(count, LANES)


@subroutine
def find_distances(graph: Joined, routes: Routes, origins: np.ndarray) -> None:
    """Shorten `routes.distance` until it is true. Only the neighbours of `origins` are known to
    be able to gain."""
    start, neighbours, lengths, _ = graph
    distance, queue, queued = routes.distance, routes.queue, routes.queued
    ring, head, tail = uint64(len(queue) - 1), uint64(0), uint64(0)
    for origin in origins:
        for arc in range(start[origin], start[origin + 1]):
            tail = _enqueue(queue, queued, tail, neighbours[arc], uint64(1))
    while head < tail:
        node = queue[head & ring]
        head += uint64(1)
        queued[node] = 0
        best = before = rows.load(distance, node)
        for arc in range(start[node], start[node + 1]):
            through = rows.add(rows.load(distance, neighbours[arc]), rows.repeat(lengths[arc]))
            best = rows.minimum(through, best)
        if rows.less(best, before):
            rows.store(distance, node, best)
            for arc in range(start[node], start[node + 1]):
                tail = _enqueue(queue, queued, tail, neighbours[arc], uint64(1))


@subroutine
def _enqueue(queue: np.ndarray, queued: np.ndarray, tail: int, node: int, wanted: int) -> int:
    """With no branch, which would be mispredicted. Returns the new tail."""
    queue[tail & uint64(len(queue) - 1)] = node
    added = wanted & (uint64(queued[node]) ^ uint64(1))
    queued[node] |= added
    return tail + added


@subroutine
def find_next_hops(graph: Joined, routes: Routes, nearer: np.ndarray) -> None:
    """Set nearer[arc] to the lanes in which the arc begins a shortest route."""
    start, neighbours, lengths, _ = graph
    for node in range(len(start) - 1):
        own = rows.load(routes.distance, node)
        reached, once, twice = rows.less(own, rows.repeat(np.inf)), uint64(0), uint64(0)
        for arc in range(start[node], start[node + 1]):
            far = rows.add(rows.load(routes.distance, neighbours[arc]), rows.repeat(lengths[arc]))
            nearer[arc] = lanes = reached & ~rows.less(own, far)
            twice |= once & lanes
            once |= lanes
        routes.unsettled[node], routes.forked[node] = once, twice


@subroutine
def break_ties(graph: Joined, routes: Routes, nearer: np.ndarray, salts: np.ndarray) -> None:
    """Of several next hops, keep the one of lowest tie rank. `salts` has one for each lane."""
    lowest, chosen = np.empty(LANES, np.uint64), np.empty(LANES, np.uint32)
    for node in range(len(routes.forked)):
        forked, seen = routes.forked[node], uint64(0)
        if not forked:
            continue
        for arc in range(graph.start[node], graph.start[node + 1]):
            lanes = nearer[arc] & forked
            nearer[arc] ^= lanes
            while lanes:
                lane = lowest_bit(lanes)
                lanes &= lanes - uint64(1)
                rank = mix(salts[lane], graph.neighbours[arc])
                if not seen >> lane & uint64(1) or no_higher(rank, lowest[lane]):
                    lowest[lane], chosen[lane] = rank, arc
                seen |= uint64(1) << lane
        while seen:
            lane = lowest_bit(seen)
            seen &= seen - uint64(1)
            nearer[chosen[lane]] |= uint64(1) << lane
        routes.forked[node] = 0


@subroutine
def put_in_order(graph: Joined, routes: Routes, nearer: np.ndarray, targets: np.ndarray) -> int:
    """Fill `routes.order`, as in Kahn's sort but for all lanes at once. Returns its length."""
    start, neighbours = graph.start, graph.neighbours
    unsettled, queue, queued = routes.unsettled, routes.queue, routes.queued
    ring, head, tail, count = uint64(len(queue) - 1), uint64(0), uint64(0), 0
    for target in targets:
        for arc in range(start[target], start[target + 1]):
            tail = _enqueue(queue, queued, tail, neighbours[arc], uint64(1))
    while head < tail:
        node = queue[head & ring]
        head += uint64(1)
        queued[node] = 0
        ready = unsettled[node]
        for arc in range(start[node], start[node + 1]):
            ready &= ~(nearer[arc] & unsettled[neighbours[arc]])
        if ready:
            unsettled[node] ^= ready
            routes.order[count], routes.order_lanes[count] = node, ready
            count += 1
            for arc in range(start[node], start[node + 1]):
                waits = uint64(unsettled[neighbours[arc]] & ready != 0)
                tail = _enqueue(queue, queued, tail, neighbours[arc], waits)
    return count
