"""Networks and observed links: from graphs to rows, and back."""

from __future__ import annotations

import gc
import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from netcouple.errors import InputError
from netcouple.store import model
from netcouple.store.engine import Edit, Reader, Record
from netcouple.store.errors import not_found

if TYPE_CHECKING:
    import networkx as nx

# (network, id, network, id, relationship), the provider first for transit
Observed = tuple[str, str, str, str, str | None]
# (node, relationship, the nodes that its links of that relationship point to)
Fan = tuple[str, str | None, list[str]]


@dataclass
class Network:
    """A network in an order of its own, so that the same data always has the same fingerprint."""

    name: str
    source: str
    sha256: str
    notes: list[str]
    nodes: dict[str, str | None]  # id -> name
    fans: list[Fan]  # each link once: from the provider, or else from the lesser id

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
        return hashlib.sha256(model.to_json([self.nodes, self.fans]).encode()).hexdigest()


@contextmanager
def _in_bulk() -> Iterator[None]:
    """The garbage collector would walk a large graph again and again, to find nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_in_bulk()
def from_graph(name: str, graph: nx.Graph) -> Network:
    if graph.is_directed() or graph.is_multigraph():
        raise InputError(
            f"network {name!r} must be a networkx.Graph: undirected, no parallel links"
        )
    ids = {node: str(node) for node in graph}
    if not ids:
        raise InputError(f"network {name!r} has no nodes")
    if len(set(ids.values())) < len(ids):
        raise InputError(f"two nodes of network {name!r} have the same id as text")
    fans: list[Fan] = []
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
        fans.extend((source, _optional(kind), ends) for kind, ends in targets.items())
    return Network(
        name=name,
        source=model.text(graph.graph.get("source", "")),
        sha256=str(graph.graph.get("sha256", "")),
        notes=list(graph.graph.get("notes", ())),
        nodes={ids[node]: _optional(label) for node, label in graph.nodes(data="name")},
        fans=fans,
    )


def _optional(value: Any) -> str | None:
    return None if value is None else model.text(value)


@_in_bulk()
def to_graph(network: Network) -> nx.Graph:
    import networkx as nx

    graph = nx.Graph(name=network.name, source=network.source, sha256=network.sha256)
    graph.graph["notes"] = network.notes
    graph.add_nodes_from(
        (node, {} if name is None else {"name": name}) for node, name in network.nodes.items()
    )
    for source, relationship, targets in network.fans:
        attributes = {} if relationship is None else {"relationship": relationship}
        if relationship == "transit":
            attributes["provider"] = source
        graph.add_edges_from([(source, target) for target in targets], **attributes)
    return graph


def headers(reader: Reader) -> dict[str, Record]:
    rows = reader.fetch("networks")
    return {row["name"]: {**row, "notes": json.loads(row["notes"] or "[]")} for row in rows}


def header(reader: Reader, name: str) -> Record:
    stored = headers(reader)
    if name not in stored:
        raise not_found("network", name, stored, reader.location)
    return stored[name]


def read_nodes(reader: Reader, name: str) -> Iterator[tuple[str, str, int]]:
    """Id, name and degree."""
    for row in reader.fetch("nodes", network=name):
        yield from zip(row["ids"], row["names"], row["degrees"], strict=True)


@_in_bulk()
def read(reader: Reader, head: Record) -> Network:
    name = head["name"]
    nodes: dict[str, str | None] = {node: label for node, label, _ in read_nodes(reader, name)}
    fans = [
        (source, row["relationship"], targets)
        for row in reader.fetch("links", network=name)
        for source, targets in zip(row["sources"], row["targets"], strict=True)
    ]
    return Network(name, head["source"], head["sha256"], head["notes"], nodes, fans)


def read_graph(reader: Reader, name: str) -> nx.Graph:
    head = header(reader, name)
    graph = to_graph(read(reader, head))
    graph.graph["fingerprint"] = head["fingerprint"]
    return graph


@_in_bulk()
def add(edit: Edit, network: Network) -> None:
    prefix = model.key_prefix(network.name)
    keys = {node: prefix + node for node in network.nodes}
    degrees: Counter[str] = Counter()
    ends: dict[str | None, tuple[list[str], list[str]]] = {}
    for source, relationship, targets in network.fans:
        degrees[source] += len(targets)
        degrees.update(targets)
        source_keys, target_keys = ends.setdefault(relationship, ([], []))
        source_keys.extend([keys[source]] * len(targets))
        target_keys.extend(map(keys.__getitem__, targets))
    head = {
        **vars(network),
        "nodes": len(keys),
        "edges": degrees.total() // 2,
        "fingerprint": network.fingerprint,
        "notes": model.to_json(network.notes),
    }
    edit.add("Network", [model.row("Network", head)])
    owner = network.name
    edit.add(
        "Node",
        [
            {
                "key": keys[node],
                "network": owner,
                "id": node,
                "name": node if name is None else name,
                "degree": degrees[node],
            }
            for node, name in network.nodes.items()
        ],
    )
    for relationship, (source_keys, target_keys) in ends.items():
        edit.connect("LINK", source_keys, target_keys, relationship=relationship)


def observed_by_pair(links: Iterable[Sequence[Any]]) -> dict[tuple[str, str], set[Observed]]:
    """Each link once and in one direction, grouped by its two networks."""
    pairs: dict[tuple[str, str], set[Observed]] = {}
    for network, node, other_network, other, relationship in links:
        if network == other_network:
            raise InputError(f"an observed link joins two networks, not {network!r} to itself")
        ends = [(network, str(node)), (other_network, str(other))]
        if relationship != "transit":
            ends.sort()
        pair = min(network, other_network), max(network, other_network)
        pairs.setdefault(pair, set()).add((*ends[0], *ends[1], _optional(relationship)))
    return pairs


def read_observed(reader: Reader, names: Iterable[str]) -> list[Observed]:
    wanted = sorted(names)
    rows = reader.fetch("observed", networks=wanted) if wanted else []
    return sorted((tuple(row.values()) for row in rows), key=lambda link: link[:4])


def add_observed(edit: Edit, links: Iterable[Observed]) -> None:
    ordered = sorted(links, key=lambda link: link[:4])
    edit.connect(
        "OBSERVED",
        [model.key_prefix(link[0]) + link[1] for link in ordered],
        [model.key_prefix(link[2]) + link[3] for link in ordered],
        relationship=[link[4] for link in ordered],
    )
