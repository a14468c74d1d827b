"""`bgp` where links have lengths or capacities. They do not change its routes."""

from collections.abc import Callable

import numpy as np

from netcouple.routing.bgp.router import BgpRouter
from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable
from netcouple.routing.graph import arcs_of, packed
from netcouple.routing.link_lengths import PER_UNIT
from netcouple.routing.router import NO_LINKS, ArcLoads, Router, Topology, Totals


class BgpLinkRouter(Router):
    """The vector of a `BgpRouter`, then the traffic's summed length, then the links' loads."""

    memory_needed = staticmethod(BgpRouter.memory_needed)

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        super().__init__(topology, demand, tie_seed)
        self._routes = BgpRouter(topology._replace(counts_arcs=False), demand, tie_seed)
        self._make_room_for(self._routes.width - self.nodes + 1)
        self._own = packed(arcs_of(self.graph))

    @property
    def nanoseconds(self) -> float:
        return 3 * self._routes.nanoseconds + 200.0 * len(self._own)

    def loads(self, links: np.ndarray = NO_LINKS, threads: int = 1) -> np.ndarray:
        tails, heads, carried = self.arc_loads(links, threads)
        arcs = np.concatenate(
            [self._own, packed(np.hstack([links, links[:, ::-1]]).reshape(-1, 2))]
        )
        order = np.argsort(arcs)
        slots = order[np.searchsorted(arcs, packed(np.column_stack([tails, heads])), sorter=order)]
        arc_loads, length = np.bincount(slots, carried, len(arcs)), 0.0
        if (lengths := self.topology.lengths) is not None:
            length = arc_loads @ np.concatenate([lengths.arcs, lengths.of(links).repeat(2)])
        return self._as_vectors(np.append(self._routes.loads(links, threads), length), arc_loads)

    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        return self._routes.arc_loads(links, threads)

    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        return self._routes.forwarding(links, reserve, progress)

    def totals(self, loads: np.ndarray) -> Totals:
        width = self._routes.width
        length = None if self.topology.lengths is None else loads[..., width] / PER_UNIT
        return self._routes.totals(loads[..., :width])._replace(length=length)

    def reach(self) -> np.ndarray:
        return self._routes.reach()

    def most_rerouted(self, in_a: np.ndarray, in_b: np.ndarray) -> np.ndarray:
        return self._routes.most_rerouted(in_a, in_b)
