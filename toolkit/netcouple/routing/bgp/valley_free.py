"""Each AS's route under Gao and Rexford's rules, for 64 destinations at a time.

An AS prefers a customer's route to a peer's to a provider's, then fewer hops, then the next hop
of lowest tie rank. A route is one word that sorts in that order, so choosing is a vector minimum:

    learnt from (2 bits) | hops | the next hop's place in the tie order | passes upstream (1 bit)

The destination's own word is 0, and an AS with no route has all bits set.
"""

from typing import NamedTuple

import numpy as np
from numba import uint32, uint64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing import vectors as vec
from netcouple.routing.bgp.hierarchy import UPSTREAM, Hierarchy
from netcouple.routing.graph import Graph
from netcouple.routing.shortest.single import aligned_table, node_type
from netcouple.routing.ties import LANES, tie_rank

# Positions in `Choices.words`
ONE_HOP, PLACE, HOPS, KEPT_ON_EXPORT, FROM_PEER, FROM_PROVIDER, LEARNT_FROM, NO_ROUTE = range(8)


class TieOrder(NamedTuple):
    """The transit ASes in order of tie rank, for some destinations. Only they can tie: any
    other next hop is the destination itself."""

    place: np.ndarray  # (rows, transit)
    by_place: np.ndarray  # (rows, transit) the reverse

    @classmethod
    def empty(cls, rows: int, transit: int) -> "TieOrder":
        return cls(*(np.empty((rows, transit), node_type(transit)) for _ in cls._fields))


class Choices(NamedTuple):
    """The routes to one block of destinations."""

    words: np.ndarray  # masks and constants, in the type of a route
    route: np.ndarray  # (ASes, 64)
    offer: np.ndarray  # (transit + 1, 64) the route that an AS offers to its customers
    tag: np.ndarray  # (transit + 1, 64) the bits that it sets as a next hop
    targets: np.ndarray  # (64,) the destinations
    rows: np.ndarray  # (64,) their rows in the tie order
    exports: np.ndarray  # (transit,) whether an AS is one of the destinations, or above one

    @classmethod
    def for_hierarchy(cls, hierarchy: Hierarchy) -> "Choices":
        transit = hierarchy.transit
        bits = (transit + 2).bit_length()  # of a place, and of the hops
        kind = np.uint32 if 2 * bits + 3 <= 32 else np.uint64
        top, hop = np.iinfo(kind).bits - 2, 2 << bits
        hops = (1 << top) - hop
        words = [hop, hop - 2, hops, hops | 1, 1 << top, 2 << top, 3 << top, (4 << top) - 1]
        return cls(
            np.array(words, kind),
            aligned_table(len(hierarchy.original), kind),
            aligned_table(transit + 1, kind),
            aligned_table(transit + 1, kind),
            np.empty(LANES, np.uint32),
            np.empty(LANES, np.uint32),
            np.empty(transit, np.bool_),
        )


@kernel
def fill_tie_order(
    hierarchy: Hierarchy, tie_seed: int, destinations: np.ndarray, order: TieOrder
) -> None:
    """Ranks are uniform, so a pass into buckets leaves an insertion sort next to nothing to do."""
    count = uint64(hierarchy.transit)
    ranks, ordered = np.empty(count, np.uint64), np.empty(count, np.uint64)
    begin = np.empty(count + uint64(1), np.uint32)
    for row in range(len(destinations)):
        for bucket in range(len(begin)):
            begin[bucket] = 0
        for node in range(count):
            ranks[node] = tie_rank(tie_seed, destinations[row], hierarchy.original[node])
            begin[((ranks[node] >> uint64(32)) * count >> uint64(32)) + uint64(1)] += 1
        for bucket in range(1, len(begin)):
            begin[bucket] += begin[bucket - 1]
        for node in range(count):
            home = (ranks[node] >> uint64(32)) * count >> uint64(32)
            ordered[begin[home]], order.by_place[row, begin[home]] = ranks[node], node
            begin[home] += 1
        for place in range(count):
            rank, member, slot = ordered[place], order.by_place[row, place], place
            while slot and ordered[slot - uint64(1)] > rank:
                ordered[slot] = ordered[slot - uint64(1)]
                order.by_place[row, slot] = order.by_place[row, slot - uint64(1)]
                slot -= uint64(1)
            ordered[slot], order.by_place[row, slot] = rank, member
        for place in range(count):
            order.place[row, order.by_place[row, place]] = place


@subroutine
def _announce(transit: int, providers: Graph, peers: Graph, lanes: int, choices: Choices) -> None:
    """Each destination has the best of all routes. A stub has nothing else to offer."""
    words, route, _, _, targets, _, exports = choices
    for lane in range(uint64(lanes)):
        target = targets[lane]
        route[target, lane] = 0
        if target < transit:
            exports[target] = True
            continue
        for arc in range(peers.start[target], peers.start[target + 1]):
            route[peers.neighbours[arc], lane] = words[FROM_PEER] | words[ONE_HOP]
        for arc in range(providers.start[target], providers.start[target + 1]):
            provider = providers.neighbours[arc]
            route[provider, lane], exports[provider] = words[ONE_HOP], True


