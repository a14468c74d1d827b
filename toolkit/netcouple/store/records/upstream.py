"""What lies between two countries: their observed links, and the ASes upstream of them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from netcouple.store import model
from netcouple.store.edits import Record
from netcouple.store.engine import Reader
from netcouple.store.errors import NotFoundError, not_found
from netcouple.store.records import networks, observed
from netcouple.store.records.changes import Contents
from netcouple.store.records.network_record import add_fan, to_graph

if TYPE_CHECKING:
    import networkx as nx

# The key of `graph.graph` under which the graph carries what it was made of, for a rescue file.
STORED_AS = "stored_as"


def read_graph(reader: Reader, a: str, b: str, name: str | None) -> nx.Graph | None:
    """What `reader` finds for `Store.upstream(a, b, name)`."""
    headers = networks.headers(reader)
    for country in (a, b):
        if country not in headers:
            raise not_found("network", country, headers, reader.location)
    serving = [head for head in headers.values() if {a, b} <= set(head["upstream_of"])]
    if name is not None:
        serving = [head for head in serving if head["name"] == name]
        if not serving:
            raise NotFoundError(f"{reader.location} has no upstream {name!r} of {a} and {b}")
    if not serving:
        return None
    head = max(serving, key=lambda head: head["precedence"] or 0)
    network = networks.read(reader, head)
    links = observed.read(reader, {a, b, network.name})
    graph = to_graph(network)
    for _, source, _, target, relationship in links:
        add_fan(graph, (source, relationship, [target]))
    network.upstream_of = [country for country in network.upstream_of if country in (a, b)]
    graph.graph["fingerprint"] = fingerprint(head, links)
    graph.graph[STORED_AS] = Contents([network], links)
    return graph


def fingerprint(head: Record, links: list[observed.Observed]) -> str:
    """A hash of the upstream network of `head` and of one pair's observed `links`."""
    return model.fingerprint([head["fingerprint"], links])
