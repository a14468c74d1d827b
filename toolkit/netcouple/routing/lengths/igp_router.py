"""What the routers share whose routes follow the lengths of circuits."""

from abc import abstractmethod

import numpy as np

from netcouple.routing.circuit_router import Carried, CircuitRouter
from netcouple.routing.demand import Demand
from netcouple.routing.link_lengths import PER_UNIT
from netcouple.routing.router import ArcLoads, Topology, Totals


class IgpRouter(CircuitRouter):
    """Its kernels give the nodes' loads, the traffic with no route, and the arcs' loads."""

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self._make_room_for(2)  # the traffic with no route, and the summed length of the rest
        self._arcs = len(self._own_arcs)

    @abstractmethod
    def _carry_all(self, couplings: np.ndarray, lengths: np.ndarray, threads: int) -> np.ndarray:
        """A row for each of `couplings`. Their links have these `lengths`: infinite if down."""

    def carry(
        self,
        couplings: np.ndarray,
        down: np.ndarray | None = None,
        threads: int = 1,
        by_circuit: bool = False,
    ) -> Carried:
        couplings = np.ascontiguousarray(couplings, np.uint32)
        lengths = self._lengths.of(couplings)
        standing = lengths if down is None else np.where(down, np.inf, lengths)
        return self._finished(self._carry_all(couplings, standing, threads), couplings, lengths)

    def _finished(self, found: np.ndarray, couplings: np.ndarray, lengths: np.ndarray) -> Carried:
        loads, circuits = found[:, : self.nodes + 1], found[:, self.nodes + 1 :]
        length = self._summed_length(circuits, lengths)
        return self._as_carried(np.column_stack([loads, length]), circuits, couplings)

    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        tails, heads = self.arcs_with(links).T
        return ArcLoads(tails, heads, self.carry(links[np.newaxis], None, threads).circuits[0])

    def on_circuits(
        self, carried: ArcLoads, links: np.ndarray, down: np.ndarray | bool = False
    ) -> np.ndarray:
        return carried.loads

    def totals(self, loads: np.ndarray) -> Totals:
        unrouted, length = loads[..., self.nodes], loads[..., self.nodes + 1]
        routed = np.where(unrouted < self._offered * (1 - 1e-13), self._offered - unrouted, 0)
        hops = loads[..., : self.nodes].sum(axis=-1) + routed
        measured = None if self.topology.lengths is None else length / PER_UNIT
        return Totals(hops, routed, unrouted, length=measured)
