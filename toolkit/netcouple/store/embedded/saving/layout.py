"""Choosing the table and the columns for what was written, and making those that are missing."""

import re
from typing import Any

from netcouple.interpreter.errors import QueryError
from netcouple.interpreter.graph import StoredGraph
from netcouple.interpreter.overflow import (
    HIDDEN_COLUMNS,
    OTHER_NODES,
    OVERFLOW,
    ROW_KEY,
    Overflow,
    alias_of,
    stand_in,
)
from netcouple.interpreter.tables import TableColumn, TableScan
from netcouple.store import model
from netcouple.store.cypher import quoted
from netcouple.store.embedded.saving.cells import column_type_for, converts, fits
from netcouple.store.embedded.tables import LadybugTables

MOST_COLUMNS = 200  # each costs Ladybug memory and time, so further properties overflow

# Ladybug keeps some names for itself, and mistakes others. `netcouple` marks our own rows.
_PLAIN_NAME = re.compile(r"(?!netcouple|from$|to$|rowid$)[^\W_][\w -]{0,199}", re.IGNORECASE)


class Layout:
    """The tables of `database`, which `graph` was read from."""

    def __init__(self, database: LadybugTables, graph: StoredGraph) -> None:
        self._connection, self._warn = database.connection, graph.warn
        self._nodes = {table.stored: table for table in graph.node_tables}
        self._links = {(table.stored, *table.ends): table for table in graph.relationship_tables}
        self._columns: dict[str, dict[str, TableColumn]] = {}
        self._taken = {name.lower() for name, *_ in self._links} | set(map(str.lower, self._nodes))
        self._keys: dict[str, set[Any]] = {}
        names = database.names
        self.ours = {names.table(name): set(names.columns(name)) for name in model.TABLES}
        self.ours["NetcoupleSchema"] = {"name", "version", "added"}

    def columns(self, table: TableScan) -> dict[str, TableColumn]:
        """With those that were added here."""
        if table.stored not in self._columns:
            self._columns[table.stored] = dict(table.columns)
        return self._columns[table.stored]

    def key(self, table: TableScan) -> str | None:
        """Its primary key. A table of relationships has none."""
        return next((name for name, column in table.columns.items() if column.is_key), None)

    def node_table(self, labels: list[str], properties: dict[str, Any]) -> TableScan:
        """The table for a new node: that of one of its labels, if it fits there."""
        tables = [self._nodes[label] for label in labels if label in self._nodes]
        for table in sorted(tables, key=lambda table: not table.declared):
            # On Neo4j, the mark alone does not make a node one of netcouple's.
            poses = properties.get("netcouple") is True and f"Netcouple{table.name}" not in labels
            if not (poses and table.name in model.LABELS) and self._claim_key(table, properties):
                return table
        name = next(filter(self._is_free, labels), OTHER_NODES)
        if name not in self._nodes:
            self._connection.run("ladybug_node_table", table=quoted(name), key=ROW_KEY)
            self._nodes[name] = self._made(name)
        return self._nodes[name]

    def _claim_key(self, table: TableScan, properties: dict[str, Any]) -> bool:
        key = self.key(table) or ""
        column, value = table.columns[key], properties.get(key)
        if key == ROW_KEY or (value is None and column.has_default):
            return True
        if converts(value, column.type):
            return True
        if table.stored == "NetcoupleSchema" or not fits(value, column.type):
            return False
        if table.stored not in self._keys:
            self._keys[table.stored] = set(table.column(key)[1])
        if value not in self._keys[table.stored]:
            self._keys[table.stored].add(value)
            return True
        if table.stored in self.ours:  # on Neo4j, only netcouple's own nodes must differ
            return False
        raise QueryError(f"{key} is the primary key of {table.name}, and {value!r} is in use")

    def relationship_table(self, kind: str, start: str, end: str) -> TableScan:
        """The table for a new relationship between rows of the tables `start` and `end`."""
        if (kind, start, end) in self._links:
            return self._links[kind, start, end]
        existing = {name for name, *_ in self._links}
        # Our own tables keep their one pair of ends, which bulk loading counts on.
        usable = self._is_free(kind) or (kind in existing and kind not in self.ours)
        name = kind if usable else alias_of(kind)
        if (name, start, end) not in self._links:
            statement = "ladybug_add_ends" if name in existing else "ladybug_relationship_table"
            self._connection.run(
                statement, table=quoted(name), start=quoted(start), end=quoted(end)
            )
            self._links[name, start, end] = self._made(name, start, end)
        return self._links[name, start, end]

    def _is_free(self, name: str) -> bool:
        return bool(_PLAIN_NAME.fullmatch(name)) and name.lower() not in self._taken

    def _made(self, name: str, *ends: str) -> TableScan:
        self._taken.add(name.lower())
        return TableScan(self._connection.execute, name, ends)

    def cells(
        self, table: TableScan, changed: dict[str, Any], overflow: Overflow, before: str | None
    ) -> dict[str, Any]:
        """The columns to set for the `changed` properties of a row, with their values.

        What fits no column joins `overflow`, whose text has been `before`.
        """
        cells = {}
        for key, value in changed.items():
            column = self._column(table, key, value)
            if column and (value is None or fits(value, column.type)):
                cells[key] = value
            elif column and converts(value, column.type):
                self._warn(f"{key} was declared as {column.type}, so its values are converted")
                cells[key] = value
            elif value is not None:
                overflow.properties[key] = value
                cells.update({key: stand_in(value, column.type)} if column else {})
        if (text := overflow.text()) != before:
            if OVERFLOW not in self.columns(table):
                self._add_column(table, OVERFLOW, "STRING")
            cells[OVERFLOW] = text
        return cells

    def _column(self, table: TableScan, key: str, value: Any) -> TableColumn | None:
        columns = self.columns(table)
        if key not in columns and (kind := column_type_for(value)):
            free = key.lower() not in map(str.lower, columns) and key not in table.overflow_keys
            if free and len(columns) < MOST_COLUMNS and _PLAIN_NAME.fullmatch(key):
                self._add_column(table, key, kind)
        return None if key in HIDDEN_COLUMNS else columns.get(key)

    def _add_column(self, table: TableScan, name: str, kind: str) -> None:
        columns = self.columns(table)
        words = {"label": quoted(table.stored), "column": quoted(name), "type": kind}
        self._connection.run("ladybug_add_column", {}, **words)
        columns[name] = TableColumn(kind, has_default=False, is_key=False)
