"""What a property may hold, and how JSON holds it without losing its type."""

import math
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from netcouple.interpreter.errors import UnstorableError

OPAQUE_KINDS = ("datetime", "localdatetime", "time", "localtime", "duration", "point", "bytes")


@dataclass(frozen=True)
class Opaque:
    """A value from Neo4j that can be kept, copied and shown, but not computed with."""

    kind: str
    text: str

    def __str__(self) -> str:
        return self.text


_STORABLE = (bool, int, float, str, date, datetime, Opaque)


def storable(key: str, value: Any) -> Any:
    """`value` as Neo4j stores it under `key`. A list of integers and floats becomes all floats."""
    if value is None or type(value) in _STORABLE:
        return value
    if type(value) is list:
        kinds = set(map(type, value))
        if kinds == {int, float}:
            return list(map(float, value))
        if len(kinds) <= 1 and kinds.issubset(_STORABLE):
            return value
    raise UnstorableError(key)


def encode(value: Any) -> Any:
    """What JSON lacks becomes {kind: text}."""
    if isinstance(value, list):
        return list(map(encode, value))
    if isinstance(value, Opaque):
        return {value.kind: value.text}
    if isinstance(value, datetime):
        return {"datetime" if value.tzinfo else "localdatetime": value.isoformat()}
    if isinstance(value, date):
        return {"date": value.isoformat()}
    return {"float": repr(value)} if type(value) is float and not math.isfinite(value) else value


def decode(value: Any) -> Any:
    """The reverse of `encode`. Raises a ValueError for what that cannot have given."""
    if isinstance(value, list):
        return list(map(decode, value))
    if not isinstance(value, dict):
        return value
    ((kind, text),) = value.items()
    if kind == "float":
        return float(text)
    if kind == "date":
        return date.fromisoformat(text)
    if kind not in OPAQUE_KINDS or not isinstance(text, str):
        raise ValueError(f"{value!r:.60} is no value of a property")
    if kind.endswith("datetime"):
        try:
            if (moment := datetime.fromisoformat(text)).isoformat() == text:
                return moment
        except ValueError:  # it names a time zone, which Python's text cannot
            pass
    return Opaque(kind, text)
