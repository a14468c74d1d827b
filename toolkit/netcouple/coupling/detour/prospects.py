"""The traffic that a new peering could bring home, whichever other peerings are made with it.

A route is a key that sorts as an AS prefers it: the word of `valley_free.py` less its last bit.
ASes are numbered as in the hierarchy, and each row of a table is for one destination.
"""

from typing import NamedTuple

import numpy as np

from netcouple.compiled.jit import kernel, subroutine
from netcouple.routing.bgp.hierarchy import UPSTREAM
from netcouple.routing.graph import Graph

CUSTOMER, PEER, PROVIDER, NOBODY = range(4)  # whom a route is learnt from
HOP_BITS, KIND_BITS = range(2)  # positions in `Prospects.shifts`


class Ases(NamedTuple):
    """With the kept links."""

    providers: Graph
    customers: Graph
    side: np.ndarray  # (ASes,) its network
    networks: int
    sites: np.ndarray  # those that may take a new link
    anywhere: bool  # a link may lie inside a network


class Prospects(NamedTuple):
    shifts: np.ndarray  # how far up a key its hops and its kind lie
    route: np.ndarray  # (rows, ASes) today's
    place: np.ndarray  # (rows, transit) in the tie order
    detoured: np.ndarray  # (rows, ASes) today's route passes an upstream AS
    stake: np.ndarray  # (rows, ASes) what is won if this source's route comes home
    worst: np.ndarray  # (rows, ASes) the AS will always have an offer as good as this
    falls_back: np.ndarray  # (rows, ASes) it may come to choose a home route with no new link


class Walk(NamedTuple):
    """Scratch space, with an entry for each AS. `seen` is clear between walks."""

    found: np.ndarray
    hops: np.ndarray
    seen: np.ndarray
    steps: np.ndarray  # (1,) the work so far

    @classmethod
    def among(cls, ases: int) -> "Walk":
        found, hops = np.empty(2 * ases, np.int64), np.empty(ases, np.int64)
        return cls(found, hops, np.zeros(ases, np.bool_), np.zeros(1, np.int64))


@subroutine
def _key(shifts: np.ndarray, kind: int, hops: int, place: int) -> int:
    return np.int64(kind) << shifts[KIND_BITS] | hops << shifts[HOP_BITS] | np.int64(place)


@subroutine
def _hops(shifts: np.ndarray, key: int) -> int:
    return (key & (1 << shifts[KIND_BITS]) - 1) >> shifts[HOP_BITS]


@subroutine
def _offer(prospects: Prospects, row: int, peer: int) -> int:
    """The customer route of `peer`, as a new link would offer it."""
    hops = _hops(prospects.shifts, prospects.route[row, peer])
    return _key(prospects.shifts, PEER, hops + 1, prospects.place[row, peer] if hops else 0)


@subroutine
def _fill_worst(ases: Ases, prospects: Prospects, row: int) -> None:
    """A new peering may make an AS's route longer, since it is preferred to any provider's. So
    `longest` allows for the longest that could be offered."""
    shifts, route, worst = prospects.shifts, prospects.route[row], prospects.worst[row]
    (start, above), size = ases.providers, len(route)
    never = (np.int64(1) << shifts[KIND_BITS] - shifts[HOP_BITS]) - 1
    offered, by_peering = np.zeros(ases.networks, np.int64), np.zeros(size, np.int64)
    for site in ases.sites:
        if route[site] >> shifts[KIND_BITS] == CUSTOMER:
            offered[ases.side[site]] = max(offered[ases.side[site]], _hops(shifts, route[site]) + 1)
    for site in ases.sites:
        for other in range(ases.networks):
            if ases.anywhere or other != ases.side[site]:
                by_peering[site] = max(by_peering[site], offered[other])
    longest = np.full(size, never, np.int64)
    for node in range(size):  # providers come first; in a cycle, one is left at `never`
        if route[node] >> shifts[KIND_BITS] <= PEER:
            worst[node], longest[node] = route[node], _hops(shifts, route[node])
            continue
        best = _key(shifts, NOBODY, never, 0)
        for arc in range(start[node], start[node + 1]):
            hops = longest[above[arc]] + 1
            if hops < never:
                best = min(best, _key(shifts, PROVIDER, hops, prospects.place[row, above[arc]]))
        worst[node], longest[node] = best, max(_hops(shifts, best), by_peering[node])


@subroutine
def _fill_falls_back(ases: Ases, prospects: Prospects, row: int, walk: Walk) -> None:
    """Down from the ASes whose own customer or peer route is at home."""
    shifts, route = prospects.shifts, prospects.route[row]
    for top in range(len(ases.customers.start) - 1):
        is_own = route[top] >> shifts[KIND_BITS] <= PEER
        if is_own and ases.side[top] != UPSTREAM and not prospects.detoured[row, top]:
            for at in range(_pulled(ases, prospects, row, top, _hops(shifts, route[top]), walk)):
                prospects.falls_back[row, walk.found[at]] = True


