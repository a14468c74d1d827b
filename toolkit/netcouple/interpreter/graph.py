"""The stored graph as a query sees it. Tables and properties are read when first needed."""

from collections.abc import Collection
from datetime import UTC, datetime
from functools import cached_property, partial

from netcouple.interpreter.elements import Nodes, Relationships, Warn
from netcouple.interpreter.errors import NotUnderstoodError, QueryError
from netcouple.interpreter.labelling import Labelling
from netcouple.interpreter.syntax import DynamicLabels, Labels, Query, writes, written_names
from netcouple.interpreter.tables import Execute, TableScan, table_scans
from netcouple_importers.suggest import nearest


class StoredGraph:
    """`execute` runs a statement on Ladybug, and `warn` takes a message for the user.

    With `exact`, nothing is read as Ladybug's dialect would have it.
    """

    def __init__(
        self, execute: Execute, labelling: Labelling, warn: Warn, exact: bool = False
    ) -> None:
        self.warn, self.labelling, self.exact = warn, labelling, exact
        self.node_tables, self.relationship_tables = table_scans(execute)
        self.started = datetime.now(UTC)  # one time serves a whole statement
        self.writes = False
        self._written: set[str] = set()
        self._wanted: set[str] = set()

    def expect(self, query: Query) -> None:
        """Names that `query` writes are no slips, though the database may lack them so far."""
        self.writes |= writes(query)
        self._written |= written_names(query)

    def may_differ(self, message: str) -> None:
        """Warn that the rows may not be Neo4j's. A write is refused, since it would stay."""
        if self.writes and not self.exact:
            raise QueryError(f"{message}; nothing was changed")
        self.warn(message)

    @property
    def changes(self) -> int:
        """A count that rises with each change."""
        return self.nodes.changes + self.relationships.changes if self.writes else 0

    @cached_property
    def nodes(self) -> Nodes:
        spelling = partial(self._key, self.node_tables)
        return Nodes(self.node_tables, spelling, self.may_differ, self.labelling)

    @cached_property
    def relationships(self) -> Relationships:
        """Those of the types that `use_types` has given, so compile the whole query first."""
        tables = [table for table in self.relationship_tables if table.name in self._wanted]
        return Relationships(tables, partial(self._relationship_key, tables), self.nodes)

    @cached_property
    def _table_names(self) -> set[str]:
        return {table.name for table in self.node_tables + self.relationship_tables}

    @cached_property
    def _overflow_labels(self) -> set[str] | None:
        """None if every node has just the labels that its table gives."""
        rows = (row for table in self.node_tables for row in table.overflow.values())
        lists = [row.labels for row in rows if row.labels is not None]
        return {label for labels in lists for label in labels} if lists else None

    def are_tables(self, labels: set[str]) -> bool:
        """Whether a node's table alone tells if it has these labels."""
        return labels <= self._table_names and not self.writes and self._overflow_labels is None

    def _relationship_key(self, wanted: list[TableScan], key: str) -> str:
        """One type's `weight` must not hide another's `Weight` from a query about the other."""
        among_wanted = any(key.lower() == one.lower() for table in wanted for one in table.keys)
        return self._key(wanted if among_wanted else self.relationship_tables, key)

    def use_types(self, types: Labels | None) -> frozenset[str]:
        """The relationship types that a pattern allows."""
        names = {table.name for table in self.relationship_tables} | self._written
        if types:
            stored = self.labels(types)
            names = {name for name in names if satisfies(stored, [name])}
        self._wanted |= names
        return frozenset(names)

    def labels(self, labels: Labels) -> Labels:
        """The expression with its names as they are stored."""
        if isinstance(labels, DynamicLabels):
            raise NotUnderstoodError("$(...) can name what is made, but not what is matched")
        operands = tuple(
            self._label(each) if isinstance(each, str) else self.labels(each)
            for each in labels.operands
        )
        if labels.operator == "&" and len(self._exclusive(operands)) > 1:
            raise NotUnderstoodError("no node has both labels of (:A:B); either is written (:A|B)")
        return Labels(labels.operator, operands)

    def _exclusive(self, labels: Collection[Labels | str]) -> set[str]:
        """Those that only the rows of one declared table have."""
        shared = self._written | (self._overflow_labels or set())
        tables = (table for table in self.node_tables if table.name in labels)
        return {table.name for table in tables if table.declared} - shared

    def _label(self, name: str) -> str:
        known = self._table_names | self._written
        if name in known or self.labelling.may_give(name) or name in (self._overflow_labels or ()):
            return name
        tables = self.node_tables + self.relationship_tables
        declared = {table.name for table in tables if table.declared}
        return self._spelling(
            name, declared, known | (self._overflow_labels or set()), "label or type"
        )

    def _key(self, tables: list[TableScan], key: str) -> str:
        if key in self._written or any(key in table.keys for table in tables):
            return key
        declared = {name for table in tables if table.declared for name in table.columns}
        known = {name for table in tables for name in table.keys}
        return self._spelling(key, declared & known, known, "property")

    def _spelling(self, name: str, declared: set[str], known: set[str], noun: str) -> str:
        """Ladybug ignores case, and queries that were written for it may rely on that."""
        for stored in () if self.exact else sorted(declared):
            if stored.lower() == name.lower():
                self.may_differ(
                    f"{name} differs only in case from the {noun} {stored}. On Neo4j names are "
                    f"case-sensitive, and it would match nothing: write {stored}"
                )
                return stored
        self.warn(f"the database has no {noun} {name!r}{nearest(name, sorted(known))}")
        return name


def satisfies(expression: Labels | str, labels: Collection[str]) -> bool:
    if isinstance(expression, str):
        return expression in labels
    results = (satisfies(operand, labels) for operand in expression.operands)
    if expression.operator == "!":
        return not any(results)
    return any(results) if expression.operator == "|" else all(results)


def label_names(expression: Labels | str) -> set[str]:
    if isinstance(expression, str):
        return {expression}
    return {name for operand in expression.operands for name in label_names(operand)}
