"""Graphs as arrays, and the folding of their tree-like fringes.

Index arrays are unsigned throughout: Numba then drops its check for negative indices.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numba import uint32

from netcouple.compiled.jit import kernel, subroutine


class Graph(NamedTuple):
    """The neighbours of node v are neighbours[start[v] : start[v + 1]]."""

    start: np.ndarray  # (nodes + 1,) uint32
    neighbours: np.ndarray  # (2 * links,) uint32


class Folded(NamedTuple):
    """A graph as its core, and the trees that hang from it: in a tree there is no choice."""

    core: Graph  # renumbered by rising degree, which makes loop lengths predictable
    original: np.ndarray  # (core nodes,) the number of each in the whole graph
    root: np.ndarray  # (nodes,) the core node that a node hangs from, or is, by core number
    fringe: np.ndarray  # nodes outside the core, each before the node that it hangs from
    anchor: np.ndarray  # (nodes,) for a fringe node, its neighbour towards the core


def without_links(nodes: int) -> Graph:
    return Graph(np.zeros(nodes + 1, np.uint32), np.empty(0, np.uint32))


def packed(arcs: np.ndarray) -> np.ndarray:
    """Each row of two nodes as one word."""
    return arcs[:, 0].astype(np.int64) << 32 | arcs[:, 1]


def tails_of(graph: Graph) -> np.ndarray:
    """The node that each entry of `neighbours` belongs to."""
    return np.repeat(np.arange(len(graph.start) - 1, dtype=np.uint32), np.diff(graph.start))


def arcs_of(graph: Graph) -> np.ndarray:
    """A row of tail and head for each entry of `neighbours`."""
    return np.column_stack([tails_of(graph), graph.neighbours])


def with_only(graph: Graph, arcs: np.ndarray) -> Graph:
    """A copy of `graph` with just the `arcs` of a mask."""
    start = np.searchsorted(tails_of(graph)[arcs], np.arange(len(graph.start)))
    return Graph(start.astype(np.uint32), graph.neighbours[arcs])


@subroutine
def _extended(graph: Graph, links: np.ndarray, ends: int) -> Graph:
    nodes = len(graph.start) - 1
    added = np.zeros(nodes, np.uint32)
    for link in range(len(links)):
        for end in range(ends):
            added[links[link, end]] += 1
    start = np.zeros(nodes + 1, np.uint32)
    free = np.empty(nodes, np.uint32)
    neighbours = np.empty(len(graph.neighbours) + ends * len(links), np.uint32)
    for node in range(nodes):
        slot = start[node]
        for arc in range(graph.start[node], graph.start[node + 1]):
            neighbours[slot] = graph.neighbours[arc]
            slot += uint32(1)
        free[node] = slot
        start[node + 1] = slot + added[node]
    for link in range(len(links)):
        for end in range(ends):
            node = links[link, end]
            neighbours[free[node]] = links[link, 1 - end]
            free[node] += 1
    return Graph(start, neighbours)


@kernel
def with_links(graph: Graph, links: np.ndarray) -> Graph:
    """A copy of `graph` that also has `links`, an array of shape (k, 2)."""
    return _extended(graph, links, 2)


@kernel
def with_arcs(graph: Graph, arcs: np.ndarray) -> Graph:
    """The same for arcs, which lead from their first node only."""
    return _extended(graph, arcs, 1)


@kernel
def hops_from(graph: Graph, origin: int, hops: np.ndarray, queue: np.ndarray) -> None:
    """Breadth-first distances into `hops`; unreachable nodes get the largest value of its type."""
    start, neighbours = graph
    unseen = np.iinfo(hops.dtype).max
    for node in range(len(start) - 1):
        hops[node] = unseen
    hops[origin] = 0
    queue[0] = origin
    head, tail = 0, 1
    while head < tail:
        node = queue[head]
        head += 1
        for arc in range(start[node], start[node + 1]):
            other = neighbours[arc]
            if hops[other] == unseen:
                hops[other] = hops[node] + 1
                queue[tail] = other
                tail += 1


def merged(groups: int, joins: Iterable[tuple[int, int]]) -> list[int]:
    """For each of so many `groups`, the piece that it is in once these pairs are joined."""
    piece = list(range(groups))
    for one, other in joins:
        kept, gone = piece[one], piece[other]
        piece = [kept if each == gone else each for each in piece]
    return piece


def is_connected(graph: Graph) -> bool:
    hops, queue = np.empty((2, len(graph.start) - 1), np.uint32)
    hops_from(graph, 0, hops, queue)
    return bool(hops.max() < len(hops))


@kernel
def fold(graph: Graph) -> Folded:
    """Peel leaves off until none is left. Of a graph that is a tree, one node stays."""
    start, neighbours = graph
    nodes = len(start) - 1
    degree = np.empty(nodes, np.uint32)
    for node in range(nodes):
        degree[node] = start[node + 1] - start[node]
    peeled = np.zeros(nodes, np.bool_)
    fringe, anchor = np.empty(nodes, np.uint32), np.empty(nodes, np.uint32)
    count = 0
    for node in range(nodes):
        leaf = uint32(node)
        while degree[leaf] == 1:
            arc = start[leaf]
            while peeled[neighbours[arc]]:
                arc += uint32(1)
            peeled[leaf], degree[leaf], anchor[leaf] = True, 0, neighbours[arc]
            fringe[count] = leaf
            count += 1
            leaf = neighbours[arc]
            degree[leaf] -= 1

    first_of_degree = np.zeros(nodes + 1, np.uint32)
    for node in range(nodes):
        first_of_degree[degree[node] + 1] += not peeled[node]
    for value in range(nodes):
        first_of_degree[value + 1] += first_of_degree[value]
    original, root = np.empty(nodes - count, np.uint32), np.empty(nodes, np.uint32)
    for node in range(nodes):
        if not peeled[node]:
            root[node] = first_of_degree[degree[node]]
            original[root[node]] = node
            first_of_degree[degree[node]] += 1
    for position in range(count - 1, -1, -1):
        root[fringe[position]] = root[anchor[fringe[position]]]

    core_start = np.zeros(len(original) + 1, np.uint32)
    core_neighbours = np.empty(len(neighbours) + 1, np.uint32)
    slot = 0
    for position in range(len(original)):
        node = original[position]
        for arc in range(start[node], start[node + 1]):
            core_neighbours[slot] = root[neighbours[arc]]
            slot += not peeled[neighbours[arc]]
        core_start[position + 1] = slot
    core = Graph(core_start, core_neighbours[:slot])
    return Folded(core, original, root, fringe[:count], anchor)


@kernel
def fringe_loads(
    folded: Folded, sources: np.ndarray, destinations: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The loads that the hanging trees force, and the number of sources in each core node's tree.

    `sources` holds 0 or 1 for each node. A route counts here at each node where it comes from,
    or goes into, a branch below.
    """
    nodes = len(sources)
    sources_below, targets_below = np.empty(nodes, np.int64), np.zeros(nodes, np.int64)
    all_sources = 0
    for node in range(nodes):
        sources_below[node] = sources[node]
        all_sources += sources[node]
    for node in destinations:
        targets_below[node] += 1
    loads = np.zeros(nodes)
    for node in folded.fringe:
        above = folded.anchor[node]
        loads[above] += (all_sources - sources_below[node] - sources[above]) * targets_below[node]
        sources_below[above] += sources_below[node]
        targets_below[above] += targets_below[node]
    for node in range(nodes):
        leaving = sources_below[node] - sources[node]
        loads[node] += leaving * (len(destinations) - targets_below[node])
    weights = np.empty(len(folded.original), np.int64)
    for position in range(len(weights)):
        weights[position] = sources_below[folded.original[position]]
    return loads, weights
