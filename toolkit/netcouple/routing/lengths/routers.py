"""The routers of shortest paths that know circuits, with their lengths and loads."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from netcouple.routing.circuit_router import Carried
from netcouple.routing.circuits import Multigraph, Sharing
from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable, shortest_path_table
from netcouple.routing.graph import Graph
from netcouple.routing.lengths import loads as kernels
from netcouple.routing.lengths.cuts import Cuts, carry_after_cuts
from netcouple.routing.lengths.igp_router import IgpRouter
from netcouple.routing.lengths.loads import Job, Tables
from netcouple.routing.lengths.routes import Joined, Routes, aligned_rows
from netcouple.routing.next_hops import find_nearer_by_length
from netcouple.routing.router import Router, Topology, Totals
from netcouple.routing.ties import LANES, salts

FEWEST_TO_REPAIR = 8  # cuts; fewer are quicker to route afresh, 64 destinations at a time
ROUNDING = 1e-12  # of a load: what is left once all of it has been taken back


class LengthRouter(IgpRouter):
    """Shortest routes by length, or by hops where the topology has no lengths."""

    SHARING: int

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self._salts = salts(self.tie_seed, self.destinations)
        self._columns = np.arange(len(self.destinations), dtype=np.uint32)
        self._follow_cut()

    def _follow_cut(self) -> None:
        self._standing, self._sharing = self._own_lengths(), None
        if self.SHARING != kernels.EVENLY and self.topology.circuits is not None:
            self._sharing = Sharing.among(self._own_arcs, self._standing)
            self._standing = self._sharing.one_to_a_link(self._standing)

    @staticmethod
    def memory_needed(nodes: int, arcs: int) -> int:
        return nodes * (LANES * (5 * 8 + 12) + 200) + 100 * arcs

    @property
    def nanoseconds(self) -> float:
        return (12.0 * self.nodes + 1.5 * self._arcs) * len(self.destinations)

    @property
    def nanoseconds_per_cut(self) -> float:
        return self.nanoseconds / 4

    def sweep(
        self, links: np.ndarray, cuts: Sequence[np.ndarray], by_circuit: bool = False
    ) -> Carried:
        if len(cuts) < FEWEST_TO_REPAIR:
            return super().sweep(links, cuts, by_circuit)
        graph = Multigraph.of(self.arcs_with(links), self._lengths_with(links), self.nodes)
        first = np.cumsum([0, *map(len, cuts)]).astype(np.uint32)
        listed = Cuts(first, np.argsort(graph.slots).astype(np.uint32)[np.concatenate(cuts)])
        intact = np.zeros(self.nodes + 1 + len(graph.slots))
        found = np.zeros((len(cuts), len(intact)))
        carry_after_cuts(graph, self.demand, self._salts, self.SHARING, listed, intact, found)
        found += intact
        found[found <= ROUNDING * intact] = 0
        return self._finished(found, links[np.newaxis], self._lengths.of(links[np.newaxis]))

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        arcs, lengths = self.arcs_with(links), self._lengths_with(links)
        if self.SHARING != kernels.EVENLY:
            lengths = Sharing.among(arcs, lengths).one_to_a_link(lengths)
        graph = Multigraph.of(arcs, lengths, self.nodes)
        return shortest_path_table(
            Graph(graph.start, graph.neighbours),
            self.tie_seed if self.SHARING == kernels.ONE else None,
            reserve,
            progress,
            find=partial(find_nearer_by_length, graph.lengths, graph.twins),
            evenly=self.SHARING == kernels.EVENLY,
        )

    def _carry_all(self, couplings: np.ndarray, lengths: np.ndarray, threads: int) -> np.ndarray:
        if self.SHARING != kernels.EVENLY and self.topology.parallel:
            each = zip(couplings, lengths, strict=True)
            return np.array([self._carry_beside(*one, threads) for one in each])
        found = self._route(self._standing, couplings, lengths, threads)
        if self._sharing is not None:
            own = found[:, self.nodes + 1 :][:, : self._arcs]
            own[:] = self._sharing.spread(own)
        return found

    def _carry_beside(self, links: np.ndarray, lengths: np.ndarray, threads: int) -> np.ndarray:
        """For a coupling whose `links` may be further circuits of others."""
        every = np.concatenate([self._own_lengths(), lengths.repeat(2)])
        sharing = Sharing.among(self.arcs_with(links), every)
        own, new = np.split(sharing.one_to_a_link(every), [self._arcs])
        # A new link is as long both ways, so where it is no carrier it is too long to be routed on.
        new = new.reshape(1, -1, 2).min(axis=2)
        found = self._route(own, links[np.newaxis], new, threads)[0]
        found[self.nodes + 1 :] = sharing.spread(found[self.nodes + 1 :])
        return found

    def _route(
        self, own_lengths: np.ndarray, couplings: np.ndarray, lengths: np.ndarray, threads: int
    ) -> np.ndarray:
        job = Job(self.topology.circuit_graph, own_lengths, self.demand, self._salts, self.SHARING)
        count, links = couplings.shape[:2]
        arcs, shared = self._arcs + 2 * links, links
        if count > 1:
            differing = (couplings != couplings[0]).any(axis=(0, 2))
            differing |= (lengths != lengths[0]).any(axis=0)
            shared = int(np.flatnonzero(differing).min(initial=links))

        def carry(columns: np.ndarray) -> np.ndarray:
            found = np.zeros((count, self.nodes + 1 + arcs))
            tables = self._tables(arcs)
            kernels.carry_by_length(job, couplings, lengths, shared, columns, tables, found)
            return found

        return self._sum_parts(carry, self._columns, threads)

    def _tables(self, arcs: int) -> Tables:
        tables: Tables | None = getattr(self._local, "tables", None)
        if tables is None or len(tables.nearer) < arcs:
            graph = Joined.empty(self.nodes, arcs), Routes.for_nodes(self.nodes)
            floats = (aligned_rows(self.nodes) for _ in range(4))
            tables = self._local.tables = Tables(*graph, np.empty(arcs, np.uint64), *floats)
        return tables


class SingleLengthRouter(LengthRouter):
    """Each node forwards to the nearer neighbour of lowest tie rank."""

    SHARING = kernels.ONE


class SplitLengthRouter(LengthRouter):
    """Each shortest path takes an equal part."""

    SHARING = kernels.BY_PATHS


class EcmpLengthRouter(LengthRouter):
    """Each next hop takes an equal part."""

    SHARING = kernels.EVENLY


class EcmpRouter(EcmpLengthRouter):
    """By hops, with the nodes' loads alone in its vector, so that `single` can stand in for it."""

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self.width = self.nodes

    def _finished(self, found: np.ndarray, couplings: np.ndarray, lengths: np.ndarray) -> Carried:
        return Carried(found[:, : self.nodes].copy(), found[:, self.nodes + 1 :])

    def totals(self, loads: np.ndarray) -> Totals:
        return Router.totals(self, loads)
