"""The forwarding table: where each node sends a packet for each destination."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netcouple.errors import InputError
from netcouple.routing.graph import Graph
from netcouple.routing.next_hops import (
    CERTAIN,
    RECENT_FORKS,
    Nearer,
    fill_single,
    fill_split,
    find_nearer,
)

BLOCK = 64  # destinations written to the table at once
PILOT_BLOCKS = 8  # after these, the memory that all the forks will take is forecast


class ForwardingTable(NamedTuple):
    """An entry of `table` is the next node, or where ties are split the place in `forks` of a fork.

    A fork is a series of words, cumulative probability << 32 | next node, that ends at CERTAIN.
    The first N forks offer no choice: fork v leads to node v. With no route, an entry has all its
    bits set.
    """

    table: np.ndarray  # (rows, N)
    row: np.ndarray  # (N,) the row of each node; the leaves of one node share a row
    forks: np.ndarray  # uint64
    diameter: int
    mean_hops: float


class _Forks:
    """The growing store of forks."""

    def __init__(self, graph: Graph, reserve: Callable[[int], None]) -> None:
        self.nodes, self.arcs = len(graph.start) - 1, len(graph.neighbours)
        self.words = np.arange(self.nodes, dtype=np.uint64) | np.uint64(CERTAIN << 32)
        self.used, self._reserve = self.nodes, reserve
        self._recent = np.zeros(RECENT_FORKS, np.uint32)

    def fill(self, nearer: Nearer, evenly: bool, column: np.ndarray) -> None:
        if self.used + self.arcs > len(self.words):
            room = self.used + self.used // 32 + 8 * self.arcs
            self.reserve(room)
            self.words.resize(room, refcheck=False)
        self.used = fill_split(nearer, evenly, column, self.words, self.used, self._recent)

    def reserve(self, words: int) -> None:
        self._reserve(8 * words + self._recent.nbytes)
        if words > CERTAIN:
            raise InputError(f"{self.nodes:,} nodes are too many to simulate with ties split")


def shortest_path_table(
    graph: Graph,
    tie_seed: int | None,
    reserve: Callable[[int], None],
    progress: Callable[[float], None],
    *,
    find: Callable[[Graph, int, Nearer], None] = find_nearer,
    evenly: bool = False,
) -> ForwardingTable:
    """The next hops that `find` gives. With no `tie_seed` every tie is a fork, which divides
    `evenly` or by paths. The other arguments are `Router.forwarding`'s."""
    nodes, split = len(graph.start) - 1, tie_seed is None
    anchor = graph.neighbours[graph.start[:-1]]  # of a leaf, its only neighbour
    leaf = (np.diff(graph.start) == 1) & (nodes > 2)
    kinds = np.where(leaf, nodes + anchor, np.arange(nodes))
    _, owners, row = np.unique(kinds, return_index=True, return_inverse=True)
    entry = np.dtype(np.uint32 if split or nodes >= 2**16 else np.uint16)
    fixed = (len(owners) + 2 * BLOCK) * nodes * entry.itemsize
    reserve(fixed)

    table, columns = np.empty((len(owners), nodes), entry), np.zeros((BLOCK, nodes), entry)
    nearer = Nearer(
        *(np.empty(size, np.uint32) for size in [nodes] * 4 + [len(graph.neighbours) + 1])
    )
    forks = _Forks(graph, lambda needed: reserve(fixed + needed))
    # With no ties to break, the way to a leaf is the way to its anchor.
    copied = leaf & split
    farthest, total_hops = np.zeros((2, nodes), np.int64)
    # In random order, so that the first few blocks are a fair sample.
    offsets, used = np.random.default_rng(0).permutation(range(0, nodes, BLOCK)).tolist(), []
    for done, offset in enumerate(offsets, 1):
        for destination in offset + np.flatnonzero(~copied[offset : offset + BLOCK]):
            column = columns[destination - offset]
            find(graph, destination, nearer)
            farthest[destination], total_hops[destination] = nearer.hops.max(), nearer.hops.sum()
            column[destination] = anchor[destination]  # for the leaves that share its row
            if tie_seed is None:
                forks.fill(nearer, evenly, column)
            else:
                fill_single(nearer, tie_seed, column)
        table[:, offset : offset + BLOCK] = columns[: nodes - offset].take(owners, axis=1).T
        used.append(forks.used)
        if split and done == PILOT_BLOCKS:
            per_block = (used[-1] - used[1]) // (done - 2)  # the first ones find no copies
            forks.reserve(forks.used + per_block * (len(offsets) - done))
        progress(done / len(offsets))

    if copied.any():
        leaves, anchors = np.flatnonzero(copied), anchor[copied]
        for entries in table:
            entries[leaves] = entries[anchors]
        table[row[anchors], leaves] = leaves
        farthest[leaves], total_hops[leaves] = (
            farthest[anchors] + 1,
            total_hops[anchors] + nodes - 2,
        )
    words = forks.words[: forks.used if split else 0]
    mean_hops = float(total_hops.sum() / (nodes * (nodes - 1)))
    return ForwardingTable(table, row.astype(np.uint32), words, int(farthest.max()), mean_hops)
