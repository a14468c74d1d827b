"""A full evaluation: the loads of a graph with any coupling links added."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from netcouple.routing.graph import Folded, Graph, fold, fringe_loads, with_links
from netcouple.routing.levels import Levels
from netcouple.routing.single import Trees, add_single_loads
from netcouple.routing.split import Flows, add_split_loads, add_split_loads_scaled
from netcouple.routing.ties import LANES, fill_prefixes, seed_bits

NO_LINKS = np.empty((0, 2), np.uint32)
# Destinations x nodes in one call of a kernel. Up to here ranks are kept (32 MiB); past it they
# are hashed as needed, and the work comes in parts that threads share and Ctrl-C can get between.
PART_CELLS = 2**24


class Router:
    """Routes to fixed `destinations` (default: all), in memory linear in the graph's size."""

    def __init__(
        self, graph: Graph, routing: str, tie_seed: int, destinations: np.ndarray | None = None
    ) -> None:
        self.nodes = nodes = len(graph.start) - 1
        everyone = np.arange(nodes, dtype=np.uint32)
        self.graph, self.routing, self.tie_seed = graph, routing, seed_bits(tie_seed)
        self.destinations = everyone if destinations is None else destinations.astype(np.uint32)
        self._part = max(1, PART_CELLS // nodes // LANES) * LANES
        self._all_sources = np.ones(nodes, np.uint8)
        self._local = threading.local()
        self._prefixes = None
        if routing == "single" and len(self.destinations) <= self._part:
            blocks = -(-len(self.destinations) // LANES)
            self._prefixes = np.zeros((blocks, nodes, LANES), np.uint16)
            for block in range(blocks):
                targets = self.destinations[block * LANES : (block + 1) * LANES]
                fill_prefixes(self.tie_seed, targets, everyone, self._prefixes[block])

    @staticmethod
    def memory_needed(nodes: int, arcs: int, routing: str) -> int:
        """Bytes, at most, for one thread: levels, tables of 64 lanes, graphs and ranks."""
        if routing == "split":
            return nodes * (LANES * (12 + 16) + 200) + 48 * arcs
        return nodes * (LANES * (12 + 12) + 200) + 16 * arcs + 2 * min(nodes**2, PART_CELLS)

    def loads(
        self, links: np.ndarray = NO_LINKS, sources: np.ndarray | None = None, threads: int = 1
    ) -> np.ndarray:
        """C(i), counting routes from `sources` (0 or 1 per node). The graph must be connected."""
        folded = fold(with_links(self.graph, links))
        sources = self._all_sources if sources is None else sources
        loads, weights = fringe_loads(folded, sources, self.destinations)
        if self.routing == "single":
            route, targets = self._single, self.destinations
        else:
            # With no ties to break, all destinations in one hanging tree share their routes.
            counts = np.bincount(folded.root[self.destinations])
            route, targets = self._split, np.column_stack([counts.nonzero()[0], counts[counts > 0]])
        parts = [targets[at : at + self._part] for at in range(0, len(targets), self._part)]
        if threads == 1 or len(parts) == 1:
            return sum((route(folded, weights, part) for part in parts), loads)
        pool = ThreadPoolExecutor(threads)
        try:
            return sum(pool.map(lambda part: route(folded, weights, part), parts), loads)
        finally:
            pool.shutdown(cancel_futures=True)

    def _scratch(self, name: str, make: Callable[[int], Any]) -> Any:
        if not hasattr(self._local, name):
            setattr(self._local, name, make(self.nodes))
        return getattr(self._local, name)

    def _single(self, folded: Folded, weights: np.ndarray, targets: np.ndarray) -> np.ndarray:
        loads, prefixes = np.zeros(self.nodes), self._prefixes
        if prefixes is None:
            prefixes = self._scratch("ranks", lambda nodes: np.zeros((1, nodes, LANES), np.uint16))
        levels = self._scratch("levels", Levels.for_nodes)
        trees = self._scratch("trees", Trees.for_nodes)
        hashed = self._prefixes is not None
        add_single_loads(
            folded, weights, targets, self.tie_seed, prefixes, hashed, levels, trees, loads
        )
        return loads

    def _split(self, folded: Folded, weights: np.ndarray, targets: np.ndarray) -> np.ndarray:
        roots, multiplicity = targets[:, 0].astype(np.uint32), targets[:, 1].astype(np.float64)
        levels = self._scratch("levels", Levels.for_nodes)
        flows = self._scratch("flows", Flows.for_nodes).with_room(len(folded.core.neighbours))
        self._local.flows = flows
        loads = np.zeros(self.nodes)
        if not add_split_loads(folded, weights, roots, multiplicity, levels, flows, loads):
            loads[:] = 0
            add_split_loads_scaled(folded, weights, roots, multiplicity, loads)
        return loads
