"""Where a pair's nodes are."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from netcouple.errors import InputError
from netcouple_importers.coordinates import position
from netcouple_importers.wording import counted, listed

Node = tuple[str, str, Mapping[Any, Any]]  # its network's name, its id and its attributes
HOW_TO_ADD = "import again with --nodes FILE, a table of id, latitude and longitude"


def coordinates_of(nodes: Sequence[Node]) -> np.ndarray:
    """A row of latitude and longitude for each, NaN where it has none."""
    unknown = np.nan, np.nan
    points = [position(data) or unknown if data else unknown for *_, data in nodes]
    return np.array(points, float).reshape(-1, 2)


def refusal(lacking: Sequence[Node], needed_by: str, otherwise: str) -> InputError:
    """For the nodes that are `lacking` the coordinates which an option needs."""
    parts = []
    for network in dict.fromkeys(network for network, *_ in lacking):
        own = [(node, data) for name, node, data in lacking if name == network]
        titles = [title(node, data) for node, data in own]
        has = "has" if len(own) == 1 else "have"
        drawn = any(data.keys() & {"x", "pos"} for _, data in own)
        what = "a position that is not known to be in degrees" if drawn else "none"
        parts.append(f"{counted(len(own), 'node')} of {network} {has} {what} ({listed(titles, 5)})")
    return InputError(
        f"{needed_by} needs coordinates, but {' and '.join(parts)}: {HOW_TO_ADD}, or {otherwise}"
    )


def title(node: str, data: Mapping[Any, Any]) -> str:
    name = data.get("name")
    return f"{node} {name}" if name and str(name) != node else node
