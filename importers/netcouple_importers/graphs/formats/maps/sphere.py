"""Places on the Earth, and the distances between them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_RADIUS = 6371.0  # km


class Place(NamedTuple):
    """In degrees, and in GeoJSON's order."""

    longitude: float
    latitude: float

    def in_space(self) -> tuple[float, float, float]:
        """In km from the centre, where near places are near even across the date line."""
        east, north = map(math.radians, self)
        across = _RADIUS * math.cos(north)
        return across * math.cos(east), across * math.sin(east), _RADIUS * math.sin(north)


def km_along(*places: Place) -> float:
    """The length of the great circles from each of `places` to the next."""
    chords = (math.dist(*pair) for pair in pairwise(map(Place.in_space, places)))
    return sum(2 * _RADIUS * math.asin(min(chord / (2 * _RADIUS), 1)) for chord in chords)


class PlaceIndex:
    """Finds the nearest of some `places`."""

    def __init__(self, places: Sequence[Place]) -> None:
        from scipy.spatial import KDTree  # slow to import

        self._tree = KDTree([place.in_space() for place in places]) if places else None

    def nearest(self, places: Sequence[Place], km: float) -> list[int | None]:
        """For each of `places`, the number of the nearest one within `km`."""
        if self._tree is None or not places:
            return [None] * len(places)
        _, found = self._tree.query([place.in_space() for place in places], distance_upper_bound=km)
        return [at if at < self._tree.n else None for at in found.tolist()]

    def around(self, place: Place, km: float) -> list[int]:
        """The numbers of all those within `km` of `place`."""
        return self._tree.query_ball_point(place.in_space(), km) if self._tree else []
