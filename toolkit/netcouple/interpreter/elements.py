"""Nodes, relationships and paths as values, and all the nodes or relationships of a database."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from netcouple.interpreter import memory
from netcouple.interpreter.columns import Column, apply
from netcouple.interpreter.errors import NotUnderstoodError
from netcouple.interpreter.labelling import Labelling
from netcouple.interpreter.tables import TableScan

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
    """The elements of some tables, numbered from 1, as the values of a column. Number 0 is null."""

    kind: Any

    def __init__(self, tables: list[TableScan], spelling: Spelling, warn: Warn) -> None:
        self.tables, self._spelling, self.warn = tables, spelling, warn
        sizes = [1, *(table.offsets.shape[1] for table in tables)]
        self.starts = np.cumsum(sizes)
        self.table_of = Column([None, *tables], np.repeat(np.arange(len(sizes)), sizes))
        self._properties: dict[str, Column] = {}
        self._types: dict[str, set[type]] = {}

    def __len__(self) -> int:
        return len(self.table_of.codes)

    def __getitem__(self, number: int) -> Any:
        return self.kind(self, number) if number else None

    def table(self, number: int) -> TableScan:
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

    def column(self, key: str) -> Column:
        """A property of every element, by number."""
        if key not in self._properties:
            stored = self._spelling(key)
            values: list[Any] = [None]
            codes = np.zeros(len(self), np.intp)
            for table, start in zip(self.tables, self.starts, strict=False):
                if stored in table.keys:
                    positions, found = table.column(stored)
                    codes[start + positions] = _encoded(found, values)
            self._properties[key] = Column(values, codes)
        return self._properties[key]

    def types(self, key: str) -> set[type]:
        """Of a property's values."""
        if key not in self._types:
            self._types[key] = set(map(type, self.column(key).values[1:]))
        return self._types[key]

    def value(self, number: int, key: str) -> Any:
        values, codes = self.column(key)
        return values[codes[number]]

    def properties(self, number: int) -> dict[str, Any]:
        """Those that are not null: Neo4j has no others."""
        keys = self.table(number).keys
        return {key: value for key in keys if (value := self.value(number, key)) is not None}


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
        self, tables: list[TableScan], spelling: Spelling, warn: Warn, labelling: Labelling
    ) -> None:
        super().__init__(tables, spelling, warn)
        self._labelling = labelling

    @cached_property
    def labels(self) -> Column:
        """Each node's labels, by number."""

        def labels(table: TableScan | None, *values: Any) -> list[str] | None:
            return None if table is None else self._labelling.labels(table.name, *values)

        return apply(labels, self.table_of, *map(self.column, self._labelling.keys))


class Relationships(Elements):
    kind = Relationship

    def __init__(self, tables: list[TableScan], spelling: Spelling, nodes: Nodes) -> None:
        super().__init__(tables, spelling, nodes.warn)
        self.nodes = nodes
        self.ends = np.zeros((2, len(self)), np.intp)  # the numbers of the start and end nodes
        places = {table.name: place for place, table in enumerate(nodes.tables)}
        for table, start, stop in zip(tables, self.starts, self.starts[1:], strict=False):
            for side, name in enumerate(table.ends):
                positions = nodes.tables[places[name]].positions(table.offsets[1 + side])
                self.ends[side, start:stop] = nodes.starts[places[name]] + positions
