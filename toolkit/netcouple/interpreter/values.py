"""A query's answer as plain data, which is the same whoever ran the query."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from typing import Any


@dataclass(frozen=True)
class Rows:
    """A query's answer: the names of its `columns`, and `rows` of values that JSON can hold."""

    columns: list[str]
    rows: list[list[Any]]


def node(labels: Iterable[str], properties: Mapping[str, Any]) -> dict[str, Any]:
    return {"labels": sorted(labels), "properties": _present(properties)}


def relationship(kind: str, properties: Mapping[str, Any]) -> dict[str, Any]:
    return {"type": kind, "properties": _present(properties)}


def _present(properties: Mapping[str, Any]) -> dict[str, Any]:
    # Ladybug lists every column; Neo4j has no null properties.
    return {name: value for name, value in sorted(properties.items()) if value is not None}


def plain(value: Any, unwrap: Callable[[Any], Any]) -> Any:
    """`unwrap` turns the engine's own types into dicts or text, and returns the rest as it is."""
    if value is None or type(value) in (str, int, bool):
        return value
    value = unwrap(value)
    if isinstance(value, Decimal):  # Ladybug's sum of integers
        return float(value) if "." in str(value) else int(value)
    if isinstance(value, float):
        if math.isinf(value):
            return "Infinity" if value > 0 else "-Infinity"
        return None if math.isnan(value) else value
    if isinstance(value, dict):
        return {str(name): plain(item, unwrap) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, unwrap) for item in value]
    if isinstance(value, bytes | bytearray):
        return value.hex()
    if isinstance(value, timedelta):
        return f"P{value.days}DT{value.seconds + value.microseconds / 1e6:g}S"
    return value.isoformat() if hasattr(value, "isoformat") else str(value)