@subroutine
def _learn_from_customers(hierarchy: Hierarchy, providers: Graph, choices: Choices) -> None:
    """One sweep, customers first. With a cycle no order serves, so each sweep passes on only the
    routes of one length, which are final by then."""
    words, route, _, tag, _, _, exports = choices
    nothing, none = vec.repeat(0, route), vec.repeat(words[NO_ROUTE], route)
    # Routes whose bits under this mask equal `length` are passed on.
    mask = words[LEARNT_FROM] | (words[HOPS] if hierarchy.has_cycle else words[LEARNT_FROM])
    length, one_hop = nothing, vec.repeat(words[ONE_HOP], route)
    all_lanes, sweeps, passed = ~uint64(0) >> uint64(LANES - vec.WIDTH), 0, True
    while sweeps == 0 or (hierarchy.has_cycle and (passed or sweeps == 1)):
        passed = False
        for node in range(hierarchy.transit - 1, -1, -1):
            for lane in range(0, LANES if exports[node] else 0, vec.WIDTH):
                own = vec.load(route, node, lane)
                onward = vec.add(vec.both(own, vec.repeat(words[KEPT_ON_EXPORT], route)), one_hop)
                onward = vec.either(onward, vec.load(tag, node, lane))
                offered = vec.where_equal(
                    vec.both(own, vec.repeat(mask, route)), length, onward, none
                )
                if vec.equal_bits(offered, none) == all_lanes:
                    continue
                passed = True
                for arc in range(providers.start[node], providers.start[node + 1]):
                    provider = providers.neighbours[arc]
                    best = vec.minimum(vec.load(route, provider, lane), offered)
                    vec.store(route, provider, lane, best)
                    exports[provider] = True
        length, sweeps = vec.add(length, one_hop), sweeps + 1


@subroutine
def _learn_from_peers(transit: int, peers: Graph, choices: Choices) -> None:
    """An AS offers its peers only what it has learnt from customers."""
    words, route, _, tag, _, _, exports = choices
    for node in range(transit):
        for lane in range(0, LANES if exports[node] else 0, vec.WIDTH):
            own = vec.load(route, node, lane)
            onward = vec.both(own, vec.repeat(words[KEPT_ON_EXPORT], route))
            onward = vec.add(onward, vec.repeat(words[ONE_HOP] | words[FROM_PEER], route))
            offered = vec.where_equal(
                vec.both(own, vec.repeat(words[LEARNT_FROM], route)),
                vec.repeat(0, route),
                vec.either(onward, vec.load(tag, node, lane)),
                vec.repeat(words[NO_ROUTE], route),
            )
            for arc in range(peers.start[node], peers.start[node + 1]):
                peer = peers.neighbours[arc]
                vec.store(route, peer, lane, vec.minimum(vec.load(route, peer, lane), offered))


@subroutine
def _learn_from_providers(
    begin: int, stop: int, transit: int, providers: Graph, choices: Choices
) -> bool:
    """An AS offers its customers whatever route it has. Returns whether an offer changed."""
    words, route, offer, tag = choices.words, choices.route, choices.offer, choices.tag
    none, from_provider = (
        vec.repeat(words[NO_ROUTE], route),
        vec.repeat(words[FROM_PROVIDER], route),
    )
    changed, all_lanes = False, ~uint64(0) >> uint64(LANES - vec.WIDTH)
    for node in range(begin, stop):
        for lane in range(0, LANES, vec.WIDTH):
            best, own = none, vec.load(route, node, lane)
            for arc in range(providers.start[node], providers.start[node + 1]):
                best = vec.minimum(best, vec.load(offer, providers.neighbours[arc], lane))
            # A provider's route is chosen afresh: on a second sweep its last bit may have risen.
            own = vec.where_equal(vec.both(own, from_provider), from_provider, best, own)
            vec.store(route, node, lane, own)
            if node < transit:
                onward = vec.both(own, vec.repeat(words[KEPT_ON_EXPORT], route))
                onward = vec.add(onward, vec.repeat(words[ONE_HOP] | words[FROM_PROVIDER], route))
                onward = vec.where_equal(
                    own, none, none, vec.either(onward, vec.load(tag, node, lane))
                )
                changed |= vec.equal_bits(onward, vec.load(offer, node, lane)) != all_lanes
                vec.store(offer, node, lane, onward)
    return changed


@kernel
def choose_routes(
    hierarchy: Hierarchy,
    providers: Graph,
    peers: Graph,
    order: TieOrder,
    lanes: int,
    choices: Choices,
) -> None:
    """Fill `choices` for its first `lanes` targets."""
    transit, route, tag = hierarchy.transit, choices.route, choices.tag
    none = vec.repeat(choices.words[NO_ROUTE], route)
    for node in range(len(route)):
        for lane in range(0, LANES, vec.WIDTH):
            vec.store(route, node, lane, none)
            if hierarchy.has_cycle and node < transit:
                vec.store(choices.offer, node, lane, none)
    for node in range(uint64(transit)):
        upstream, choices.exports[node] = uint32(hierarchy.side[node] == UPSTREAM), False
        for one in range(uint64(lanes)):
            tag[node, one] = uint32(order.place[choices.rows[one], node]) << uint32(1) | upstream
    _announce(transit, providers, peers, lanes, choices)
    _learn_from_customers(hierarchy, providers, choices)
    _learn_from_peers(transit, peers, choices)
    first = np.int64(0)
    while (
        _learn_from_providers(first, transit, transit, providers, choices) and hierarchy.has_cycle
    ):
        pass
    _learn_from_providers(transit, len(route), transit, providers, choices)


@subroutine
def next_hop_of(word: int, words: np.ndarray, target: int, by_place: np.ndarray, row: int) -> int:
    """The next hop of a route to `target`, whose tie order is `by_place[row]`."""
    if word & words[KEPT_ON_EXPORT] == words[ONE_HOP]:
        return uint32(target)
    return uint32(by_place[row, uint32((word & words[PLACE]) >> uint32(1))])
