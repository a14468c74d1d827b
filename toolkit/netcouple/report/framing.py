"""Which part of the globe a map shows, and where it cuts the circle of longitudes."""

from typing import NamedTuple

import numpy as np

from netcouple.report.coastlines import Window

MARGIN = 0.07  # on each side, as a share of the longer side
SMALLEST = 0.01  # degrees of latitude, about a kilometre, for nodes that are all in one place
SHAPES = (1.4, 2.4), (0.8, 1.6)  # least and most width over height, on a screen and on a phone
CLOSE_UP_MARGIN = 0.15  # it leaves room for the names, and shows where the links lead on to
CLOSE_UP_ZOOMS = 1.3, 16  # less is not worth a second view; with more, the shores turn coarse


class Frame(NamedTuple):
    """A view in the equirectangular projection."""

    longitudes: np.ndarray  # the nodes', turned by whole circles to lie in the window
    window: Window  # what must be in view
    squeeze: float  # the width of a degree of longitude over that of a degree of latitude

    @property
    def size(self) -> tuple[float, float]:
        """The window's width and height, both in degrees of latitude."""
        west, south, east, north = self.window
        return (east - west) * self.squeeze, north - south

    @property
    def shapes(self) -> list[float]:
        """The map's width over its height, for each of `SHAPES`."""
        width, height = self.size
        return [float(np.clip(width / height, *limits)) for limits in SHAPES]

    @property
    def visible(self) -> Window:
        """All that a map of either shape shows around the window."""
        (width, height), (west, south, east, north) = self.size, self.window
        wider = min(max(height * max(self.shapes), width) * 1.02 / self.squeeze, 360) - east + west
        taller = max(width / min(self.shapes), height) * 1.02 - height
        return Window(west - wider / 2, south - taller / 2, east + wider / 2, north + taller / 2)


def frame(coordinates: np.ndarray, links: np.ndarray) -> Frame:
    """The view of the nodes that have `coordinates`, and of the numbered `links` between those."""
    latitudes, longitudes = coordinates.T
    seam, encircled = _seam(longitudes, links)
    longitudes = seam + (longitudes - seam) % 360
    west, east = np.nanmin(longitudes), np.nanmax(longitudes)
    south, north = np.nanmin(latitudes), np.nanmax(latitudes)
    if encircled:
        west, east = seam, seam + 360
    squeeze = max(float(np.cos(np.radians((south + north) / 2))), 0.2)
    margin = max(MARGIN * max((east - west) * squeeze, north - south), SMALLEST / 2)
    beside = min(margin / squeeze, (360 - east + west) / 2)
    window = west - beside, max(south - margin, -90), east + beside, min(north + margin, 90)
    return Frame(longitudes, Window(*map(float, window)), squeeze)


def close_up(view: Frame, latitudes: np.ndarray, nodes: np.ndarray) -> Window | None:
    """The part of `view` around the numbered `nodes`, among those that have these `latitudes`.

    None if there are no such nodes, or if that is most of the view.
    """
    if not len(nodes):
        return None
    least, most = CLOSE_UP_ZOOMS
    across, up = view.longitudes[nodes], latitudes[nodes]
    spans = np.array([np.ptp(across) * view.squeeze, np.ptp(up)])
    smallest = max(max(view.size) / most, SMALLEST)
    width, height = np.maximum(spans + 2 * CLOSE_UP_MARGIN * spans.max(), smallest)
    shape = view.shapes[0]
    if least * max(width / shape, height) > max(view.size[0] / shape, view.size[1]):
        return None
    longitude, latitude = ((values.min() + values.max()) / 2 for values in (across, up))
    beside, above = width / view.squeeze / 2, height / 2
    window = longitude - beside, latitude - above, longitude + beside, latitude + above
    return Window(*map(float, window))


def _seam(longitudes: np.ndarray, links: np.ndarray) -> tuple[float, bool]:
    """The middle of the widest gap between meridians with nodes that no link crosses.

    If links encircle the globe, as the second value says, of the widest gap of all.
    """
    meridians, place = np.unique(longitudes % 360, return_inverse=True)
    meridians = meridians[~np.isnan(meridians)]
    gaps = np.diff(meridians, append=meridians[0] + 360)
    first, last = np.sort(place[links], axis=1).T
    # A link takes the shorter way: over the gaps from first to last, or over all the others.
    round_the_back = meridians[last] - meridians[first] > 180
    signs = np.where(round_the_back, -1, 1)
    changes = np.bincount(first, signs, len(gaps)) - np.bincount(last, signs, len(gaps))
    free = changes.cumsum() + round_the_back.sum() == 0
    widest = np.argmax(gaps * free if free.any() else gaps)
    return float(meridians[widest] + gaps[widest] / 2 - 360), not free.any()
