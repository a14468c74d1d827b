"""What one attribute's value may hide: an angle, a pair of coordinates, or more attributes."""

import math
import re
from collections.abc import Mapping
from typing import Any

from netcouple_importers.coordinates import axis

_PART = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([-+NSEW]?) ?({_PART}) ?(?:[°º] ?(?:({_PART}) ?['\u2032\u2019] ?"
    rf"(?:({_PART}) ?(?:[\"\u2033\u201d]|'') ?)?)?)?([NSEW]?)"
)
_DECIMAL = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_PAIR = re.compile(rf"(?:array)?[(\[ ]*+({_DECIMAL})(?:, *| +)({_DECIMAL})[)\]! ]*")
_QUOTED = r"""'[^']*+'|"[^"]*+\""""
_FIELD = re.compile(
    rf"({_QUOTED}) *: *(?:(?:np\.\w+\()?({_DECIMAL})|({_QUOTED}|[^,{{\[]*+(?:[{{\[][^}}\]]*+)?))"
)
_POSITIONS = {"pos", "_pos", "position", "coordinates", "coords", "location", "graphics"}


def angle(text: str) -> float:
    """The degrees in `text`, such as -4,9 or 4.9°W or 4°54'W. NaN if it is no angle."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        match = _ANGLE.fullmatch(text.upper())
    if not match or (match[1] and match[5]):
        return math.nan
    parts = (float(part.replace(",", ".")) for part in match.groups("0")[1:4])
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if (match[1] or match[5]) in ("-", "S", "W") else size


def fields_in(text: str) -> dict[str, str]:
    """The fields of a dictionary in `text`, as networkx prints one after a link."""
    return {
        name[1:-1]: number or other.strip("'\"} ") for name, number, other in _FIELD.findall(text)
    }


def with_position(values: Mapping[str, Any]) -> dict[str, Any]:
    """A node's `values`, with a position such as `pos` or `location` spread into its two parts."""
    spread: dict[str, Any] = {}
    for name, value in values.items():
        parts = _parts(value) if name.lower() in _POSITIONS else {}
        spread = parts | spread if parts else spread | {name: value}
    return spread


def _parts(value: Any) -> dict[str, Any]:
    if isinstance(value, str):
        pair = _PAIR.fullmatch(value)
        value = [*pair.groups()] if pair else fields_in(value)
    if isinstance(value, dict):
        return {name: part for name, part in value.items() if axis(name) or name in ("x", "y")}
    if isinstance(value, list) and len(value) in (2, 3):
        return {"x": value[0], "y": value[1]}
    return {}
