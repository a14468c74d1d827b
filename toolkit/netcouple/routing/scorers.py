"""Scoring moves: take one link out, try others in its place, then keep one or put it back."""

from abc import ABC, abstractmethod
from typing import Self

import numpy as np
from numba import uint64

from netcouple.compiled.jit import kernel
from netcouple.routing.bridges import cut_off
from netcouple.routing.graph import Graph, with_links
from netcouple.routing.router import NO_LINKS, Router
from netcouple.routing.shortest import repair
from netcouple.routing.shortest.crossing import Entries, RouteTables, Scratch
from netcouple.routing.shortest.levels import Levels, spread
from netcouple.routing.shortest.single import Trees, choose_next_hops, node_type
from netcouple.routing.ties import LANES, fill_prefixes, salts
from netcouple.routing.vectors import lowest_bit

MOST_HOPS = 254  # the repair tables hold distances in bytes
HUGE_PAGE = 2**21


class Scorer(ABC):
    """The `loads` of `links`. If the router covers only a sample of the destinations, changes
    in load are multiplied by `scale`."""

    def __init__(
        self, router: Router, links: np.ndarray, loads: np.ndarray | None = None, scale: float = 1.0
    ) -> None:
        self.links, self.scale = np.array(links, np.uint32), scale
        self.loads = scale * router.loads(self.links) if loads is None else loads
        self._slot = -1

    def take_out(self, slot: int) -> None:
        """Begin a move. `replace` or `put_back` ends it."""
        self._slot = slot

    @abstractmethod
    def try_links(self, links: np.ndarray) -> np.ndarray:
        """The loads, one row for each of `links`, with that link in place of the one taken out.
        On shortest paths, each must leave the networks joined."""

    def replace(self, link: np.ndarray, loads: np.ndarray) -> None:
        """Keep a link that was tried, given its row of loads."""
        self.links[self._slot], self.loads = link, loads

    def put_back(self) -> None:
        self._slot = -1

    def _route_each(self, router: Router, links: np.ndarray) -> np.ndarray:
        """As `try_links`, by a full evaluation of each."""
        trial, loads = self.links.copy(), np.empty((len(links), len(self.loads)))
        for row, link in enumerate(links):
            trial[self._slot] = link
            loads[row] = router.loads(trial)
        return loads


class FullScorer(Scorer):
    """Routes anew for each link: any routing, any traffic, any graph."""

    def __init__(
        self, router: Router, links: np.ndarray, loads: np.ndarray | None = None, scale: float = 1.0
    ) -> None:
        super().__init__(router, links, loads, scale)
        self._router = router
        self._offset: np.ndarray | None = None  # what the sample misses

    def as_estimate(self) -> Self:
        """Take the router's loads as changes to the exact ones that were given."""
        self._offset = self.loads - self.scale * self._router.loads(self.links)
        return self

    def take_out(self, slot: int) -> None:
        super().take_out(slot)
        # A coupling whose loads are known, and its link that the trials lack
        self._known = self.links, self.loads, self.links[slot : slot + 1]

    def without_link(self) -> np.ndarray:
        """The loads with nothing in place of the link that is taken out."""
        links = np.delete(self.links, self._slot, axis=0)
        self._known = links, self._loads_of(links, NO_LINKS), NO_LINKS
        return self._known[1]

    def try_links(self, links: np.ndarray) -> np.ndarray:
        trial, loads = self.links.copy(), np.empty((len(links), len(self.loads)))
        for row in range(len(links)):
            trial[self._slot] = links[row]
            loads[row] = self._loads_of(trial, links[row : row + 1])
        return loads

    def _loads_of(self, links: np.ndarray, added: np.ndarray) -> np.ndarray:
        known_links, known_loads, gone = self._known
        change = self._router.change(known_links, links, np.concatenate([gone, added]))
        if change is not None:
            return known_loads + self.scale * change
        loads = self.scale * self._router.loads(links)
        return loads if self._offset is None else loads + self._offset


