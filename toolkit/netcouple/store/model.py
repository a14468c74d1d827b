"""The graph model: labels, their properties, and what a value of each may be."""

import json
import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from netcouple.errors import InputError
from netcouple.store import cypher
from netcouple.store.errors import StoreError

SCHEMA_VERSION = 1
LABELS = ("Network", "Node", "Run", "Study", "Trial")
TYPES = ("LINK", "OBSERVED", "COUPLING", "LOAD")

# Together these keep a key within what Neo4j can index, 8 kB.
LONGEST_NAME = 200
LONGEST_ID = 1000


@dataclass(frozen=True)
class Table:
    declaration: str
    columns: dict[str, str]  # property -> Ladybug's type
    key: str  # of a node: the property that identifies it
    source: str  # of a relationship: the label that it starts from. All end at a Node.


@cache
def table(name: str) -> Table:
    """A label or a relationship type, as cypher/schema declares it."""
    text = next(text for text in cypher.schema("ladybug") if f" TABLE {name} (" in text)
    return Table(
        declaration=text,
        columns=dict(re.findall(r"(\w+) (STRING|INT64|DOUBLE|BOOLEAN)", text)),
        key="".join(re.findall(r"(\w+) \w+ PRIMARY KEY", text)),
        source="".join(re.findall(r"FROM (\w+)", text)),
    )


def check_version(version: Any, location: str) -> None:
    if version != SCHEMA_VERSION:
        newer = isinstance(version, int) and version > SCHEMA_VERSION
        raise StoreError(
            f"{location} has schema version {version}, and this netcouple knows version "
            f"{SCHEMA_VERSION}" + (": it is newer, so upgrade netcouple" if newer else "")
        )


def check_name(name: str) -> None:
    """Refuse what cannot name a network, a run or a study."""
    if not isinstance(name, str) or not name.strip() or len(name) > LONGEST_NAME:
        raise InputError(f"a name is text of 1 to {LONGEST_NAME} characters, not {name!r:.60}")
    if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", name):
        raise InputError(f"the name {name!r} holds a control character or is not valid text")


def key_prefix(owner: str) -> str:
    """'KR' -> 'KR:', escaped so that no two (owner, id) give the same key."""
    return owner.replace("\\", "\\\\").replace(":", "\\:") + ":"


def to_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), default=_from_numpy)


def _from_numpy(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise InputError(f"a {type(value).__name__} cannot be stored")
    return value.tolist()


def text(value: Any) -> str:
    """Bytes of a file name that are not UTF-8 are spelt out, as neither engine takes them."""
    return str(value).encode("utf-8", "backslashreplace").decode()


def _integer(value: Any) -> int:
    if not -(2**63) <= operator.index(value) < 2**63:
        raise ValueError
    return int(value)


_CONVERT: dict[str, Any] = {"STRING": text, "INT64": _integer, "DOUBLE": float, "BOOLEAN": bool}


def row(label: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` in the schema's types, so that both engines give back the same."""
    converted = {}
    for column, kind in table(label).columns.items():
        value = values.get(column)
        try:
            missing = value is None or value != value
            converted[column] = None if missing else _CONVERT[kind](value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"a {label.lower()}'s {column} cannot be {value!r:.60}: it is stored as {kind}"
            ) from None
    del converted["netcouple"]  # the engine marks a node as ours when it shows it
    return converted
