"""The land that a map shows, from Natural Earth. data/README.md describes the file."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

GRID = 0.005  # degrees: every point lies on a multiple of it
FINEST = 0.01  # degrees: how far the stored shores may stray from Natural Earth's


class Window(NamedTuple):
    """A part of the globe, in degrees. `west` and `east` may lie beyond the date line."""

    west: float
    south: float
    east: float
    north: float


def land(window: Window, tolerance: float) -> list[np.ndarray]:
    """Polygons that are the land inside `window`, to within `tolerance` degrees or `FINEST`.

    Each has rows of longitude and latitude, in multiples of `GRID`. One inside another is water.
    """
    shores, levels, lows, highs = _shores()
    least_level = np.floor(np.log2(max(tolerance / FINEST, 1)))
    polygons = []
    for turn in (-720, -360, 0, 360, 720):
        shift = np.array([round(turn / GRID), 0])
        low, high = np.reshape(window, (2, 2)) / GRID - shift
        for index in np.flatnonzero(((highs >= low) & (lows <= high)).all(axis=1)):
            polygon = _pruned(shores[index][levels[index] >= least_level], low, high)
            if len(polygon) >= 3:
                polygons.append(polygon + shift)
    return polygons


def _pruned(polygon: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The same inside the box from `low` to `high`, with few points outside it.

    The box's sides cut the plane into nine convex regions. A stretch of shore that stays in an
    outer one can be replaced by its chord, which stays there too.
    """
    region = ((polygon > high).astype(int) - (polygon < low)) @ [1, 3]
    turning = (region != np.roll(region, 1)) | (region != np.roll(region, -1))
    return polygon[turning | (region == 0)]


@cache
def _shores() -> tuple[list[np.ndarray], list[np.ndarray], np.ndarray, np.ndarray]:
    """Each shore's points, their levels, and the two corners of its bounding box."""
    with (files(__package__) / "data" / "land.npz").open("rb") as file, np.load(file) as stored:
        points, levels, sizes = stored["steps"].T.cumsum(axis=0), stored["levels"], stored["sizes"]
    starts = sizes.cumsum() - sizes
    corners = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return np.split(points, starts[1:]), np.split(levels, starts[1:]), *corners