@subroutine
def _pulled(ases: Ases, prospects: Prospects, row: int, top: int, hops: int, walk: Walk) -> int:
    """List the ASes that could climb to `top` inside the networks, if its route had these `hops`.
    Breadth first, as a shorter offer is never the less welcome."""
    (start, below), (found, hops_of, seen, steps) = ases.customers, walk
    found[0], hops_of[top], seen[top], count, head = top, hops, True, 1, 0
    while head < count:
        node, head = found[head], head + 1
        if start[node] == start[node + 1]:
            continue
        offer = _key(prospects.shifts, PROVIDER, hops_of[node] + 1, prospects.place[row, node])
        steps[0] += start[node + 1] - start[node]
        for arc in range(start[node], start[node + 1]):
            other = below[arc]
            is_open = ases.side[other] != UPSTREAM and not seen[other]
            if is_open and offer <= prospects.worst[row, other]:
                found[count], hops_of[other], seen[other] = other, hops_of[node] + 1, True
                count += 1
    for at in range(count):
        seen[found[at]] = False
    return count


@subroutine
def _pushed(ases: Ases, prospects: Prospects, row: int, top: int, first: int, walk: Walk) -> int:
    """List from `first` on the ASes whose routes climb to `top` today. They make a tree."""
    (start, below), found, shifts = ases.customers, walk.found, prospects.shifts
    found[first], count, head = top, first + 1, first
    while head < count:
        node, head = found[head], head + 1
        if start[node] == start[node + 1]:
            continue
        hops = _hops(shifts, prospects.route[row, node]) + 1
        offer = _key(shifts, PROVIDER, hops, prospects.place[row, node])
        walk.steps[0] += start[node + 1] - start[node]
        for arc in range(start[node], start[node + 1]):
            if prospects.route[row, below[arc]] == offer:
                found[count] = below[arc]
                count += 1
    return count


@subroutine
def _sources(ases: Ases, prospects: Prospects, row: int, site: int, peer: int, walk: Walk) -> int:
    """List those with a stake that could come home if `site` took the route of `peer`: by that
    route, or by leaving `site` because it is longer than before. One may be there twice."""
    shifts, today, found = prospects.shifts, prospects.route[row, site], walk.found
    hops = _hops(shifts, prospects.route[row, peer]) + 1
    pulled = 0 if prospects.detoured[row, peer] else _pulled(ases, prospects, row, site, hops, walk)
    is_longer = today >> shifts[KIND_BITS] == PROVIDER and hops > _hops(shifts, today)
    count = 0
    for at in range(_pushed(ases, prospects, row, site, pulled, walk) if is_longer else pulled):
        if prospects.stake[row, found[at]] and (
            at < pulled or prospects.falls_back[row, found[at]]
        ):
            found[count] = found[at]
            count += 1
    return count


@kernel
def add_single_gains(
    ases: Ases, prospects: Prospects, slot: np.ndarray, gains: np.ndarray, most: int, walk: Walk
) -> int:
    """Add to gains[slot[peer], site] the stakes that `site` could win by the routes of `peer`.
    Fills `worst` and `falls_back` row by row, for about `most` steps. Returns the rows done."""
    shifts, (rows, size) = prospects.shifts, prospects.route.shape
    # What a site wins depends only on the offer's hops and on whether it is at home.
    won, known_for = np.zeros((2, size)), np.full((2, size), -1)
    peers = np.empty(size, np.int64)
    for row in range(rows):
        if walk.steps[0] > most:
            return row
        _fill_worst(ases, prospects, row)
        _fill_falls_back(ases, prospects, row, walk)
        route, count, longest = prospects.route[row], 0, 0
        for site in ases.sites:
            if route[site] >> shifts[KIND_BITS] == CUSTOMER:
                peers[count], longest = site, max(longest, _hops(shifts, route[site]))
                count += 1
        walk.steps[0] += count * len(ases.sites)
        for hops in range(longest + 1):
            for peer in peers[:count]:
                if _hops(shifts, route[peer]) != hops:
                    continue
                offer, abroad = _offer(prospects, row, peer), int(prospects.detoured[row, peer])
                for site in ases.sites:
                    may_meet = ases.anywhere or ases.side[site] != ases.side[peer]
                    if not may_meet or offer > prospects.worst[row, site]:
                        continue
                    if known_for[abroad, site] != row * size + hops:
                        known_for[abroad, site], won[abroad, site] = row * size + hops, 0.0
                        for at in range(_sources(ases, prospects, row, site, peer, walk)):
                            won[abroad, site] += prospects.stake[row, walk.found[at]]
                    gains[slot[peer], site] += won[abroad, site]
    return rows


@kernel
def cells_of(
    ases: Ases, prospects: Prospects, rows: int, ends: np.ndarray, walk: Walk, cells: np.ndarray
) -> int:
    """List the `cells` of the first `rows` of `stake` that a link with these `ends` could win."""
    count, size = 0, prospects.route.shape[1]
    for row in range(rows):
        for end in range(2):
            site, peer = ends[end], ends[1 - end]
            exports = prospects.route[row, peer] >> prospects.shifts[KIND_BITS] == CUSTOMER
            if not exports or _offer(prospects, row, peer) > prospects.worst[row, site]:
                continue
            sources = walk.found[: _sources(ases, prospects, row, site, peer, walk)]
            for source in sources:
                if not walk.seen[source]:
                    cells[count], walk.seen[source] = row * size + source, True
                    count += 1
            for source in sources:
                walk.seen[source] = False
    return count
