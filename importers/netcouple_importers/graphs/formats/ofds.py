"""The Open Fibre Data Standard's own JSON: a package of networks, each with nodes and spans."""

from typing import Any

import networkx as nx

from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.graphs.formats.json_layouts import fields_of
from netcouple_importers.graphs.formats.maps.features import Map
from netcouple_importers.graphs.formats.maps.network import map_graph


def _objects(value: Any) -> list[dict[str, Any]]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _networks(document: Document) -> list[dict[str, Any]]:
    fields = fields_of(document.json)
    return _objects(fields.get("networks", [fields]))


def _fit(document: Document) -> Verdict:
    if not document.is_json_with('"spans"', "network-schema.json"):
        return Verdict.NO
    fits = any(
        _objects(network.get("spans"))
        or any(link.get("rel") == "describedby" for link in _objects(network.get("links")))
        for network in _networks(document)
    )
    return Verdict.CERTAIN if fits else Verdict.NO


def _read(document: Document) -> nx.Graph:
    found = Map(document.source)
    for network in _networks(document):
        about = {"network": {name: network.get(name) for name in ("id", "name")}}
        for node in _objects(network.get("nodes")):
            found.add_point(node.get("location"), node | about)
        for span in _objects(network.get("spans")):
            found.add_line(span.get("route"), span | about)
    if not found.lines:
        raise document.source.error(
            "is in the Open Fibre Data Standard, but lists no spans; import the file that does"
        )
    return map_graph(document, found)


OFDS = Format("ofds", "an Open Fibre Data Standard package", _fit, _read, accepts=("json",))
