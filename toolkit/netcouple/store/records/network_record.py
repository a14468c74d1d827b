"""A network as the store keeps it: from a networkx graph, and back."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from netcouple.errors import InputError
from netcouple.store import model
from netcouple.store.records import attributes, circuits, demands
from netcouple.store.records.attributes import LinkAttributes, NodeAttributes
from netcouple.store.records.demands import Matrix
from netcouple_importers.circuits import CIRCUITS, DEMANDS, Circuit
from netcouple_importers.garbage import collector_paused

if TYPE_CHECKING:
    import networkx as nx

# (node, relationship, the nodes that its links of that relationship point to)
Fan = tuple[str, str | None, list[str]]


@dataclass
class NetworkRecord:
    """A network in an order of its own, so that the same data always has the same fingerprint."""

    name: str
    source: str
    sha256: str
    notes: list[str]
    nodes: dict[str, str | None]  # id -> name
    fans: list[Fan]  # each link once: from the provider, or else from the lesser id
    country: str | None = None
    all_ases: bool = False  # it has every AS of its country, and not just the largest component
    upstream_of: list[str] = field(default_factory=list)  # networks whose providers it holds
    attributes: NodeAttributes = field(default_factory=dict)
    link_attributes: LinkAttributes = field(default_factory=dict)
    circuits: list[Circuit] = field(default_factory=list)  # these two keep their file's order
    demands: Matrix = field(default_factory=dict)
    # The `files` that amended its import, with hashes, and their `added_links` to other networks.
    # `imports` has those of each import apart, with its `networks`, `origin` and `notes`.
    corrections: dict[str, Any] = field(default_factory=dict)
    imported_as: str | None = None  # in a dump: its fingerprint before Cypher changed it

    def __post_init__(self) -> None:
        model.check_name(self.name)
        # In the database, a node with no name goes by its id.
        ordered = sorted(self.nodes.items())
        self.nodes = {node: None if name == node else name for node, name in ordered}
        self.fans.sort(key=lambda fan: (fan[0], fan[1] or ""))
        for _, _, targets in self.fans:
            targets.sort()

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the nodes, their names and the links. It is the same in every release."""
        return model.fingerprint([self.nodes, self.fans])

    def links(self) -> Iterator[tuple[str, str]]:
        """Each link as it points, in the order of `fans`."""
        return ((source, target) for source, _, targets in self.fans for target in targets)

    def part(self, ids: Container[str]) -> NetworkRecord:
        """The nodes `ids`, which are whole components, and their links."""
        nodes = {node: name for node, name in self.nodes.items() if node in ids}
        fans = [fan for fan in self.fans if fan[0] in ids]
        return NetworkRecord(self.name, self.source, self.sha256, self.notes, nodes, fans)

    def largest_components(self) -> list[NetworkRecord]:
        """The largest component, and any others of its size."""
        import networkx as nx

        components = list(nx.connected_components(to_graph(self)))
        largest = max(map(len, components), default=0)
        return [self.part(ids) for ids in components if len(ids) == largest]

    def grew_from(self, fingerprint: str) -> bool:
        """Whether it has all ASes of a country whose largest component has this `fingerprint`."""
        parts = self.largest_components() if self.all_ases else []
        return any(part.fingerprint == fingerprint for part in parts)


