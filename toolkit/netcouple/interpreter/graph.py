"""The stored graph as a query sees it. Tables and properties are read when first needed."""

from collections.abc import Collection
from functools import cached_property, partial

from netcouple.interpreter.elements import Nodes, Relationships, Warn
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.labelling import Labelling
from netcouple.interpreter.syntax import Labels
from netcouple.interpreter.tables import Execute, TableScan, table_scans
from netcouple_importers.suggest import nearest


class StoredGraph:
    def __init__(self, execute: Execute, labelling: Labelling, warn: Warn) -> None:
        self.warn = warn
        self._labelling = labelling
        self._node_tables, self._relationship_tables = table_scans(execute)
        self.table_names = {table.name for table in self._node_tables + self._relationship_tables}
        self._wanted: set[str] = set()

    @cached_property
    def nodes(self) -> Nodes:
        spelling = partial(self._key, self._node_tables)
        return Nodes(self._node_tables, spelling, self.warn, self._labelling)

    @cached_property
    def relationships(self) -> Relationships:
        """Those of the types that `use_types` has given, so compile the whole query first."""
        tables = [table for table in self._relationship_tables if table.name in self._wanted]
        return Relationships(tables, partial(self._relationship_key, tables), self.nodes)

    def _relationship_key(self, wanted: list[TableScan], key: str) -> str:
        """One type's `weight` must not hide another's `Weight` from a query about the other."""
        among_wanted = any(key.lower() == one.lower() for table in wanted for one in table.keys)
        return self._key(wanted if among_wanted else self._relationship_tables, key)

    def use_types(self, types: Labels | None) -> frozenset[str]:
        """The relationship types that a pattern allows."""
        names = {table.name for table in self._relationship_tables}
        if types:
            stored = self.labels(types)
            names = {name for name in names if satisfies(stored, [name])}
        self._wanted |= names
        return frozenset(names)

    def labels(self, labels: Labels) -> Labels:
        """The expression with its names as they are stored."""
        operands = tuple(
            self._label(each) if isinstance(each, str) else self.labels(each)
            for each in labels.operands
        )
        if labels.operator == "&" and len(self.table_names.intersection(operands)) > 1:
            raise NotUnderstoodError("no node has both labels of (:A:B); either is written (:A|B)")
        return Labels(labels.operator, operands)

    def _label(self, name: str) -> str:
        if self._labelling.may_give(name):
            return name
        return self._spelling(name, self.table_names, "label or type")

    def _key(self, tables: list[TableScan], key: str) -> str:
        if any(key in table.keys for table in tables):
            return key
        return self._spelling(key, {key for table in tables for key in table.keys}, "property")

    def _spelling(self, name: str, known: Collection[str], noun: str) -> str:
        """Ladybug ignores case, and queries that were written for it may rely on that."""
        if name in known:
            return name
        for stored in sorted(known):
            if stored.lower() == name.lower():
                self.warn(
                    f"{name} was taken for the {noun} {stored}. On Neo4j names are case-sensitive, "
                    f"and it would match nothing: write {stored}"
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
