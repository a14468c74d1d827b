"""What lies around some countries: their observed links, and the ASes upstream of them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from netcouple.store import model
from netcouple.store.edits import Record
from netcouple.store.engine import Reader
from netcouple.store.errors import NotFoundError, not_found
from netcouple.store.records import networks, observed
from netcouple.store.records.changes import Contents
from netcouple.store.records.network_record import add_fan, to_graph
from netcouple_importers.wording import joined_by_and

if TYPE_CHECKING:
    import networkx as nx

# The key of `graph.graph` under which the graph carries what it was made of, for a rescue file.
STORED_AS = "stored_as"
BORROWED = "borrowed"  # and the ids that it took from each of the `lenders`


def read_graph(reader: Reader, countries: Sequence[str], name: str | None) -> nx.Graph | None:
    """What `reader` finds for `Store.upstream_of(countries, name)`."""
    headers = networks.headers(reader)
    if (head := _serving(reader, headers, countries, name)) is None:
        return None
    network = networks.read(reader, head)
    lending = [networks.read(reader, headers[other]) for other in lenders(head, countries)]
    links = links_around(reader, head, countries)
    graph = to_graph(network)
    graph.graph[BORROWED] = {one.name: [*one.nodes.keys() - graph] for one in lending}
    for other in map(to_graph, lending):
        graph.update(other.edges(data=True), other.nodes(data=True))
    for _, source, _, target, relationship in links:
        add_fan(graph, (source, relationship, [target]))
    served = {*countries, *graph.graph[BORROWED]}
    network.upstream_of = [country for country in network.upstream_of if country in served]
    graph.graph["fingerprint"] = fingerprint(head, links)
    graph.graph[STORED_AS] = Contents([network, *lending], links)
    return graph


def _serving(
    reader: Reader, headers: dict[str, Record], countries: Sequence[str], name: str | None
) -> Record | None:
    for country in countries:
        if country not in headers:
            raise not_found("network", country, headers, reader.location)
    serving = [head for head in headers.values() if set(countries) <= set(head["upstream_of"])]
    if name is not None:
        serving = [head for head in serving if head["name"] == name]
        if not serving:
            wanted = joined_by_and(list(countries))
            raise NotFoundError(f"{reader.location} has no upstream {name!r} of {wanted}")
    return max(serving, key=lambda head: head["precedence"] or 0, default=None)


def lenders(head: Record, countries: Collection[str]) -> list[str]:
    """The upstream network of two countries lacks the ASes of both. So for one of them alone, the
    other's ASes are upstream too."""
    served = head["upstream_of"]
    return [other for other in served if other not in countries] if len(served) == 2 else []


def links_around(
    reader: Reader, head: Record, countries: Collection[str]
) -> list[observed.Observed]:
    """The observed links among `countries` and what is upstream of them, by the network `head`."""
    return observed.read(reader, {*countries, head["name"], *lenders(head, countries)})


def fingerprint(head: Record, links: list[observed.Observed]) -> str:
    """A hash of the upstream network of `head` and of those `links`."""
    return model.fingerprint([head["fingerprint"], links])
