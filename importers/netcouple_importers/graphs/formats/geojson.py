"""GeoJSON: lines are circuits and points are nodes, as in the Open Fibre Data Standard."""

import re
from collections.abc import Iterator
from typing import Any

import networkx as nx

from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.graphs.formats.json_layouts import fields_of
from netcouple_importers.graphs.formats.maps.features import Map
from netcouple_importers.graphs.formats.maps.network import map_graph
from netcouple_importers.graphs.options import ReadOptions
from netcouple_importers.wording import shown

_LINES = re.compile(r"(.*)(?:span|link|edge|line)s(.*)", re.I)  # a file's name


def _features(value: Any) -> Iterator[dict[str, Any]]:
    """Those of a collection, of a single feature, or of a list of either."""
    for item in map(fields_of, value if isinstance(value, list) else [value]):
        if item.get("type") == "Feature":
            yield item
        elif isinstance(item.get("features"), list):
            yield from map(fields_of, item["features"])


def _fit(document: Document) -> Verdict:
    if not document.is_json_with('"Feature"', '"FeatureCollection"'):
        return Verdict.NO
    top = document.json[0] if isinstance(document.json, list) and document.json else document.json
    fits = fields_of(top).get("type") in ("Feature", "FeatureCollection")
    return Verdict.CERTAIN if fits else Verdict.NO


def _read(document: Document) -> nx.Graph:
    found = _map_in(document)
    if not found.lines:
        raise document.source.error("is GeoJSON with no lines; import the file of spans or links")
    _add_points_beside(document, found)
    return map_graph(document, found)


def _map_in(document: Document) -> Map:
    found = Map(document.source)
    for feature in _features(document.json):
        properties = feature.get("properties")
        properties = {"id": feature.get("id")} | (
            properties if isinstance(properties, dict) else {}
        )
        found.add(feature.get("geometry"), properties)
    return found


def _add_points_beside(document: Document, found: Map) -> None:
    """X-nodes belongs to X-spans. Nobody asked for it, so a fault in it is only noted."""
    source = document.source
    match = _LINES.fullmatch(source.data_name)
    if not match:
        return
    for word in ("nodes", "Nodes", "points"):
        try:
            if beside := source.beside(match[1] + word + match[2]):
                found.points += _map_in(Document(beside, ReadOptions())).points
                source.note(f"took the nodes from {shown(match[1] + word + match[2])}")
                return
        except ImporterError as error:
            source.note(f"left out the nodes beside it ({error})")


GEOJSON = Format("geojson", "GeoJSON", _fit, _read, accepts=("json", "ofds"))
