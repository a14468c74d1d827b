"""`bgp` where links have lengths or capacities, or may be cut. Lengths change no route."""

from collections.abc import Callable

import numpy as np

from netcouple.routing.bgp.router import BgpRouter
from netcouple.routing.circuit_router import Carried, CircuitRouter
from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable
from netcouple.routing.graph import arcs_of, packed, with_only
from netcouple.routing.link_lengths import PER_UNIT
from netcouple.routing.router import ArcLoads, Topology, Totals


class BgpLinkRouter(CircuitRouter):
    """The vector of a `BgpRouter`, then the traffic's summed length, then the circuits' loads."""

    memory_needed = staticmethod(BgpRouter.memory_needed)

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self._follow_cut()
        self._make_room_for(self.routes.width - self.nodes + 1)

    def _follow_cut(self) -> None:
        """A link stands while any of its circuits does."""
        graph, transit = self.graph, self.topology.transit
        if len(self.topology.down):
            standing = packed(np.delete(self._own_arcs, self.topology.down, axis=0))
            gone = np.setdiff1d(packed(self._own_arcs[self.topology.down]), standing)
            graph = with_only(graph, ~np.isin(packed(arcs_of(graph)), gone))
            transit = transit[~np.isin(packed(transit), gone)]
        left = Topology(graph, self.topology.starts, transit)
        self.routes = BgpRouter(left, self.demand, self.tie_seed)

    @property
    def nanoseconds(self) -> float:
        if self.topology.is_plain:
            return self.routes.nanoseconds
        return 3 * self.routes.nanoseconds + 200.0 * len(self._own_arcs)

    def carry(
        self,
        couplings: np.ndarray,
        down: np.ndarray | None = None,
        threads: int = 1,
        by_circuit: bool = False,
    ) -> Carried:
        down = np.zeros(couplings.shape[:2], bool) if down is None else down
        each = list(zip(couplings, down, strict=True))
        loads = [self.routes.loads(self.distinct(links[~lost]), threads) for links, lost in each]
        circuits, length = np.empty((len(each), 0)), np.zeros(len(each))
        if by_circuit or not self.topology.is_plain:
            circuits = np.array([self._circuit_loads(*one, threads) for one in each])
            length = self._summed_length(circuits, self._lengths.of(couplings))
        return self._as_carried(np.column_stack([loads, length]), circuits, couplings)

    def _circuit_loads(self, links: np.ndarray, down: np.ndarray, threads: int) -> np.ndarray:
        return self.on_circuits(self.arc_loads(links[~down], threads), links, down)

    def distinct(self, links: np.ndarray) -> np.ndarray:
        """A circuit beside a link is under that link's contract, and makes no new route."""
        if not self.topology.parallel:
            return links
        links = np.unique(links, axis=0)
        return links[~np.isin(packed(links), packed(arcs_of(self.routes.graph)))]

    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        return self.routes.arc_loads(self.distinct(links), threads)

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        return self.routes.forwarding(self.distinct(links), reserve, progress)

    def totals(self, loads: np.ndarray) -> Totals:
        width = self.routes.width
        length = None if self.topology.lengths is None else loads[..., width] / PER_UNIT
        return self.routes.totals(loads[..., :width])._replace(length=length)

    def reach(self) -> np.ndarray | None:
        """A parallel circuit takes traffic without rerouting any, so then nothing is known."""
        return None if self.topology.parallel else self.routes.reach()

    def most_rerouted(self, in_a: np.ndarray, in_b: np.ndarray) -> np.ndarray:
        return self.routes.most_rerouted(in_a, in_b)
