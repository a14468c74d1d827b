"""The loads under hot and cold potato.

No link between the operators changes a route within one. So each one's routes and domestic loads
are found once, and a coupling only decides where the traffic between them crosses.
"""

from typing import NamedTuple

import numpy as np
from numba import uint32

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing.circuits import Multigraph
from netcouple.routing.lengths.dijkstra import distances_to, heap_for

FORK = 2**32 - 1
NODES_PER_WALK = 4  # with more links than that allows, one pass over the nodes is quicker


class Operator(NamedTuple):
    """One network, with its nodes counted from 0. The tables have a row for each destination."""

    graph: Multigraph  # its `slots` are columns of a row of loads
    first_node: int  # in the system
    distance: np.ndarray
    order: np.ndarray  # the nodes that can reach it, nearest first
    reached: np.ndarray  # how many they are
    hop: np.ndarray  # the arc that each node sends on, or FORK if it has not just one


class Exits(NamedTuple):
    """The coupling's links that are up, as the traffic from one operator to the other sees them."""

    gateway: np.ndarray
    landing: np.ndarray
    column: np.ndarray  # of its load


@kernel
def find_routes(operator: Operator, destinations: np.ndarray) -> None:
    graph, _, distance, order, reached, hop = operator
    heap = heap_for(graph)
    for target in destinations:
        far = distance[target]
        reached[target] = distances_to(graph, target, heap, far, order[target])
        for node in range(len(far)):
            hops = 0
            for arc in range(graph.start[node], graph.start[node + 1]):
                if far[graph.neighbours[arc]] + graph.lengths[arc] == far[node]:
                    hops, hop[target, node] = hops + 1, arc
            if hops != 1:
                hop[target, node] = FORK


@kernel
def carry_domestic(operator: Operator, traffic: np.ndarray, found: np.ndarray) -> float:
    """Add traffic[destination, source] to the loads `found`. Returns that with no route."""
    waiting, stranded = np.empty(len(traffic)), 0.0
    for target in range(len(traffic)):
        for node in range(len(traffic)):
            waiting[node] = traffic[target, node]
            stranded += waiting[node] * (operator.distance[target, node] == np.inf)
        _deliver(operator, target, waiting, found)
    return stranded


@subroutine
def _deliver(operator: Operator, target: int, waiting: np.ndarray, found: np.ndarray) -> None:
    """Take what is `waiting` to the `target`. The nodes that can reach it are left with none."""
    (start, neighbours, lengths, _, slots), first_node, distance, order, reached, _ = operator
    for position in range(reached[target] - 1, 0, -1):
        node = order[target, position]
        if not waiting[node]:
            continue
        far, hops = distance[target, node], 0
        for arc in range(start[node], start[node + 1]):
            hops += distance[target, neighbours[arc]] + lengths[arc] == far
        part, waiting[node] = waiting[node] / hops, 0.0
        for arc in range(start[node], start[node + 1]):
            if distance[target, neighbours[arc]] + lengths[arc] == far:
                waiting[neighbours[arc]] += part
                found[first_node + neighbours[arc]] += part * (neighbours[arc] != target)
                found[slots[arc]] += part
    waiting[target] = 0.0


@subroutine
def _walk(operator: Operator, target: int, node: int, amount: float, found: np.ndarray) -> int:
    """Take an `amount` from a `node` towards the `target`, or to the first fork. Returns where."""
    graph, hop = operator.graph, operator.hop
    while hop[target, node] != FORK:
        arc = hop[target, node]
        node = graph.neighbours[arc]
        found[graph.slots[arc]] += amount
        found[uint32(operator.first_node + node)] += amount * (node != target)
    return node


@kernel
def carry_across(
    home: Operator,
    abroad: Operator,
    traffic: np.ndarray,
    is_cold: bool,
    couplings: np.ndarray,
    is_up: np.ndarray,
    found: np.ndarray,
) -> None:
    """Add traffic[source at home, destination abroad] to each row of `found`, under one of the
    `couplings`. The columns are those of `carry_by_length`."""
    sources, targets = traffic.shape
    links, end = couplings.shape[1], int(home.first_node > abroad.first_node)
    ends = np.empty((3, links), np.int64)
    takes, landed = np.empty((targets, links), np.bool_), np.empty((links, targets))
    flow, waiting = np.empty((sources, targets)), np.zeros(targets)
    for row in range(len(couplings)):
        count = 0
        for link in range(links):
            ends[0, count] = couplings[row, link, end] - home.first_node
            ends[1, count] = couplings[row, link, 1 - end] - abroad.first_node
            ends[2, count] = found.shape[1] - 2 * (links - link) + end
            count += is_up[row, link]
        exits = Exits(ends[0, :count], ends[1, :count], ends[2, :count])
        _choose_exits(home, abroad, exits, is_cold, takes)
        stranded = _leave(home, exits, takes, traffic, flow, landed, found[row])
        found[row, sources + targets] += stranded
        _arrive(abroad, exits, landed, waiting, found[row])