class RepairScorer(Scorer):
    """Repairs tables of routes. Needs a routing that repairs, even traffic, and short paths.

    The tables cannot hold networks that are apart, so a bridge stays in them when it is taken
    out. Its trials are routed in full, which for a link of so many routes is quicker anyway.
    """

    def __init__(
        self, router: Router, links: np.ndarray, loads: np.ndarray | None = None, scale: float = 1.0
    ) -> None:
        super().__init__(router, links, loads, scale)
        nodes, columns = router.nodes, len(router.destinations)
        self._router, self._unpooled_scale = router, scale
        sizes = np.diff(router.topology.starts)
        self._network_of = np.repeat(np.arange(len(sizes)), sizes)
        self.is_bridge_out = False  # then the move has no `loads_without`
        self.routes = RouteTables(
            self._joined_graph(),
            router.destinations,
            salts(router.tie_seed, router.destinations),
            *_tables(nodes, columns),
            2,
        )
        self._fill_tables()
        # Room for the worst case; only the pages that are touched take memory.
        room = (nodes + 2) * columns
        kinds = (node_type(nodes), np.uint16, np.uint8, np.uint32, *[node_type(nodes)] * 2)
        self.entries = Entries(*(np.empty(room, kind) for kind in kinds))
        self.scratch = Scratch(
            np.empty((2, nodes), np.uint8),
            np.empty((2, nodes + 1), np.uint32),
            np.empty(nodes, np.uint32),
            np.empty(nodes, np.uint32),
            np.empty(len(self.routes.graph.neighbours) + 1, np.uint32),
            np.empty(nodes + 1, np.uint32),
            np.empty(columns + 257, np.uint32),
            np.empty(room, np.uint64),
            np.empty(room, np.uint64),
        )

    def pooling(self) -> Self:
        """Estimate changes from whichever direction of a link the sample covers better."""
        self.routes = self.routes._replace(both_ways=repair.POOLED)
        self.scale *= 2 / repair.POOLED
        return self

    @staticmethod
    def memory_needed(nodes: int, columns: int) -> int:
        """Bytes, at most: the tables, and an entry, a walker and a journal record for each cell."""
        return nodes * columns * (5 + 19 + 16) + 2000 * nodes

    def take_out(self, slot: int) -> None:
        super().take_out(slot)
        self.is_bridge_out = bool(cut_off(self._network_of, self.links, slot))
        if self.is_bridge_out:
            return
        change = np.zeros(len(self.loads), np.int32)
        self._journalled = repair.remove_link(
            self.routes, self.links[slot], self.entries, self.scratch, change
        )
        self._tried: list[int] = []
        self.loads_without = self.loads + self.scale * change

    def try_links(self, links: np.ndarray) -> np.ndarray:
        if self.is_bridge_out:
            changes = self._route_each(self._router, links) - self._router.loads(self.links)
            return self.loads + self._unpooled_scale * changes
        changes = np.zeros((len(links), len(self.loads)), np.int32)
        self._bounds = repair.try_links(self.routes, links, self.entries, self.scratch, changes)
        self._tried = links[-1].tolist()
        return self.loads_without + self.scale * changes

    def replace(self, link: np.ndarray, loads: np.ndarray) -> None:
        super().replace(link, loads)
        if self.is_bridge_out:
            self.routes = self.routes._replace(graph=self._joined_graph())
            self._fill_tables()
            return
        if link.tolist() != self._tried:
            RepairScorer.try_links(self, link[np.newaxis])
        repair.add_tried(self.routes, link, self.entries, self._bounds)

    def put_back(self) -> None:
        if not self.is_bridge_out:
            journal = self.scratch.journal[: self._journalled]
            repair.put_back(self.routes, self.links[self._slot], journal)
        super().put_back()

    def _joined_graph(self) -> Graph:
        """With room for one more link."""
        start, neighbours = with_links(self._router.graph, self.links)
        return Graph(start, np.append(neighbours, np.zeros(2, np.uint32)))

    def _fill_tables(self) -> None:
        nodes, tie_seed = self._router.nodes, self._router.tie_seed
        _fill_tables(self.routes, tie_seed, Levels.for_nodes(nodes), Trees.for_nodes(nodes))


class CheckedScorer(RepairScorer):
    """Keeps repair tables for forecasts, but takes its loads from a full evaluation by `judge`."""

    def __init__(self, router: Router, links: np.ndarray, loads: np.ndarray, judge: Router) -> None:
        super().__init__(router, links, loads)
        self._judge = judge

    def try_links(self, links: np.ndarray) -> np.ndarray:
        return self._route_each(self._judge, links)


def _tables(nodes: int, columns: int) -> tuple[np.ndarray, np.ndarray]:
    """Hops and next hops in one block, aligned so that NumPy's request for huge pages covers it.

    A vector may be read from any cell, so zeros follow the last.
    """
    cells, kind = nodes * columns, np.dtype(node_type(nodes))
    spare = HUGE_PAGE if cells > 2**18 else 0
    block = np.zeros(cells * (kind.itemsize + 1) + 2 * spare + 4 * LANES, np.uint8)
    block = block[-block.ctypes.data % spare if spare else 0 :]
    next_hop, hops = np.split(block, [cells * kind.itemsize])
    return hops[:cells].reshape(nodes, columns), next_hop.view(kind).reshape(nodes, columns)


@kernel
def _fill_tables(routes: RouteTables, tie_seed: int, levels: Levels, trees: Trees) -> None:
    graph, destinations, _, hops, next_hop, _ = routes
    everyone = np.arange(len(hops)).astype(np.uint32)
    prefixes = np.zeros((len(hops), LANES), np.uint16)
    for offset in range(0, len(destinations), LANES):
        targets = destinations[offset : offset + LANES]
        for level in range(spread(graph, targets, levels)):
            for entry in range(levels.first[level], levels.first[level + 1]):
                node, lanes = levels.node[entry], levels.lanes[entry]
                while lanes:
                    hops[node, uint64(offset) + lowest_bit(lanes)] = level
                    lanes &= lanes - uint64(1)
        fill_prefixes(tie_seed, targets, everyone, prefixes)
        choose_next_hops(graph, everyone, targets, tie_seed, prefixes, levels, trees)
        for node in everyone:
            for lane in range(len(targets)):
                next_hop[node, offset + lane] = trees.next_hop[node, lane]
