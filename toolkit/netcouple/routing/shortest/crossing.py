"""Finding the routes that cross a link, or would if it were added, under `single` routing.

These are exactly the routes that differ between the graph with the link and the graph without.
They are found one direction at a time, from the link's `near` end outwards, as entries
(source, column) grouped by source. Lists are built without branches: write the item, then add
the condition to the count.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from netcouple.compiled.jit import subroutine
from netcouple.routing.graph import Graph, hops_from
from netcouple.routing.ties import mix, no_higher

ONE = np.uint64(1)  # adding a plain 1 to an unsigned word would make a float


class RouteTables(NamedTuple):
    graph: Graph  # `neighbours` has room for one more link
    destinations: np.ndarray  # (columns,) every node in order, or a sample
    salts: np.ndarray  # (columns,) the part of a tie rank that a destination fixes
    hops: np.ndarray  # (nodes, columns) uint8
    next_hop: np.ndarray  # (nodes, columns)
    # What a link's two directions count for together: 2 for exact changes in load, or else
    # `repair.POOLED`
    both_ways: int


class Entries(NamedTuple):
    """The routes that cross a link."""

    source: np.ndarray
    column: np.ndarray
    hops: np.ndarray  # of the route across the link
    onward: np.ndarray  # the entry of the route's next hop
    through: np.ndarray  # routes that pass the source or begin there
    along: np.ndarray  # the same, for these pairs' routes without the link, while they agree


class Scratch(NamedTuple):
    end_hops: np.ndarray  # (2, nodes) distances from the two ends of the link
    side: np.ndarray  # (2, nodes) the nodes nearer to `near`: as found, then nearest first
    first: np.ndarray  # (nodes,) a source's entries are first[v] to last[v]
    last: np.ndarray
    parents: np.ndarray  # (arcs + 1,) neighbours that are one hop nearer
    parents_from: np.ndarray  # (nodes + 1,) where those of each node in side[1] begin
    offers: np.ndarray  # (columns + 257,) entries on offer to a node, or counts by distance
    walkers: np.ndarray  # uint64: weight, steps left, column and node, packed
    journal: np.ndarray  # uint64: cell, hops and next hop as they were, packed


@subroutine
def measure_ends(routes: RouteTables, link: np.ndarray, scratch: Scratch) -> None:
    """Fill `scratch.end_hops`, before anything changes the tables."""
    nodes, columns = routes.hops.shape
    for end in range(2):
        distances = scratch.end_hops[end]
        if nodes == columns:  # distance is symmetric, so the end's own row holds it
            row = routes.hops[link[end]]
            for node in range(nodes):
                distances[node] = row[node]
        else:
            hops_from(routes.graph, int64(link[end]), distances, scratch.side[0])


@subroutine
def _list_side(scratch: Scratch, end: int) -> int:
    """Sort the nodes that are nearer to this end than to the other into side[1]."""
    near_hops, far_hops = scratch.end_hops[end], scratch.end_hops[1 - end]
    found, ordered, offset = scratch.side[0], scratch.side[1], scratch.offers
    count, farthest = uint64(0), 0
    for node in range(len(near_hops)):
        found[count] = node
        count += uint64(near_hops[node] < far_hops[node])
        farthest = max(farthest, near_hops[node])
    for distance in range(farthest + 2):
        offset[distance] = 0
    for index in range(count):
        offset[near_hops[found[index]] + uint64(1)] += 1
    for distance in range(farthest):
        offset[distance + 1] += offset[distance]
    for index in range(count):
        distance = near_hops[found[index]]
        ordered[offset[distance]] = found[index]
        offset[distance] += 1
    return int64(count)


@subroutine
def _find_at_end(
    routes: RouteTables, near: int, far: int, present: bool, entries: Entries, begin: int
) -> int:
    """List from `begin` the routes of `near` whose next hop is `far`, or would be."""
    source, column, route_hops = entries.source, entries.column, entries.hops
    near_hops, far_hops, near_next = routes.hops[near], routes.hops[far], routes.next_hop[near]
    count = uint64(begin)
    if present:
        for target in range(uint64(len(near_hops))):
            column[count] = target
            count += uint64(near_next[target] == far)
    else:
        for target in range(uint64(len(near_hops))):
            column[count] = target
            count += uint64(far_hops[target] < near_hops[target])
        stop, count = count, uint64(begin)
        for entry in range(count, stop):
            target = column[entry]
            salt = routes.salts[target]
            wins = no_higher(mix(salt, far), mix(salt, near_next[target]))
            column[count] = target
            count += uint64(wins | (far_hops[target] + 1 < near_hops[target]))
    for entry in range(uint64(begin), count):
        source[entry], route_hops[entry] = near, far_hops[column[entry]] + 1
    return int64(count)


@subroutine
def _list_parents(graph: Graph, near_hops: np.ndarray, side_size: int, scratch: Scratch) -> None:
    """List the arcs from each node of the side to neighbours that are one hop nearer the link."""
    start, neighbours = graph
    parents, parents_from = scratch.parents, scratch.parents_from
    count = uint64(0)
    for position in range(uint64(side_size)):
        node = scratch.side[1, position]
        parents_from[position] = count
        arc, stop, distance = uint64(start[node]), uint64(start[node + ONE]), near_hops[node]
        while arc < stop:
            other = neighbours[arc]
            parents[count] = other
            count += uint64(near_hops[other] < distance)
            arc += ONE
    parents_from[side_size] = count


@subroutine
def _follow_present(
    routes: RouteTables, side_size: int, entries: Entries, scratch: Scratch, begin: int
) -> int:
    """A node's route crosses the link if that of its next hop does."""
    source, column, onward = entries.source, entries.column, entries.onward
    first, last, parents_from = scratch.first, scratch.last, scratch.parents_from
    count = uint64(begin)
    for position in range(ONE, uint64(side_size)):
        node = scratch.side[1, position]
        first[node], next_hop = count, routes.next_hop[node]
        arc, arc_stop = uint64(parents_from[position]), uint64(parents_from[position + ONE])
        while arc < arc_stop:
            parent = scratch.parents[arc]
            entry, stop = uint64(first[parent]), uint64(last[parent])
            while entry < stop:
                target = column[entry]
                source[count], column[count], onward[count] = node, target, entry
                count += uint64(next_hop[target] == parent)
                entry += ONE
            arc += ONE
        last[node] = count
    for entry in range(uint64(begin), count):
        entries.hops[entry] = entries.hops[onward[entry]] + 1
    return int64(count)


