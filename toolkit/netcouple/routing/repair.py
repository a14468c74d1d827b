"""Route repair under `single` routing: what one link changes, and nothing else.

Invariant: hops[v, c] and next_hop[v, c] are those of a fresh search towards destination c.
The routes that differ between the graph with a link and the graph without it are exactly those
that cross the link when it is there. They are found one direction at a time, from the link's
`near` end outwards, as entries (source, column) grouped by source.
"""

from typing import NamedTuple

import numpy as np
from numba import int32, int64, uint32, uint64

from netcouple.jit import kernel
from netcouple.routing.graph import Graph, hops_from
from netcouple.routing.ties import tie_rank
from netcouple.routing.vectors import move_within


class Routes(NamedTuple):
    graph: Graph  # `neighbours` has room for one more link
    destinations: np.ndarray  # (columns,) every node in order, or a sample
    tie_seed: int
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
    nearby: np.ndarray  # (nodes + 256,) a list of some neighbours, or counts by distance
    walkers: np.ndarray  # uint64: weight, steps left, column and node, packed
    journal: np.ndarray  # uint64: cell, hops and next hop as they were, packed


NODE_BITS, COLUMN_BITS, STEP_BITS = 20, 14, 8
STEP_SHIFT = NODE_BITS + COLUMN_BITS
WEIGHT_SHIFT = STEP_SHIFT + STEP_BITS


@kernel
def _walker(node: int, column: int, steps: int, weight: int) -> int:
    place = uint64(column) << uint64(NODE_BITS) | uint64(node)
    return uint64(int64(weight) << WEIGHT_SHIFT) | uint64(steps) << uint64(STEP_SHIFT) | place


@kernel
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


@kernel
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


@kernel
def _list_side(scratch: Scratch, end: int) -> int:
    """Sort the nodes that are nearer to this end than to the other into side[1]."""
    near_hops, far_hops = scratch.end_hops[end], scratch.end_hops[1 - end]
    found, ordered, offset = scratch.side[0], scratch.side[1], scratch.nearby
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


@kernel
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
    (start, neighbours), destinations, tie_seed, hops, next_hop = routes
    source, column, route_hops, onward, _ = entries
    first, last, nearer = scratch.first, scratch.last, scratch.nearby
    near, far, near_hops = link[end], link[1 - end], scratch.end_hops[end]
    side_size, one = _list_side(scratch, end), uint64(1)

    count = uint64(begin)
    for target in range(uint64(len(destinations))):
        source[count], column[count], route_hops[count] = near, target, hops[far, target] + 1
        if present:
            count += uint64((next_hop[near, target] == far) & (hops[near, target] > 0))
        else:
            count += uint64(hops[far, target] < hops[near, target])
    if not present:
        stop, count = count, uint64(begin)
        for entry in range(count, stop):
            target, length = column[entry], route_hops[entry]
            goal = destinations[target]
            wins = tie_rank(tie_seed, goal, far) < tie_rank(tie_seed, goal, next_hop[near, target])
            column[count], route_hops[count] = target, length
            count += uint64(wins | (length < hops[near, target]))
    first[near], last[near] = begin, count

    for position in range(1, side_size):
        node, parents = scratch.side[1, position], uint64(0)
        arc, stop, distance = uint64(start[node]), uint64(start[node + 1]), near_hops[node]
        while arc < stop:
            nearer[parents] = neighbours[arc]
            parents += uint64(near_hops[neighbours[arc]] < distance)
            arc += one
        first[node] = count
        for index in range(parents):
            parent = nearer[index]
            entry, stop = uint64(first[parent]), uint64(last[parent])
            while entry < stop:
                target, length = column[entry], route_hops[entry] + 1
                source[count], column[count] = node, target
                route_hops[count], onward[count] = length, entry
                if present:
                    count += uint64(next_hop[node, target] == parent)
                else:
                    count += uint64(length <= hops[node, target])
                entry += one
        if not present:
            # No longer than the old route; it must also outrank its equals.
            entry, stop, count = uint64(first[node]), count, uint64(first[node])
            while entry < stop:
                target, length, ahead = column[entry], route_hops[entry], onward[entry]
                goal = destinations[target]
                rank = tie_rank(tie_seed, goal, source[ahead])
                wins = rank <= tie_rank(tie_seed, goal, next_hop[node, target])
                wins |= length < hops[node, target]
                if parents > one:
                    for index in range(parents):
                        wins &= rank <= tie_rank(tie_seed, goal, nearer[index])
                column[count], route_hops[count], onward[count] = target, length, ahead
                count += uint64(wins)
                entry += one
        last[node] = count
    return int64(last[near]), int64(count)


@kernel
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


@kernel
def _reroute(routes: Routes, entries: Entries, begin: int, stop: int, scratch: Scratch) -> None:
    """Find new routes for entries whose link has gone.

    The old distance is a lower bound. An entry with no neighbour one hop nearer raises its bound
    and waits for the next pass; entries come nearest first, so a nearer neighbour is final.
    """
    (start, neighbours), destinations, tie_seed, hops, next_hop = routes
    waiting, nearer, one = scratch.walkers, scratch.nearby, uint64(1)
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
            arc, last_arc = uint64(start[node]), uint64(start[node + one])
            nearer[0] = 0
            while arc < last_arc:
                other = neighbours[arc]
                nearer[found] = other
                found += uint64(hops[other, target] < bound)
                arc += one
            choice = nearer[0]
            if found > one:
                lowest = ~uint64(0)
                for option in range(found):
                    rank = tie_rank(tie_seed, destinations[target], nearer[option])
                    choice = nearer[option] if rank <= lowest else choice
                    lowest = min(lowest, rank)
            next_hop[node, target] = choice
            hops[node, target] = bound + (found == 0)
            waiting[left] = cell
            left += uint64(found == 0)
        count = left


@kernel
def _connect(graph: Graph, link: np.ndarray) -> None:
    start, neighbours = graph
    for end in range(2):
        node, slot = link[end], uint64(start[link[end]])
        move_within(neighbours, slot + uint64(1), slot, start[-1] - slot)
        neighbours[slot] = link[1 - end]
        for later in range(node + 1, len(start)):
            start[uint64(later)] += 1


@kernel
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
    _reroute(routes, entries, 0, stop, scratch)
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
