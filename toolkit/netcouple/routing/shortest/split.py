"""Loads under `split` routing: Brandes's two passes, for 64 destinations at a time."""

import math
from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing.graph import Folded, Graph, hops_from
from netcouple.routing.shortest.levels import Levels, spread
from netcouple.routing.ties import LANES
from netcouple.routing.vectors import lowest_bit

MOST_PATHS = 1e250  # beyond this, reciprocals of path counts come near the end of a float


class Flows(NamedTuple):
    """Tables of shape (nodes, 64), and the arcs that lead one hop nearer, level by level."""

    paths: np.ndarray  # shortest paths from the node to the lane's destination
    per_path: np.ndarray  # traffic that enters the node, for each of those paths
    arc_from: np.ndarray
    arc_to: np.ndarray
    arc_lanes: np.ndarray

    @classmethod
    def for_nodes(cls, nodes: int) -> "Flows":
        ends, lanes = np.empty(0, np.uint32), np.empty(0, np.uint64)
        return cls(np.zeros((nodes, LANES)), np.zeros((nodes, LANES)), ends, ends, lanes)

    def with_room(self, arcs: int) -> "Flows":
        if arcs < len(self.arc_lanes):
            return self
        room = 2 * arcs + 1
        ends = np.empty((2, room), np.uint32)
        return self._replace(arc_from=ends[0], arc_to=ends[1], arc_lanes=np.empty(room, np.uint64))


@subroutine
def _list_nearer_arcs(graph: Graph, levels: Levels, level: int, flows: Flows) -> int:
    start, neighbours = graph
    nearer = levels.residue[(level - 1) & 3]
    count = uint64(0)
    for entry in range(levels.first[level], levels.first[level + 1]):
        node, lanes = levels.node[entry], levels.lanes[entry]
        for arc in range(start[node], start[node + 1]):
            other = neighbours[arc]
            shared = lanes & nearer[other]
            flows.arc_from[count], flows.arc_to[count], flows.arc_lanes[count] = node, other, shared
            count += uint64(shared != 0)
    return count


@kernel
def add_split_loads(
    folded: Folded,
    weights: np.ndarray,
    roots: np.ndarray,
    multiplicity: np.ndarray,
    levels: Levels,
    flows: Flows,
    loads: np.ndarray,
) -> bool:
    """Add to `loads` the traffic to `roots` that crosses a core node from link to link.

    A root stands for `multiplicity` destinations, and a core node for `weights` sources.
    Returns False, with `loads` spoilt, if there are too many paths to count in a float.
    """
    core, original = folded.core, folded.original
    paths, per_path, arc_from, arc_to, arc_lanes = flows
    for offset in range(0, len(roots), LANES):
        block, times = roots[offset : offset + LANES], multiplicity[offset : offset + LANES]
        depth = spread(core, block, levels)
        for node in range(len(original)):
            for lane in range(LANES):
                paths[node, lane] = per_path[node, lane] = 0.0
        for lane in range(len(block)):
            paths[block[lane], lane] = 1.0
        for level in range(1, depth):
            for arc in range(_list_nearer_arcs(core, levels, level, flows)):
                far, near, lanes = arc_from[arc], arc_to[arc], arc_lanes[arc]
                while lanes:
                    one = lowest_bit(lanes)
                    lanes &= lanes - uint64(1)
                    paths[far, one] += paths[near, one]
        for level in range(depth - 1, 0, -1):
            for entry in range(levels.first[level], levels.first[level + 1]):
                member, lanes, passing = levels.node[entry], levels.lanes[entry], 0.0
                while lanes:
                    one = lowest_bit(lanes)
                    lanes &= lanes - uint64(1)
                    count = paths[member, one]
                    if count > MOST_PATHS:
                        return False
                    passing += count * per_path[member, one]
                    per_path[member, one] += weights[member] * times[one] / count
                loads[original[member]] += passing
            for arc in range(_list_nearer_arcs(core, levels, level, flows) if level > 1 else 0):
                far, near, lanes = arc_from[arc], arc_to[arc], arc_lanes[arc]
                while lanes:
                    one = lowest_bit(lanes)
                    lanes &= lanes - uint64(1)
                    per_path[near, one] += per_path[far, one]
    return True


@kernel
def add_split_loads_scaled(
    folded: Folded,
    weights: np.ndarray,
    roots: np.ndarray,
    multiplicity: np.ndarray,
    loads: np.ndarray,
) -> None:
    """The same for any number of paths, kept as fraction * 2 ** exponent, a root at a time."""
    start, neighbours = folded.core
    nodes = len(weights)
    hops, order = np.empty(nodes, np.uint32), np.empty(nodes, np.uint32)
    fraction, exponent = np.empty(nodes), np.empty(nodes, np.int64)
    for index in range(len(roots)):
        hops_from(folded.core, roots[index], hops, order)
        fraction[order[0]], exponent[order[0]] = 1.0, 0
        for node in order[1:]:
            total, scale = 0.0, 0
            for near in neighbours[start[node] : start[node + 1]]:
                if hops[near] < hops[node]:
                    top = int64(max(scale, exponent[near]))
                    total = math.ldexp(total, scale - top)
                    total += math.ldexp(fraction[near], exponent[near] - top)
                    scale = top
            fraction[node], shift = math.frexp(total)
            exponent[node] = scale + shift
        passing = np.zeros(nodes)
        for node in order[:0:-1]:
            loads[folded.original[node]] += passing[node] * multiplicity[index]
            for near in neighbours[start[node] : start[node + 1]]:
                if hops[near] < hops[node]:
                    ratio = fraction[near] / fraction[node]
                    share = math.ldexp(ratio, exponent[near] - exponent[node])
                    passing[near] += share * (passing[node] + weights[node])
