"""Which link to move, and where to look for its new ends."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numba import int64

from netcouple.compiled.jit import kernel, subroutine
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.annealing.ends import other_end
from netcouple.model.routed import RoutedSystem
from netcouple.routing.graph import Graph, with_links, without_links

CHEAP_FIRST = 2.0  # how strongly links that are little missed are moved more often
LEARNING_RATE = 0.1  # the weight of the newest forecast in a node's promise


class Tactics(NamedTuple):
    """How a link that is taken out is replaced."""

    tries: int  # at most
    new_anchor: float  # the share of tries that keep neither of its ends
    taken: float  # the chance of each partner in turn, best forecast first


UNGUIDED = Tactics(3, 0.4, 0.8)  # with no forecast
MANY_LINKS = Tactics(1, 0.6, 0.8)
NO_HUBS = Tactics(3, 0.3, 0.7)  # the gateways are the bottlenecks, which is harder to forecast
# Taking one of few links out costs more, so it serves for more tries. It comes up again soon, so
# they reach further down the forecast.
FEW_LINKS = Tactics(4, 0.25, 0.4)


class Proposals(NamedTuple):
    """One chain's chances. Existing gateways and well-connected nodes with load to spare come up
    most, but every site can."""

    graph: Graph  # without the coupling
    listed: Graph  # the only pairs that may be linked; no arcs if any may
    network_of: np.ndarray  # (nodes,)
    anywhere: bool  # a link may lie inside a network
    sites: np.ndarray  # of each network in turn
    bounds: np.ndarray  # (networks + 1,) where each network's sites begin and stop
    chances: np.ndarray  # (sites,) cumulative, up to 1 in each network
    promise: np.ndarray  # (nodes,) how well a node's links were forecast lately
    missed: np.ndarray  # (new links,) the energy that taking each out last cost
    by_need: np.ndarray  # the new links, least missed first
    pinned: np.ndarray  # (nodes,) bool: its links move their other ends only
    tactics: Tactics

    @classmethod
    def for_search(cls, system: RoutedSystem, rules: Rules, tactics: Tactics) -> "Proposals":
        """To be `refresh`ed before any draw."""
        promise = np.full(system.size, 0.05)  # with no forecast, the traffic behind a node
        if (reach := system.router.reach()) is not None:
            promise = (reach[: system.size] / reach.max()) ** 0.25
        elif not system.traffic.is_uniform:
            promise = (system.traffic.sent / system.traffic.sent.max()) ** 0.25
        listed = np.array(sorted(rules.listed or ()), np.uint32).reshape(-1, 2)
        sites = np.array(rules.all_sites, np.uint32)
        return cls(
            Graph(*(part.copy() for part in system.graph)),
            with_links(without_links(system.size), listed),
            rules.network_of,
            bool(rules.anywhere),
            sites,
            np.cumsum([0, *map(len, rules.sites)]),
            np.empty(len(sites)),
            promise,
            np.zeros(rules.count),
            np.arange(rules.count),
            np.arange(system.size) == rules.at,
            tactics,
        )

    def refresh(
        self, links: np.ndarray, degrees: np.ndarray, usage: np.ndarray, rng: np.random.Generator
    ) -> None:
        """For a coupling of these `links`, and the nodes' `degrees` without it and `usage`."""
        attached = np.bincount(links.ravel(), minlength=len(usage))
        spare = np.maximum(1 - usage / max(usage.max(), 1e-300), 0.02)
        appeal = np.array([attached, (degrees + attached) ** 1.5 * spare, self.promise**2]) + 1e-9
        for span in (slice(*ends) for ends in pairwise(self.bounds) if ends[0] < ends[1]):
            parts = appeal[:, self.sites[span]]
            shares = parts * (0.3 / parts.sum(axis=1, keepdims=True))
            chances = np.cumsum(shares.sum(axis=0) + 0.1 / parts.shape[1])
            self.chances[span] = chances / chances[-1]
        shuffled = rng.permutation(len(self.missed))  # for the ties
        self.by_need[:] = shuffled[np.argsort(self.missed[shuffled], kind="stable")]


