"""Decides whether nodes' positions are degrees, and names them accordingly."""

from collections.abc import Mapping

from netcouple_importers.coordinates import LATITUDE, LONGITUDE, axis, in_degrees
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, listed, shown

DEGREES, SWAPPED, PLANE = POSITIONS = ("degrees", "swapped", "plane")

NodeValues = Mapping[str, dict[str, float]]  # each node's attributes
Points = dict[str, tuple[float, float]]  # x or longitude, then y or latitude

_OPEN_SEA = 5  # degrees from 0,0 to the nearest coast
_MANY = 10  # so many real places do not all lie at whole degrees


def settle_positions(
    nodes: NodeValues, source: Source, said: str | None, xy_in_degrees: bool
) -> None:
    """Rename the positions among the attributes of `nodes`, which came from `source`.

    They are degrees if they fit on Earth and the user `said` so, or else their names do, or the
    format does with `xy_in_degrees`.
    """
    named = _take(nodes, source, _names(nodes, LONGITUDE), _names(nodes, LATITUDE))
    points = named or _take(nodes, source, ["x", "X"], ["y", "Y"])
    if not points:
        return
    if said in (DEGREES, SWAPPED):
        points = _swapped(points) if said == SWAPPED else points
        if outside := _outside(points):
            raise source.error(f"--positions {said} does not fit: {_off_earth(points, outside)}")
    elif said == PLANE or not (named or (xy_in_degrees and not _is_drawing(points))):
        _keep_in_plane(nodes, points)
        return
    elif outside := _outside(points):
        may_be_swapped = not _outside(_swapped(points))
        if may_be_swapped or 2 * len(outside) > len(points):
            advice = "; if they are the wrong way round, pass --positions swapped"
            source.note(_off_earth(points, outside) + advice * may_be_swapped)
            _keep_in_plane(nodes, points)
            return
        source.note(f"left out the coordinates of {listed(outside, 3)}, which are out of range")
    if any(180 < x <= 360 for x, _ in points.values()):
        source.note("took longitudes above 180 for the west")
    for node, (x, y) in _without_placeholders(points, source).items():
        if place := in_degrees(y, x):
            nodes[node][LATITUDE], nodes[node][LONGITUDE] = place


def has_names_in_degrees(nodes: NodeValues) -> bool:
    """Whether any of `nodes` has an attribute that is named like a latitude."""
    return bool(_names(nodes, LATITUDE))


def _names(nodes: NodeValues, which: str) -> list[str]:
    """The attributes that stand for the axis `which`, the plainest name first."""
    names = {name for data in nodes.values() for name in data}
    return sorted((name for name in names if axis(name) == which), key=lambda n: (n != which, n))


def _take(nodes: NodeValues, source: Source, xs: list[str], ys: list[str]) -> Points:
    """Remove the positions under the names `xs` and `ys` from `nodes`, if any node has both."""
    if not any(data.keys() & xs and data.keys() & ys for data in nodes.values()):
        return {}
    points, halves = {}, []
    for node, data in nodes.items():
        x, y = ([data.pop(name) for name in names if name in data] for names in (xs, ys))
        if x and y:
            points[node] = float(x[0]), float(y[0])
        elif x or y:
            halves.append(node)
    if halves:
        source.note(f"left out half a position at {listed(halves, 3)}")
    return points


def _keep_in_plane(nodes: NodeValues, points: Points) -> None:
    if set(points.values()) != {(0, 0)}:
        for node, (x, y) in points.items():
            nodes[node].update(x=x, y=y)


def _swapped(points: Points) -> Points:
    return {node: (y, x) for node, (x, y) in points.items()}


def _outside(points: Points) -> list[str]:
    return [node for node, (x, y) in points.items() if not in_degrees(y, x)]


def _off_earth(points: Points, outside: list[str]) -> str:
    x, y = points[outside[0]]
    return (
        f"{shown(outside[0])} would be at latitude {y:g} and longitude {x:g} "
        f"({counted(len(outside), 'node')} out of range)"
    )


def _are_whole(points: Points) -> bool:
    return all(part.is_integer() for point in points.values() for part in point)


def _is_drawing(points: Points) -> bool:
    """Formats that are meant for degrees also get pixels, and layouts in the unit square."""
    if any(abs(x) > 180 or abs(y) > 90 for x, y in points.values()):
        return True
    parts = [part for point in points.values() for part in point]
    is_pixels = _are_whole(points) and min(parts) >= 0
    return len(points) >= _MANY and (is_pixels or max(map(abs, parts)) <= 1)


def _without_placeholders(points: Points, source: Source) -> Points:
    """0,0 stands for an unknown place, unless one node is there among others that are made up."""
    others = {node: point for node, point in points.items() if point != (0, 0)}
    zeros = [node for node in points if node not in others]
    at_sea = any(max(map(abs, point)) < _OPEN_SEA for point in others.values())
    if len(zeros) == 1 and (at_sea or _are_whole(others)):
        source.note(f"kept {shown(zeros[0])} at 0,0; if its place is unknown, leave it empty")
        return points
    if zeros:
        source.note(f"took 0,0 for an unknown place at {listed(zeros, 3)}")
    return others
