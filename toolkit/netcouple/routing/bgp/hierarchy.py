"""The ASes that can carry some traffic, with providers before their customers.

A valley-free route climbs through providers from its source, crosses one peering at most, and
descends through customers. So it passes only its two ends' providers, their providers and so on.
"""

from typing import NamedTuple

import numpy as np
from numba import uint32

from netcouple.compiled.jit import kernel
from netcouple.routing.graph import (
    Graph,
    arcs_of,
    packed,
    with_arcs,
    with_links,
    without_links,
)
from netcouple.routing.router import Topology

UPSTREAM = 255  # the side of an AS that is in none of the networks


class Hierarchy(NamedTuple):
    """ASes are renumbered: first the `transit` that have customers, then the stubs."""

    original: np.ndarray  # (ASes,) each one's number in the topology
    number: np.ndarray  # (nodes,) the reverse; len(original) for a node that is left out
    side: np.ndarray  # (ASes,) its network, counted from 0
    networks: int
    transit: int
    has_cycle: bool  # some AS is its own provider's provider, so the order cannot hold throughout
    providers: Graph  # these two lack the links between the networks
    peers: Graph
    # Observed transit between the networks, as provider << 32 | customer, rising. The order allows
    # for all of it, whichever of those links a coupling has.
    contracts: np.ndarray
    customers: Graph  # with all the contracts


def hierarchy_of(topology: Topology, ends: np.ndarray) -> Hierarchy:
    """`ends` are the nodes that send or receive."""
    nodes = len(topology.graph.start) - 1
    side = np.searchsorted(topology.starts[1:], np.arange(nodes), "right")
    side[topology.size :] = UPSTREAM
    order = _providers_first(
        with_arcs(without_links(nodes), topology.transit[:, ::-1].copy()), ends
    )
    transit = topology.transit[np.isin(topology.transit[:, 1], order)]
    provides = np.isin(order, transit[:, 0])
    original = np.concatenate([order[provides], order[~provides]])
    number = np.full(nodes, len(original), np.uint32)
    number[original] = np.arange(len(original))

    links = arcs_of(topology.graph)
    links = links[(links[:, 0] < links[:, 1]) & (number[links] < len(original)).all(axis=1)]
    peerings = links[~np.isin(packed(links), packed(np.sort(transit, axis=1)))]
    between = (side[transit[:, 0]] != side[transit[:, 1]]) & (transit.max(axis=1) < topology.size)
    empty, transit = without_links(len(original)), number[transit]
    return Hierarchy(
        original=original,
        number=number,
        side=side[original].astype(np.uint8),
        networks=len(topology.starts) - 1,
        transit=int(provides.sum()),
        has_cycle=bool((transit[:, 0] > transit[:, 1]).any()),
        providers=with_arcs(empty, transit[~between, ::-1].copy()),
        peers=with_links(empty, number[peerings]),
        contracts=np.sort(packed(transit[between])),
        customers=with_arcs(empty, transit),
    )


@kernel
def _providers_first(providers: Graph, roots: np.ndarray) -> np.ndarray:
    """The roots and all above them, in the post-order of a depth-first search."""
    start, above = providers
    nodes = len(start) - 1
    order, stack = np.empty(nodes, np.uint32), np.empty(nodes, np.uint32)
    next_arc, seen, count = start.copy(), np.zeros(nodes, np.bool_), 0
    for root in roots:
        height = 0 if seen[root] else 1
        stack[0], seen[root] = root, True
        while height:
            node = stack[height - 1]
            if next_arc[node] == start[node + 1]:
                order[count] = node
                count, height = count + 1, height - 1
                continue
            provider = above[next_arc[node]]
            next_arc[node] += uint32(1)
            if not seen[provider]:
                stack[height], seen[provider] = provider, True
                height += 1
    return order[:count]


@kernel
def _provides(contracts: np.ndarray, provider: int, customer: int) -> bool:
    wanted, low, high = np.int64(provider) << 32 | np.int64(customer), 0, len(contracts)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if contracts[middle] < wanted else (low, middle)
    return low < len(contracts) and contracts[low] == wanted


@kernel
def coupled(hierarchy: Hierarchy, links: np.ndarray) -> tuple[Graph, Graph]:
    """Each AS's providers and peers. Observed links keep their contracts; others are peerings."""
    climbs, peerings = np.empty((len(links), 2), np.uint32), np.empty((len(links), 2), np.uint32)
    transit = peers = 0
    for link in range(len(links)):
        first, second = hierarchy.number[links[link, 0]], hierarchy.number[links[link, 1]]
        if max(first, second) == len(hierarchy.original):
            continue
        if _provides(hierarchy.contracts, first, second):
            first, second = second, first
        if _provides(hierarchy.contracts, second, first):
            climbs[transit, 0], climbs[transit, 1] = first, second
            transit += 1
        else:
            peerings[peers, 0], peerings[peers, 1] = first, second
            peers += 1
    return with_arcs(hierarchy.providers, climbs[:transit]), with_links(
        hierarchy.peers, peerings[:peers]
    )


@kernel
def _walk(graph: Graph, root: int, stamp: int, stamps: np.ndarray, found: np.ndarray) -> int:
    """List the root and all that it leads to, but for what has this stamp already."""
    count, head = 0 if stamps[root] == stamp else 1, 0
    found[0], stamps[root] = root, stamp
    while head < count:
        for arc in range(graph.start[found[head]], graph.start[found[head] + 1]):
            other = graph.neighbours[arc]
            if stamps[other] != stamp:
                found[count], stamps[other] = other, stamp
                count += 1
        head += 1
    return count


@kernel
def cone_sums(hierarchy: Hierarchy, values: np.ndarray) -> np.ndarray:
    """For each AS, the sums of the columns of `values` over its customer cone, itself included."""
    sums, size = np.zeros(values.shape), len(values)
    stamps, cone = np.zeros(size, np.int64), np.empty(size, np.uint32)
    for node in range(size):
        for index in range(_walk(hierarchy.customers, uint32(node), node + 1, stamps, cone)):
            for column in range(values.shape[1]):
                sums[node, column] += values[cone[index], column]
    return sums


@kernel
def affected(hierarchy: Hierarchy, links: np.ndarray, destinations: np.ndarray) -> np.ndarray:
    """The columns whose routes `links` can change: a peering offers only its ends' cones."""
    size, number, contracts = len(hierarchy.original), hierarchy.number, hierarchy.contracts
    stamps, cone = np.zeros(size, np.int64), np.empty(size, np.uint32)
    everything, stamp = False, len(links)
    for link in range(len(links)):
        first, second = number[links[link, 0]], number[links[link, 1]]
        if max(first, second) < size:
            everything |= _provides(contracts, first, second) or _provides(contracts, second, first)
            _walk(hierarchy.customers, first, stamp, stamps, cone)
            _walk(hierarchy.customers, second, stamp, stamps, cone)
    columns, count = np.empty(len(destinations), np.uint32), 0
    for column in range(len(destinations)):
        if everything or stamps[number[destinations[column]]]:
            columns[count] = column
            count += 1
    return columns[:count]
