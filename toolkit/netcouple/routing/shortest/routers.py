"""The routers of the shortest-path routings."""

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable, shortest_path_table
from netcouple.routing.graph import Folded, Graph, fold, fringe_loads, tails_of, with_links
from netcouple.routing.router import NO_LINKS, PART_CELLS, ArcLoads, Router, Topology
from netcouple.routing.shortest.levels import Levels
from netcouple.routing.shortest.single import Trees, add_single_loads
from netcouple.routing.shortest.single_arcs import add_tree_arcs, unfolded_arc_loads
from netcouple.routing.shortest.split import Flows, add_split_loads, add_split_loads_scaled
from netcouple.routing.shortest.weighted import carry_single, carry_split
from netcouple.routing.ties import LANES, fill_prefixes


class ShortestPathRouter(Router):
    """Even traffic is counted on the folded graph, which must be connected. Any other is carried
    through the whole graph. Either takes memory in proportion to the graph's size."""

    NANOSECONDS: tuple[float, float]  # for each node and destination: to count, and to carry

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self._is_even = demand.is_even
        self._sources = (demand.sending > 0).astype(np.uint8)

    @property
    def nanoseconds(self) -> float:
        return self.NANOSECONDS[not self._is_even] * self.nodes * len(self.destinations)

    def loads(self, links: np.ndarray = NO_LINKS, threads: int = 1) -> np.ndarray:
        graph = with_links(self.graph, links)
        if not self._is_even:
            return self._carry_all(graph, 0, threads)
        folded = fold(graph)
        loads, weights = fringe_loads(folded, self._sources, self.destinations)
        targets = self._targets(folded)
        loads += self._sum_parts(lambda part: self._count(folded, weights, part), targets, threads)
        return loads

    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        graph = with_links(self.graph, links)
        carried = self._carry_all(graph, len(graph.neighbours), threads)
        return ArcLoads(tails_of(graph), graph.neighbours, carried[self.nodes :])

    def _carry_all(self, graph: Graph, arcs: int, threads: int) -> np.ndarray:
        """The nodes' loads, followed by those of `arcs` arcs: all or none."""

        def carry(columns: np.ndarray) -> np.ndarray:
            both = np.zeros(self.nodes + arcs)
            self._carry(graph, columns, both[: self.nodes], both[self.nodes :])
            return both

        return self._sum_parts(carry, np.arange(len(self.destinations), dtype=np.uint32), threads)

    def _table(self, name: str) -> np.ndarray:
        return self._scratch(name, lambda nodes: np.empty((nodes, LANES)))

    def _targets(self, folded: Folded) -> np.ndarray:
        """A row for each of the searches that `_count` makes."""
        return self.destinations

    @abstractmethod
    def _count(self, folded: Folded, weights: np.ndarray, targets: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def _carry(
        self, graph: Graph, columns: np.ndarray, loads: np.ndarray, arc_loads: np.ndarray
    ) -> None: ...


class SingleRouter(ShortestPathRouter):
    """Each node forwards to the nearer neighbour of lowest tie rank."""

    NANOSECONDS = 4.5, 14.0

    @staticmethod
    def memory_needed(nodes: int, arcs: int) -> int:
        # Levels, tables of 64 lanes, graphs and ranks
        return nodes * (LANES * (12 + 22) + 200) + 32 * arcs + 2 * min(nodes**2, PART_CELLS)

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        return shortest_path_table(with_links(self.graph, links), self.tie_seed, reserve, progress)

    @cached_property
    def _prefixes(self) -> np.ndarray | None:
        if len(self.destinations) > self._part:
            return None
        everyone = np.arange(self.nodes, dtype=np.uint32)
        prefixes = np.zeros((-(-len(self.destinations) // LANES), self.nodes, LANES), np.uint16)
        for block, table in enumerate(prefixes):
            targets = self.destinations[block * LANES : (block + 1) * LANES]
            fill_prefixes(self.tie_seed, targets, everyone, table)
        return prefixes

    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        if not self._is_even:
            return super().arc_loads(links, threads)
        graph = with_links(self.graph, links)
        folded = fold(graph)
        _, weights = fringe_loads(folded, self._sources, self.destinations)

        def count(targets: np.ndarray) -> np.ndarray:
            loads, sent = np.zeros(len(folded.core.neighbours)), np.zeros(self.nodes, np.int64)
            trees = self._scratch("trees", Trees.for_nodes)
            for first in range(0, len(targets), LANES):
                block = targets[first : first + LANES]
                self._count_with(folded, weights, block, None)  # leaves their trees behind
                add_tree_arcs(folded.core, weights, trees, len(block), sent, loads)
            return loads

        in_core = self._sum_parts(count, self.destinations, threads)
        loads = unfolded_arc_loads(graph, folded, in_core, self._sources, self.destinations)
        return ArcLoads(tails_of(graph), graph.neighbours, loads)

    def _count(self, folded: Folded, weights: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return self._count_with(folded, weights, targets, self._prefixes)

    def _count_with(
        self, folded: Folded, weights: np.ndarray, targets: np.ndarray, prefixes: np.ndarray | None
    ) -> np.ndarray:
        loads, hashed = np.zeros(self.nodes), prefixes is not None
        if prefixes is None:
            prefixes = self._scratch("ranks", lambda nodes: np.zeros((1, nodes, LANES), np.uint16))
        levels = self._scratch("levels", Levels.for_nodes)
        trees = self._scratch("trees", Trees.for_nodes)
        add_single_loads(
            folded, weights, targets, self.tie_seed, prefixes, hashed, levels, trees, loads
        )
        return loads

    def _carry(
        self, graph: Graph, columns: np.ndarray, loads: np.ndarray, arc_loads: np.ndarray
    ) -> None:
        levels = self._scratch("levels", Levels.for_nodes)
        tables = levels, self._scratch("trees", Trees.for_nodes), self._table("flow")
        carry_single(graph, self.demand, columns, self.tie_seed, *tables, loads, arc_loads)


class SplitRouter(ShortestPathRouter):
    """Each node shares its traffic among its nearer neighbours, as their path counts stand."""

    NANOSECONDS = 15.0, 25.0

    @staticmethod
    def memory_needed(nodes: int, arcs: int) -> int:
        return nodes * (LANES * (12 + 32) + 200) + 64 * arcs

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        return shortest_path_table(with_links(self.graph, links), None, reserve, progress)

    def _targets(self, folded: Folded) -> np.ndarray:
        # With no ties to break, all destinations in one hanging tree share their routes.
        counts = np.bincount(folded.root[self.destinations])
        return np.column_stack([counts.nonzero()[0], counts[counts > 0]])

    def _count(self, folded: Folded, weights: np.ndarray, targets: np.ndarray) -> np.ndarray:
        roots, multiplicity = targets[:, 0].astype(np.uint32), targets[:, 1].astype(np.float64)
        levels = self._scratch("levels", Levels.for_nodes)
        flows = self._scratch("flows", Flows.for_nodes).with_room(len(folded.core.neighbours))
        self._local.flows = flows
        loads = np.zeros(self.nodes)
        if not add_split_loads(folded, weights, roots, multiplicity, levels, flows, loads):
            loads[:] = 0
            add_split_loads_scaled(folded, weights, roots, multiplicity, loads)
        return loads

    def _carry(
        self, graph: Graph, columns: np.ndarray, loads: np.ndarray, arc_loads: np.ndarray
    ) -> None:
        tables = (
            self._scratch("levels", Levels.for_nodes),
            self._table("paths"),
            self._table("flow"),
        )
        carry_split(graph, self.demand, columns, *tables, loads, arc_loads)
