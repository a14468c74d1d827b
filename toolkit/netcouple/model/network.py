"""One network of a system, checked and numbered."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from netcouple.errors import InputError
from netcouple.routing.graph import Graph, hops_from, with_links, without_links
from netcouple_importers.components import largest_component
from netcouple_importers.suggest import nearest


def in_order(nodes: Iterable[Any]) -> list[Any]:
    """By their ids as text, shortest first, so that no file's order matters."""
    return sorted(nodes, key=lambda node: (len(str(node)), str(node)))


def part_in_use(graph: nx.Graph, connected: bool) -> nx.Graph:
    """If it must be `connected`, a country with all its ASes is cut to its largest component."""
    if connected and graph.graph.get("all_ases"):
        part = graph.copy()  # several times as quick as copying a subgraph's view
        part.remove_nodes_from(graph.nodes - largest_component(graph))
        return part
    return graph


class Network:
    """A networkx graph with its nodes numbered. Its `links` have no loops and no repeats.

    If it must be `connected`, a graph that `part_in_use` leaves disconnected is refused.
    """

    def __init__(self, graph: nx.Graph, side: str, connected: bool = True) -> None:
        if not isinstance(graph, nx.Graph):
            raise InputError(f"network {side} must be a networkx graph, not {type(graph).__name__}")
        self.name = str(graph.graph.get("name") or side)
        if not graph:
            raise InputError(f"network {self.name} has no nodes")
        self.whole, self.used = graph, part_in_use(graph, connected)
        self.nodes: list[Hashable] = in_order(self.used)
        self.ids = [str(node) for node in self.nodes]
        self._by_id = {text: number for number, text in enumerate(self.ids)}
        if len(self._by_id) < len(self.ids):
            twice = next(text for at, text in enumerate(self.ids) if self._by_id[text] != at)
            raise InputError(f"network {self.name} has two nodes whose id reads {twice!r}")
        self.by_node = {node: number for number, node in enumerate(self.nodes)}

        ends = [self.by_node[node] for link in self.used.edges() for node in link]
        links = np.sort(np.array(ends, np.uint32).reshape(-1, 2), axis=1)
        self.links = np.unique(links[links[:, 0] != links[:, 1]], axis=0)
        self.graph: Graph = with_links(without_links(len(self)), self.links)
        self.degrees = np.diff(self.graph.start).astype(np.int64)

        hops = self.hops_from(int(self.degrees.argmax()))
        if connected and hops.max() >= len(self):
            parts = nx.number_connected_components(graph.to_undirected(as_view=True))
            raise InputError(
                f"network {self.name} is not connected: it has {parts} components "
                "(--largest-component keeps the largest on import)"
            )
        self.diameter_bound = 2 * int(hops.max())

    def __len__(self) -> int:
        return len(self.nodes)

    def hops_from(self, number: int) -> np.ndarray:
        hops = np.empty(len(self), np.uint32)
        hops_from(self.graph, number, hops, np.empty_like(hops))
        return hops

    def find(self, node: Hashable) -> int | None:
        """The number of a node, given as itself or as its id."""
        number = self.by_node.get(node) if isinstance(node, Hashable) else None
        return self._by_id.get(str(node)) if number is None else number

    def number(self, node: Hashable) -> int:
        number = self.find(node)
        if number is not None:
            return number
        if str(node) in self.whole:
            raise InputError(
                f"{node} lies outside the largest component of {self.name}, which is all that "
                "shortest-path routings use"
            )
        hint = nearest(str(node), self.ids)
        raise InputError(f"network {self.name} has no node {str(node)!r}{hint}")
