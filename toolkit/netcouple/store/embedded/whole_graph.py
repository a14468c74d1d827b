"""The whole graph of a file, users' data included, for the store's own Cypher."""

import json
from typing import Any

from netcouple.interpreter.conversions import to_plain
from netcouple.interpreter.errors import UnstorableError
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.parser import parse
from netcouple.interpreter.running import interpret
from netcouple.interpreter.stored_values import storable
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.labels import AS_ON_NEO4J
from netcouple.store.engine import Record


class WholeGraph:
    """All statements meet one `graph`, read through `connection`, so its ids hold among them."""

    def __init__(self, connection: Connection) -> None:
        self.graph = StoredGraph(connection.execute, AS_ON_NEO4J, lambda _: None, exact=True)
        self.graph.use_types(None)

    def ask(self, text: str, parameters: Record) -> list[list[Any]]:
        """The rows of `text`, given its `parameters`."""
        return interpret(parse(text), parameters, self.graph, _cell).rows

    def keys(self, kind: str) -> set[str]:
        """The properties that relationships of this `kind` may have."""
        tables = self.graph.relationship_tables
        return {key for table in tables if table.name == kind for key in table.keys}

    def users_labels(self) -> None:
        """No other application shares a file."""


def _cell(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {key: _as_on_neo4j(key, item) for key, item in value.items()}


def _as_on_neo4j(key: str, value: Any) -> Any:
    """A value of a type of Ladybug's own, such as a UUID or a struct, becomes a number or text."""
    try:
        if type(value) is int and not -(2**63) <= value < 2**63:
            return str(value)
        return storable(key, value)
    except UnstorableError:
        plain = to_plain(value)
        return json.dumps(plain) if isinstance(plain, dict | list) else plain
