"""The loads after each of many cuts, found by rerouting only what a cut touches.

For one destination, a cut lengthens the routes of the nodes that it leaves with no next hop, and of
those that relied on them. Only these and their neighbours choose anew. What they sent is taken
back, and the differences flow on along the routes that stay.
"""

from typing import NamedTuple

import numpy as np
from numba import int64, uint32, uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing.circuits import Multigraph
from netcouple.routing.demand import Demand
from netcouple.routing.lengths.dijkstra import Heap, distances_to, heap_for, pop, push, settle
from netcouple.routing.lengths.loads import BY_PATHS, EVENLY, ONE
from netcouple.routing.ties import mix, no_higher

NOISE = 1e-13  # of a node's traffic: a difference below it is rounding error, and goes no further


class Cuts(NamedTuple):
    """Cut c takes arcs[first[c] : first[c + 1]], as the multigraph numbers them."""

    first: np.ndarray
    arcs: np.ndarray


class Routes(NamedTuple):
    """To one destination. Arrays have an entry for each node, but for `share` and `on_arc`."""

    distance: np.ndarray
    paths: np.ndarray  # the logarithm of their number, where ties are split by paths
    hops: np.ndarray  # how many arcs begin a shortest route
    offered: np.ndarray
    sent: np.ndarray  # its own traffic and all that it forwards
    share: np.ndarray  # of what an arc's tail sends
    on_arc: np.ndarray


class Repair(NamedTuple):
    """What one cut changes. It is all undone before the next."""

    distance: np.ndarray
    paths: np.ndarray
    share: np.ndarray
    hops_lost: np.ndarray
    choosing: np.ndarray  # a list of the nodes with `hops_lost`
    cut_off: np.ndarray  # a list of those that have lost all
    more: np.ndarray  # the change in what each node is sent
    queued: np.ndarray


@kernel
def carry_after_cuts(
    graph: Multigraph,
    demand: Demand,
    salts: np.ndarray,
    sharing: int,
    cuts: Cuts,
    intact: np.ndarray,
    changes: np.ndarray,
) -> None:
    """Add the traffic to `intact`, and to each row of `changes` the difference that a cut makes.
    The columns are those of `carry_by_length`."""
    nodes, arcs = len(graph.start) - 1, len(graph.neighbours)
    numbers, floats = np.zeros((5, nodes), np.uint32), np.zeros((7, nodes))
    on_arcs = np.zeros((4, arcs))
    routes = Routes(floats[0], floats[1], numbers[0], floats[2], floats[3], on_arcs[0], on_arcs[1])
    repair = Repair(
        floats[4], floats[5], on_arcs[2], numbers[1], numbers[2], numbers[3], floats[6], numbers[4]
    )
    heap, order, tails = heap_for(graph), np.empty(nodes, np.uint32), np.empty(arcs, np.uint32)
    cut = Multigraph(graph.start, graph.neighbours, on_arcs[3], graph.twins, graph.slots)
    for arc in range(arcs):
        tails[arc], cut.lengths[arc] = graph.neighbours[graph.twins[arc]], graph.lengths[arc]

    for column in range(len(demand.destinations)):
        rule = sharing, salts[column]
        _offer(demand, column, routes.offered)
        _route(graph, demand.destinations[column], rule, heap, order, routes, intact)
        for node in range(nodes):
            repair.distance[node], repair.paths[node] = routes.distance[node], routes.paths[node]
        for row in range(len(changes)):
            lost = cuts.arcs[cuts.first[row] : cuts.first[row + 1]]
            carried = 0.0
            for arc in lost:
                carried += routes.on_arc[arc]
            if not carried:
                continue
            for arc in lost:
                cut.lengths[arc] = np.inf
            choosing, cut_off = _find_touched(graph, cut, tails, lost, sharing, routes, repair)
            _choose_anew(cut, rule, heap, order, repair, choosing, cut_off)
            _carry_differences(graph, heap, routes, repair, choosing, changes[row])
            for node in repair.choosing[:choosing]:
                repair.distance[node], repair.paths[node] = (
                    routes.distance[node],
                    routes.paths[node],
                )
                repair.hops_lost[node] = 0
            for arc in lost:
                cut.lengths[arc] = graph.lengths[arc]


