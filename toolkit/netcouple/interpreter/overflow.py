"""How a graph that is freer than Ladybug's tables is kept in them.

A row has one label, a column has one type, and names ignore case. What does not fit that goes, as
JSON, in the row's overflow column.
"""

import json
from typing import Any, NamedTuple

from netcouple.interpreter.stored_values import decode, encode

OVERFLOW = "netcouple_overflow"
ROW_KEY = "netcouple_row"  # the primary key of a node table that was made for a write
HIDDEN_COLUMNS = (OVERFLOW, ROW_KEY)
OTHER_NODES = "netcouple_nodes"  # holds the nodes that fit no table of their labels
_ALIAS = "netcouple_type_"


class Overflow(NamedTuple):
    labels: list[str] | None  # all of them, if they are not those that its table gives
    properties: dict[str, Any]

    @classmethod
    def parse(cls, text: str) -> "Overflow":
        labels, properties = json.loads(text)
        return cls(labels, {key: decode(value) for key, value in properties.items()})

    def text(self) -> str | None:
        if self.labels is None and not self.properties:
            return None
        properties = {key: encode(value) for key, value in self.properties.items()}
        return json.dumps([self.labels, properties], separators=(",", ":"))


def stand_in(value: Any, column_type: str | None) -> float | None:
    """What a column holds while its value is in the overflow: an integer's float, or else null.

    Once the column holds anything else, it has been written since, and the overflow is stale.
    """
    return float(value) if type(value) is int and column_type == "DOUBLE" else None


def alias_of(kind: str) -> str:
    """The table for relationships of a type that cannot go in a table of its own name."""
    return _ALIAS + kind.encode().hex()


def type_in(table: str) -> str:
    """The type of the relationships in `table`."""
    return bytes.fromhex(table[len(_ALIAS) :]).decode() if table.startswith(_ALIAS) else table
