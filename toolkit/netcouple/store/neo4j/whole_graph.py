"""The whole graph on Neo4j, users' data included, with values as the interpreter has them."""

from typing import Any

import neo4j
from neo4j.spatial import Point
from neo4j.time import Date, DateTime, Duration, Time

from netcouple.interpreter.stored_values import Opaque, decode
from netcouple.store import cypher
from netcouple.store.engine import Record
from netcouple.store.neo4j import users_labels
from netcouple.store.neo4j.values import time_text


class WholeGraph:
    """Runs statements in `transaction`."""

    def __init__(self, transaction: neo4j.Transaction) -> None:
        self._transaction = transaction

    def ask(self, text: str, parameters: Record) -> list[list[Any]]:
        """The rows of `text`, given its `parameters`."""
        records = self._transaction.run(text, self._sent(parameters))
        return [[_received(cell) for cell in record] for record in records]

    def keys(self, kind: str) -> set[str]:
        """The properties that relationships of this `kind` have."""
        return {key for (key,) in self.ask(cypher.statement("neo4j_keys", type=kind), {})}

    def users_labels(self) -> list[str]:
        """The labels that are not another application's."""
        return ["Detached", *users_labels.recorded(self._transaction)]

    def _sent(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self._sent(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(self._sent, value))
        if not isinstance(value, Opaque):
            return value
        if value.kind == "bytes":
            return bytes.fromhex(value.text)
        # The server reads every text that it writes, which the driver does not.
        return self._transaction.run(cypher.statement("neo4j_parse"), vars(value)).value()[0]


def _received(value: Any) -> Any:
    match value:
        case str() | int() | float() | None:
            return value
        case dict():
            return {key: _received(item) for key, item in value.items()}
        case list():
            return list(map(_received, value))
        case Date():
            return value.to_native()
        case DateTime() if zone := getattr(value.tzinfo, "zone", None):
            named = "" if zone == "UTC" else f"[{zone}]"
            return decode({"datetime": time_text(value) + named})
        case DateTime():
            return decode({"datetime" if value.tzinfo else "localdatetime": time_text(value)})
        case Time():
            return Opaque("time" if value.tzinfo else "localtime", time_text(value))
        case Duration():
            return Opaque("duration", value.iso_format())
        case Point():
            return Opaque("point", " ".join(map(repr, (value.srid, *value))))
    return Opaque("bytes", bytes(value).hex())
