"""Turning the interpreter's changed graph into changes of rows."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from netcouple.interpreter.elements import Elements, Nodes
from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.overflow import ROW_KEY, Overflow
from netcouple.interpreter.tables import TableScan
from netcouple.store import model
from netcouple.store.embedded.saving.layout import Layout
from netcouple.store.embedded.saving.rows import RowWriter
from netcouple.store.embedded.tables import LadybugTables

_NOTHING = Overflow(None, {})
_WORDS = {"STRING": "text", "INT64": "an integer", "DOUBLE": "a number", "BOOL": "true or false"}


class Place(NamedTuple):
    table: TableScan
    offset: int


def save(database: LadybugTables, graph: StoredGraph, returns: bool = False) -> None:
    """Make `database` hold `graph`, which was read from it.

    If the statement `returns` rows, they were worked out without the defaults of any column.
    """
    saver = _Saver(database, graph, returns)
    connection = database.connection
    connection.execute("BEGIN TRANSACTION")
    saver.save()
    connection.execute("COMMIT")


class _Saver:
    def __init__(self, database: LadybugTables, graph: StoredGraph, returns: bool) -> None:
        self._connection, self._returns = database.connection, returns
        self._nodes, self._links = graph.nodes, graph.relationships
        self._layout = Layout(database, graph)
        self._new_nodes: dict[int, Place] = {}

    def save(self) -> None:
        for elements in (self._links, self._nodes):
            self._update(elements)
            self._delete(elements)
        self._add_nodes()
        self._add_relationships()

    def _delete(self, elements: Elements) -> None:
        for table, start, stop in zip(
            elements.tables, elements.starts, elements.starts[1:], strict=False
        ):
            if (positions := np.flatnonzero(elements.deleted[start:stop])).size:
                RowWriter(self._connection, table).delete(table.offsets[0, positions].tolist())

    def _update(self, elements: Elements) -> None:
        updates: dict[tuple[TableScan, str], list[tuple[int, Any]]] = defaultdict(list)
        for number, changed in _changed(elements, new=False):
            table, offset = _place(elements, number)
            if (key := self._layout.key(table)) in changed and key != ROW_KEY:
                raise QueryError(
                    f"{key} identifies a {table.name} in the file, and cannot be changed or "
                    "removed. To keep the other properties, write SET n += {...}"
                )
            before = table.overflow.get(int(table.positions(offset)), _NOTHING)
            kept = {key: value for key, value in before.properties.items() if key not in changed}
            cells = self._cells(elements, number, table, Overflow(None, kept), before.text())
            for column, value in cells.items():
                updates[table, column].append((offset, value))
        for (table, column), rows in updates.items():
            kind = self._layout.columns(table)[column].type
            RowWriter(self._connection, table).update(column, kind, rows)

    def _cells(
        self, elements: Elements, number: int, table: TableScan, kept: Overflow, before: str | None
    ) -> dict[str, Any]:
        changed = elements.changed[number]
        if isinstance(elements, Nodes):
            kept = kept._replace(labels=self._other_labels(number, table))
        cells = self._layout.cells(table, changed, kept, before)
        for key in self._layout.ours.get(table.stored, set()).intersection(changed):
            lost = changed[key] is not None and cells[key] is None
            if lost and self._is_ours(elements, number):
                raise QueryError(
                    f"netcouple reads {key} of its {table.name} as "
                    f"{_WORDS[table.columns[key].type]}, so it cannot be {changed[key]!r:.40}: "
                    "give that value to a property of another name"
                )
        return cells

    def _is_ours(self, elements: Elements, number: int) -> bool:
        ends = [number] if elements is self._nodes else self._links.ends[:, number].tolist()
        return all(
            self._nodes.labelling_values(end)[0] is True
            or self._nodes.table(end).name == "NetcoupleSchema"
            for end in ends
        )

    def _other_labels(self, number: int, table: TableScan) -> list[str] | None:
        """A node's labels, unless they are just those that its table gives."""
        nodes = self._nodes
        labels = nodes.labels_at(number)
        given = nodes.given_labels(table.stored, *nodes.labelling_values(number))
        for label in model.LABELS:  # the store goes by the table here, and by the twin on Neo4j
            twin = f"Netcouple{label}"
            if (twin in given) if twin not in labels else table.stored != label:
                raise QueryError(
                    f"netcouple's own {label} nodes have the label {twin}, netcouple: true and a "
                    f"{model.table(label).key} of their own, and the file cannot keep those apart"
                )
        return None if set(labels) == set(given) else labels

    def _add_nodes(self) -> None:
        nodes = self._nodes
        tables = {
            number: self._layout.node_table(nodes.labels_at(number), properties)
            for number, properties in _changed(nodes, new=True)
        }
        self._new_nodes = self._add(nodes, tables, defaultdict(list))

    def _add_relationships(self) -> None:
        links, tables, ends = self._links, {}, {}
        for number, _ in _changed(links, new=True):
            start, end = (
                self._new_nodes.get(node) or _place(self._nodes, node)
                for node in links.ends[:, number].tolist()
            )
            kind = links.table(number).name
            tables[number] = self._layout.relationship_table(
                kind, start.table.stored, end.table.stored
            )
            ends[number] = [start.offset, end.offset]
        self._add(links, tables, ends)

    def _add(
        self, elements: Elements, tables: dict[int, TableScan], ends: dict[int, list[int]]
    ) -> dict[int, Place]:
        """Rows that give the same columns go together. The others take their defaults."""
        groups: dict[tuple[TableScan, tuple[str, ...]], dict[int, list[Any]]] = defaultdict(dict)
        for number, table in tables.items():
            cells = self._cells(elements, number, table, Overflow(None, {}), None)
            groups[table, tuple(cells)][number] = [*ends[number], *cells.values()]
        places: dict[int, Place] = {}
        for (table, names), rows in groups.items():
            columns = self._layout.columns(table)
            for name, column in columns.items():
                if self._returns and column.has_default and name not in (*names, ROW_KEY):
                    raise QueryError(
                        f"{name} takes the default that {table.name} was declared with, which is "
                        "not known until the row is stored: RETURN it in a statement of its own"
                    )
            kinds = {name: columns[name].type for name in names}
            offsets = RowWriter(self._connection, table).add(kinds, list(rows.values()))
            places |= {number: Place(table, at) for number, at in zip(rows, offsets, strict=True)}
        return places


def _changed(elements: Elements, new: bool) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, properties in elements.changed.items():
        if (number >= elements.stored) == new and not elements.deleted[number]:
            yield number, properties


def _place(elements: Elements, number: int) -> Place:
    table = elements.table(number)
    start = elements.starts[elements.table_of.codes[number] - 1]
    return Place(table, int(table.offsets[0, number - start]))
