"""What the store asks of a database engine."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeVar

Value = TypeVar("Value")
Record = dict[str, Any]


@dataclass(frozen=True)
class Rows:
    """A query's answer, in values that JSON can hold."""

    columns: list[str]
    rows: list[list[Any]]


class Removal(NamedTuple):
    """Our nodes of a label whose `property` is among `values`, with our relationships on them."""

    label: str
    property: str
    values: list[str]


class Relationships(NamedTuple):
    """Relationships of one type, as columns. A property is a list, or one value for all."""

    type: str
    sources: list[str]  # keys
    targets: list[str]
    properties: dict[str, Any]


@dataclass
class Edit:
    """One change. Statements come first; then removals; then the new nodes and relationships."""

    removals: list[Removal] = field(default_factory=list)
    statements: list[tuple[str, Record]] = field(default_factory=list)
    nodes: dict[str, list[Record]] = field(default_factory=dict)
    relationships: list[Relationships] = field(default_factory=list)

    def add(self, label: str, rows: list[Record]) -> None:
        if rows:
            self.nodes.setdefault(label, []).extend(rows)

    def connect(self, kind: str, sources: list[str], targets: list[str], **properties: Any) -> None:
        if sources:
            self.relationships.append(Relationships(kind, sources, targets, properties))

    def __bool__(self) -> bool:
        return bool(self.removals or self.statements or self.nodes or self.relationships)


class Reader(Protocol):
    location: str

    def fetch(self, name: str, /, **parameters: Any) -> list[Record]:
        """Run a statement of cypher/store. A node comes back as its properties."""


class Writer(Reader, Protocol):
    def change(self, name: str, /, **parameters: Any) -> None:
        """Run a statement of cypher/store that writes."""

    def apply(self, edit: Edit) -> None:
        """At most once, and before any `change`."""


class Engine(Protocol):
    location: str  # safe to print

    def read(self, work: Callable[[Reader], Value]) -> Value:
        """`work` never sees part of a change. It may be called again."""

    def write(self, work: Callable[[Writer], Value]) -> tuple[Value, int]:
        """Run `work` as the only writer, all or nothing. It may be called again.

        Also returns how many removed nodes stay behind because they carry other people's data.
        """

    def query(self, statements: list[str], parameters: Mapping[str, Any], write: bool) -> Rows:
        """A user's statements; the rows are the last one's."""

    def close(self) -> None: ...