@subroutine
def _offer(demand: Demand, column: int, offered: np.ndarray) -> None:
    target, factor = demand.destinations[column], demand.receiving[column]
    is_matrix = len(demand.first) > 0
    for node in range(len(offered)):
        offered[node] = 0.0 if is_matrix else demand.sending[node] * factor
    if is_matrix:
        for entry in range(demand.first[target], demand.first[target + 1]):
            source = demand.sources[entry]
            offered[source] = demand.amounts[entry] * demand.sending[source] * factor
    offered[target] = 0.0


@subroutine
def _route(
    graph: Multigraph,
    destination: int,
    rule: tuple[int, int],
    heap: Heap,
    order: np.ndarray,
    routes: Routes,
    found: np.ndarray,
) -> None:
    """With nothing cut."""
    distance, paths, hops, offered, sent, share, on_arc = routes
    nodes = len(distance)
    reached = distances_to(graph, destination, heap, distance, order)
    paths[destination] = 0.0
    for node in range(nodes):
        sent[node] = offered[node]
        found[nodes] += offered[node] * (distance[node] == np.inf)
    for arc in range(len(on_arc)):
        on_arc[arc] = 0.0
    for node in order[1:reached]:
        hops[node] = _choose(graph, node, rule, distance, paths, share)
    for position in range(reached - 1, 0, -1):
        node = order[position]
        for arc in range(graph.start[node], graph.start[node + 1]):
            on_arc[arc] = part = sent[node] * share[arc]
            sent[graph.neighbours[arc]] += part
            found[graph.neighbours[arc]] += part * (graph.neighbours[arc] != destination)
            found[nodes + 1 + graph.slots[arc]] += part


@subroutine
def _choose(
    graph: Multigraph,
    node: int,
    rule: tuple[int, int],
    distance: np.ndarray,
    paths: np.ndarray,
    share: np.ndarray,
) -> int:
    """Set the `share` of each arc of a `node` that has a route. Returns how many begin a shortest
    one. The `rule` is the sharing, and the destination's salt."""
    neighbours, first, last = graph.neighbours, graph.start[node], graph.start[node + 1]
    hops, near = 0, uint32(0)
    for arc in range(first, last):
        share[arc] = distance[neighbours[arc]] + graph.lengths[arc] == distance[node]
        if share[arc]:
            hops, near = hops + 1, neighbours[arc]
    paths[node] = paths[near]
    if hops == 1:
        return hops
    if rule[0] == ONE:
        _keep_lowest_rank(graph, node, rule[1], share)
    elif rule[0] == BY_PATHS:
        _weigh_by_paths(graph, node, paths, share)
    total = float(hops) if rule[0] == EVENLY else 0.0
    for arc in range(first, first if rule[0] == EVENLY else last):
        total += share[arc]
    for arc in range(first, last):
        share[arc] /= total
    return hops


@subroutine
def _keep_lowest_rank(graph: Multigraph, node: int, salt: int, share: np.ndarray) -> None:
    lowest, chosen = uint64(0), int64(-1)
    for arc in range(graph.start[node], graph.start[node + 1]):
        rank = mix(salt, graph.neighbours[arc])
        if share[arc] and (chosen < 0 or no_higher(rank, lowest)):
            lowest, chosen = rank, int64(graph.neighbours[arc])
    for arc in range(graph.start[node], graph.start[node + 1]):
        share[arc] *= graph.neighbours[arc] == chosen


@subroutine
def _weigh_by_paths(graph: Multigraph, node: int, paths: np.ndarray, share: np.ndarray) -> None:
    """A neighbour's paths count once, however many circuits lead to it."""
    neighbours, first, last = graph.neighbours, int64(graph.start[node]), graph.start[node + 1]
    most, total = -np.inf, 0.0
    for arc in range(first, last):
        most = max(most, paths[neighbours[arc]] if share[arc] else most)
    while first < last:
        end, circuits = first, 0.0
        while end < last and neighbours[end] == neighbours[first]:
            circuits += share[end]
            end += 1
        for arc in range(first, end if circuits else first):
            share[arc] *= np.exp(paths[neighbours[arc]] - most) / circuits
            total += share[arc]
        first = end
    paths[node] = most + np.log(total)


