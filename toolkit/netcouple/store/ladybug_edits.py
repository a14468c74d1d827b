"""Bulk loading and removal in the embedded database."""

from typing import Any

from netcouple.store import model
from netcouple.store.engine import Edit, Relationships, Removal
from netcouple.store.errors import ConflictError
from netcouple.store.ladybug_connection import Connection

MANY_LINKS = 10_000
COPY_GAIN = 5  # links copied in the time that one is deleted


def apply(connection: Connection, edit: Edit) -> None:
    for removal in edit.removals:
        _refuse_if_annotated(connection, removal)
    for name, parameters in edit.statements:
        connection.run(name, parameters)
    for label, column, values in edit.removals:
        if label == "Node":
            _shed_links(connection, values)
        connection.run("ladybug_remove", {"values": values}, label=label, property=column)
    for label, rows in edit.nodes.items():
        columns = {column: [row[column] for row in rows] for column in rows[0]}
        _copy(connection, label, {}, {**columns, "netcouple": [True] * len(rows)})
    for kind in model.TYPES:
        _connect(connection, kind, [group for group in edit.relationships if group.type == kind])


def _added_columns(connection: Connection, name: str) -> list[str]:
    columns = (row["name"] for row in connection.run("ladybug_columns", label=name))
    return [column for column in columns if column not in model.table(name).columns]


def _refuse_if_annotated(connection: Connection, removal: Removal) -> None:
    """A row cannot leave its table, so what others have put on it would go with it."""
    words = {"label": removal.label, "property": removal.property}
    wanted = {"values": removal.values}
    found = [
        f"the property {column}"
        for column in _added_columns(connection, removal.label)
        if connection.run("ladybug_foreign_property", wanted, column=column, **words)
    ]
    types = {**wanted, "types": list(model.TYPES)}
    for row in connection.run("ladybug_foreign_relationship", types, **words):
        found.append(f"a {row['type']} relationship")
    if found:
        raise ConflictError(
            f"a {removal.label} that would be deleted carries {found[0]}, which is not "
            "netcouple's: remove that first, with query --write"
        )


def _shed_links(connection: Connection, networks: list[str]) -> None:
    """Deleting a link costs its nodes' degree, so many go faster by making the table anew."""
    wanted = {"values": networks}
    counts = {row["doomed"]: row["links"] for row in connection.run("ladybug_link_counts", wanted)}
    if counts.get(True, 0) < max(MANY_LINKS, counts.get(False, 0) / COPY_GAIN):
        return
    if _added_columns(connection, "LINK") or len(connection.run("ladybug_link_ends")) > 1:
        return  # someone has altered the table, and a new one would lack what they added
    others = [
        Relationships(
            "LINK",
            [row["source"]] * len(row["targets"]),
            row["targets"],
            {"relationship": row["relationship"]},
        )
        for row in connection.run("ladybug_other_links", wanted)
    ]
    connection.run("ladybug_drop_links")
    connection.execute(model.table("LINK").declaration)
    _connect(connection, "LINK", others)


def _connect(connection: Connection, kind: str, groups: list[Relationships]) -> None:
    if not groups:
        return
    ends: dict[str, list[str]] = {"source": [], "target": []}
    columns: dict[str, list[Any]] = {column: [] for column in model.table(kind).columns}
    for group in groups:
        ends["source"] += group.sources
        ends["target"] += group.targets
        for column, cells in columns.items():
            value = group.properties[column]
            cells += value if isinstance(value, list) else [value] * len(group.sources)
    _copy(connection, kind, ends, columns)


def _copy(
    connection: Connection, name: str, ends: dict[str, list[str]], columns: dict[str, list[Any]]
) -> None:
    import pandas as pd

    # From a frame of objects, text stays text; a CSV file would turn '' and 'null' to null.
    kinds = model.table(name).columns
    frame = pd.DataFrame(
        {
            column: pd.Series(cells, dtype=float if kinds.get(column) == "DOUBLE" else object)
            for column, cells in (*ends.items(), *columns.items())
        }
    )
    connection.run("ladybug_copy", {"rows": frame}, table=name, columns=", ".join(columns))
