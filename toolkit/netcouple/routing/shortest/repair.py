"""Route repair under `single` routing: what one link changes, and nothing else.

Invariant: hops[v, c] and next_hop[v, c] are those of a fresh search towards destination c.
"""

import numpy as np
from numba import int32, int64, uint32, uint64

from netcouple.compiled.jit import shared_kernel, subroutine
from netcouple.routing.graph import Graph
from netcouple.routing.shortest.crossing import (
    ONE,
    Entries,
    RouteTables,
    Scratch,
    find_crossing,
    measure_ends,
)
from netcouple.routing.ties import mix, no_higher
from netcouple.routing.vectors import move_within

NODE_BITS, COLUMN_BITS, STEP_BITS = 20, 14, 8
STEP_SHIFT = NODE_BITS + COLUMN_BITS
WEIGHT_SHIFT = STEP_SHIFT + STEP_BITS
POOLED = 8  # a walker's weight has room for so many times the nodes of any pair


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
def _shift_loads(
    routes: RouteTables,
    far: int,
    entries: Entries,
    span: tuple[int, int, int],
    times: int,
    walkers: np.ndarray,
    change: np.ndarray,
) -> None:
    """Add the routes across the link, less the same pairs' in the tables, so many `times`."""
    if not times:
        return
    source, column, route_hops, onward, through, along = entries
    hops, next_hop = routes.hops, routes.next_hop
    begin, roots, stop = uint64(span[0]), uint64(span[1]), uint64(span[2])
    for entry in range(begin, stop):
        through[entry] = along[entry] = 1
    count, entry = uint64(0), stop
    while entry > roots:
        entry -= ONE
        node, target, ahead, weight = source[entry], column[entry], onward[entry], along[entry]
        through[ahead] += through[entry]
        change[node] += int32(times * (int64(through[entry]) - int64(weight)))
        # Where the table's route also goes to the parent, it joins the parent's walker.
        joins = next_hop[node, target] == source[ahead]
        along[ahead] += weight * joins
        walkers[count] = _walker(node, target, hops[node, target] - 1, -times * int64(weight))
        count += uint64(not joins)
    near, at_near, at_far = source[begin], 0, 0
    for entry in range(begin, roots):
        target, weight, beyond = column[entry], times * int64(through[entry]), route_hops[entry] - 1
        at_near += weight - times * int64(along[entry])
        at_far += weight * (beyond > 0)
        walkers[count] = _walker(near, target, hops[near, target] - 1, -times * int64(along[entry]))
        count += ONE
        walkers[count] = _walker(far, target, max(beyond - 1, 0), weight)
        count += uint64(beyond > 1)
    if roots > begin:
        change[near] += at_near
        change[far] += at_far
    _walk(routes.next_hop, walkers, int64(count), change)


@subroutine
def _outward_share(routes: RouteTables, out: int, back: int) -> int:
    """The part of `routes.both_ways` for a link's way `out`, from each way's destinations.

    The two ways carry nearly the same pairs. So where the destinations are a sample, the way that
    leads to more of them is the better estimate of both.
    """
    if routes.both_ways != POOLED:
        return 1
    return int(POOLED * (out + 0.5) / (out + back + 1) + 0.5)


@subroutine
def _reroute(
    routes: RouteTables, entries: Entries, begin: int, stop: int, scratch: Scratch
) -> None:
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


@shared_kernel
def remove_link(
    routes: RouteTables, link: np.ndarray, entries: Entries, scratch: Scratch, change: np.ndarray
) -> int:
    """Take out a link that is no bridge, add the effect on the loads to `change`, and return
    the length of the journal that `put_back` needs."""
    measure_ends(routes, link, scratch)
    roots_out, middle = find_crossing(routes, link, 0, True, entries, scratch, 0)
    roots_back, stop = find_crossing(routes, link, 1, True, entries, scratch, middle)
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
    out, walkers = _outward_share(routes, roots_out, roots_back - middle), scratch.walkers
    back = routes.both_ways - out
    _shift_loads(routes, link[1], entries, (0, roots_out, middle), -out, walkers, change)
    _shift_loads(routes, link[0], entries, (middle, roots_back, stop), -back, walkers, change)
    return stop


@shared_kernel
def put_back(routes: RouteTables, link: np.ndarray, journal: np.ndarray) -> None:
    """Undo `remove_link`."""
    hops, next_hop = routes.hops.reshape(-1), routes.next_hop.reshape(-1)
    for record in journal:
        cell = record >> uint64(32)
        hops[cell] = record >> uint64(24) & uint64(0xFF)
        next_hop[cell] = record & uint64(0xFFFFFF)
    _connect(routes.graph, link)


@shared_kernel
def try_links(
    routes: RouteTables, links: np.ndarray, entries: Entries, scratch: Scratch, changes: np.ndarray
) -> tuple[int, int, int, int]:
    """Add to each row of `changes` what one of `links` would do to the loads.

    The tables are only read. Returns the bounds of the last link's entries, for `add_tried`.
    """
    roots_out = middle = roots_back = stop = 0
    walkers = scratch.walkers
    for index in range(len(links)):
        link, change = links[index], changes[index]
        measure_ends(routes, link, scratch)
        roots_out, middle = find_crossing(routes, link, 0, False, entries, scratch, 0)
        roots_back, stop = find_crossing(routes, link, 1, False, entries, scratch, middle)
        out = _outward_share(routes, roots_out, roots_back - middle)
        back = routes.both_ways - out
        _shift_loads(routes, link[1], entries, (0, roots_out, middle), out, walkers, change)
        _shift_loads(routes, link[0], entries, (middle, roots_back, stop), back, walkers, change)
    return roots_out, middle, roots_back, stop


@shared_kernel
def add_tried(
    routes: RouteTables, link: np.ndarray, entries: Entries, bounds: tuple[int, int, int, int]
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
