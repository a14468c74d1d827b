"""Traffic along valley-free routes: up through providers, across one peering, then down."""

from typing import NamedTuple

import numpy as np
from numba import int64, uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing import rows
from netcouple.routing import vectors as vec
from netcouple.routing.bgp.hierarchy import Hierarchy, coupled
from netcouple.routing.bgp.valley_free import (
    FROM_PEER,
    FROM_PROVIDER,
    HOPS,
    NO_ROUTE,
    ONE_HOP,
    Choices,
    TieOrder,
    choose_routes,
    fill_tie_order,
    next_hop_of,
)
from netcouple.routing.demand import Demand
from netcouple.routing.graph import Graph
from netcouple.routing.shortest.single import aligned_table
from netcouple.routing.ties import LANES

SUMS = 4  # after the loads: routed, unrouted, crossing and detoured, as in `Totals`
# Rows of `Carried.lanes`. The last two come again for the sources of each further network.
RECEIVING, FLOW, UNROUTED, ROUTED, DETOURED = range(5)


class Carried(NamedTuple):
    """Traffic on its way. `climbing`, `descending` and `handed` are zero between blocks."""

    climbing: np.ndarray  # (transit, 64) handed up by customers
    descending: np.ndarray  # (transit, 64) to be handed down
    matrix: np.ndarray  # (ASes, 64) the block's entries, if the demand has a matrix
    lanes: np.ndarray  # (3 + 2 x networks, 64)
    handed: np.ndarray  # (ASes,) what one AS sends to each of its peers
    loads: np.ndarray  # (ASes,)

    @classmethod
    def for_hierarchy(cls, hierarchy: Hierarchy, demand: Demand) -> "Carried":
        ases, transit = len(hierarchy.original), hierarchy.transit
        heights = (transit, transit, ases if len(demand.first) else 0, 3 + 2 * hierarchy.networks)
        climbing, descending, matrix, lanes = (aligned_table(one, np.float64) for one in heights)
        return cls(climbing, descending, matrix, lanes, np.zeros(ases), np.zeros(ases))


@subroutine
def _climb(
    hierarchy: Hierarchy,
    providers: Graph,
    peers: Graph,
    sending: np.ndarray,
    first_sweep: bool,
    order: TieOrder,
    choices: Choices,
    carried: Carried,
    arc_loads: np.ndarray,
) -> bool:
    """Customers first, each AS hands its traffic to a provider or a peer, or holds it for the way
    down. Returns whether a cycle has left some with an AS that has had its turn."""
    words, route, offer, _, targets, tie_rows, _ = choices
    climbing, descending, matrix, lanes, handed, loads = carried
    (start, above), by_place = providers, order.by_place
    transit, arcs, again = hierarchy.transit, len(above), False
    nothing, none = vec.repeat(0, route), vec.repeat(words[NO_ROUTE], route)
    from_provider, upstream_bit = vec.repeat(words[FROM_PROVIDER], route), vec.repeat(1, route)
    for countdown in range(len(route) if first_sweep else transit, 0, -1):
        node = uint64(countdown - 1)
        own = sending[hierarchy.original[node]] if first_sweep else 0.0
        if not own and (node >= transit or not rows.positive(rows.load(climbing, node))):
            continue
        arrived = lost = direct = not_climbing = uint64(0)
        for lane in range(0, LANES, vec.WIDTH):
            word, shift = vec.load(route, node, lane), uint64(lane)
            arrived |= vec.equal_bits(word, nothing) << shift
            lost |= vec.equal_bits(word, none) << shift
            direct |= vec.equal_bits(vec.both(word, upstream_bit), nothing) << shift
            not_climbing |= vec.equal_bits(vec.both(word, from_provider), nothing) << shift

        flow = rows.multiply(rows.repeat(own), rows.load(lanes, RECEIVING))
        if own:
            if len(matrix):
                flow = rows.multiply(flow, rows.load(matrix, node))
            if lost:
                rows.add_to(lanes, UNROUTED, rows.only(lost, flow))
            flow = rows.only(~(lost | arrived), flow)
            rows.add_to(lanes, ROUTED + 2 * hierarchy.side[node], flow)
            rows.add_to(lanes, DETOURED + 2 * hierarchy.side[node], rows.only(~direct, flow))
        if node < transit:
            passing = rows.only(~arrived, rows.load(climbing, node))
            rows.store(climbing, node, rows.repeat(0.0))
            loads[node] += rows.total(passing)
            flow = rows.add(flow, passing)
        moving = rows.positive(flow)

        for arc in range(start[node], start[node + uint64(1)]):
            provider, chosen = above[arc], uint64(0)
            for lane in range(0, LANES, vec.WIDTH):
                same = vec.equal_bits(vec.load(route, node, lane), vec.load(offer, provider, lane))
                chosen |= same << uint64(lane)
            if chosen & moving:
                again |= provider > node
                rows.add_to(climbing, provider, rows.only(chosen, flow))
                if len(arc_loads):
                    arc_loads[arc] += rows.total(rows.only(chosen, flow))

        others = not_climbing & moving
        if not others:
            continue
        rows.store(lanes, FLOW, flow)
        while others:
            one = vec.lowest_bit(others)
            others &= others - uint64(1)
            chosen_route, amount = route[node, one], lanes[FLOW, one]
            if chosen_route & words[FROM_PEER]:
                peer = next_hop_of(chosen_route, words, targets[one], by_place, tie_rows[one])
                if len(arc_loads):
                    handed[peer] += amount
                if peer != targets[one]:
                    loads[peer] += amount
                    descending[peer, one] += amount
            else:
                descending[node, one] += amount
        if len(arc_loads):
            for arc in range(peers.start[node], peers.start[node + 1]):
                arc_loads[2 * arcs + arc] += handed[peers.neighbours[arc]]
                handed[peers.neighbours[arc]] = 0.0
    return again


