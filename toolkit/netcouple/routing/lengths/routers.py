"""The routers that know links' lengths and loads. They need no connected graph."""

from collections.abc import Callable
from functools import partial

import numpy as np

from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable, shortest_path_table
from netcouple.routing.graph import tails_of, with_links
from netcouple.routing.lengths import loads as kernels
from netcouple.routing.lengths.loads import Job, Tables
from netcouple.routing.lengths.routes import Joined, Routes, aligned_rows
from netcouple.routing.link_lengths import PER_UNIT, Lengths
from netcouple.routing.next_hops import find_nearer_by_length
from netcouple.routing.router import NO_LINKS, ArcLoads, Router, Topology, Totals
from netcouple.routing.ties import LANES, salts


class LengthRouter(Router):
    """Shortest routes by length, or by hops where the topology has no lengths."""

    SHARING: int

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self._make_room_for(2)  # the traffic with no route, and the summed length of the rest
        self._arcs = len(self.graph.neighbours)
        self._lengths = topology.lengths or Lengths(np.full(self._arcs, float(PER_UNIT)))
        ranks = salts(self.tie_seed, self.destinations)
        self._job = Job(self.graph, self._lengths.arcs, demand, ranks, self.SHARING)
        self._columns = np.arange(len(self.destinations), dtype=np.uint32)

    @staticmethod
    def memory_needed(nodes: int, arcs: int) -> int:
        return nodes * (LANES * (5 * 8 + 12) + 200) + 100 * arcs

    @property
    def nanoseconds(self) -> float:
        return (12.0 * self.nodes + 1.5 * self._arcs) * len(self.destinations)

    def loads(self, links: np.ndarray = NO_LINKS, threads: int = 1) -> np.ndarray:
        return self.loads_of_each(links[np.newaxis], threads)[0]

    def loads_of_each(self, couplings: np.ndarray, threads: int = 1) -> np.ndarray:
        new_lengths = self._lengths.of(couplings)
        found = self._carry_all(couplings, new_lengths, threads)
        loads, arcs = found[:, : self.nodes + 1], found[:, self.nodes + 1 :]
        # Not a matrix product, whose rounding would depend on the processor and the batch
        length = (arcs[:, : self._arcs] * self._lengths.arcs).sum(axis=1)
        length += (arcs[:, self._arcs :] * new_lengths.repeat(2, axis=1)).sum(axis=1)
        return self._as_vectors(np.column_stack([loads, length]), arcs)

    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        found = self._carry_all(links[np.newaxis], self._lengths.of(links[np.newaxis]), threads)
        tails = np.concatenate([tails_of(self.graph), links.ravel()])
        heads = np.concatenate([self.graph.neighbours, links[:, ::-1].ravel()])
        return ArcLoads(tails, heads, found[0, self.nodes + 1 :])

    def totals(self, loads: np.ndarray) -> Totals:
        unrouted, length = loads[..., self.nodes], loads[..., self.nodes + 1]
        routed = np.where(unrouted < self._offered * (1 - 1e-13), self._offered - unrouted, 0)
        hops = loads[..., : self.nodes].sum(axis=-1) + routed
        measured = None if self.topology.lengths is None else length / PER_UNIT
        return Totals(hops, routed, unrouted, length=measured)

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        graph = with_links(self.graph, links)
        # `with_links` puts a node's coupling links after its others, as a stable sort does.
        order = np.argsort(np.concatenate([tails_of(self.graph), links.ravel()]), kind="stable")
        lengths = np.concatenate([self._lengths.arcs, self._lengths.of(links).repeat(2)])[order]
        return shortest_path_table(
            graph,
            self.tie_seed if self.SHARING == kernels.ONE else None,
            reserve,
            progress,
            find=partial(find_nearer_by_length, lengths),
            evenly=self.SHARING == kernels.EVENLY,
        )

    def _carry_all(self, couplings: np.ndarray, lengths: np.ndarray, threads: int) -> np.ndarray:
        couplings = np.ascontiguousarray(couplings, np.uint32)
        count, links = couplings.shape[:2]
        arcs, shared = self._arcs + 2 * links, links
        if count > 1:
            differing = np.flatnonzero((couplings != couplings[0]).any(axis=(0, 2)))
            shared = int(differing.min(initial=links))

        def carry(columns: np.ndarray) -> np.ndarray:
            found = np.zeros((count, self.nodes + 1 + arcs))
            tables = self._tables(arcs)
            kernels.carry_by_length(self._job, couplings, lengths, shared, columns, tables, found)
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

    def loads_of_each(self, couplings: np.ndarray, threads: int = 1) -> np.ndarray:
        found = self._carry_all(couplings, self._lengths.of(couplings), threads)
        return found[:, : self.nodes].copy()

    def totals(self, loads: np.ndarray) -> Totals:
        return Router.totals(self, loads)
