"""Nodes, relationships and paths as values, and all the nodes or relationships of a database."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from netcouple.interpreter import memory
from netcouple.interpreter.columns import Column, apply
from netcouple.interpreter.errors import NotUnderstoodError, QueryError
from netcouple.interpreter.labelling import Labelling
from netcouple.interpreter.overflow import HIDDEN_COLUMNS, OTHER_NODES, stand_in
from netcouple.interpreter.stored_values import storable
from netcouple.interpreter.tables import TableScan, Unsaved

Spelling = Callable[[str], str]  # gives the stored name of a property that a query asks for
Warn = Callable[[str], None]  # takes a message for the user

OWN_NUMBERS = (
    "each database numbers its nodes and relationships in its own way, so their ids and their "
    "order are not Neo4j's: use a property, such as n.key"
)


class Node(NamedTuple):
    owner: Nodes
    number: int


class Relationship(NamedTuple):
    owner: Relationships
    number: int

    def end(self, side: int) -> Node:
        """0 is where it starts, and 1 where it ends."""
        return Node(self.owner.nodes, int(self.owner.ends[side, self.number]))


class GraphPath(NamedTuple):
    nodes: tuple[Node, ...]
    relationships: tuple[Relationship, ...]


class Elements:
    """The elements of some tables, numbered from 1, as the values of a column. Number 0 is null.

    A write changes them here. New ones are numbered from `stored`; deleted ones keep their number.
    """

    kind: Any

    def __init__(self, tables: list[TableScan], spelling: Spelling, may_differ: Warn) -> None:
        self.tables, self._spelling, self.may_differ = tables, cache(spelling), may_differ
        sizes = [1, *(table.offsets.shape[1] for table in tables)]
        self.starts = np.cumsum(sizes)
        self.table_of = Column([None, *tables], np.repeat(np.arange(len(sizes)), sizes))
        self._properties: dict[str, Column] = {}
        self._types: dict[str, set[type]] = {}
        self.stored = len(self)
        self.deleted = np.zeros(len(self), bool)
        self.changed: dict[int, dict[str, Any]] = {}  # by number, the properties that were set
        self.changes = 0
        self._written: dict[str, None] = {}  # keys, in order

    def __len__(self) -> int:
        return len(self.table_of.codes)

    def __getitem__(self, number: int) -> Any:
        return self.kind(self, number) if number else None

    def table(self, number: int) -> Any:
        return self.table_of.values[self.table_of.codes[number]]

    def numbers(self, column: Column) -> np.ndarray:
        """Of a column whose values must be these elements, or null."""

        def number(value: Any) -> int:
            if value is not None and not isinstance(value, self.kind):
                raise NotUnderstoodError(
                    f"a pattern takes a value for a {self.kind.__name__.lower()}"
                )
            return value.number if value else 0

        return column.codes if column.values is self else apply(number, column).array(np.intp)

    def present(self) -> np.ndarray:
        """The numbers of those that are not deleted."""
        return np.flatnonzero(~self.deleted)[1:]

    def check_present(self, numbers: int | np.ndarray) -> None:
        if self.changes and self.deleted[numbers].any():
            raise QueryError(
                f"a {self.kind.__name__.lower()} is used after it was deleted: take what you "
                "need from it first, in a WITH"
            )

    def column(self, key: str) -> Column:
        """A property of every element, by number. `key` is as a query spelt it."""
        return self.exact_column(key if key in self._written else self._spelling(key))

    def exact_column(self, key: str) -> Column:
        if key not in self._properties:
            column = Column([None], np.zeros(len(self), np.intp))
            for table, start in zip(self.tables, self.starts, strict=False):
                _read(table, key, column.values, column.codes[start:])
            self._properties[key] = column
        return self._properties[key]

    def all_keys(self) -> set[str]:
        return {key for table in self.tables for key in table.keys} | set(self._written)

    def is_declared(self, key: str) -> bool:
        """Whether Ladybug sees all of this property, in tables that someone declared."""
        tables = [table for table in self.tables if key.lower() in map(str.lower, table.keys)]
        whole = all(table.declared and key not in table.overflow_keys for table in tables)
        return whole and key not in self._written

    def types(self, key: str) -> set[type]:
        """Of a property's values."""
        if key not in self._types:
            self._types[key] = set(map(type, self.column(key).values[1:]))
        return self._types[key]

    def value(self, number: int, key: str) -> Any:
        self.check_present(number)
        values, codes = self.column(key)
        return values[codes[number]]

    def properties(self, number: int) -> dict[str, Any]:
        """Those that are not null: Neo4j has no others."""
        self.check_present(number)
        found = {}
        for key in (*self.table(number).keys, *self.changed.get(number, ())):
            values, codes = self.exact_column(key)
            if codes[number]:
                found[key] = values[codes[number]]
        return found

    def put(self, number: int, key: str, value: Any) -> None:
        """Null removes the property."""
        self.check_present(number)
        value = storable(key, value)
        values, codes = self.exact_column(key)
        old = values[codes[number]]
        if type(old) is type(value) and repr(old) == repr(value):
            return
        if value is not None:
            values.append(value)
        codes[number] = 0 if value is None else len(values) - 1
        self.changed.setdefault(number, {})[key] = value
        self._written[key] = None
        self.changes += 1

    def delete(self, numbers: list[int]) -> None:
        self.deleted[numbers] = True
        self.changes += len(numbers)

    def _add(self, name: str) -> int:
        memory.reserve(4 + len(self._properties))
        tables = self.table_of.values
        if Unsaved(name) not in tables:
            tables.append(Unsaved(name))
        self.table_of = Column(tables, _grown(self.table_of.codes, tables.index(Unsaved(name))))
        self.deleted = _grown(self.deleted, False)
        for key, (values, codes) in self._properties.items():
            self._properties[key] = Column(values, _grown(codes, 0))
        self.changed[len(self) - 1] = {}
        self.changes += 1
        return len(self) - 1


