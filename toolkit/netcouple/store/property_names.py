"""Under which name one database holds each table and property that came after version 1.

That is the schema's name, unless someone had one of that name before the migration. Theirs then
stays as it is, and ours gets a prefix.
"""

import json
import re
from dataclasses import dataclass, field, replace
from typing import Self

from netcouple.store import model
from netcouple.store.edits import Edit, Record
from netcouple.store.errors import StoreError

PREFIX = "netcouple_"

_VARIABLE = re.compile(rf"[(\[](\w+):({'|'.join(model.TABLES)})\b")
_ADDED_TABLE = re.compile(rf"(?<=:)({'|'.join(model.ADDED_TABLES)})\b")
_EVERY_PROPERTY = re.compile(r"\b(\w+)\.\*(?: EXCEPT \(([^)]*)\))?")


@dataclass(frozen=True)
class PropertyNames:
    """A database's `version`, and its names for what was `added`: {'Run.km': 'km', ...}."""

    version: int = 1
    added: dict[str, str] = field(default_factory=dict)

    @classmethod
    def recorded(cls, marker: Record, location: str) -> Self:
        """As the schema node `marker` has them. Refuses the database at `location` if newer."""
        model.check_version(marker.get("version"), location)
        try:
            return cls(marker["version"], dict(json.loads(marker.get("added") or "{}")))
        except (TypeError, ValueError):
            raise StoreError(f"{location}: Cypher has damaged its NetcoupleSchema node") from None

    @property
    def missing(self) -> list[tuple[str, str]]:
        """The table and column of each property that the database still lacks."""
        return [
            (table, column)
            for table in model.TABLES
            for column in model.table(table).added
            if f"{table}.{column}" not in self.added
        ]

    @property
    def missing_tables(self) -> list[str]:
        """The labels and types that the database still lacks."""
        return [table for table in model.ADDED_TABLES if table not in self.added]

    @property
    def outdated(self) -> bool:
        """Whether a write must migrate first."""
        return self.version < model.SCHEMA_VERSION or bool(self.missing or self.missing_tables)

    def table(self, table: str) -> str:
        """The database's name for the label or type `table`."""
        return self.added.get(table, table)

    @property
    def types(self) -> list[str]:
        """Its names for those of our relationship types that it has."""
        return [self.table(kind) for kind in model.TYPES if kind not in self.missing_tables]

    def stored(self, table: str, column: str) -> str:
        """The database's name for `column` of `table`."""
        return self.added.get(f"{table}.{column}", column)

    def columns(self, table: str) -> dict[str, str]:
        """Our properties of `table` that the database has, by its names, with their types."""
        missing = self.missing
        return {
            self.stored(table, column): kind
            for column, kind in model.table(table).columns.items()
            if (table, column) not in missing
        }

    def in_cypher(self, text: str) -> str:
        """One of our own statements, `text`, in the database's names. What it lacks is null.

        A variable must be given its label or type somewhere, and have no other.
        """
        tables, missing = dict(_VARIABLE.findall(text)), self.missing

        def written_out(match: re.Match[str]) -> str:
            left_out = ("netcouple", *(match[2] or "").split(", "))
            columns = (one for one in model.table(tables[match[1]]).columns if one not in left_out)
            return ", ".join(f"{match[1]}.{column} AS `{column}`" for column in columns)

        def renamed(match: re.Match[str]) -> str:
            table, column = tables.get(match[1], ""), match[2]
            return (
                "NULL" if (table, column) in missing else f"{match[1]}.{self.stored(table, column)}"
            )

        text = re.sub(r"\b(\w+)\.(\w+)", renamed, _EVERY_PROPERTY.sub(written_out, text))
        return _ADDED_TABLE.sub(lambda match: self.table(match[0]), text)

    def in_edit(self, edit: Edit) -> Edit:
        """`edit`, with the database's names for its properties."""
        if not any(name.startswith(PREFIX) for name in self.added.values()):
            return edit

        def renamed(table: str, values: Record) -> Record:
            return {self.stored(table, column): value for column, value in values.items()}

        return replace(
            edit,
            nodes={
                label: [renamed(label, row) for row in edit.nodes[label]] for label in edit.nodes
            },
            updates=[
                update._replace(property=self.stored(update.label, update.property))
                for update in edit.updates
            ],
            relationships=[
                group._replace(properties=renamed(group.type, group.properties))
                for group in edit.relationships
            ],
        )
