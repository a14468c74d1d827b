"""Finds the nodes of lines that do not name their ends, by where they lie."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from netcouple_importers.graphs.formats.maps.features import Line, Point
from netcouple_importers.graphs.formats.maps.nodes import Nodes
from netcouple_importers.graphs.formats.maps.sphere import Place, PlaceIndex, km_along

_TOUCHING = 0.01  # km: what rounding and a steady hand leave between two ends
# A line drawn to a site may stop this far short: so many km, and this share of its length.
_NEAR_KM, _NEAR_SHARE = 1.0, 0.1


class Span(NamedTuple):
    """The stretch of a `line` between two nodes."""

    first: str
    second: str
    km: float
    line: Line


def join(lines: Sequence[Line], nodes: Nodes) -> list[Span]:
    """The spans of `lines`, which are cut wherever a vertex is at a node.

    An end with no point near it becomes a junction, and is added to `nodes`.
    """
    routes = [(line, route) for line in lines for route in _routes(line)]
    ends = _end_nodes([route for _, route in routes], nodes)
    ids, index = _placed(nodes)
    spans = []
    for (line, route), drawn in zip(routes, ends, strict=True):
        inner = [None if at is None else ids[at] for at in index.nearest(route[1:-1], _TOUCHING)]
        stops = [(node, at) for at, node in enumerate([drawn[0], *inner, drawn[1]]) if node]
        cuts = [next(same) for _, same in groupby(stops, key=lambda stop: stop[0])]
        cuts[max(len(cuts) - 1, 1) :] = stops[-1:]
        for (first, start), (second, stop) in pairwise(cuts):
            spans.append(Span(first, second, km_along(*route[start : stop + 1]), line))
    return spans


def _routes(line: Line) -> Iterator[list[Place]]:
    """The parts of `line`, with those that follow on from each other as one."""
    route: list[Place] = []
    for part in line.parts:
        if route and km_along(route[-1], part[0]) > _TOUCHING:
            yield route
            route = []
        route += part
    yield route


def _placed(nodes: Nodes) -> tuple[list[str], PlaceIndex]:
    places = {node: point.place for node, point in nodes.points.items() if point.place}
    return list(places), PlaceIndex(list(places.values()))


def _end_nodes(routes: list[list[Place]], nodes: Nodes) -> list[tuple[str, str]]:
    reach: dict[Place, float] = {}
    for route in routes:
        km = max(_TOUCHING, _NEAR_SHARE * km_along(*route))
        for tip in (route[0], route[-1]):
            reach[tip] = min(km, reach.get(tip, km))
    tips, (ids, index) = list(reach), _placed(nodes)
    found: dict[Place, str] = {}
    for tip, at in zip(tips, index.nearest(tips, _NEAR_KM), strict=True):
        if at is not None and km_along(tip, nodes.points[ids[at]].place or tip) <= reach[tip]:
            found[tip] = ids[at]
    others = PlaceIndex(tips)
    for tip in tips:
        if tip not in found:
            junction = nodes.add(Point("", place=tip))
            for at in others.around(tip, _TOUCHING):
                found.setdefault(tips[at], junction)
    return [(found[route[0]], found[route[-1]]) for route in routes]
