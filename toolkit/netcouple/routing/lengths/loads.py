"""The loads of nodes and links on the shortest routes by length, under any traffic."""

from typing import NamedTuple

import numpy as np
from numba import uint32, uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing import rows
from netcouple.routing.demand import Demand, fill_offered
from netcouple.routing.graph import Graph
from netcouple.routing.lengths.routes import (
    Joined,
    Routes,
    break_ties,
    find_distances,
    find_next_hops,
    put_in_order,
)
from netcouple.routing.shortest.weighted import add_paths
from netcouple.routing.ties import LANES
from netcouple.routing.vectors import lowest_bit

# What a node does with several next hops
ONE, BY_PATHS, EVENLY = range(3)


class Job(NamedTuple):
    """What all the couplings of one call share."""

    graph: Graph
    lengths: np.ndarray  # of its arcs
    demand: Demand
    salts: np.ndarray  # of the tie ranks, for each destination
    sharing: int


class Tables(NamedTuple):
    joined: Joined
    routes: Routes
    nearer: np.ndarray  # (arcs,)
    known: np.ndarray  # (nodes, 64) distances over the links that all the couplings have
    offered: np.ndarray  # (nodes, 64)
    flow: np.ndarray  # (nodes, 64)
    paths: np.ndarray  # (nodes, 64)


@kernel
def carry_by_length(
    job: Job,
    couplings: np.ndarray,
    new_lengths: np.ndarray,
    shared: int,
    columns: np.ndarray,
    tables: Tables,
    found: np.ndarray,
) -> None:
    """Add to each row of `found` the traffic for `columns` under one of the `couplings`.

    A row holds the nodes' loads, the traffic with no route, and the arcs' loads. The couplings'
    first `shared` links are the same, and the distances over those are found only once.
    """
    joined, routes, nearer, known, offered, flow, _ = tables
    nodes = len(routes.own)
    targets, salts = np.empty(LANES, np.uint32), np.empty(LANES, np.uint64)
    for offset in range(0, len(columns), LANES):
        block = columns[offset : offset + LANES]
        roots = targets[: len(block)]
        for node in range(nodes):
            rows.store(routes.distance, node, rows.repeat(np.inf))
            routes.own[node] = 0
        for lane in range(len(block)):
            roots[lane], salts[lane] = job.demand.destinations[block[lane]], job.salts[block[lane]]
            routes.distance[roots[lane], lane] = 0
            routes.own[roots[lane]] = uint64(1) << uint64(lane)
        fill_offered(job.demand, block, offered)
        _join(job, couplings[0, :shared], new_lengths[0], joined)
        find_distances(joined, routes, roots)
        for node in range(nodes):
            rows.store(known, node, rows.load(routes.distance, node))

        for row in range(len(couplings)):
            for node in range(nodes):
                rows.store(routes.distance, node, rows.load(known, node))
                rows.store(flow, node, rows.load(offered, node))
            _join(job, couplings[row], new_lengths[row], joined)
            find_distances(joined, routes, couplings[row, shared:].ravel())
            find_next_hops(joined, routes, nearer)
            if job.sharing == ONE:
                break_ties(joined, routes, nearer, salts)
            _carry(tables, job.sharing, roots, found[row])


@subroutine
def _join(job: Job, links: np.ndarray, new_lengths: np.ndarray, joined: Joined) -> None:
    start, neighbours, lengths, slots = joined
    graph, nodes = job.graph, len(start) - 1
    for node in range(nodes + 1):
        start[node] = 0
    for link in range(len(links)):
        for end in range(2):
            start[links[link, end] + 1] += 1
    filled = uint32(0)
    for node in range(nodes):
        for arc in range(graph.start[node], graph.start[node + 1]):
            neighbours[filled], lengths[filled] = graph.neighbours[arc], job.lengths[arc]
            slots[filled] = arc
            filled += uint32(1)
        # For now, a node's end is where its next coupling link goes.
        start[node + 1], filled = filled, filled + start[node + 1]
    for link in range(len(links)):
        for end in range(2):
            arc = start[links[link, end] + 1]
            start[links[link, end] + 1] += 1
            neighbours[arc], lengths[arc] = links[link, 1 - end], new_lengths[link]
            slots[arc] = len(job.lengths) + 2 * link + end


