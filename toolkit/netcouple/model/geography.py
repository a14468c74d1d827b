"""Where a system's nodes are."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from netcouple.errors import InputError
from netcouple_importers.coordinates import position
from netcouple_importers.wording import counted, listed

Node = tuple[str, str, Mapping[Any, Any]]  # its network's name, its id and its attributes


def coordinates_of(nodes: Sequence[Node]) -> np.ndarray:
    """A row of latitude and longitude for each, NaN where it has none."""
    unknown = np.nan, np.nan
    points = [position(data) or unknown if data else unknown for *_, data in nodes]
    return np.array(points, float).reshape(-1, 2)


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
    name = data.get("name")
    return f"{node} {name}" if name and str(name) != node else node
