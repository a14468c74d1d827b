"""The network of a map's points and lines."""

from collections.abc import Sequence

import networkx as nx

from netcouple_importers.coordinates import axis
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import LENGTH_KM, Document
from netcouple_importers.graphs.formats.maps.features import Line, Map
from netcouple_importers.graphs.formats.maps.joining import Span, join
from netcouple_importers.graphs.formats.maps.nodes import Nodes
from netcouple_importers.graphs.formats.maps.sphere import km_along
from netcouple_importers.text.headers import is_number, key
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, listed

_STATED = ("fibrelength", "fiberlength", "lengthkm", "distancekm")  # all in km
_METRES = 500  # a stated length of so many times the route's is in metres


def map_graph(document: Document, found: Map) -> nx.Graph:
    """The network of the map `found` in `document`. Each span has its length in km."""
    source, nodes = document.source, Nodes(found)
    spans = _spans(source, found, nodes)
    builder = Builder(source)
    builder.directed, builder.declares_links = False, True
    _add_nodes(builder, nodes, spans)
    for span, km in zip(spans, _lengths(source, spans), strict=True):
        length = {LENGTH_KM: round(km, 3)} if km is not None else {}
        builder.link(span.first, span.second, values=span.line.values | length)
    if found.others:
        source.note(f"left out {counted(found.others, 'feature')} other than points and lines")
    return builder.build()


def _spans(source: Source, found: Map, nodes: Nodes) -> list[Span]:
    nodes.place_from(found.lines)
    spans, unnamed = [], []
    for line in found.lines:
        if line.ends[0] and line.ends[1]:
            first, second = nodes.named(line.ends[0]), nodes.named(line.ends[1])
            places = [place for end in (first, second) if (place := nodes.points[end].place)]
            spans.append(Span(first, second, line.km or km_along(*places), line))
        elif line.parts:
            unnamed.append(line)
    if lost := len(found.lines) - len(spans) - len(unnamed):
        source.note(f"left out {counted(lost, 'line')} with neither ends nor a route")
    if unnamed:
        before = len(nodes.points)
        spans += join(unnamed, nodes)
        junctions = counted(len(nodes.points) - before, "junction")
        source.note(f"joined {counted(len(unnamed), 'line')} by coordinates, adding {junctions}")
    return spans


def _add_nodes(builder: Builder, nodes: Nodes, spans: Sequence[Span]) -> None:
    linked = {node for span in spans for node in (span.first, span.second)}
    for node, point in nodes.points.items():
        if node in linked:
            values = {name: value for name, value in point.values.items() if _is_number(value)}
            if point.place:
                values = {name: value for name, value in values.items() if not axis(name)}
                values |= point.place._asdict()
            builder.node(node, point.name, values=values)
    if alone := [point.name or node for node, point in nodes.points.items() if node not in linked]:
        builder.source.note(
            f"left out {counted(len(alone), 'point')} on no line: {listed(alone, 3)}"
        )


def _is_number(value: str | float) -> bool:
    return not isinstance(value, str) or is_number(value)


def _lengths(source: Source, spans: Sequence[Span]) -> list[float | None]:
    """What each line states, shared among its spans; or else the length along the route."""
    drawn: dict[int, float] = {}
    for span in spans:
        drawn[id(span.line)] = drawn.get(id(span.line), 0) + span.km
    lengths, in_metres = [], 0
    for span in spans:
        stated, whole = _stated_km(span.line), drawn[id(span.line)]
        if stated and whole and _METRES < stated / whole < 10 * _METRES:
            stated, in_metres = stated / 1000, in_metres + 1
        lengths.append(stated * span.km / whole if stated and whole else stated or span.km or None)
    if in_metres:
        source.note(f"took the length of {counted(in_metres, 'line')} for metres, as routes show")
    return lengths


def _stated_km(line: Line) -> float | None:
    for name, value in line.values.items():
        try:
            if key(name) in _STATED and 0 < float(value) < float("inf"):
                return float(value)
        except (ValueError, OverflowError):
            continue
    return None