def _grown(array: np.ndarray, last: Any) -> np.ndarray:
    """`array` with one more entry. It is a view of a larger one, so that it is seldom copied."""
    size, room = array.shape[-1], array.base
    if room is None or room.shape[-1] <= size:
        room = np.concatenate([array, array], axis=-1)
    room[..., size] = last
    return room[..., : size + 1]


def _read(table: TableScan, key: str, values: list[Any], codes: np.ndarray) -> None:
    """Add a property of `table` to `values`, and set its elements' `codes`."""
    column = None if key in HIDDEN_COLUMNS else table.columns.get(key)
    if column:
        positions, found = table.column(key)
        codes[positions] = _encoded(found, values)
    if key in table.overflow_keys:
        for position, row in table.overflow.items():
            value = row.properties.get(key)
            if value is not None and values[codes[position]] == stand_in(
                value, column and column.type
            ):
                codes[position] = len(values)
                values.append(value)


def _encoded(found: list[Any], values: list[Any]) -> Any:
    """Add `found` to `values`, and give their codes. Equal texts and integers share one."""
    memory.reserve(len(found))
    start = len(values)
    if not found or type(found[0]) not in (str, int, bool):
        values += found
        return np.arange(start, len(values))
    codes = {value: code for code, value in enumerate(dict.fromkeys(found), start)}
    values += codes
    return list(map(codes.__getitem__, found))


class Nodes(Elements):
    kind = Node

    def __init__(
        self, tables: list[TableScan], spelling: Spelling, may_differ: Warn, labelling: Labelling
    ) -> None:
        super().__init__(tables, spelling, may_differ)
        self._labelling = labelling

    @cached_property
    def labels(self) -> Column:
        """Each node's labels, by number."""

        def labels(table: TableScan | None, *values: Any) -> list[str] | None:
            return None if table is None else self.given_labels(table.name, *values)

        column = apply(labels, self.table_of, *map(self.exact_column, self._labelling.keys))
        for table, start in zip(self.tables, self.starts, strict=False):
            for position, row in table.overflow.items():
                if row.labels is not None:
                    column.codes[start + position] = _code(column.values, row.labels)
        return column

    def given_labels(self, table: str, *values: Any) -> list[str]:
        """Those of a row in `table`, with these `values` of the labelling's keys."""
        return [] if table == OTHER_NODES else self._labelling.labels(table, *values)

    def labelling_values(self, number: int) -> list[Any]:
        columns = map(self.exact_column, self._labelling.keys)
        return [values[codes[number]] for values, codes in columns]

    def labels_at(self, number: int) -> list[str]:
        return self.labels.values[self.labels.codes[number]]

    def shown_labels(self, number: int) -> list[str]:
        return self._labelling.shown(self.labels_at(number), *self.labelling_values(number))

    def put(self, number: int, key: str, value: Any) -> None:
        self.labels_at(number)  # worked out first, since a property never changes them
        super().put(number, key, value)

    def set_labels(self, number: int, labels: list[str]) -> None:
        self.labels.codes[number] = _code(self.labels.values, list(dict.fromkeys(labels)))
        self.changed.setdefault(number, {})
        self.changes += 1

    def add(self, labels: list[str]) -> int:
        """Make a node, and give its number."""
        self.labels = Column(self.labels.values, _grown(self.labels.codes, 0))
        number = self._add(OTHER_NODES)
        self.set_labels(number, labels)
        return number


def _code(values: list[Any], value: Any) -> int:
    if value not in values:
        values.append(value)
    return values.index(value)


class Relationships(Elements):
    kind = Relationship

    def __init__(self, tables: list[TableScan], spelling: Spelling, nodes: Nodes) -> None:
        super().__init__(tables, spelling, nodes.may_differ)
        self.nodes = nodes
        self.ends = np.zeros((2, len(self)), np.intp)  # the numbers of the start and end nodes
        places = {table.name: place for place, table in enumerate(nodes.tables)}
        for table, start, stop in zip(tables, self.starts, self.starts[1:], strict=False):
            for side, name in enumerate(table.ends):
                positions = nodes.tables[places[name]].positions(table.offsets[1 + side])
                self.ends[side, start:stop] = nodes.starts[places[name]] + positions

    def add(self, kind: str, start: int, end: int) -> int:
        """Make a relationship between the nodes with these numbers, and give its number."""
        self.nodes.check_present(np.array([start, end]))
        self.ends = _grown(self.ends, (start, end))
        return self._add(kind)
