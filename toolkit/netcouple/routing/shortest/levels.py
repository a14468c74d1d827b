"""Breadth-first search from 64 destinations at once, one bit (lane) for each."""

from typing import NamedTuple

import numpy as np
from numba import uint64

from netcouple.compiled.jit import kernel
from netcouple.routing.graph import Graph
from netcouple.routing.ties import LANES


class Levels(NamedTuple):
    """Entries first[h] to first[h + 1] say which nodes are h hops from which destinations."""

    first: np.ndarray  # (nodes + 2,)
    node: np.ndarray  # (entries,)
    lanes: np.ndarray  # (entries,) uint64
    # (4, nodes) lanes by distance modulo 4: enough, as neighbours differ by one hop at most
    residue: np.ndarray
    seen: np.ndarray  # (nodes,) scratch
    fresh: np.ndarray  # (nodes,) scratch, zero between calls

    @classmethod
    def for_nodes(cls, nodes: int) -> "Levels":
        entries = LANES * nodes + 1
        return cls(
            np.empty(nodes + 2, np.uint32),
            np.empty(entries, np.uint32),
            np.empty(entries, np.uint64),
            np.empty((4, nodes), np.uint64),
            np.empty(nodes, np.uint64),
            np.zeros(nodes, np.uint64),
        )


@kernel
def spread(graph: Graph, roots: np.ndarray, levels: Levels) -> int:
    """Fill `levels` with the distances from up to 64 `roots`, and return the number of levels."""
    start, neighbours = graph
    first, entry_node, entry_lanes, residue, seen, fresh = levels
    nodes = len(start) - 1
    for node in range(nodes):
        seen[node] = residue[0, node] = residue[1, node] = residue[2, node] = residue[3, node] = 0
    everything = ~uint64(0) >> uint64(LANES - len(roots))
    begin = end = uint64(0)
    for lane in range(len(roots)):
        entry_node[end] = roots[lane]
        end += uint64(fresh[roots[lane]] == 0)
        fresh[roots[lane]] |= uint64(1) << uint64(lane)

    level, pushed = 0, True
    while begin < end:
        first[level] = begin
        arcs = 0
        for entry in range(begin, end):
            member = entry_node[entry]
            if pushed:
                entry_lanes[entry] = fresh[member]
                fresh[member] = 0
            seen[member] |= entry_lanes[entry]
            residue[level & 3, member] |= entry_lanes[entry]
            arcs += start[member + 1] - start[member]
        tail = end
        # A narrow front pushes to its neighbours; a wide one is cheaper pulled by every node.
        pushed = 4 * arcs < len(neighbours)
        if pushed:
            for entry in range(begin, end):
                member, lanes = entry_node[entry], entry_lanes[entry]
                for arc in range(start[member], start[member + 1]):
                    other = neighbours[arc]
                    new, before = lanes & ~seen[other], fresh[other]
                    entry_node[tail] = other
                    tail += uint64((new != 0) & (before == 0))
                    fresh[other] = before | new
        else:
            for node in range(nodes):
                if seen[node] != everything:
                    reached = uint64(0)
                    arc, stop = uint64(start[node]), uint64(start[node + 1])
                    while arc < stop:
                        reached |= seen[neighbours[arc]]
                        arc += uint64(1)
                    entry_node[tail] = node
                    entry_lanes[tail] = reached & ~seen[node]
                    tail += uint64(reached & ~seen[node] != 0)
        begin, end = end, tail
        level += 1
    first[level] = end
    return level
