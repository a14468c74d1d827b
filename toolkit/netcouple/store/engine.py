"""What the store asks of a database engine."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import Any, Protocol, TypeVar

from netcouple.interpreter.values import Rows
from netcouple.store.edits import Edit, Record
from netcouple.store.property_names import PropertyNames

__all__ = ["Engine", "Graph", "Reader", "Record", "Rows", "Value", "Writer"]

Value = TypeVar("Value")


class Graph(Protocol):
    """All of a database, users' data included, with values as the interpreter has them."""

    def ask(self, text: str, parameters: Record) -> list[list[Any]]:
        """The rows of `text`, in Neo4j's Cypher, given its `parameters`."""

    def keys(self, kind: str) -> set[str]:
        """The properties that relationships of this `kind` may have."""

    def users_labels(self) -> list[str] | None:
        """The labels that are not another application's; None if no label is."""


class Reader(Protocol):
    """One state of a database, of any version that we know."""

    location: str
    names: PropertyNames

    def fetch(self, name: str, /, **parameters: Any) -> list[Record]:
        """Run the statement `name` of cypher/store with these `parameters`."""

    def property_values(self, table: str, network: str, name: str) -> Record | None:
        """The property `name`, where `network` has it, as lists of one length.

        They are `cells` and, if `table` is 'Node', `ids`; if it is 'LINK', `sources` and `targets`;
        if it is 'CIRCUIT', `positions` and `forward`.
        """

    def is_taken(self, table: str, name: str) -> bool:
        """Whether the label or type `table` has a property `name` already."""

    def has_table(self, name: str) -> bool:
        """Whether a new label or type of ours would clash with one called `name`."""

    def whole_graph(self) -> AbstractContextManager[Graph]:
        """A block for Cypher on all that is stored. That of a `Writer` may write."""


class Writer(Reader, Protocol):
    """A write under way. Its first change migrates a database of an earlier version."""

    def can_hold(self, table: str, name: str, kind: str) -> bool:
        """Whether the property `name` of `table` can hold Ladybug's type `kind`, or nothing."""

    def change(self, name: str, /, **parameters: Any) -> None:
        """Run the statement `name` of cypher/store, which writes, with these `parameters`."""

    def apply(self, edit: Edit) -> None:
        """Carry out `edit`. At most once, and before any `change`."""


class Engine(Protocol):
    """A database: Ladybug or Neo4j."""

    location: str  # safe to print

    def read(self, work: Callable[[Reader], Value]) -> Value:
        """`work` never sees part of a change. It may be called again."""

    def held_open(self) -> AbstractContextManager[None]:
        """Within it, reads may share one opening of the database."""

    def write(self, work: Callable[[Writer], Value]) -> tuple[Value, int]:
        """Run `work` as the only writer, all or nothing. It may be called again.

        Also returns how many removed nodes stay behind because they carry other people's data.
        """

    def query(self, statements: list[str], parameters: Mapping[str, Any], write: bool) -> Rows:
        """Run a user's `statements` with `parameters`, read-only unless `write`.

        The rows are the last statement's.
        """

    def close(self) -> None:
        """Let go of the database."""