@collector_paused()
def from_graph(name: str, graph: nx.Graph) -> NetworkRecord:
    """The record of `graph` under this `name`. Refuses what cannot be stored."""
    if graph.is_directed() or graph.is_multigraph():
        raise InputError(
            f"network {name!r} must be a networkx.Graph: undirected, no parallel links"
        )
    ids = {node: str(node) for node in graph}
    upstream_of = graph.graph.get("upstream_of") or []
    if not isinstance(upstream_of, list | tuple) or name in upstream_of:
        raise InputError(f"the upstream_of of network {name!r} must be a list of other networks")
    if not ids and not upstream_of:  # countries may have all their providers at home
        raise InputError(f"network {name!r} has no nodes")
    if len(set(ids.values())) < len(ids):
        raise InputError(f"two nodes of network {name!r} have the same id as text")
    fans, link_keys = _fans(name, graph, ids)
    return NetworkRecord(
        name=name,
        source=model.text(graph.graph.get("source", "")),
        sha256=str(graph.graph.get("sha256", "")),
        notes=list(graph.graph.get("notes", ())),
        nodes={ids[node]: model.optional_text(label) for node, label in graph.nodes(data="name")},
        fans=fans,
        country=model.optional_text(graph.graph.get("country")),
        all_ases=bool(graph.graph.get("all_ases")),
        upstream_of=list(dict.fromkeys(map(str, upstream_of))),
        attributes=attributes.of_nodes(graph),
        link_attributes=attributes.of_links(graph) if link_keys - attributes.NOT_OF_LINKS else {},
        circuits=circuits.of_graph(name, graph),
        demands=demands.of_graph(graph),
        corrections=_corrections(name, graph),
    )


def _corrections(name: str, graph: nx.Graph) -> dict[str, Any]:
    if not (given := graph.graph.get("corrections")):
        return {}
    try:
        imports = [
            _files_and_links(part)
            | {key: list(map(str, part[key])) for key in ("networks", "notes")}
            | {"origin": str(part["origin"])}
            for part in given.get("imports", ())
        ]
        return _files_and_links(given) | ({"imports": imports} if imports else {})
    except (AttributeError, KeyError, TypeError, ValueError):
        cause = "must have `files` and `added_links`, as read_caida gives them"
        raise InputError(f"the corrections of network {name!r} {cause}") from None


def _files_and_links(given: dict[str, Any]) -> dict[str, Any]:
    return {
        "files": {str(file): str(sha256) for file, sha256 in given["files"].items()},
        "added_links": [[str(own), str(other)] for own, other in given["added_links"]],
    }


def _fans(name: str, graph: nx.Graph, ids: dict[Any, str]) -> tuple[list[Fan], set[Any]]:
    """With the keys of the links' data, so that links with no attributes are read only once."""
    fans: list[Fan] = []
    keys: set[Any] = set()
    for node, neighbours in graph.adjacency():
        source = ids[node]
        if len(source) > model.LONGEST_ID or re.search(r"[\ud800-\udfff]", source):
            raise InputError(
                f"network {name!r}: the id {source[:40]!r} is longer than "
                f"{model.LONGEST_ID:,} characters or is not valid text"
            )
        if node in neighbours:
            raise InputError(f"network {name!r}: node {source!r} has a link to itself")
        targets: dict[str | None, list[str]] = {}
        for neighbour, link in neighbours.items():
            provider, target = link.get("provider"), ids[neighbour]
            if provider == node or (provider != neighbour and source < target):
                targets.setdefault(link.get("relationship"), []).append(target)
                keys.update(link)
        fans.extend((source, model.optional_text(kind), ends) for kind, ends in targets.items())
    return fans, keys


@collector_paused()
def to_graph(network: NetworkRecord) -> nx.Graph:
    """`network` as a graph."""
    import networkx as nx

    graph = nx.Graph(name=network.name, source=network.source, sha256=network.sha256)
    graph.graph["notes"] = network.notes
    for key in ("country", "all_ases", "upstream_of", "corrections"):
        if value := getattr(network, key):
            graph.graph[key] = value
    graph.add_nodes_from(
        (node, {} if name is None else {"name": name}) for node, name in network.nodes.items()
    )
    for name, values in network.attributes.items():
        nx.set_node_attributes(graph, values, name)
    for fan in network.fans:
        add_fan(graph, fan)
    for name, by_ends in network.link_attributes.items():
        nx.set_edge_attributes(graph, by_ends, name)
    if network.circuits:
        graph.graph[CIRCUITS] = network.circuits
    if network.demands:
        graph.graph[DEMANDS] = network.demands
    return graph


def add_fan(graph: nx.Graph, fan: Fan) -> None:
    """Add the links of `fan` to `graph`, with their relationship and provider."""
    source, relationship, targets = fan
    data = {} if relationship is None else {"relationship": relationship}
    if relationship == "transit":
        data["provider"] = source
    graph.add_edges_from([(source, target) for target in targets], **data)
