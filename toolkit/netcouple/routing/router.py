"""What every routing provides: the loads of a coupling, and the next hops behind them."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from netcouple.routing.by_link import ByLink
from netcouple.routing.circuits import Sharing, both_ways, pooled
from netcouple.routing.demand import Demand
from netcouple.routing.forwarding import ForwardingTable
from netcouple.routing.graph import Graph, arcs_of
from netcouple.routing.link_lengths import PER_UNIT, Lengths
from netcouple.routing.ties import LANES, seed_bits

T = TypeVar("T")
NO_LINKS = np.empty((0, 2), np.uint32)
# Destinations x nodes in one call of a kernel. Up to here tie ranks are kept; past it they are
# hashed as needed, and the work comes in parts that threads share and Ctrl-C can get between.
PART_CELLS = 2**24


class Topology(NamedTuple):
    """Nodes are numbered network by network, and any upstream ASes last."""

    graph: Graph  # every link but those of the coupling
    starts: tuple[int, ...]  # the number of each network's first node, and then `size`
    # (k, 2) provider and customer: links of `graph`, and observed links between the networks.
    # Any other link is a peering.
    transit: np.ndarray = NO_LINKS
    lengths: Lengths | None = None  # None if every link is one hop long
    counts_arcs: bool = False  # links have capacities, so `Router.loads` gives their loads too
    circuits: Graph | None = None  # `graph` with an arc for each circuit, if any link has several
    down: np.ndarray = np.empty(0, np.int64)  # the arcs of circuits that are cut
    parallel: bool = False  # a coupling link may lie beside another link
    # The usual capacity of a coupling link over that of each one which has its own
    tightness: ByLink | None = None

    @property
    def circuit_graph(self) -> Graph:
        return self.graph if self.circuits is None else self.circuits

    @property
    def size(self) -> int:
        """The nodes of the networks, which alone send and receive."""
        return self.starts[-1]

    @property
    def is_plain(self) -> bool:
        """Whether links have neither lengths nor capacities."""
        return self.lengths is None and not self.counts_arcs


class Totals(NamedTuple):
    """Sums over the traffic. Each is a number, or an array with one for each row of loads."""

    hops: Any  # traffic times the hops of its route
    routed: Any
    unrouted: Any = 0.0
    crossing: Any = (
        0.0  # routed between networks, or within the only one; counted only under policy
    )
    detoured: Any = 0.0  # the part of that which passes an upstream AS
    length: Any = None  # traffic times the length of its route, where links have lengths


class ArcLoads(NamedTuple):
    """The traffic on each link in each direction. An arc that is not listed has none."""

    tails: np.ndarray
    heads: np.ndarray
    loads: np.ndarray


class Router(ABC):
    """Routes one demand over one topology, with any coupling links added. Threads may share it.

    `loads` gives C(i) for each node. A router may append sums of its own for `totals` to read;
    like the loads, they add up over the destinations. If the topology counts arcs, a
    `CircuitRouter` goes on from `first_arc` with theirs.
    """

    def __init__(self, topology: Topology, demand: Demand, tie_seed: int) -> None:
        self.topology, self.demand, self.tie_seed = topology, demand, seed_bits(tie_seed)
        self.graph, self.destinations = topology.graph, demand.destinations
        self.nodes = self.width = len(topology.graph.start) - 1  # `width` is that of `loads`
        self.first_arc: int | None = None
        self._part = max(1, PART_CELLS // self.nodes // LANES) * LANES
        self._local = threading.local()

    @staticmethod
    @abstractmethod
    def memory_needed(nodes: int, arcs: int) -> int:
        """Bytes, at most, for one thread."""

    @property
    @abstractmethod
    def nanoseconds(self) -> float:
        """The cost of `loads` on a 2.5 GHz core. Choices rest on it in place of a clock, so that
        a seed repeats on any machine."""

    @abstractmethod
    def loads(self, links: np.ndarray = NO_LINKS, threads: int = 1) -> np.ndarray:
        """C(i) with the coupling `links`: rows of two nodes."""

    def loads_of_each(self, couplings: np.ndarray, threads: int = 1) -> np.ndarray:
        """A row of `loads` for each of several couplings, which may begin with the same links."""
        return np.array([self.loads(links, threads) for links in couplings])

    @abstractmethod
    def arc_loads(self, links: np.ndarray, threads: int = 1) -> ArcLoads:
        """The traffic on every link, on the same routes."""

    def on_circuits(
        self, carried: ArcLoads, links: np.ndarray, down: np.ndarray | bool = False
    ) -> np.ndarray:
        """What `arc_loads` gave for these `links`, less those of a mask that are `down`, on each
        direction of each circuit. `circuits.py` has the order."""
        arcs = self.arcs_with(links)
        loads = pooled(arcs, np.column_stack(carried[:2]), carried.loads)
        if self.topology.circuits is None and not self.topology.parallel:
            return loads
        return loads * Sharing.among(arcs, self._lengths_with(links, down)).share

    def arcs_with(self, links: np.ndarray) -> np.ndarray:
        """A row of tail and head for each direction of each circuit."""
        return np.vstack([self._own_arcs, both_ways(links)])

    @abstractmethod
    def forwarding(
        self, links: np.ndarray, reserve: Callable[[int], None], progress: Callable[[float], None]
    ) -> ForwardingTable:
        """The next hops of those routes. `reserve` is told the bytes needed before they are
        taken, and may refuse by raising; `progress` gets the share that is done."""

    def totals(self, loads: np.ndarray) -> Totals:
        """Of one vector of loads, or of each row. A route of h hops adds h - 1 to the loads."""
        return Totals(loads.sum(axis=-1) + self._offered, self._offered)

    def change(self, before: np.ndarray, after: np.ndarray, moved: np.ndarray) -> np.ndarray | None:
        """loads(after) - loads(before), for couplings that differ in the links `moved`.
        None unless that is quicker than `loads`."""
        return None

    def domestic_loads(self) -> np.ndarray | None:
        """The part of `loads` that no link between the networks changes, if the routing has one."""
        return None

    def reach(self) -> np.ndarray | None:
        """For each node, a bound on the traffic that a link there can reroute, if one is known."""
        return None

    def most_rerouted(self, in_a: np.ndarray, in_b: np.ndarray) -> np.ndarray:
        """For each link from `in_a` to `in_b`, a bound on the traffic whose route can change when
        it is added to any coupling."""
        return np.full(len(in_a), np.inf)

    def sampled(self, columns: np.ndarray, factors: np.ndarray | float = 1.0) -> Self:
        """The same for some of the destinations; see `Demand.towards`."""
        return type(self)(self.topology, self.demand.towards(columns, factors), self.tie_seed)

    @cached_property
    def _offered(self) -> float:
        return float(self.demand.sent().sum())

    @cached_property
    def _own_arcs(self) -> np.ndarray:
        return arcs_of(self.topology.circuit_graph)

    @cached_property
    def _lengths(self) -> Lengths:
        return self.topology.lengths or Lengths(np.full(len(self._own_arcs), float(PER_UNIT)))

    def _own_lengths(self) -> np.ndarray:
        """Infinite where a circuit is down."""
        lengths = self._lengths.arcs.copy()
        lengths[self.topology.down] = np.inf
        return lengths

    def _lengths_with(self, links: np.ndarray, down: np.ndarray | bool = False) -> np.ndarray:
        """Of `arcs_with` these `links`, of which a mask may be `down`."""
        new = np.where(down, np.inf, self._lengths.of(links))
        return np.concatenate([self._own_lengths(), new.repeat(2)])

    def _scratch(self, name: str, make: Callable[[int], T]) -> T:
        """This thread's own tables."""
        if not hasattr(self._local, name):
            setattr(self._local, name, make(self.nodes))
        return getattr(self._local, name)

    def _sum_parts(
        self, route: Callable[[np.ndarray], np.ndarray], targets: np.ndarray, threads: int
    ) -> np.ndarray:
        """Parts are added in order, so that the threads do not affect the rounding."""
        if len(targets) <= self._part:
            return route(targets)
        first, *parts = (targets[at : at + self._part] for at in range(0, len(targets), self._part))
        if threads == 1:
            return sum(map(route, parts), route(first))
        pool = ThreadPoolExecutor(threads)
        try:
            results = pool.map(route, [first, *parts])
            return sum(results, next(results))
        finally:
            pool.shutdown(cancel_futures=True)
