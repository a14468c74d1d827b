"""The routers of `hot-potato` and `cold-potato`."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from netcouple.routing.circuits import Multigraph
from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable, shortest_path_table
from netcouple.routing.graph import Graph, tails_of
from netcouple.routing.lengths.igp_router import IgpRouter
from netcouple.routing.next_hops import Nearer, find_nearer_by_length
from netcouple.routing.potato.loads import Operator, carry_across, carry_domestic, find_routes
from netcouple.routing.router import NO_LINKS, Topology


class Domestic(NamedTuple):
    """An `operator`, and the `loads` of its own traffic."""

    operator: Operator
    loads: np.ndarray


class PotatoRouter(IgpRouter):
    """Within each network, every circuit that begins a shortest route takes an equal part."""

    IS_COLD: bool

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self._sides = [slice(*bounds) for bounds in pairwise(topology.starts)]
        traffic, (first, second) = demand.as_table(), self._sides
        self._at_home = [traffic[own, own].T.copy() for own in self._sides]
        self._leaving = [traffic[first, second].copy(), traffic[second, first].copy()]
        lengths = self._own_lengths()
        self._networks = [self._domestic(side, self._own_arcs, lengths) for side in range(2)]

    @staticmethod
    def memory_needed(nodes: int, arcs: int) -> int:
        return 40 * nodes**2 + 100 * arcs  # the traffic twice, and the routes with a copy

    @property
    def nanoseconds(self) -> float:
        return 3.0 * self.nodes**2 + 10.0 * self._arcs

    @property
    def nanoseconds_per_cut(self) -> float:
        return 8 * self.nanoseconds

    def domestic_loads(self) -> np.ndarray:
        found = np.sum([[network.loads] for network in self._networks], axis=0)
        return self._finished(found, NO_LINKS[np.newaxis], np.empty((1, 0))).loads[0]

    def _domestic(self, side: int, arcs: np.ndarray, lengths: np.ndarray) -> Domestic:
        """Of the network on this `side`, over those of the `arcs` that lie in it."""
        first, size = self._sides[side].start, len(self._at_home[side])
        inside = np.flatnonzero(((arcs >= first) & (arcs < first + size)).all(axis=1))
        graph = Multigraph.of(arcs[inside] - first, lengths[inside], size)
        graph = graph._replace(slots=(self.nodes + 1 + inside[graph.slots]).astype(np.uint32))
        order, hop = np.empty((2, size, size), np.uint32)
        operator = Operator(graph, first, np.empty((size, size)), order, np.empty(size, int), hop)
        return self._routed(side, operator, np.arange(size), len(arcs))

    def _routed(self, side: int, operator: Operator, anew: np.ndarray, arcs: int) -> Domestic:
        """Once the routes to the destinations `anew` are found."""
        find_routes(operator, anew)
        loads = np.zeros(self.nodes + 1 + arcs)
        loads[self.nodes] = carry_domestic(operator, self._at_home[side], loads)
        return Domestic(operator, loads)

    def _follow_cut(self) -> None:
        lengths = self._own_lengths()
        self._networks = [self._after_cut(side, lengths) for side in range(2)]

    def _after_cut(self, side: int, own_lengths: np.ndarray) -> Domestic:
        """Only the routes that took a circuit which is now down are found again."""
        graph, first, *tables = self._networks[side].operator
        lengths = own_lengths[graph.slots - (self.nodes + 1)]
        if not len(lost := np.flatnonzero(lengths != graph.lengths)):
            return self._networks[side]
        distance, tails = tables[0], graph.neighbours[graph.twins[lost]]
        took = distance[:, graph.neighbours[lost]] + graph.lengths[lost] == distance[:, tails]
        operator = Operator(graph._replace(lengths=lengths), first, *map(np.copy, tables))
        return self._routed(side, operator, np.flatnonzero(took.any(axis=1)), self._arcs)

    def _carry_all(self, couplings: np.ndarray, lengths: np.ndarray, threads: int) -> np.ndarray:
        found = np.zeros((len(couplings), self.nodes + 1 + self._arcs + 2 * couplings.shape[1]))
        crosses = self._crosses(couplings)
        is_up = crosses & (lengths < np.inf)
        if crosses.all():
            self._carry(self._networks, couplings, is_up, found)
            return found
        for row, links in enumerate(couplings):
            one = slice(row, row + 1)
            self._carry(
                self._networks_with(links, lengths[row]), couplings[one], is_up[one], found[one]
            )
        return found

    def _crosses(self, links: np.ndarray) -> np.ndarray:
        border = self._sides[1].start
        return (links[..., 0] < border) & (links[..., 1] >= border)

    def _networks_with(self, links: np.ndarray, lengths: np.ndarray) -> list[Domestic]:
        """A new link inside a network is part of its IGP."""
        extended = links[~self._crosses(links), 0] >= self._sides[1].start
        arcs, lengths = self.arcs_with(links), np.append(self._own_lengths(), lengths.repeat(2))
        return [
            self._domestic(side, arcs, lengths) if side in extended else self._networks[side]
            for side in range(2)
        ]

    def _carry(
        self, networks: list[Domestic], couplings: np.ndarray, is_up: np.ndarray, found: np.ndarray
    ) -> None:
        for side, (home, loads) in enumerate(networks):
            found[:, : len(loads)] += loads
            abroad, traffic = networks[1 - side].operator, self._leaving[side]
            carry_across(home, abroad, traffic, self.IS_COLD, couplings, is_up, found)

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        joined = Multigraph.of(self.arcs_with(links), self._lengths_with(links), self.nodes)
        graph, border = Graph(joined.start, joined.neighbours), self._sides[1].start
        networks = self._networks_with(links, self._lengths.of(links))
        crossing = (tails_of(graph) >= border) != (graph.neighbours >= border)

        def find(graph: Graph, destination: int, nearer: Nearer) -> None:
            """Lengths are set so that every exit that may be taken is as far as any other."""
            side = int(destination >= border)
            _, first, distance, *_ = networks[side].operator
            inward = np.flatnonzero(crossing & ((graph.neighbours >= border) == side))
            left = distance[destination - first, graph.neighbours[inward] - first]
            taken = left == left.min() if self.IS_COLD else slice(None)
            lengths = np.where(crossing, np.inf, joined.lengths)
            lengths[inward[taken]] = left.max() + 1 - left[taken]
            find_nearer_by_length(lengths, joined.twins, graph, destination, nearer)

        return shortest_path_table(graph, None, reserve, progress, find=find, evenly=True)


class HotPotatoRouter(PotatoRouter):
    """Traffic leaves by the gateway nearest its source."""

    IS_COLD = False


class ColdPotatoRouter(PotatoRouter):
    """Traffic leaves by the link that lands nearest its destination."""

    IS_COLD = True
