"""Route repair under `single` routing: what one link changes, and nothing else.

Invariant: hops[v, c] and next_hop[v, c] are those of a fresh search towards destination c.
The routes that differ between the graph with a link and the graph without it are exactly those
that cross the link when it is there. They are found one direction at a time, from the link's
`near` end outwards, as entries (source, column) grouped by source.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint32, uint64

from netcouple.jit import kernel, subroutine
from netcouple.routing.graph import Graph, hops_from
from netcouple.routing.ties import mix, no_higher
from netcouple.routing.vectors import move_within


class Routes(NamedTuple):
    graph: Graph  # `neighbours` has room for one more link
    destinations: np.ndarray  # (columns,) every node in order, or a sample
    salts: np.ndarray  # (columns,) the part of a tie rank that a destination fixes
    hops: np.ndarray  # (nodes, columns) uint8
    next_hop: np.ndarray  # (nodes, columns)


class Entries(NamedTuple):
    """The routes that cross a link."""

    source: np.ndarray
    column: np.ndarray
    hops: np.ndarray  # of the route across the link
    onward: np.ndarray  # the entry of the route's next hop
    through: np.ndarray  # routes that pass the source or begin there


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


NODE_BITS, COLUMN_BITS, STEP_BITS = 20, 14, 8
STEP_SHIFT = NODE_BITS + COLUMN_BITS
WEIGHT_SHIFT = STEP_SHIFT + STEP_BITS
ONE = np.uint64(1)


@subroutine
def _walker(node: int, column: int, steps: int, weight: int) -> int:
    place = uint64(column) << uint64(NODE_BITS) | uint64(node)
    return uint64(int64(weight) << WEIGHT_SHIFT) | uint64(steps) << uint64(STEP_SHIFT) | place


@subroutine
def _walk(next_hop: np.ndarray, walkers: np.ndarray, count: int, change: np.ndarray) -> None:
    """Add each walker's weight to the nodes ahead of it.

    All take one step at a time, so that their cache misses overlap and no branch is guessed.
    """
    node_mask, step = uint64(2**NODE_BITS - 1), uint64(1 << STEP_SHIFT)
    while count:
        left = uint64(0)
        for index in range(uint64(count)):
            walker = walkers[index]
            column = walker >> uint64(NODE_BITS) & uint64(2**COLUMN_BITS - 1)
            ahead = next_hop[walker & node_mask, column]
            change[ahead] += int32(int64(walker) >> WEIGHT_SHIFT)
            walker = (walker & ~node_mask | uint64(ahead)) - step
            walkers[left] = walker
            left += uint64(walker & uint64(2**STEP_BITS - 1 << STEP_SHIFT) != 0)
        count = int64(left)


@subroutine
def _measure_ends(routes: Routes, link: np.ndarray, scratch: Scratch) -> None:
    nodes, columns = routes.hops.shape
    for end in range(2):
        distances = scratch.end_hops[end]
        if nodes == columns:  # distance is symmetric, so the end's own row holds it
            row = routes.hops[link[end]]
            for node in range(nodes):
                distances[node] = row[node]
        else:
            hops_from(routes.graph, link[end], distances, scratch.side[0])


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
    routes: Routes, near: int, far: int, present: bool, entries: Entries, begin: int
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
def _list_parents(graph: Graph, near_hops: np.ndarray, side_size: int, scratch: Scratch) -> int:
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
    return int64(count)


@subroutine
def _follow_present(
    routes: Routes, side_size: int, entries: Entries, scratch: Scratch, begin: int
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
    routes: Routes, side_size: int, entries: Entries, scratch: Scratch, begin: int
) -> int:
    """A node would take its parent's new route if it is shorter, or as short and ranks first."""
    source, column, route_hops, onward, _ = entries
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
def _find_crossing(
    routes: Routes,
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


@subroutine
def _shift_loads(
    routes: Routes,
    far: int,
    entries: Entries,
    span: tuple[int, int, int],
    sign: int,
    walkers: np.ndarray,
    change: np.ndarray,
) -> None:
    """Add `sign` times (the routes across the link, less the same pairs' routes in the tables)."""
    source, column, route_hops, onward, through = entries
    begin, roots, stop = uint64(span[0]), uint64(span[1]), uint64(span[2])
    count = uint64(0)
    for entry in range(begin, stop):
        through[entry] = 1
        steps = routes.hops[source[entry], column[entry]] - 1
        walkers[count] = _walker(source[entry], column[entry], steps, -sign)
        count += uint64(steps > 0)
    entry = stop
    while entry > roots:
        entry -= uint64(1)
        through[onward[entry]] += through[entry]
        change[source[entry]] += int32(sign * (through[entry] - 1))
    at_near = at_far = 0
    for entry in range(begin, roots):
        weight, beyond = sign * int64(through[entry]), route_hops[entry] - 1
        at_near += weight - sign
        at_far += weight * (beyond > 0)
        walkers[count] = _walker(far, column[entry], max(beyond - 1, 0), weight)
        count += uint64(beyond > 1)
    if roots > begin:
        change[source[begin]] += at_near
        change[far] += at_far
    _walk(routes.next_hop, walkers, int64(count), change)


@subroutine
def _reroute(routes: Routes, entries: Entries, begin: int, stop: int, scratch: Scratch) -> None:
    """Find new routes for entries whose link has gone.

    The distance in the table is a lower bound. An entry with no neighbour one hop nearer raises
    it and waits for the next pass; entries come nearest first, so a nearer neighbour is final.
    """
    (start, neighbours), salts, hops, next_hop = (
        routes.graph,
        routes.salts,
        routes.hops,
        routes.next_hop,
    )
    waiting, nearer = scratch.walkers, scratch.parents
    count = uint64(stop - begin)
    for index in range(count):
        entry = uint64(begin) + index
        waiting[index] = uint64(entries.source[entry]) << uint64(32) | uint64(entries.column[entry])
    while count:
        left = uint64(0)
        for index in range(count):
            cell = waiting[index]
            node, target = cell >> uint64(32), uint32(cell)
            bound, found = hops[node, target], uint64(0)
            arc, last_arc = uint64(start[node]), uint64(start[node + ONE])
            while arc < last_arc:
                other = neighbours[arc]
                nearer[found] = other
                found += uint64(hops[other, target] < bound)
                arc += ONE
            choice = nearer[0]
            waiting[left] = cell
            left += uint64(found == 0)
            hops[node, target] = bound + (found == 0)
            while found > ONE:
                found -= ONE
                other, salt = nearer[found], salts[target]
                choice ^= (choice ^ other) * uint32(no_higher(mix(salt, other), mix(salt, choice)))
            next_hop[node, target] = choice
        count = left


@subroutine
def _connect(graph: Graph, link: np.ndarray) -> None:
    start, neighbours = graph
    for end in range(2):
        node, slot = link[end], uint64(start[link[end]])
        move_within(neighbours, slot + uint64(1), slot, start[-1] - slot)
        neighbours[slot] = link[1 - end]
        for later in range(node + 1, len(start)):
            start[uint64(later)] += 1


@subroutine
def _disconnect(graph: Graph, link: np.ndarray) -> None:
    start, neighbours = graph
    for end in range(2):
        node, slot = link[end], uint64(start[link[end]])
        while neighbours[slot] != link[1 - end]:
            slot += uint64(1)
        move_within(neighbours, slot, slot + uint64(1), start[-1] - slot - uint64(1))
        for later in range(node + 1, len(start)):
            start[uint64(later)] -= 1


@kernel
def remove_link(
    routes: Routes, link: np.ndarray, entries: Entries, scratch: Scratch, change: np.ndarray
) -> int:
    """Take out a link that is no bridge, add the effect on the loads to `change`, and return
    the length of the journal that `put_back` needs."""
    _measure_ends(routes, link, scratch)
    roots_out, middle = _find_crossing(routes, link, 0, True, entries, scratch, 0)
    roots_back, stop = _find_crossing(routes, link, 1, True, entries, scratch, middle)
    columns = uint64(len(routes.destinations))
    for entry in range(uint64(stop)):
        node, target = entries.source[entry], entries.column[entry]
        cell = uint64(node) * columns + uint64(target)
        was = uint64(entries.hops[entry]) << uint64(24) | uint64(routes.next_hop[node, target])
        scratch.journal[entry] = cell << uint64(32) | was
    _disconnect(routes.graph, link)
    _reroute(routes, entries, 0, middle, scratch)
    if len(routes.hops) == columns:  # the way back is as long as the way out, which is now known
        for entry in range(uint64(middle), uint64(stop)):
            node, target = entries.source[entry], entries.column[entry]
            routes.hops[node, target] = routes.hops[target, node]
    _reroute(routes, entries, middle, stop, scratch)
    _shift_loads(routes, link[1], entries, (0, roots_out, middle), -1, scratch.walkers, change)
    _shift_loads(routes, link[0], entries, (middle, roots_back, stop), -1, scratch.walkers, change)
    return stop


@kernel
def put_back(routes: Routes, link: np.ndarray, journal: np.ndarray) -> None:
    """Undo `remove_link`."""
    hops, next_hop = routes.hops.reshape(-1), routes.next_hop.reshape(-1)
    for record in journal:
        cell = record >> uint64(32)
        hops[cell] = record >> uint64(24) & uint64(0xFF)
        next_hop[cell] = record & uint64(0xFFFFFF)
    _connect(routes.graph, link)


@kernel
def try_links(
    routes: Routes, links: np.ndarray, entries: Entries, scratch: Scratch, changes: np.ndarray
) -> tuple[int, int, int, int]:
    """Add to each row of `changes` what one of `links` would do to the loads.

    The tables are only read. Returns the bounds of the last link's entries, for `add_tried`.
    """
    roots_out = middle = roots_back = stop = 0
    walkers = scratch.walkers
    for index in range(len(links)):
        link, change = links[index], changes[index]
        _measure_ends(routes, link, scratch)
        roots_out, middle = _find_crossing(routes, link, 0, False, entries, scratch, 0)
        _shift_loads(routes, link[1], entries, (0, roots_out, middle), 1, walkers, change)
        roots_back, stop = _find_crossing(routes, link, 1, False, entries, scratch, middle)
        _shift_loads(routes, link[0], entries, (middle, roots_back, stop), 1, walkers, change)
    return roots_out, middle, roots_back, stop


@kernel
def add_tried(
    routes: Routes, link: np.ndarray, entries: Entries, bounds: tuple[int, int, int, int]
) -> None:
    """Write the routes of the link that was tried last into the tables."""
    roots_out, middle, roots_back, stop = bounds
    for entry in range(stop):
        if entry < roots_out:
            ahead = link[1]
        elif middle <= entry < roots_back:
            ahead = link[0]
        else:
            ahead = entries.source[entries.onward[entry]]
        node, target = entries.source[entry], entries.column[entry]
        routes.hops[node, target], routes.next_hop[node, target] = entries.hops[entry], ahead
    _connect(routes.graph, link)
