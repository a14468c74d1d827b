"""netcouple's tables in an open Ladybug database: reading them, making them and adding to them."""

from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

from netcouple.interpreter.overflow import OVERFLOW, Overflow, stand_in
from netcouple.store import cypher, migration, model
from netcouple.store.cypher import quoted
from netcouple.store.edits import Record, Update
from netcouple.store.embedded.connection import Connection
from netcouple.store.embedded.loading import frame
from netcouple.store.errors import ConflictError
from netcouple.store.property_names import PREFIX, PropertyNames

if TYPE_CHECKING:
    from netcouple.store.embedded.whole_graph import WholeGraph

# The lists that say where each of a property's values is
_PLACES = {"Node": ("ids",), "LINK": ("sources", "targets"), "CIRCUIT": ("positions", "forward")}


class LadybugTables:
    """The `Reader` of an open `connection`, which it closes if the database is too new."""

    def __init__(self, connection: Connection) -> None:
        self.connection, self.location = connection, connection.location
        self.has_schema = "NetcoupleSchema" in connection.tables
        self._columns: dict[str, dict[str, Record]] = {}
        self.names = PropertyNames()
        try:
            self.names = self._recorded_names()
        except BaseException:
            connection.close()
            raise

    def close(self) -> None:
        """Close the connection."""
        self.connection.close()

    def _recorded_names(self) -> PropertyNames:
        if not self.has_schema:
            return PropertyNames()
        if markers := [row["marker"] for row in self.connection.run("ladybug_schema")]:
            newest = max(markers, key=lambda marker: marker["version"] or 0)
            return PropertyNames.recorded(newest, self.location)
        # `MATCH (n) DETACH DELETE n` takes the record, and leaves the columns that it spoke of.
        migrated = self.is_taken("NetcoupleSchema", "added")
        found = {
            f"{table}.{column}": name
            for table, column in PropertyNames().missing
            for name in (column, PREFIX + column)
            if migrated and self.is_taken(table, name)
        }
        found |= {
            table: name
            for table in model.ADDED_TABLES
            for name in (table, PREFIX + table)
            if name in self.connection.tables
            and model.table(table).columns.keys() <= self._described(name).keys()
        }
        return PropertyNames(added=found)

    def columns(self, table: str) -> dict[str, Record]:
        """The name, type and default of each column of `table`, by its name in lower case."""
        if not self.has_schema or table in self.names.missing_tables:
            return {}
        if table not in self._columns:
            self._columns[table] = self._described(self.names.table(table))
        return self._columns[table]

    def _described(self, name: str) -> dict[str, Record]:
        rows = self.connection.run("ladybug_columns", label=name)
        return {row["name"].lower(): row for row in rows}

    def fetch(self, name: str, /, **parameters: Any) -> list[Record]:
        """See `Reader.fetch`."""
        if not self.has_schema:
            return []
        answer = self.connection.execute(self.names.in_cypher(cypher.statement(name)), parameters)
        return [dict(zip(answer.columns, row, strict=True)) for row in answer.rows]

    def property_values(self, table: str, network: str, name: str) -> Record | None:
        """See `Reader.property_values`."""
        columns = self.columns(table)
        column = columns.get(name.lower())
        found = self._cells(table, network, column["name"]) if column else {}
        if OVERFLOW in columns:
            kind = column["type"] if column else None
            for place, text in self._cells(table, network, OVERFLOW).items():
                value = Overflow.parse(text).properties.get(name)
                if value is not None and found.get(place) == stand_in(value, kind):
                    found[place] = value
        if not found:
            return None
        places = dict(zip(_PLACES[table], map(list, zip(*found, strict=True)), strict=True))
        return places | {"cells": list(found.values())}

    def _cells(self, table: str, network: str, column: str) -> dict[tuple[Any, ...], Any]:
        words = {"table": self.names.table(table), "column": quoted(column)}
        rows = self.connection.run(f"ladybug_{table.lower()}_values", {"network": network}, **words)
        return {
            tuple(place): cell
            for row in rows
            for cell, *place in zip(*(row[key] for key in ("cells", *_PLACES[table])), strict=True)
        }

    def whole_graph(self) -> AbstractContextManager["WholeGraph"]:
        """See `Reader.whole_graph`."""
        from netcouple.store.embedded.whole_graph import WholeGraph

        return nullcontext(WholeGraph(self.connection))

    def is_taken(self, table: str, name: str) -> bool:
        """See `Reader.is_taken`. Ladybug ignores the case of a name."""
        return name.lower() in self.columns(table)

    def has_table(self, name: str) -> bool:
        """See `Reader.has_table`. Labels and types share their names, in any case."""
        return name.lower() in map(str.lower, self.connection.tables)

    def can_hold(self, table: str, name: str, kind: str) -> bool:
        """See `Writer.can_hold`."""
        column = self.columns(table).get(name.lower())
        return not column or (column["type"], column["initial"]) == (kind, "NULL")

    def bring_up_to_date(self) -> None:
        """Make our tables if there are none, and migrate them."""
        if not self.has_schema:
            ours = {name.lower() for name in model.TABLES if name not in model.ADDED_TABLES}
            if theirs := sorted(name for name in self.connection.tables if name.lower() in ours):
                raise ConflictError(
                    f"{self.location} has a table {theirs[0]} that is not netcouple's: "
                    "use another file"
                )
            for text in cypher.schema("ladybug"):
                self.connection.execute(text)
            self.has_schema = True
        migration.migrate(self)

    def add_table(self, table: str, name: str) -> None:
        """See `Migratable.add_table`."""
        self.connection.execute(model.table(table).declaration.replace(table, name, 1))

    def add_column(self, table: str, name: str, kind: str) -> None:
        """See `Migratable.add_column`. A column of that name that is there already will do."""
        words = {"label": self.names.table(table), "column": quoted(name), "type": kind}
        self.connection.run("ladybug_add_column", {}, **words)
        self._columns.pop(table, None)

    def update(self, update: Update) -> None:
        """See `Migratable.update`."""
        label, name, keys, values = update
        kind = self.columns(label)[name.lower()]["type"]
        rows = frame({"row_key": ("STRING", keys), "row_value": (kind, values)})
        words = {"label": label, "key": model.table(label).key, "column": quoted(name)}
        self.connection.run("ladybug_update", {"rows": rows}, type=kind, **words)

    def mark_as_migrated(self, added: str) -> None:
        """See `Migratable.mark_as_migrated`."""
        self.add_column("NetcoupleSchema", "added", "STRING")
        self.connection.execute(model.MARK_AS_MIGRATED, {"added": added})