@subroutine
def _arrive(
    abroad: Operator, exits: Exits, landed: np.ndarray, waiting: np.ndarray, found: np.ndarray
) -> None:
    """Take landed[link, destination] over its link, and on to that destination."""
    walks = len(exits.landing) * NODES_PER_WALK <= len(waiting)
    for target in range(len(waiting)):
        any_waits = False
        for link in range(len(exits.landing)):
            amount, node = landed[link, target], uint32(exits.landing[link])
            if not amount:
                continue
            found[exits.column[link]] += amount
            found[abroad.first_node + node] += amount * (node != target)
            if walks:
                node = _walk(abroad, target, node, amount, found)
            if node != target:
                waiting[node] += amount
                any_waits = True
        if any_waits:
            _deliver(abroad, target, waiting, found)


@subroutine
def _choose_exits(
    home: Operator, abroad: Operator, exits: Exits, is_cold: bool, takes: np.ndarray
) -> None:
    """Set takes[destination, link]: whether traffic for it may leave there. Under cold potato that
    is where it lands nearest, of the links in the same piece of a network that is cut apart."""
    count = len(exits.gateway)
    piece, nearest = np.empty(count, np.int64), np.empty(count)
    for link in range(count):
        piece[link] = 0
        while home.distance[exits.gateway[link], exits.gateway[piece[link]]] == np.inf:
            piece[link] += 1
    for target in range(len(takes)):
        for link in range(count):
            nearest[link] = np.inf
            far = abroad.distance[target, exits.landing[link]]
            nearest[piece[link]] = min(nearest[piece[link]], far)
        for link in range(count):
            far = abroad.distance[target, exits.landing[link]]
            takes[target, link] = far < np.inf and (far == nearest[piece[link]] or not is_cold)


@subroutine
def _leave(
    home: Operator,
    exits: Exits,
    takes: np.ndarray,
    traffic: np.ndarray,
    flow: np.ndarray,
    landed: np.ndarray,
    found: np.ndarray,
) -> float:
    """Take the traffic to its exits, and set landed[link, destination]. Destinations that have the
    same exits go together. Returns the traffic with no route."""
    targets, count, stranded = len(takes), len(exits.gateway), 0.0
    is_done, group = np.zeros(targets, np.bool_), np.empty(targets, np.uint32)
    for first in range(targets):
        if is_done[first]:
            continue
        size = 0
        for target in range(first, targets):
            link = 0
            while link < count and takes[target, link] == takes[first, link]:
                link += 1
            if link == count:
                is_done[target], group[size] = True, target
                size += 1
        for source in range(len(traffic)):
            for lane in range(size):
                flow[source, lane] = traffic[source, group[lane]]
        stranded += _to_nearest(home, exits, takes[first], size, flow, found)
        for link in range(count):
            gateway, sharing = exits.gateway[link], 0
            for other in range(count if takes[first, link] else 0):
                sharing += takes[first, other] and exits.gateway[other] == gateway
            for lane in range(size):
                landed[link, group[lane]] = flow[gateway, lane] / sharing if sharing else 0.0
    return stranded


@subroutine
def _to_nearest(
    home: Operator, exits: Exits, taken: np.ndarray, lanes: int, flow: np.ndarray, found: np.ndarray
) -> float:
    """Pass each node's row of `flow` on to the nearest gateway of a link that is `taken`. A node's
    turn comes when all that send to it have had theirs. Returns the traffic with no route."""
    start, neighbours, lengths, _, slots = home.graph
    nodes, stranded = len(flow), 0.0
    distance, counts = np.full(nodes, np.inf), np.zeros((3, nodes), np.uint32)
    hops, senders, ready, size = counts[0], counts[1], counts[2], 0
    for link in range(len(exits.gateway)):
        for node in range(nodes if taken[link] else 0):
            distance[node] = min(distance[node], home.distance[exits.gateway[link], node])
    for node in range(nodes):
        for arc in range(start[node], start[node + 1]):
            is_hop = distance[neighbours[arc]] + lengths[arc] == distance[node] < np.inf
            hops[node] += is_hop
            senders[neighbours[arc]] += is_hop
    for node in range(nodes):
        ready[size] = node
        size += senders[node] == 0
    while size:
        size -= 1
        node, total = ready[size], 0.0
        for lane in range(lanes):
            total += flow[node, lane]
        stranded += total * (distance[node] == np.inf)
        for arc in range(start[node], start[node + 1] if hops[node] else start[node]):
            near, share = neighbours[arc], 1 / hops[node]
            if distance[near] + lengths[arc] == distance[node]:
                for lane in range(lanes):
                    flow[near, lane] += flow[node, lane] * share
                found[home.first_node + near] += total * share
                found[slots[arc]] += total * share
                senders[near] -= 1
                ready[size] = near
                size += senders[near] == 0
    return stranded
