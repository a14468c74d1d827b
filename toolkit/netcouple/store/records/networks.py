"""Networks: from records to rows, and back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from netcouple.store import model
from netcouple.store.edits import Edit, Record
from netcouple.store.engine import Reader
from netcouple.store.errors import StoreError, not_found
from netcouple.store.records import attributes, circuits, demands
from netcouple.store.records.damage import damaged, naming_damage, salvaged, whole
from netcouple.store.records.network_record import NetworkRecord, from_graph, to_graph
from netcouple_importers.garbage import collector_paused

if TYPE_CHECKING:
    import networkx as nx

# The properties that hold JSON. Null stands for an empty one.
_AS_JSON: dict[str, type] = {"notes": list, "upstream_of": list} | dict.fromkeys(
    ("attributes", "link_attributes", "circuit_attributes", "circuit_text", "corrections"), dict
)


def headers(reader: Reader) -> dict[str, Record]:
    """The properties of each Network node that `reader` finds, by name."""
    return {row["name"]: _header_in(row) for row in reader.fetch("networks")}


def _header_in(row: Record) -> Record:
    if isinstance(notes := row["notes"], str) and not notes.startswith("["):
        row = row | {"notes": model.to_json([notes])}  # a user's own
    head = salvaged("Network", row, ("nodes", "edges"), _AS_JSON)
    head |= {name: empty() for name, empty in _AS_JSON.items() if head[name] is None}
    return head | {"all_ases": bool(head["all_ases"]), "notes": list(map(str, head["notes"]))}


def header(reader: Reader, name: str) -> Record:
    """The header of the network `name`, which `reader` must find."""
    stored = headers(reader)
    if name not in stored:
        raise not_found("network", name, stored, reader.location)
    return whole(stored[name], "network", name)


def empty_header() -> Record:
    """That of a network before anything is known of it."""
    unset = dict.fromkeys(model.table("Network").added)
    return unset | {name: empty() for name, empty in _AS_JSON.items()}


def header_of(network: NetworkRecord) -> Record:
    """What the nodes, links and origin of `network` put in its header."""
    return {
        "name": network.name,
        "source": network.source,
        "sha256": network.sha256,
        "notes": network.notes,
        "nodes": len(network.nodes),
        "edges": sum(len(targets) for _, _, targets in network.fans),
        "fingerprint": network.fingerprint,
        "all_ases": network.all_ases,
        "corrections": network.corrections,
    }


def header_row(head: Record) -> Record:
    """The Network node for `head`. What does not apply is null, as in a migrated database."""
    texts = {name: model.to_json(head[name]) for name in _AS_JSON if head[name] or name == "notes"}
    unset = dict.fromkeys(_AS_JSON) | {"all_ases": head["all_ases"] or None}
    return model.row("Network", head | unset | texts)


def left_behind(name: str | None) -> StoreError:
    """The error for nodes whose network is `name`, where there is no such Network."""
    test = "IS NULL" if name is None else f"= {name!r}"
    return StoreError(
        "a change in Cypher has left nodes without their Network. Undo it, or delete them with "
        f"query --write: MATCH (n:Node {{netcouple: true}}) WHERE n.network {test} DETACH DELETE n"
    )


def read_nodes(reader: Reader, name: str) -> Iterator[tuple[str, str, int]]:
    """Id, name and degree of each node that `reader` finds in the network `name`."""
    prefix = model.key_prefix(name)
    for row in reader.fetch("nodes", network=name):
        ids, keys = row["ids"] or [], row["node_keys"] or []
        if odd := set(map(str, keys)) ^ {prefix + node for node in ids if isinstance(node, str)}:
            cause = f"the key, network and id of the node {min(odd)!r} do not agree"
            raise damaged("network", name, cause)
        if not len(ids) == len(keys) == len(row["degrees"]):
            raise damaged("network", name, "one of its nodes has no key or no id")
        yield from zip(ids, map(str, row["names"]), row["degrees"], strict=True)


@collector_paused()
def read(reader: Reader, head: Record, *, matrix: bool = True) -> NetworkRecord:
    """The network whose header is `head`, as `reader` finds it; its demands only if `matrix`."""
    network = read_nodes_and_links(reader, head)
    with naming_damage("network", network.name):
        network.attributes = attributes.read_all(reader, head, "Node")
        network.link_attributes = attributes.read_all(reader, head, "LINK")
        network.circuits = circuits.read(reader, head)
        network.demands = demands.read(reader, head) if matrix else {}
    return network


@collector_paused()
def read_nodes_and_links(reader: Reader, head: Record) -> NetworkRecord:
    """As `read`, for `reader` and `head`, but with no attributes, circuits or demands."""
    name = whole(head, "network", head["name"])["name"]
    nodes: dict[str, str | None] = {node: label for node, label, _ in read_nodes(reader, name)}
    if not nodes and not head["upstream_of"]:
        raise damaged("network", name, "it has no nodes")
    return NetworkRecord(
        name=name,
        source=head["source"] or "",
        sha256=head["sha256"] or "",
        notes=head["notes"],
        nodes=nodes,
        fans=[
            (source, model.optional_text(row["relationship"]), targets)
            for row in reader.fetch("links", network=name)
            for source, targets in zip(row["sources"], row["targets"], strict=True)
        ],
        country=head["country"],
        all_ases=head["all_ases"],
        upstream_of=head["upstream_of"],
        corrections=head["corrections"],
    )


def read_graph(reader: Reader, name: str, *, matrix: bool = True) -> nx.Graph:
    """What `reader` finds for `Store.network(name, matrix=matrix)`."""
    head = header(reader, name)
    graph = to_graph(read(reader, head, matrix=matrix))
    graph.graph["fingerprint"] = head["fingerprint"]
    return graph


def name_of(reader: Reader, graph: nx.Graph) -> str | None:
    """What `reader` finds for `Store.name_of(graph)`."""
    stored, wanted = headers(reader), from_graph("graph", graph).fingerprint
    if head := stored.get(str(graph.graph.get("name"))):
        if head["fingerprint"] == wanted:
            return head["name"]
        namesake = read(reader, head, matrix=False)  # Cypher may have edited it since its import
        if namesake.fingerprint == wanted or namesake.grew_from(wanted):
            return head["name"]
    return next((name for name, head in stored.items() if head["fingerprint"] == wanted), None)


@collector_paused()
def add_nodes_and_links(edit: Edit, network: NetworkRecord, head: Record) -> None:
    """Put those of `network`, which may be some components of a stored one, into `edit`.

    Its header, `head`, names the properties that hold its links' attributes.
    """
    owner, prefix = network.name, model.key_prefix(network.name)
    keys = {node: prefix + node for node in network.nodes}
    degrees: Counter[str] = Counter()
    ends: dict[str | None, tuple[list[str], list[str]]] = {}
    for source, relationship, targets in network.fans:
        degrees[source] += len(targets)
        degrees.update(targets)
        source_keys, target_keys = ends.setdefault(relationship, ([], []))
        source_keys.extend([keys[source]] * len(targets))
        target_keys.extend(map(keys.__getitem__, targets))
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
        properties: Record = {"relationship": relationship}
        if network.link_attributes:
            links = [
                attributes.ends(source.removeprefix(prefix), target.removeprefix(prefix))
                for source, target in zip(source_keys, target_keys, strict=True)
            ]
            for name, values in network.link_attributes.items():
                properties[head["link_attributes"][name]] = list(map(values.get, links))
        edit.connect("LINK", source_keys, target_keys, properties)