@subroutine
def draw_link(by_need: np.ndarray, draw: float) -> int:
    """The index of a new link to move. `draw` is uniform in [0, 1), here and below."""
    return by_need[int(len(by_need) * draw**CHEAP_FIRST)]


@subroutine
def choose_end(pinned: np.ndarray, link: np.ndarray, end: int) -> int:
    """The `link`'s end for the next anchor: the one that is pinned, or else not the last `end`."""
    return int(pinned[link[1]]) if pinned[link[0]] != pinned[link[1]] else other_end(end)


@kernel
def draw_site(proposals: Proposals, node: int, draw: float) -> int:
    """A site in the network of that `node`, which is one itself, by the chances."""
    network = proposals.network_of[node]
    low, high = proposals.bounds[network], proposals.bounds[network + 1] - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if proposals.chances[middle] <= draw else (low, middle)
    return int64(proposals.sites[low])


@kernel
def draw_anchor(
    proposals: Proposals, room: np.ndarray, link: np.ndarray, end: int, chance: float, draw: float
) -> int:
    """That `end` of the `link` that is taken out, or by `chance` another node of its network with
    `room`. A pinned end stays."""
    present = int64(link[end])
    if chance < proposals.tactics.new_anchor and not proposals.pinned[present]:
        node = draw_site(proposals, present, draw)
        if room[node] > 0:
            return node
    return present


@kernel
def draw_partners(
    proposals: Proposals, room: np.ndarray, anchor: int, former: int, count: int, draw: float
) -> np.ndarray:
    """About `count` nodes that `anchor` may meet and that have `room`: a systematic sample by the
    chances, and some neighbours of the link's `former` other end."""
    sites, bounds = proposals.sites, proposals.bounds
    chosen, is_listed = np.zeros(len(room), np.bool_), len(proposals.listed.neighbours) > 0
    if is_listed:
        _choose_neighbours(proposals.listed, anchor, count, draw, chosen)
    else:
        _choose_neighbours(proposals.graph, former, max(1, count // 6), draw, chosen)
    home = proposals.network_of[anchor]
    open_sites = len(sites) - (0 if proposals.anywhere else bounds[home + 1] - bounds[home])
    partners, found, reached = np.empty(open_sites + 1, np.uint32), 0, 0
    for network in range(len(bounds) - 1):
        if network == home and not proposals.anywhere:
            continue
        share = count * (bounds[network + 1] - bounds[network]) / open_sites  # of the sample
        for site in range(bounds[network], bounds[network + 1]):
            before, reached = reached, int(share * proposals.chances[site] + draw)
            is_sampled = (not is_listed) & ((reached > before) | (open_sites <= count))
            partners[found] = node = sites[site]
            found += (chosen[node] | is_sampled) & (room[node] > 0) & (node != anchor)
        draw += share
    return partners[:found]


@subroutine
def _choose_neighbours(
    graph: Graph, node: int, count: int, draw: float, chosen: np.ndarray
) -> None:
    begin, degree = int64(graph.start[node]), int64(graph.start[node + 1] - graph.start[node])
    for index in range(min(count, degree)):
        place = int((index + draw) * degree / min(count, degree))
        other = graph.neighbours[begin + min(place, degree - 1)]
        if other < len(chosen):  # no upstream AS
            chosen[other] = True


@kernel
def learn(promise: np.ndarray, partners: np.ndarray, changes: np.ndarray) -> None:
    """Raise the promise of the `partners` whose forecast `changes` rank best."""
    for index in range(len(partners)):
        better = 0
        for other in range(len(partners)):
            better += changes[other] < changes[index]
        merit = np.exp(-10 * better / len(partners))
        promise[partners[index]] += LEARNING_RATE * (merit - promise[partners[index]])
