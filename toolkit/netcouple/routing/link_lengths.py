"""The lengths of links. They count in whole thousandths, so that equal routes tie exactly."""

from typing import Any, NamedTuple

import numpy as np

from netcouple.routing.by_link import ByLink

EARTH_RADIUS = 6371.0  # km
PER_UNIT = 1000
LONGEST_ROUTE = 2.0**53  # in thousandths: up to here a float holds every whole number


def kilometres(points: np.ndarray, links: np.ndarray) -> np.ndarray:
    """The great circles of `links`, whose last axis is the two ends. `points` has a row of
    latitude and longitude, in degrees, for each node."""
    first, second = (np.radians(points[links[..., end]]) for end in range(2))
    apart = np.sin((second - first) / 2) ** 2
    haversine = apart[..., 0] + np.cos(first[..., 0]) * np.cos(second[..., 0]) * apart[..., 1]
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def thousandths(lengths: Any) -> np.ndarray:
    """At least one, or routes could run in a circle."""
    return np.maximum(np.rint(np.multiply(lengths, float(PER_UNIT))), 1)


class Lengths(NamedTuple):
    """In thousandths. A coupling link is `new` long, or its great circle if there are `points`,
    unless its length is `quoted`."""

    arcs: np.ndarray  # one for each arc of `Topology.circuit_graph`
    new: float = PER_UNIT
    points: np.ndarray | None = None  # (nodes, 2)
    quoted: ByLink | None = None
    per_km: float = 1.0  # of the lengths' unit

    def of(self, links: np.ndarray) -> np.ndarray:
        """Of coupling links, in an array of shape (..., links, 2)."""
        if self.points is None:
            usual = np.full(links.shape[:-1], float(self.new))
        else:
            usual = thousandths(kilometres(self.points, links) * self.per_km)
        return usual if self.quoted is None else self.quoted.get(links, usual)
