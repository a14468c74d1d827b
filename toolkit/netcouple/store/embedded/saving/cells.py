"""Which values a column holds exactly, and the text in which they travel to Ladybug."""

import math
import re
from datetime import UTC, date, datetime
from typing import Any

_SEPARATOR = "\x1f"  # between the items of a list
_NEW_COLUMNS = {str: "STRING", int: "INT64", float: "DOUBLE", bool: "BOOL", date: "DATE"}
_INTEGERS = {
    **{f"INT{bits}": range(-(2 ** (bits - 1)), 2 ** (bits - 1)) for bits in (8, 16, 32, 64, 128)},
    **{f"UINT{bits}": range(2**bits) for bits in (8, 16, 32, 64)},
    "SERIAL": range(2**63),
}
_UNSAFE_TEXT = re.compile("[\0\ud800-\udfff]")


def is_plain(kind: str) -> bool:
    """Whether Neo4j has the values of Ladybug's type `kind`."""
    return kind.removesuffix("[]") in (*_NEW_COLUMNS.values(), *_INTEGERS)


def column_type_for(value: Any) -> str | None:
    """The type of a new column for `value`; None if it belongs in the overflow."""
    return _NEW_COLUMNS.get(type(value))


def fits(value: Any, kind: str) -> bool:
    """Whether a column of this `kind` gives `value` back as it is."""
    if kind.endswith("[]"):
        items = value if type(value) is list else []
        divisible = all(item != "" and _SEPARATOR not in str(item) for item in items)
        return bool(items) and divisible and all(fits(item, kind[:-2]) for item in items)
    if type(value) is int:
        return value in _INTEGERS.get(kind, ())
    if column_type_for(value) != kind:
        return False
    if type(value) is float:
        # Ladybug takes -0.0 for 0.0 where it packs a column.
        return math.isfinite(value) and repr(value) != "-0.0"
    return not (type(value) is str and _UNSAFE_TEXT.search(value))


def converts(value: Any, kind: str) -> bool:
    """Whether `kind` is a type of Ladybug's own, to which it can cast the text of `value`."""
    if is_plain(kind) or value is None:
        return False
    if kind.endswith("]"):
        return type(value) is list and fits(list(map(str, value)), "STRING[]")
    return type(value) is not list and fits(str(value), "STRING")


def as_text(value: Any) -> str | None:
    """A list of cells has one type, so each goes as text."""
    if type(value) is list:
        return _SEPARATOR.join(map(_text, value))
    return None if value is None else _text(value)


def _text(value: Any) -> str:
    """A cast to TIMESTAMP would drop a time's offset."""
    return str(value.astimezone(UTC) if type(value) is datetime and value.tzinfo else value)


def from_text(expression: str, kind: str) -> str:
    """Cypher that turns the text of `expression` back into a value of this `kind`."""
    if kind.endswith("]"):
        expression = f"string_split({expression}, '{_SEPARATOR}')"
    return f"CAST({expression} AS {'INT64' if kind == 'SERIAL' else kind})"
