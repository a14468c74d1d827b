"""The router of `bgp`: routes that obey the ASes' contracts."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netcouple.routing.bgp.hierarchy import affected, cone_sums, coupled, hierarchy_of
from netcouple.routing.bgp.loads import SUMS, Carried, carry_bgp, fill_next_hops, route_block
from netcouple.routing.bgp.valley_free import Choices, TieOrder, fill_tie_order
from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable
from netcouple.routing.graph import tails_of
from netcouple.routing.router import NO_LINKS, PART_CELLS, ArcLoads, Router, Topology, Totals
from netcouple.routing.shortest.single import node_type
from netcouple.routing.ties import LANES


class RouteTable(NamedTuple):
    """A row for each of some destinations. ASes are numbered as in the hierarchy."""

    words: np.ndarray  # as in `Choices`
    route: np.ndarray  # (rows, ASes)
    place: np.ndarray  # (rows, transit) in the tie order


class BgpRouter(Router):
    """Gao and Rexford's rules, among the ASes that can carry some of the demand."""

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self.width += SUMS
        ends = np.union1d(np.flatnonzero(demand.sending), demand.destinations).astype(np.uint32)
        self.hierarchy = hierarchy = hierarchy_of(topology, ends)
        self._columns = np.arange(len(self.destinations), dtype=np.uint32)
        self._order = None
        if len(self.destinations) <= LANES or hierarchy.transit * len(self._columns) <= PART_CELLS:
            self._order = TieOrder.empty(len(self.destinations), hierarchy.transit)
            fill_tie_order(hierarchy, self.tie_seed, self.destinations, self._order)

    @staticmethod
    def memory_needed(nodes: int, arcs: int) -> int:
        # Tables of 64 lanes, graphs and the tie order
        return nodes * (LANES * 60 + 200) + 64 * arcs + 4 * min(nodes**2, PART_CELLS)

    @property
    def nanoseconds(self) -> float:
        hierarchy = self.hierarchy
        arcs = 4 * len(hierarchy.providers.neighbours) + len(hierarchy.peers.neighbours)
        block = 100 * len(hierarchy.original) + 250 * hierarchy.transit + 5 * arcs
        return float(block * _blocks(self._columns))

    def loads(self, links: np.ndarray = NO_LINKS, threads: int = 1) -> np.ndarray:
        return self._sum_parts(lambda part: self._carry(links, part), self._columns, threads)

    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        found = self._sum_parts(lambda part: self._carry(links, part, True), self._columns, threads)
        providers, peers = coupled(self.hierarchy, links)
        tails = np.concatenate([tails_of(providers), providers.neighbours, tails_of(peers)])
        heads = np.concatenate([providers.neighbours, tails_of(providers), peers.neighbours])
        original = self.hierarchy.original
        return ArcLoads(original[tails], original[heads], found[self.width :])

    def totals(self, loads: np.ndarray) -> Totals:
        routed, *others = loads[..., self.nodes :].T
        return Totals(loads[..., : self.nodes].sum(axis=-1) + routed, routed, *others)

    def change(self, before: np.ndarray, after: np.ndarray, moved: np.ndarray) -> np.ndarray | None:
        columns = affected(self.hierarchy, moved, self.destinations)
        if not len(columns):
            return np.zeros(self.width)
        if 2 * _blocks(columns) >= _blocks(self._columns):
            return None
        return self._carry(after, columns) - self._carry(before, columns)

    def reach(self) -> np.ndarray:
        """What the node's customer cone sends and receives."""
        return self._cones[self.hierarchy.number, :2].sum(axis=1)

    def most_rerouted(self, in_a: np.ndarray, in_b: np.ndarray) -> np.ndarray:
        """A peering changes only the routes between its two ends' customer cones."""
        number, contracts = self.hierarchy.number, self.hierarchy.contracts
        first, second = number[in_a], number[in_b]
        sent, received, sending, receiving = self._cones.T
        most = np.zeros(len(first))
        for source, target in ((first, second), (second, first)):
            between = np.minimum(sent[source], received[target])
            if not len(self.demand.first):
                between = np.minimum(between, sending[source] * receiving[target])
            most += between
            most[np.isin(source.astype(np.int64) << 32 | target, contracts)] = np.inf
        return most

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        hierarchy, kind = self.hierarchy, np.dtype(node_type(self.nodes))
        shape = len(hierarchy.original), self.topology.size
        reserve(shape[0] * shape[1] * kind.itemsize)
        table = np.full(shape, np.iinfo(kind).max, kind)
        graphs, (order, choices, _) = coupled(hierarchy, links), self._tables()
        found = []
        for offset in range(0, len(self._columns), LANES):
            block = self._columns[offset : offset + LANES]
            route_block(hierarchy, *graphs, self.destinations, block, self.tie_seed, order, choices)
            found.append(fill_next_hops(hierarchy, order, len(block), choices, table))
            progress((offset + len(block)) / len(self._columns))
        routes, hops, longest = zip(*found, strict=True)
        mean_hops = max(sum(hops), 1) / max(sum(routes), 1)
        no_forks = np.empty(0, np.uint64)
        return ForwardingTable(table, hierarchy.number, no_forks, max(longest), mean_hops)

    def route_table(self, links: np.ndarray, columns: np.ndarray) -> RouteTable:
        """Every AS's route to the destinations in `columns`, of which there is at least one."""
        hierarchy, (order, choices, _) = self.hierarchy, self._tables()
        graphs, routes, places = coupled(hierarchy, links), [], []
        for offset in range(0, len(columns), LANES):
            block = columns[offset : offset + LANES]
            route_block(hierarchy, *graphs, self.destinations, block, self.tie_seed, order, choices)
            routes.append(choices.route[:, : len(block)].T.copy())
            places.append(order.place[choices.rows[: len(block)]])
        return RouteTable(choices.words, np.vstack(routes), np.vstack(places))

    @cached_property
    def _cones(self) -> np.ndarray:
        """For each AS's cone, four sums of the demand. A last row of zeros is for other nodes."""
        demand, hierarchy = self.demand, self.hierarchy
        receiving = np.bincount(self.destinations, demand.receiving, self.nodes)
        own = np.column_stack([demand.sent(), demand.received(), demand.sending, receiving])
        return np.vstack([cone_sums(hierarchy, own[hierarchy.original]), np.zeros(4)])

    def _tables(self) -> tuple[TieOrder, Choices, Carried]:
        hierarchy = self.hierarchy
        return self._scratch(
            "tables",
            lambda _: (
                self._order or TieOrder.empty(LANES, hierarchy.transit),
                Choices.for_hierarchy(hierarchy),
                Carried.for_hierarchy(hierarchy, self.demand),
            ),
        )

    def _carry(self, links: np.ndarray, columns: np.ndarray, with_arcs: bool = False) -> np.ndarray:
        return carry_bgp(
            self.hierarchy, links, self.demand, columns, self.tie_seed, *self._tables(), with_arcs
        )


def _blocks(columns: np.ndarray) -> int:
    return -(-len(columns) // LANES)
