"""Every node's next hops towards one destination: a column of the forwarding table."""

import heapq
from typing import NamedTuple

import numpy as np
from numba import int64, uint32, uint64

from netcouple.compiled.jit import kernel
from netcouple.routing.graph import Graph
from netcouple.routing.ties import tie_rank

CERTAIN = 2**32 - 1  # probabilities are 32-bit fractions
RECENT_FORKS = 2**20
RESCALE = 1e150  # path counts are kept as count * RESCALE ** scale, as they can outgrow a float


class Nearer(NamedTuple):
    """For one destination: the next hops of node v are arcs[first[v] : last[v]]."""

    order: np.ndarray  # (N,) nodes, nearest first
    hops: np.ndarray  # (N,) on its route of most hops
    first: np.ndarray  # (N,)
    last: np.ndarray  # (N,)
    arcs: np.ndarray  # (2 * links + 1,)


@kernel
def find_nearer(graph: Graph, destination: int, nearer: Nearer) -> None:
    start, neighbours = graph
    order, hops, first, last, arcs = nearer
    unseen = uint32(CERTAIN)
    for node in range(len(hops)):
        hops[node] = unseen
    hops[destination], order[0] = 0, destination
    seen, count = uint64(1), uint64(0)
    for position in range(len(hops)):
        node = order[position]
        own, first[node] = hops[node], count
        for arc in range(start[node], start[node + 1]):
            other = neighbours[arc]
            theirs = hops[other]
            arcs[count] = other
            count += uint64(theirs < own)
            if theirs == unseen:
                hops[other], order[seen] = own + 1, other
                seen += uint64(1)
        last[node] = count


@kernel
def find_nearer_by_length(
    lengths: np.ndarray, twins: np.ndarray, graph: Graph, destination: int, nearer: Nearer
) -> None:
    """The same by Dijkstra's method, for arcs of these `lengths`, whose `twins` lead back."""
    start, neighbours = graph
    order, hops, first, last, arcs = nearer
    distance = np.full(len(hops), np.inf)
    distance[destination] = 0.0
    heap, seen, count = [(0.0, int64(destination))], 0, 0
    while heap:
        far, node = heapq.heappop(heap)
        if far > distance[node]:
            continue
        order[seen], first[node], hops[node] = node, count, 0
        seen += 1
        for arc in range(start[node], start[node + 1]):
            other = neighbours[arc]
            if distance[other] + lengths[arc] == far:
                arcs[count], hops[node] = other, max(int64(hops[node]), hops[other] + 1)
                count += 1
            elif far + lengths[twins[arc]] < distance[other]:
                distance[other] = far + lengths[twins[arc]]
                heapq.heappush(heap, (distance[other], int64(other)))
        last[node] = count


@kernel
def fill_single(nearer: Nearer, tie_seed: int, column: np.ndarray) -> None:
    order, _, first, last, arcs = nearer
    for node in order[1:]:
        best = arcs[first[node]]
        if last[node] - first[node] > 1:
            lowest = tie_rank(tie_seed, order[0], best)
            for arc in range(first[node] + uint32(1), uint64(last[node])):
                rank = tie_rank(tie_seed, order[0], arcs[arc])
                best, lowest = (arcs[arc], rank) if rank < lowest else (best, lowest)
        column[node] = best


@kernel
def fill_split(
    nearer: Nearer,
    evenly: bool,
    column: np.ndarray,
    forks: np.ndarray,
    used: int,
    recent: np.ndarray,
) -> int:
    """Next hops `evenly`, or as their path counts stand. Returns how much of `forks` is now used.

    Most forks recur for other destinations, so `recent` finds an earlier copy by its hash.
    """
    order, _, first, last, arcs = nearer
    paths, scale = np.ones(len(order)), np.zeros(len(order), np.int32)
    running = np.empty(len(arcs))
    for node in order[1:]:
        begin, count = uint64(first[node]), uint64(last[node] - first[node])
        if count == 1:
            column[node] = near = arcs[begin]
            paths[node], scale[node] = paths[near], scale[near]
            continue
        top, total = 0, 0.0
        for choice in range(count):
            top = max(top, scale[arcs[begin + choice]])
        for choice in range(count):
            near = arcs[begin + choice]
            below = top - scale[near]
            total += paths[near] * RESCALE**-below if below else paths[near]
            running[choice] = total
        if not evenly:
            large = total > RESCALE
            paths[node], scale[node] = (total / RESCALE, top + 1) if large else (total, top)

        digest = uint64(0)
        for choice in range(count):
            share = uint64(running[choice] / total * CERTAIN)
            word = share << uint64(32) | uint64(arcs[begin + choice])
            forks[uint64(used) + choice] = word
            digest = (digest ^ digest >> uint64(29) ^ word) * uint64(0x9E3779B97F4A7C15)
        slot = (digest >> uint64(32)) % uint64(RECENT_FORKS)
        known = recent[slot] + count <= used
        for choice in range(count):
            known &= forks[recent[slot] + choice] == forks[uint64(used) + choice]
        if not known:
            recent[slot] = used
            used += int64(count)
        column[node] = recent[slot]
    return used
