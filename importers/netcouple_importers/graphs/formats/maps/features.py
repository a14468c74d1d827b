"""The points and lines of a map, from GeoJSON's geometries and their properties."""

import re
from dataclasses import dataclass, field
from typing import Any

from netcouple_importers.coordinates import in_degrees
from netcouple_importers.graphs.formats.json_layouts import fields_of
from netcouple_importers.graphs.formats.maps.sphere import Place, km_along
from netcouple_importers.text import headers
from netcouple_importers.text.source import Source
from netcouple_importers.wording import shown

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}")
_PARTIES = ("provider", "customer")  # a link's ends in a list of ASes, but not on a map

Properties = dict[str, Any]


@dataclass
class Point:
    """A node. Its id is unique only within its `network`, and may be empty."""

    id: str
    name: str = ""
    place: Place | None = None
    network: str = ""
    values: Properties = field(default_factory=dict)


@dataclass
class Line:
    """A circuit, with the `ends` that its properties name and the `parts` of its route."""

    ends: tuple[Point | None, Point | None]
    parts: list[list[Place]]
    values: Properties

    @property
    def km(self) -> float:
        """Along its route."""
        return sum(km_along(*part) for part in self.parts)


class Map:
    """Collects the features of `source`."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.points: list[Point] = []
        self.lines: list[Line] = []
        self.others = 0  # features that are neither, such as areas

    def add(self, geometry: Any, properties: Properties) -> None:
        """Add a feature as what its `geometry` shows, or with none, its `properties`."""
        kind = fields_of(geometry).get("type")
        if kind == "Point" or (not kind and properties.get("featureType") == "node"):
            self.add_point(geometry, properties)
        elif kind in ("LineString", "MultiLineString") or (not kind and _end_names(properties)):
            self.add_line(geometry, properties)
        else:
            self.others += 1

    def add_point(self, geometry: Any, properties: Properties) -> None:
        """Add a node."""
        self.points.append(self._point(geometry, properties, _network(properties)))

    def add_line(self, geometry: Any, properties: Properties) -> None:
        """Add a circuit. Its `geometry` may be missing."""
        names, network = _end_names(properties), _network(properties)
        first, second = [self._end(properties[name], network) for name in names] or (None, None)
        values = {name: value for name, value in _plain(properties).items() if name not in names}
        self.lines.append(Line((first, second), self._parts(fields_of(geometry)), values))

    def _point(self, geometry: Any, properties: Properties, network: str) -> Point:
        fields, position = fields_of(properties), fields_of(geometry).get("coordinates")
        name = _text(fields.get("name")) or _text(fields.get("label"))
        by_key = {headers.key(key): _text(value) for key, value in properties.items()}
        ids = (by_key.get(key) for key in ("id", "nodeid", "siteid", "node", "site", "code"))
        place = self._place(position) if position else None
        return Point(next(filter(None, ids), ""), name, place, network, _plain(properties))

    def _end(self, value: Any, network: str) -> Point | None:
        """An end is the node's id, or the whole node."""
        if isinstance(value, dict):
            point = self._point(value.get("location"), value, network)
            point.id = point.id or point.name
        else:
            point = Point(_text(value), network=network)
        return point if point.id else None

    def _parts(self, geometry: dict[str, Any]) -> list[list[Place]]:
        coordinates = geometry.get("coordinates") or []
        parts = coordinates if geometry.get("type") == "MultiLineString" else [coordinates]
        if not isinstance(parts, list) or not all(isinstance(part, list) for part in parts):
            raise self.source.error(f"{shown(str(coordinates))} is not a line's coordinates")
        return [[*map(self._place, part)] for part in parts if len(part) > 1]

    def _place(self, position: Any) -> Place:
        try:
            longitude, latitude = map(float, position[:2] if isinstance(position, list) else ())
        except (TypeError, ValueError, OverflowError):
            raise self.source.error(f"{shown(str(position))} is not a position") from None
        # A line that crosses the date line westwards may go on below -180.
        place = in_degrees(latitude, longitude + 360 if -360 <= longitude < -180 else longitude)
        if not place:
            raise self.source.error(
                f"{shown(str(position))} is not a longitude and a latitude; "
                "convert the file to WGS 84, as ogr2ogr -t_srs EPSG:4326 does"
            )
        return Place(place[1], place[0])


def _end_names(properties: Properties) -> list[str]:
    """The two properties that name a line's ends, or none."""
    names = [
        name
        for name, value in properties.items()
        if name.lower() not in _PARTIES and not (isinstance(value, str) and _DATE.fullmatch(value))
    ]
    keys = [*map(headers.key, names)]
    return [names[at] for at in headers.link_columns(keys) or headers.letter_columns(keys) or ()]


def _network(properties: Properties) -> str:
    return _text(fields_of(properties.get("network")).get("id"))


def _plain(properties: Properties) -> Properties:
    """Text and numbers. The rest describes organisations, contracts and the like."""
    return {
        name: value
        for name, value in properties.items()
        if type(value) in (str, int, float) and name != "featureType"
    }


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value).strip() if type(value) in (str, int, float) else ""