@subroutine
def _carry(tables: Tables, sharing: int, roots: np.ndarray, found: np.ndarray) -> None:
    """Pass each node's traffic on, farthest first. Its row of `flow` ends as what it sends to each
    next hop, but where it splits by paths: that is counted singly, on the way."""
    joined, routes, nearer, _, _, flow, paths = tables
    start, neighbours, _, slots = joined
    nodes, any_forks = len(routes.own), uint64(0)
    arc_loads = found[nodes + 1 :]
    for node in range(nodes):
        any_forks |= routes.forked[node]
        if ~(routes.unsettled[node] | routes.own[node]) << uint64(LANES - len(roots)):
            lost = rows.only(~(routes.unsettled[node] | routes.own[node]), rows.load(flow, node))
            found[nodes] += rows.total(lost)
    entries = put_in_order(joined, routes, nearer, roots)
    by_paths, in_logs = sharing == BY_PATHS and any_forks != 0, len(roots) == 0
    while by_paths and not _count_paths(tables, entries, roots, in_logs):
        in_logs = len(roots) > 0  # no literal, for which Numba would compile another copy

    for entry in range(entries - 1, -1, -1):
        node, own = routes.order[entry], routes.order_lanes[entry]
        first, last, forked = start[node], start[node + 1], own & routes.forked[node]
        singly = forked if by_paths else uint64(0)
        while forked:
            lane, ways = lowest_bit(forked), uint64(0)
            forked &= forked - uint64(1)
            for arc in range(first, last):
                ways += nearer[arc] >> lane & uint64(1)
                if by_paths and nearer[arc] >> lane & uint64(1):
                    near = neighbours[arc]
                    ours, theirs = paths[node, lane], paths[near, lane]
                    part = flow[node, lane] * (np.exp(theirs - ours) if in_logs else theirs / ours)
                    flow[near, lane] += part
                    arc_loads[slots[arc]] += part
                    found[near] += 0.0 if near == roots[lane] else part
            flow[node, lane] /= 1 if by_paths else ways
        leaving = rows.load(flow, node)
        for arc in range(first, last):
            if own & ~singly & nearer[arc]:
                rows.add_to(flow, neighbours[arc], rows.only(own & ~singly & nearer[arc], leaving))

    for node in range(nodes):
        left, counted = rows.load(flow, node), routes.forked[node] if by_paths else uint64(0)
        for arc in range(start[node], start[node + 1]):
            taking, ending = nearer[arc] & ~counted, routes.own[neighbours[arc]]
            passing = rows.total(rows.only(taking & ~ending, left))
            arriving = flow[node, lowest_bit(ending)] if taking & ending else 0.0
            found[neighbours[arc]] += passing
            arc_loads[slots[arc]] += passing + arriving


@subroutine
def _count_paths(tables: Tables, entries: int, roots: np.ndarray, in_logs: bool) -> bool:
    """Count each node's shortest paths to each root. False if a float cannot hold a count."""
    joined, routes, nearer, _, _, _, paths = tables
    for node in range(len(paths)):
        rows.store(paths, node, rows.repeat(-np.inf if in_logs else 0.0))
    for lane in range(len(roots)):
        paths[roots[lane], lane] = 0.0 if in_logs else 1.0
    for entry in range(entries):
        node = routes.order[entry]
        for arc in range(joined.start[node], joined.start[node + 1]):
            lanes, near = routes.order_lanes[entry] & nearer[arc], joined.neighbours[arc]
            if not add_paths(paths, node, near, lanes, in_logs):
                return False
    return True