@subroutine
def _find_touched(
    graph: Multigraph,
    cut: Multigraph,
    tails: np.ndarray,
    lost: np.ndarray,
    sharing: int,
    routes: Routes,
    repair: Repair,
) -> tuple[int, int]:
    """Fill `repair.choosing` and `repair.cut_off`, and return their lengths. Where paths are
    counted, the loss of any next hop bears on all the nodes behind."""
    distance, counts, done = routes.distance, (int64(0), int64(0)), 0
    for arc in lost:
        far = distance[tails[arc]]
        if far < np.inf and distance[graph.neighbours[arc]] + graph.lengths[arc] == far:
            counts = _lose_hop(tails[arc], sharing, routes, repair, counts)
    while done < counts[1]:
        node = repair.cut_off[done]
        done += 1
        for arc in range(graph.start[node], graph.start[node + 1]):
            if distance[node] + cut.lengths[graph.twins[arc]] == distance[graph.neighbours[arc]]:
                counts = _lose_hop(graph.neighbours[arc], sharing, routes, repair, counts)
    return counts


@subroutine
def _lose_hop(
    node: int, sharing: int, routes: Routes, repair: Repair, counts: tuple[int, int]
) -> tuple[int, int]:
    choosing, cut_off = counts
    repair.hops_lost[node] += 1
    if repair.hops_lost[node] == 1:
        repair.choosing[choosing] = node
        choosing += 1
    if repair.hops_lost[node] == (1 if sharing == BY_PATHS else routes.hops[node]):
        repair.cut_off[cut_off] = node
        repair.distance[node] = np.inf
        cut_off += 1
    return choosing, cut_off


@subroutine
def _choose_anew(
    cut: Multigraph,
    rule: tuple[int, int],
    heap: Heap,
    order: np.ndarray,
    repair: Repair,
    choosing: int,
    cut_off: int,
) -> None:
    """Find the distances of the nodes that are `cut_off`, and the shares of all `choosing`."""
    distance, size = repair.distance, int64(0)
    for node in repair.cut_off[:cut_off]:
        best = np.inf
        for arc in range(cut.start[node], cut.start[node + 1]):
            best = min(best, distance[cut.neighbours[arc]] + cut.lengths[arc])
        if best < np.inf:
            size = push(heap, size, best, node)
    for entry in range(size):
        distance[heap.nodes[entry]] = heap.keys[entry]
    settled = settle(cut, heap, size, distance, order)
    for node in order[:settled] if rule[0] == BY_PATHS else repair.choosing[:choosing]:
        if distance[node] < np.inf:
            _choose(cut, node, rule, distance, repair.paths, repair.share)


@subroutine
def _carry_differences(
    graph: Multigraph, heap: Heap, routes: Routes, repair: Repair, choosing: int, found: np.ndarray
) -> None:
    """Farthest first, so that a node has had all of its difference when its turn comes."""
    start, neighbours, _, _, slots = graph
    more, nodes, size = repair.more, len(repair.more), int64(0)
    for node in repair.choosing[:choosing]:
        size = _enqueue(heap, size, repair, node)
        for arc in range(start[node], start[node + 1]):
            if routes.on_arc[arc]:
                more[neighbours[arc]] -= routes.on_arc[arc]
                found[nodes + 1 + slots[arc]] -= routes.on_arc[arc]
                size = _enqueue(heap, size, repair, neighbours[arc])
    while size:
        node = heap.nodes[0]
        size = pop(heap, size)
        amount, share = more[node], routes.share
        more[node], repair.queued[node] = 0.0, 0
        if repair.distance[node] == 0:
            continue
        found[node] += amount
        if repair.distance[node] == np.inf:
            found[nodes] += routes.offered[node]
            continue
        if repair.hops_lost[node]:
            amount, share = amount + routes.sent[node], repair.share
        if abs(amount) <= NOISE * routes.sent[node]:
            continue
        for arc in range(start[node], start[node + 1]):
            if share[arc]:
                more[neighbours[arc]] += amount * share[arc]
                found[nodes + 1 + slots[arc]] += amount * share[arc]
                size = _enqueue(heap, size, repair, neighbours[arc])


@subroutine
def _enqueue(heap: Heap, size: int, repair: Repair, node: int) -> int:
    if repair.queued[node]:
        return size
    repair.queued[node] = 1
    return push(heap, size, -repair.distance[node], node)