@subroutine
def _descend(
    hierarchy: Hierarchy,
    providers: Graph,
    lanes: int,
    choices: Choices,
    carried: Carried,
    arc_loads: np.ndarray,
) -> None:
    """Providers first, each AS above a destination takes what its providers hold for it."""
    words, route, offer, _, targets, _, exports = choices
    (start, above), descending = providers, carried.descending
    nothing, from_provider = vec.repeat(0, route), vec.repeat(words[FROM_PROVIDER], route)
    again = True
    while again:
        again = False
        for node in range(hierarchy.transit):
            if not exports[node]:
                continue
            taken, arrived = rows.repeat(0.0), uint64(0)
            for arc in range(start[node], start[node + 1]):
                provider, chosen = above[arc], uint64(0)
                for lane in range(0, LANES, vec.WIDTH):
                    # The route that the node offers downwards, as it would offer it upwards
                    upwards = vec.subtract(vec.load(offer, node, lane), from_provider)
                    chosen |= vec.equal_bits(vec.load(route, provider, lane), upwards) << uint64(
                        lane
                    )
                if chosen:
                    held = rows.load(descending, provider)
                    rows.store(descending, provider, rows.only(~chosen, held))
                    taken = rows.add(taken, rows.only(chosen, held))
                    if len(arc_loads):
                        arc_loads[len(above) + arc] += rows.total(rows.only(chosen, held))
            for lane in range(0, LANES, vec.WIDTH):
                arrived |= vec.equal_bits(vec.load(route, node, lane), nothing) << uint64(lane)
            taken = rows.only(~arrived, taken)
            if rows.positive(taken):
                again |= hierarchy.has_cycle
                carried.loads[node] += rows.total(taken)
                rows.add_to(descending, node, taken)
    for one in range(lanes):  # what is left is one hop from a stub
        for arc in range(start[targets[one]], start[targets[one] + 1]):
            if len(arc_loads):
                arc_loads[len(above) + arc] += descending[above[arc], one]
            descending[above[arc], one] = 0.0


@kernel
def route_block(
    hierarchy: Hierarchy,
    providers: Graph,
    peers: Graph,
    destinations: np.ndarray,
    block: np.ndarray,
    tie_seed: int,
    order: TieOrder,
    choices: Choices,
) -> None:
    """Choose the routes for up to 64 columns. `order` has a row for every column, filled
    beforehand, or else 64 rows to be filled here."""
    sorted_ahead = len(order.place) == len(destinations)
    for lane in range(len(block)):
        choices.targets[lane] = destinations[block[lane]]
        choices.rows[lane] = block[lane] if sorted_ahead else lane
    if not sorted_ahead:
        fill_tie_order(hierarchy, tie_seed, choices.targets[: len(block)], order)
    for lane in range(len(block)):
        choices.targets[lane] = hierarchy.number[choices.targets[lane]]
    choose_routes(hierarchy, providers, peers, order, len(block), choices)


