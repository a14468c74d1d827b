"""Shortest-path loads under any traffic, on nodes and on links, for 64 destinations at a time.

The routes are those of `single.py` and `split.py`, which count uniform traffic more quickly.
Traffic moves one hop nearer at a time, farthest level first.
"""

import numpy as np
from numba import uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing.demand import Demand, fill_offered
from netcouple.routing.graph import Graph
from netcouple.routing.shortest.levels import Levels, spread
from netcouple.routing.shortest.single import Trees, choose_next_hops
from netcouple.routing.shortest.split import MOST_PATHS
from netcouple.routing.ties import LANES, fill_prefixes
from netcouple.routing.vectors import lowest_bit


@kernel
def carry_single(
    graph: Graph,
    demand: Demand,
    columns: np.ndarray,
    tie_seed: int,
    levels: Levels,
    trees: Trees,
    flow: np.ndarray,
    loads: np.ndarray,
    arc_loads: np.ndarray,
) -> None:
    """Add the traffic for `columns` to `loads`, and to `arc_loads` unless that is empty."""
    start, neighbours = graph
    nodes = len(start) - 1
    everyone, handed = np.arange(nodes).astype(np.uint32), np.zeros(nodes)
    prefixes, roots = np.zeros((nodes, LANES), np.uint16), np.empty(LANES, np.uint32)
    for offset in range(0, len(columns), LANES):
        block = columns[offset : offset + LANES]
        targets = roots[: len(block)]
        for lane in range(len(block)):
            targets[lane] = demand.destinations[block[lane]]
        depth = spread(graph, targets, levels)
        fill_prefixes(tie_seed, targets, everyone, prefixes)
        choose_next_hops(graph, everyone, targets, tie_seed, prefixes, levels, trees)
        fill_offered(demand, block, flow)
        for level in range(depth - 1, 0, -1):
            for entry in range(levels.first[level], levels.first[level + 1]):
                node, lanes = levels.node[entry], levels.lanes[entry]
                while lanes:
                    one = lowest_bit(lanes)
                    lanes &= lanes - uint64(1)
                    ahead, amount = trees.next_hop[node, one], flow[node, one]
                    flow[ahead, one] += amount
                    if level > 1:
                        loads[ahead] += amount
                    if len(arc_loads):
                        handed[ahead] += amount
                if len(arc_loads):
                    for arc in range(start[node], start[node + 1]):
                        arc_loads[arc] += handed[neighbours[arc]]
                        handed[neighbours[arc]] = 0.0


@subroutine
def add_paths(paths: np.ndarray, node: int, near: int, lanes: int, in_logs: bool) -> bool:
    """Add the paths of `near` to those of `node`, in some `lanes`. False if a float cannot hold
    a count."""
    while lanes:
        one = lowest_bit(lanes)
        lanes &= lanes - uint64(1)
        if in_logs:
            paths[node, one] = np.logaddexp(paths[node, one], paths[near, one])
        else:
            paths[node, one] += paths[near, one]
            if paths[node, one] > MOST_PATHS:
                return False
    return True


@kernel
def _count_paths(
    graph: Graph, levels: Levels, depth: int, in_logs: bool, paths: np.ndarray
) -> bool:
    """Count each node's shortest paths to each root. False if a float cannot hold a count."""
    start, neighbours = graph
    for node in range(len(start) - 1):
        for lane in range(LANES):
            paths[node, lane] = -np.inf if in_logs else 0.0
    for level in range(depth):
        nearer = levels.residue[(level - 1) & 3]
        for entry in range(levels.first[level], levels.first[level + 1]):
            node, own = levels.node[entry], levels.lanes[entry]
            while level == 0 and own:
                paths[node, lowest_bit(own)] = 0.0 if in_logs else 1.0
                own &= own - uint64(1)
            for arc in range(start[node], start[node + 1]):
                near = neighbours[arc]
                if not add_paths(paths, node, near, own & nearer[near], in_logs):
                    return False
    return True


@kernel
def carry_split(
    graph: Graph,
    demand: Demand,
    columns: np.ndarray,
    levels: Levels,
    paths: np.ndarray,
    flow: np.ndarray,
    loads: np.ndarray,
    arc_loads: np.ndarray,
) -> None:
    """The same, with a node's traffic shared among its next hops as their paths are."""
    start, neighbours = graph
    roots = np.empty(LANES, np.uint32)
    for offset in range(0, len(columns), LANES):
        block = columns[offset : offset + LANES]
        for lane in range(len(block)):
            roots[lane] = demand.destinations[block[lane]]
        depth, in_logs = spread(graph, roots[: len(block)], levels), len(block) == 0
        while not _count_paths(graph, levels, depth, in_logs, paths):
            in_logs = len(block) > 0  # no literal, for which Numba would compile another copy
        fill_offered(demand, block, flow)
        for level in range(depth - 1, 0, -1):
            nearer = levels.residue[(level - 1) & 3]
            for entry in range(levels.first[level], levels.first[level + 1]):
                node = levels.node[entry]
                for arc in range(start[node], start[node + 1]):
                    near, carried = neighbours[arc], 0.0
                    lanes = levels.lanes[entry] & nearer[near]
                    while lanes:
                        one = lowest_bit(lanes)
                        lanes &= lanes - uint64(1)
                        if in_logs:
                            share = np.exp(paths[near, one] - paths[node, one])
                        else:
                            share = paths[near, one] / paths[node, one]
                        flow[near, one] += share * flow[node, one]
                        carried += share * flow[node, one]
                    if level > 1:
                        loads[near] += carried
                    if len(arc_loads):
                        arc_loads[arc] += carried
