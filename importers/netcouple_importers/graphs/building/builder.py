"""Collects the nodes and links of any format into a simple graph, and says what it dropped."""

from collections.abc import Sequence
from typing import Any

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.building.attributes import Attributes, Values, note_left_out
from netcouple_importers.graphs.building.cell_values import with_position
from netcouple_importers.graphs.building.link_values import add_link_values
from netcouple_importers.text.ids import BadId, clean_id, clean_name
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown

_EXAMPLES = 100  # links whose lines are kept, so that one is left to show the user


class Builder:
    """Takes the nodes and links of `source`, as any format lists them, and then builds."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[str, str] = {}  # of declared nodes; empty where there is none
        self.directed: bool | None = None  # None where the file does not say
        self.declares_links = False  # whether a repeat is a circuit even if it has no attributes
        self.node_values = Attributes[str](source, "node")
        self.link_values = Attributes[int](source, "link")  # by the order of the calls to `link`
        # Nodes' attributes that stand beside each link: for its first end, and for its second.
        self.end_values: dict[str, tuple[dict[int, Any], dict[int, Any]]] = {}
        self.capacity = ""  # the attribute that the format defines as a link's capacity
        self.groups: set[str] = set()  # nodes that hold others, and go unless a link has them
        self._links: list[tuple[str, str, int | None]] = []
        self._link_names: dict[int, str] = {}

    def node(
        self, node: str, name: str = "", line: int | None = None, values: Values | None = None
    ) -> None:
        """Declare a node, with its attributes' `values`. Links may then name no others."""
        node = self._clean(node, line)
        if node in self.names:
            raise self.source.error(f"the node {shown(node)} is declared twice", line)
        if len(self.names) >= limits.NODES:
            raise self.source.too_large(limits.NODES, "nodes", line)
        self.names[node] = clean_name(name)
        if values:
            self.node_values.add(node, with_position(values))

    def mention(self, node: str, line: int | None = None) -> None:
        """Declare a node unless it has been, in a format that has no list of them."""
        if node not in self.names and self._clean(node, line) not in self.names:
            self.node(node, line=line)

    def numbered_nodes(self, count: int, line: int | None = None) -> None:
        """Declare the nodes 1 to `count`."""
        if count > limits.NODES:
            raise self.source.too_large(limits.NODES, "nodes", line)
        self.names = dict.fromkeys(map(str, range(1, count + 1)), "")

    def link_in(self, cells: Sequence[str], line: int, names: Sequence[str] = ()) -> None:
        """Add a link between the first two `cells` of a `line`. The next have these `names`."""
        if len(cells) < 2:
            raise self.source.error("a link needs two nodes", line)
        self.link(cells[0], cells[1], line, dict(zip(names, cells[2:], strict=False)))

    def link(
        self,
        first: str,
        second: str,
        line: int | None = None,
        values: Values | None = None,
        *,
        name: str = "",
    ) -> None:
        """Add a link, with its attributes' `values` and any `name` that is not among them."""
        if len(self._links) >= limits.LINKS:
            raise self.source.too_large(limits.LINKS, "links", line)
        if values:
            self.link_values.add(len(self._links), values)
        if name:
            self._link_names[len(self._links)] = clean_name(name)
        self._links.append((first, second, line))

    def build(self, *, labels_are_ids: bool = False) -> nx.Graph:
        """The graph. With `labels_are_ids`, the nodes' names take the place of their ids."""
        ids = {node: self.names[node] if labels_are_ids else node for node in self.names}
        graph = nx.Graph()
        for node, name in self.names.items():
            graph.add_node(ids[node], **({"name": name} if name and name != node else {}))
        links: list[tuple[str, str]] = []
        loops = 0
        self.source.first_links = []
        for first, second, line in self._links:
            first = ids.get(first) or self._undeclared(first, ids, line)
            second = ids.get(second) or self._undeclared(second, ids, line)
            links.append((first, second))
            if first == second:
                loops += 1
            elif len(links) - loops <= _EXAMPLES:
                self.source.first_links.append((first, second, line))
        graph.add_edges_from((ends for ends in links if ends[0] != ends[1]) if loops else links)
        if groups := [ids[node] for node in self.groups if node in ids and not graph[ids[node]]]:
            graph.remove_nodes_from(groups)
            self.source.note(f"dropped {counted(len(groups), 'group')} around other nodes")
        if len(links) == loops:
            raise self.source.error("has no links" + (" but self-loops" if loops else ""))
        if labels_are_ids:
            self.source.note("took the nodes' labels as their ids")
        if self.directed and _has_one_way_link(links):
            self.source.note("ignored the links' directions: each carries traffic both ways")
        self._add_node_values(graph, ids, links)
        add_link_values(
            graph,
            links,
            self.link_values,
            self.directed,
            self.capacity,
            declared=self.declares_links,
            names=self._link_names,
        )
        note_left_out(self.source, [*self.node_values.left_out, *self.link_values.left_out])
        if loops and (lost := {node for node, _ in links if node not in graph}):
            self.source.note(f"dropped {counted(len(lost), 'node')} with only a self-loop")
        return graph

    def labels_can_be_ids(self, *, words: bool) -> bool:
        """Whether the labels are the real ids, in a format that can only number its nodes.

        Numeric labels always are: keeping the file's numbering would swap nodes unnoticed.
        """
        labels = list(self.names.values())
        if not all(labels) or len(set(labels)) < len(labels) or labels == list(self.names):
            return False
        return all(label.isdigit() or (words and " " not in label) for label in labels)

    def _add_node_values(
        self, graph: nx.Graph, ids: dict[str, str], links: list[tuple[str, str]]
    ) -> None:
        for name, sides in self.end_values.items():
            cells: dict[str, Any] = {}
            given = ((links[at][end], sides[end][at]) for end in (0, 1) for at in sides[end])
            for node, cell in given:
                if cell not in ("", None) and cells.setdefault(node, cell) != cell:
                    self.source.note(f"left out {shown(name)}, as {shown(node)} has several")
                    break
            else:
                self.node_values.columns[name] = cells
        for name, values in self.node_values.numbers().items():
            nx.set_node_attributes(graph, {ids.get(n, n): values[n] for n in values}, name)

    def _undeclared(self, text: str, ids: dict[str, str], line: int | None) -> str:
        node = self._clean(text, line)
        if self.names and node not in self.names:
            raise self.source.error(f"a link names {shown(node)}, which is not a node", line)
        if not self.names and len(ids) >= limits.NODES:
            raise self.source.too_large(limits.NODES, "nodes", line)
        return ids.setdefault(text, ids.get(node, node))

    def _clean(self, text: str, line: int | None) -> str:
        try:
            return clean_id(text)
        except BadId as error:
            raise self.source.error(str(error), line) from None


def _has_one_way_link(links: list[tuple[str, str]]) -> bool:
    arcs = set(links)
    return any((second, first) not in arcs for first, second in links)


def check_count(source: Source, noun: str, stated: int, found: int) -> None:
    """Refuse a file that has fewer of some `noun` than it has `stated`, and note one with more."""
    remark = f"states {counted(stated, noun)}, but lists {found:,}"
    if found < stated:
        raise source.error(f"{remark}, so it is truncated or its count is wrong")
    if found > stated:
        source.note(remark)
