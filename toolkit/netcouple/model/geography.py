"""Where a system's nodes are."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from netcouple.errors import InputError
from netcouple_importers.coordinates import position
from netcouple_importers.wording import counted, listed, name_to_show

Node = tuple[str, str, Mapping[Any, Any]]  # its network's name, its id and its attributes

SMOOTHINGS = 200  # rounds in which nodes with no coordinates move to the middle of their neighbours
# Fibre is longer than its great circle, and rough coordinates may make it seem a little shorter.
LEAST_DETOUR, USUAL_DETOUR, MOST_DETOUR = 0.8, 1.7, 3.0
UNITS = {  # the words for each in an attribute's name, and how many make a kilometre
    "km": ("km|kilomet(?:re|er)s?", 1.0),
    "miles": ("mi|miles?", 1 / 1.609344),
    "metres": ("m|met(?:re|er)s?", 1000.0),
}


def coordinates_of(nodes: Sequence[Node]) -> np.ndarray:
    """A row of latitude and longitude for each, NaN where it has none."""
    unknown = np.nan, np.nan
    points = [position(data) or unknown if data else unknown for *_, data in nodes]
    return np.array(points, float).reshape(-1, 2)


def has_no_place(data: Mapping[Any, Any]) -> bool:
    """Whether a node is a junction or an outside network, as the Topology Zoo marks them."""
    return str(data.get("hyperedge")) in ("1", "1.0") or str(data.get("Internal")) in ("0", "0.0")


def placed(points: np.ndarray, arcs: np.ndarray) -> np.ndarray:
    """The `points`, with each unknown one in the middle of its neighbours along `arcs`. It stays
    unknown if no known one can be reached."""
    is_known = ~np.isnan(points[:, 0])
    if is_known.all():
        return points
    latitude, longitude = np.radians(np.nan_to_num(points)).T
    across = np.cos(latitude)
    space = np.array([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)])
    space *= is_known
    tails, heads = np.unique(arcs[~is_known[arcs[:, 0]]], axis=0).T
    for _ in range(SMOOTHINGS + int((~is_known).sum())):
        sums = np.array([np.bincount(tails, axis[heads], len(points)) for axis in space])
        size = np.linalg.norm(sums, axis=0)
        space = np.where(size > 0, sums / np.maximum(size, 1e-300), space)
    x, y, z = np.where(space.any(axis=0), space, np.nan)
    found = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)]).T
    return np.where(is_known[:, np.newaxis], points, found.round(6))


def unit_named(name: str) -> str | None:
    """That of the `UNITS` which an attribute's `name` gives, as in 'fibre_km' or 'lengthMiles'."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    named = (
        unit
        for unit, (said, _) in UNITS.items()
        if re.search(f"(?<![a-z])({said})(?![a-z])", words)
    )
    return next(named, None)


def unit_of_distance(name: str, lengths: np.ndarray, great_circles: np.ndarray) -> str | None:
    """That of the `UNITS` which links' `lengths` evidently are in. It takes less to believe a unit
    that their `name` gives, and with none only kilometres are."""
    named, ratios = unit_named(name), _ratios(lengths, great_circles)
    if not len(ratios):
        return None
    if named:
        return named if np.median(ratios) >= LEAST_DETOUR * UNITS[named][1] else None
    return "km" if _follow(ratios) and np.median(ratios) <= USUAL_DETOUR else None


def grow_with_distance(lengths: np.ndarray, great_circles: np.ndarray) -> bool:
    """Whether `lengths` that are not all alike follow their `great_circles`, in any unit."""
    ratios = _ratios(lengths, great_circles)
    if not len(ratios) or not np.ptp(lengths) or not (usual := np.median(ratios)):
        return False
    return bool(np.mean(np.abs(ratios / usual - 1) <= 0.25) >= 0.8)


def _ratios(lengths: np.ndarray, great_circles: np.ndarray) -> np.ndarray:
    """Where the great circles are known. Links within a city say little, and are left out."""
    telling = great_circles >= max(np.nan_to_num(great_circles).max(initial=0) / 20, 1e-3)
    return lengths[telling] / great_circles[telling]


def _follow(ratios: np.ndarray) -> bool:
    return bool(np.mean((ratios >= LEAST_DETOUR) & (ratios <= MOST_DETOUR)) >= 0.8)


def refusal(lacking: Sequence[Node], needed_by: str, otherwise: str) -> InputError:
    """For the nodes that are `lacking` the coordinates which an option needs."""
    parts, advice = [], "--nodes FILE, a table of id, latitude and longitude"
    for network in dict.fromkeys(network for network, *_ in lacking):
        own = [(node, data) for name, node, data in lacking if name == network]
        titles = listed((title(node, data) for node, data in own), 5)
        what = "a position that is not known to be in degrees" if _are_drawn(own) else "none"
        has = "has" if len(own) == 1 else "have"
        parts.append(f"{counted(len(own), 'node')} of {network} {has} {what} ({titles})")
    if _are_drawn(node[1:] for node in lacking):
        advice += ", or with --positions degrees if x is longitude and y latitude"
    return InputError(
        f"{needed_by} needs coordinates, but {' and '.join(parts)}. "
        f"Import again with {advice}; or {otherwise}"
    )


def _are_drawn(nodes: Iterable[tuple[str, Mapping[Any, Any]]]) -> bool:
    return any("x" in data or "pos" in data for _, data in nodes)


def title(node: str, data: Mapping[Any, Any]) -> str:
    name = name_to_show(node, data.get("name"))
    return f"{node} {name}" if name else node
