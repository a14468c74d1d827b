"""A network's part of a dump."""

from netcouple.store import model
from netcouple.store.edits import Record
from netcouple.store.records import circuits
from netcouple.store.records.attributes import FIELDS, Ends, ends
from netcouple.store.records.network_record import Fan, NetworkRecord, from_graph, to_graph

_SINCE_VERSION_2 = ("country", "all_ases", "upstream_of", "attributes")


def to_document(network: NetworkRecord) -> Record:
    """`network` as JSON can hold it."""
    return {
        **{key: getattr(network, key) for key in ("name", "source", "sha256", "notes")},
        "nodes": list(network.nodes.items()),
        "links": [
            (source, target, relationship)
            for source, relationship, targets in network.fans
            for target in targets
        ],
        **{key: getattr(network, key) for key in _SINCE_VERSION_2},
        "link_attributes": {
            name: [values.get(ends(*link)) for link in network.links()]
            for name, values in network.link_attributes.items()
        },
        "circuits": network.circuits,
        "demands": network.demands,
        **({"corrections": network.corrections} if network.corrections else {}),
        **({"imported_as": network.imported_as} if network.imported_as else {}),
    }


def from_document(document: Record) -> NetworkRecord:
    """The network in `document`. Damage raises a KeyError, a TypeError or a ValueError."""
    nodes = dict(document["nodes"])
    fans: list[Fan] = []
    for source, target, relationship in document["links"]:
        if source not in nodes or target not in nodes:
            raise ValueError(f"the link {source!r:.40} to {target!r:.40} names an unknown node")
        if fans and fans[-1][:2] == (source, relationship):
            fans[-1][2].append(target)
        else:
            fans.append((source, relationship, [target]))
    header = {key: document[key] for key in ("name", "source", "sha256", "notes")}
    header |= {key: document[key] for key in _SINCE_VERSION_2 if key in document}
    header["link_attributes"] = {
        name: _by_ends(document["links"], name, cells)
        for name, cells in document.get("link_attributes", {}).items()
    }
    header["circuits"] = circuits.checked(document["name"], document.get("circuits", []))
    header["demands"] = document.get("demands", {})
    header["corrections"] = document.get("corrections", {})
    given = NetworkRecord(nodes=nodes, fans=fans, **header)
    # By way of a graph, so that a file gets the checks that an import gets.
    network = from_graph(given.name, to_graph(given))
    for table, field in FIELDS.items():
        for name, values in getattr(given, field).items():
            if getattr(network, field).get(name, {}) != values:
                raise ValueError(
                    f"the attribute {name!r:.40} of {given.name} is not numbers by {table.lower()}"
                )
    if network.circuits != header["circuits"]:
        raise ValueError(f"a circuit of {given.name} lies on no link")
    if network.demands != given.demands:
        raise ValueError(f"the demands of {given.name} are not amounts between its nodes")
    network.imported_as = model.optional_text(document.get("imported_as"))
    return network


def _by_ends(links: list[list[str]], name: str, cells: list[float | None]) -> dict[Ends, float]:
    if not isinstance(cells, list) or len(cells) != len(links):
        raise ValueError(f"the attribute {name!r:.40} does not have one value for each link")
    return {
        ends(link[0], link[1]): cell
        for link, cell in zip(links, cells, strict=True)
        if cell is not None
    }
