"""The Neo4j driver's records as plain data."""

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
    return value.to_native() if hasattr(value, "to_native") else value
