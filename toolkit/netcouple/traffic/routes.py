"""The forwarding table: where each node sends a packet for each destination."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numba import int64, uint32, uint64

from netcouple.errors import InputError
from netcouple.jit import kernel
from netcouple.routing.graph import Graph
from netcouple.routing.ties import seed_bits, tie_rank

CERTAIN = 2**32 - 1  # probabilities are 32-bit fractions
BLOCK = 64  # destinations in one call of a kernel
RECENT_FORKS = 2**20
RESCALE = 1e150  # path counts are kept as count * RESCALE ** scale, as they can outgrow a float


class Routes(NamedTuple):
    """An entry of `table` is the next node, or under `split` the place in `forks` of a fork.

    A fork is a series of words, cumulative probability << 32 | next node, that ends at CERTAIN.
    The first N forks offer no choice: fork v leads to node v.
    """

    table: np.ndarray  # (rows, N)
    row: np.ndarray  # (N,) the row of each node; the leaves of one node share a row
    forks: np.ndarray  # uint64
    diameter: int
    mean_hops: float


class Nearer(NamedTuple):
    """For one destination: node v is one hop further than each of arcs[first[v] : last[v]]."""

    order: np.ndarray  # (N,) nodes, nearest first
    hops: np.ndarray  # (N,)
    first: np.ndarray  # (N,)
    last: np.ndarray  # (N,)
    arcs: np.ndarray  # (2 * links + 1,)


@kernel
def _find_nearer(graph: Graph, destination: int, nearer: Nearer) -> None:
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
def _fill_single(nearer: Nearer, tie_seed: int, column: np.ndarray) -> None:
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
def _fill_split(
    nearer: Nearer, column: np.ndarray, forks: np.ndarray, used: int, recent: np.ndarray
) -> int:
    """Next hops in proportion to their path counts. Returns how much of `forks` is now used.

    Most forks recur for other destinations, so `recent` finds an earlier copy by its hash.
    """
    order, _, first, last, arcs = nearer
    paths, scale = np.ones(len(order)), np.zeros(len(order), np.int32)
    running = np.empty(len(order))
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
        paths[node], scale[node] = (total / RESCALE, top + 1) if total > RESCALE else (total, top)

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


def _rows(graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    """A node for each row of the table, and the row of each node."""
    start, neighbours = graph
    nodes = len(start) - 1
    kind = np.where(np.diff(start) == 1, nodes + neighbours[start[:-1]], np.arange(nodes))
    _, owners, row = np.unique(kind, return_index=True, return_inverse=True)
    return owners, row.astype(np.uint32)


def build_routes(
    graph: Graph,
    routing: str,
    tie_seed: int,
    reserve: Callable[[int], None],
    progress: Callable[[float], None],
) -> Routes:
    """`reserve` is told the bytes needed before they are taken, and may refuse by raising."""
    nodes, arcs = len(graph.start) - 1, len(graph.neighbours)
    owners, row = _rows(graph)
    entry = np.dtype(np.uint16 if routing == "single" and nodes <= 2**16 else np.uint32)
    fixed = (len(owners) + 2 * BLOCK) * nodes * entry.itemsize + 4 * RECENT_FORKS
    reserve(fixed)
    table, columns = np.empty((len(owners), nodes), entry), np.empty((BLOCK, nodes), entry)
    nearer = Nearer(*(np.empty(size, np.uint32) for size in [nodes] * 4 + [arcs + 1]))
    forks = np.arange(nodes if routing == "split" else 0, dtype=np.uint64) | np.uint64(
        CERTAIN << 32
    )
    used, recent = len(forks), np.zeros(RECENT_FORKS, np.uint32)
    diameter = total_hops = 0

    for offset in range(0, nodes, BLOCK):
        block = range(offset, min(offset + BLOCK, nodes))
        for destination, column in zip(block, columns, strict=False):
            _find_nearer(graph, destination, nearer)
            diameter = max(diameter, int(nearer.hops[nearer.order[-1]]))
            total_hops += int(nearer.hops.sum(dtype=np.uint64))
            # Never read for this node, but it may stand for the leaves beside it.
            column[destination] = graph.neighbours[graph.start[destination]]
            if routing == "single":
                _fill_single(nearer, seed_bits(tie_seed), column)
                continue
            if used + arcs > len(forks):
                room = used + used // 4 + 8 * arcs
                if room > CERTAIN:
                    raise InputError(f"{nodes:,} nodes are too many to simulate with split routing")
                reserve(fixed + 8 * room)
                forks.resize(room, refcheck=False)
            used = _fill_split(nearer, column, forks, used, recent)
        table[:, block.start : block.stop] = columns[: len(block)].take(owners, axis=1).T
        progress(block.stop / nodes)
    return Routes(table, row, forks, diameter, total_hops / (nodes * (nodes - 1)))
