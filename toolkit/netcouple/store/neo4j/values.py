"""The Neo4j driver's records as plain data."""

from datetime import time, timezone
from typing import Any

import neo4j
from neo4j.graph import Node, Path, Relationship

from netcouple.interpreter import values
from netcouple.store import model


def plain_row(record: neo4j.Record) -> list[Any]:
    return [values.plain(cell, _unwrap) for cell in record]


def _unwrap(value: Any) -> Any:
    if isinstance(value, Path):
        return {"nodes": value.nodes, "relationships": value.relationships}
    if isinstance(value, Relationship):
        return values.relationship(value.type, dict(value))
    if isinstance(value, Node):
        return values.node(model.shown_labels(value.labels, value.get("network")), dict(value))
    if isinstance(value, neo4j.time.Duration):
        return value.iso_format()
    if isinstance(value, neo4j.time.Time | neo4j.time.DateTime):
        return time_text(value)
    return value.to_native() if isinstance(value, neo4j.time.Date) else value


def time_text(value: neo4j.time.Time | neo4j.time.DateTime) -> str:
    """ISO 8601 as Python writes it, but with all nine digits where there are nanoseconds."""
    fraction = f".{value.nanosecond:09}" if value.nanosecond else ""
    clock = f"{value.hour:02}:{value.minute:02}:{value.second:02}{fraction.removesuffix('000')}"
    if (offset := value.utcoffset()) is not None:
        clock += time(tzinfo=timezone(offset)).isoformat().removeprefix("00:00:00")
    return f"{value.date().iso_format()}T{clock}" if hasattr(value, "date") else clock
