"""Bringing a database of an earlier version up to cypher/schema/additions.cypher.

A migration only adds. The engine runs it in one transaction or on a copy, so it is all or nothing.
"""

from typing import Protocol

from netcouple.store import model
from netcouple.store.edits import Update
from netcouple.store.engine import Reader
from netcouple.store.property_names import PREFIX, PropertyNames
from netcouple.store.records import runs


class Migratable(Reader, Protocol):
    """A database that is open for a migration."""

    def add_table(self, table: str, name: str) -> None:
        """Make room for the label or type `table`, under this `name`."""

    def add_column(self, table: str, name: str, kind: str) -> None:
        """Make room in `table` for the property `name`, of Ladybug's type `kind`."""

    def update(self, update: Update) -> None:
        """Carry out `update`, which is in the database's names."""

    def mark_as_migrated(self, added: str) -> None:
        """Set the schema node's version, and its record of what was `added`."""


def names_after(reader: Reader) -> PropertyNames:
    """The names that the database of `reader` has, or will have once it is migrated."""
    added = dict(reader.names.added)
    for table in reader.names.missing_tables:
        name = table
        while reader.has_table(name):
            name = PREFIX + name
        added[table] = name
    for table, column in reader.names.missing:
        name = column
        while reader.is_taken(table, name):
            name = PREFIX + name
        added[f"{table}.{column}"] = name
    return PropertyNames(model.SCHEMA_VERSION, added)


def migrate(database: Migratable) -> None:
    """Add the tables and properties that `database` lacks, and fill them in for its runs."""
    if not database.names.outdated:
        return
    names = names_after(database)
    updates: dict[str, Update] = {}
    for run_id, values in runs.backfill(database).items():
        for column, value in values.items():
            update = updates.setdefault(column, Update("Run", names.stored("Run", column), [], []))
            update.keys.append(run_id)
            update.values.append(value)
    before, database.names = database.names, names
    for table in before.missing_tables:
        database.add_table(table, names.table(table))
    for table, column in before.missing:
        database.add_column(table, names.stored(table, column), model.table(table).columns[column])
    for update in updates.values():
        database.update(update)
    database.mark_as_migrated(model.to_json(names.added))