@subroutine
def _follow_absent(
    routes: RouteTables, side_size: int, entries: Entries, scratch: Scratch, begin: int
) -> int:
    """A node would take its parent's new route if it is shorter, or as short and ranks first."""
    source, column, route_hops, onward, _, _ = entries
    first, last, parents, parents_from = (
        scratch.first,
        scratch.last,
        scratch.parents,
        scratch.parents_from,
    )
    offers, salts = scratch.offers, routes.salts
    count = uint64(begin)
    for position in range(ONE, uint64(side_size)):
        node = scratch.side[1, position]
        first[node], hops, next_hop = count, routes.hops[node], routes.next_hop[node]
        arc_begin, arc_stop = uint64(parents_from[position]), uint64(parents_from[position + ONE])
        for arc in range(arc_begin, arc_stop):
            parent, offered = parents[arc], uint64(0)
            entry, stop = uint64(first[parent]), uint64(last[parent])
            while entry < stop:
                offers[offered] = entry
                offered += uint64(route_hops[entry] < hops[column[entry]])
                entry += ONE
            for rival in range(arc_begin, arc_stop):
                if rival != arc:
                    stop, offered, other = offered, uint64(0), parents[rival]
                    for index in range(stop):
                        offers[offered] = ahead = offers[index]
                        salt = salts[column[ahead]]
                        offered += uint64(no_higher(mix(salt, parent), mix(salt, other)))
            for index in range(offered):
                ahead = offers[index]
                target, length = column[ahead], route_hops[ahead] + 1
                wins = no_higher(mix(salts[target], parent), mix(salts[target], next_hop[target]))
                source[count], column[count] = node, target
                route_hops[count], onward[count] = length, ahead
                count += uint64(wins | (length < hops[target]))
        last[node] = count
    return int64(count)


@subroutine
def find_crossing(
    routes: RouteTables,
    link: np.ndarray,
    end: int,
    present: bool,
    entries: Entries,
    scratch: Scratch,
    begin: int,
) -> tuple[int, int]:
    """List from `begin` the routes that cross `link` from `end`, or would if it were `present`.

    Returns where the entries of that end itself stop, and where all stop.
    """
    near, side_size = link[end], _list_side(scratch, end)
    _list_parents(routes.graph, scratch.end_hops[end], side_size, scratch)
    roots = _find_at_end(routes, near, link[1 - end], present, entries, begin)
    scratch.first[near], scratch.last[near] = begin, roots
    if present:
        return roots, _follow_present(routes, side_size, entries, scratch, roots)
    return roots, _follow_absent(routes, side_size, entries, scratch, roots)
