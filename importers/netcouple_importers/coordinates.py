"""Which attributes are a node's coordinates, and which are a link's capacity."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

LATITUDE, LONGITUDE = "latitude", "longitude"

_AXIS = re.compile(
    r"(?:geo|gps|node|site|city|pop|decimal)?"
    r"(?:(?P<latitude>lat(?:itude)?)|(?P<longitude>lon(?:g|gitude)?|lng))"
    r"(?:dd|deg|degrees|wgs84|n|e)?"
)
_CAPACITY = re.compile(
    r"(?:link|total|max|installed|preinstalled|commit|committed|port)?"
    r"(?:(?:cap|capacity|bw|bandwidth|speed|speedraw|rate|bitrate)(?:in)?(?:[kmgt]?(?:bps|bits?))?"
    r"|[kmgt]?bps)"
)


def position(data: Mapping[Any, Any]) -> tuple[float, float] | None:
    """A node's (latitude, longitude) in degrees, from its attributes in `data`.

    They may be named `latitude`, `Latitude`, `lat`, `lon`, `lng` and so on, and be numbers or
    text. `pos`, `x` and `y` do not count, as they may be a drawing. A longitude from 180 to 360
    is turned to the west. None if either is absent or out of range.
    """
    found = {}
    # The names that an import gives come last, so that they prevail.
    for name in sorted(data, key=lambda name: name in (LATITUDE, LONGITUDE)):
        if isinstance(name, str) and (which := axis(name)) and not isinstance(data[name], bool):
            try:
                found[which] = float(data[name])
            except (TypeError, ValueError, OverflowError):
                continue
    return in_degrees(found.get(LATITUDE, math.nan), found.get(LONGITUDE, math.nan))


def in_degrees(latitude: float, longitude: float) -> tuple[float, float] | None:
    """`latitude` and `longitude`, the latter from -180 to 180. None if they are not on Earth."""
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 360):
        return None
    return latitude, round(longitude - 360, 12) if longitude > 180 else longitude


@lru_cache(maxsize=1024)
def axis(name: str) -> str | None:
    """'latitude' or 'longitude', if an attribute of this `name` is one of them."""
    match = _AXIS.fullmatch(_letters(name))
    return match.lastgroup if match else None


@lru_cache(maxsize=1024)
def is_capacity(name: str) -> bool:
    """Whether a link attribute of this `name` is a capacity, which parallel links add up."""
    return _CAPACITY.fullmatch(_letters(name)) is not None


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