@subroutine
def _set_entries(
    hierarchy: Hierarchy, demand: Demand, block: np.ndarray, factor: float, matrix: np.ndarray
) -> None:
    for lane in range(len(block) if len(matrix) else 0):
        target = demand.destinations[block[lane]]
        for entry in range(demand.first[target], demand.first[target + 1]):
            if demand.sending[demand.sources[entry]]:
                matrix[hierarchy.number[demand.sources[entry]], lane] = (
                    factor * demand.amounts[entry]
                )


@subroutine
def _add_sums(
    hierarchy: Hierarchy, lanes: np.ndarray, lane: int, target: int, sums: np.ndarray
) -> None:
    """The detour is of the traffic from other networks; with only one, of all its traffic."""
    routed = 0.0
    for side in range(hierarchy.networks):
        routed += lanes[ROUTED + 2 * side, lane]
        if side != hierarchy.side[target] or hierarchy.networks == 1:
            sums[2] += lanes[ROUTED + 2 * side, lane]
            sums[3] += lanes[DETOURED + 2 * side, lane]
    sums[0] += routed
    sums[1] += lanes[UNROUTED, lane]


@kernel
def carry_bgp(
    hierarchy: Hierarchy,
    links: np.ndarray,
    demand: Demand,
    columns: np.ndarray,
    tie_seed: int,
    order: TieOrder,
    choices: Choices,
    carried: Carried,
    with_arcs: bool,
) -> np.ndarray:
    """The loads of the traffic for `columns`, by the topology's numbers, and then the SUMS.

    `with_arcs`, those of the arcs of `coupled` follow: to providers, back from them, to peers.
    """
    providers, peers = coupled(hierarchy, links)
    nodes, lanes = len(hierarchy.number), carried.lanes
    arcs = 2 * len(providers.neighbours) + len(peers.neighbours) if with_arcs else 0
    result = np.zeros(nodes + SUMS + arcs)
    arc_loads = result[nodes + SUMS :]
    for offset in range(0, len(columns), LANES):
        block = columns[offset : offset + LANES]
        route_block(
            hierarchy, providers, peers, demand.destinations, block, tie_seed, order, choices
        )
        for row in range(len(lanes)):
            for lane in range(LANES):
                lanes[row, lane] = 0.0
        for lane in range(len(block)):
            lanes[RECEIVING, lane] = demand.receiving[block[lane]]
        _set_entries(hierarchy, demand, block, 1.0, carried.matrix)
        sweeps = 0
        while _climb(
            hierarchy,
            providers,
            peers,
            demand.sending,
            sweeps == 0,
            order,
            choices,
            carried,
            arc_loads,
        ):
            sweeps += 1
        _set_entries(hierarchy, demand, block, 0.0, carried.matrix)
        _descend(hierarchy, providers, len(block), choices, carried, arc_loads)
        for lane in range(len(block)):
            _add_sums(hierarchy, lanes, lane, choices.targets[lane], result[nodes:])
    for node in range(len(hierarchy.original)):
        result[hierarchy.original[node]], carried.loads[node] = carried.loads[node], 0.0
    return result


@kernel
def fill_next_hops(
    hierarchy: Hierarchy, order: TieOrder, lanes: int, choices: Choices, table: np.ndarray
) -> tuple[int, int, int]:
    """Set table[AS, destination] for the routes in `choices`, in the topology's numbers.

    Returns how many there are, their hops, and those of the longest.
    """
    words, route, _, _, targets, tie_rows, _ = choices
    original, count, total, longest = hierarchy.original, 0, 0, 0
    for node in range(len(route)):
        for lane in range(lanes):
            word = route[node, lane]
            if word and word != words[NO_ROUTE]:
                ahead = next_hop_of(word, words, targets[lane], order.by_place, tie_rows[lane])
                table[node, original[targets[lane]]] = original[ahead]
                hops = int64((word & words[HOPS]) // words[ONE_HOP])
                count, total, longest = count + 1, total + hops, max(longest, hops)
    return count, total, longest
