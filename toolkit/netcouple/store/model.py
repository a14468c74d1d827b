"""The graph model: labels, their properties, and what a value of each may be."""

import hashlib
import json
import operator
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from netcouple.errors import InputError
from netcouple.store import cypher
from netcouple.store.errors import StoreError

LABELS = ("Network", "Node", "Run", "Study", "Trial", "Failure")
TYPES = ("LINK", "OBSERVED", "COUPLING", "LOAD", "CIRCUIT", "DEMAND", "CIRCUIT_LOAD")
TABLES = (*LABELS, *TYPES)

# The last statement of the additions completes a migration, and sets the version.
*_ADDITIONS, MARK_AS_MIGRATED = cypher.schema("additions")
SCHEMA_VERSION = int(re.findall(r"version = (\d+)", MARK_AS_MIGRATED)[0])
ADDED_TABLES = tuple(re.findall(r"CREATE \w+ TABLE (\w+)", " ".join(_ADDITIONS)))

# Together these keep a key within what Neo4j can index, 8 kB.
LONGEST_NAME = 200
LONGEST_ID = 1000

_COLUMN = re.compile(r"(\w+) (STRING|INT64|DOUBLE|BOOLEAN)")


@dataclass(frozen=True)
class TableSchema:
    """A label or a relationship type, as cypher/schema declares it."""

    declaration: str  # as it was first made
    columns: dict[str, str]  # property -> Ladybug's type
    added: tuple[str, ...]  # the columns that came after that
    key: str  # of a node: the property that identifies it
    source: str  # of a relationship: the label that it starts from. All end at a Node.


@cache
def table(name: str) -> TableSchema:
    """The schema of the label or relationship type `name`."""
    statements = (*cypher.schema("ladybug"), *_ADDITIONS)
    text = next(text for text in statements if f" TABLE {name} (" in text)
    added = dict(_COLUMN.findall(" ".join(one for one in _ADDITIONS if f" {name} ADD " in one)))
    return TableSchema(
        declaration=text,
        columns=dict(_COLUMN.findall(text)) | added,
        added=tuple(added),
        key="".join(re.findall(r"(\w+) \w+ PRIMARY KEY", text)),
        source="".join(re.findall(r"FROM (\w+)", text)),
    )


def is_known_version(version: Any) -> bool:
    """Whether this netcouple reads a database or a dump of this `version`."""
    return type(version) is int and 1 <= version <= SCHEMA_VERSION


def check_version(version: Any, location: str) -> None:
    """Refuse the database at `location` if its `version` is newer than ours, or is no version."""
    if not is_known_version(version):
        newer = isinstance(version, int) and version > SCHEMA_VERSION
        raise StoreError(
            f"{location} has schema version {version}, and this netcouple knows versions 1 to "
            f"{SCHEMA_VERSION}" + (": it is newer, so upgrade netcouple" if newer else "")
        )


def check_name(name: str) -> None:
    """Raise an InputError if `name` cannot name a network, a run or a study."""
    if not isinstance(name, str) or not name.strip() or len(name) > LONGEST_NAME:
        raise InputError(f"a name is text of 1 to {LONGEST_NAME} characters, not {name!r:.60}")
    if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", name):
        raise InputError(f"the name {name!r} holds a control character or is not valid text")


def key_prefix(owner: str) -> str:
    """'KR' -> 'KR:', escaped so that no two (`owner`, id) give the same key."""
    return owner.replace("\\", "\\\\").replace(":", "\\:") + ":"


def shown_labels(labels: Iterable[str], network: Any) -> list[str]:
    """A node's `labels` as a query prints them: without our private ones, and its `network`'s."""
    given = set(labels)
    private = given & {f"Netcouple{label}" for label in LABELS}
    return sorted(given - {*private, f"Net_{network}"} if private else given)


def to_json(value: Any) -> str:
    """`value`, which may hold NumPy's numbers and arrays, as compact JSON."""
    return json.dumps(value, separators=(",", ":"), default=_from_numpy)


def _from_numpy(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise InputError(f"a {type(value).__name__} cannot be stored")
    return value.tolist()


def fingerprint(value: Any) -> str:
    """A hash of `value` as JSON."""
    return hashlib.sha256(to_json(value).encode()).hexdigest()


def text(value: Any) -> str:
    """`value` as text. Bytes of a file name that are not UTF-8 are spelt out, for the engines."""
    return str(value).encode("utf-8", "backslashreplace").decode()


def optional_text(value: Any) -> str | None:
    """`value` as text, unless it is None."""
    return None if value is None else text(value)


def _integer(value: Any) -> int:
    if not -(2**63) <= operator.index(value) < 2**63:
        raise ValueError
    return int(value)


_CONVERT: dict[str, Any] = {"STRING": text, "INT64": _integer, "DOUBLE": float, "BOOLEAN": bool}
_READ_AS: dict[str, list[type]] = {
    "STRING": [str],
    "INT64": [int],
    "DOUBLE": [float, int],
    "BOOLEAN": [bool],
}


def is_of_type(value: Any, kind: str) -> bool:
    """Whether netcouple can read `value` as Ladybug's type `kind`."""
    return type(value) in _READ_AS[kind]


def cell(name: str, column: str, value: Any) -> Any:
    """`value` in the type of `column` in the table `name`, so that both engines give it back."""
    kind = table(name).columns[column]
    try:
        return None if value is None or value != value else _CONVERT[kind](value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"a {name.lower()}'s {column} cannot be {value!r:.60}: it is stored as {kind}"
        ) from None


def row(label: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """A cell for each column of `label`, from `values`."""
    # The engine marks a node as ours when it shows it.
    columns = (column for column in table(label).columns if column != "netcouple")
    return {column: cell(label, column, values.get(column)) for column in columns}
