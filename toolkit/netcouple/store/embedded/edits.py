"""Bulk loading and removal in the embedded database."""

from typing import Any

from netcouple.interpreter.overflow import OVERFLOW, Overflow, stand_in, type_in
from netcouple.store import model
from netcouple.store.cypher import quoted
from netcouple.store.edits import Edit, Record, RelationshipGroup, Removal
from netcouple.store.embedded.loading import FEW_ROWS, copy, frame
from netcouple.store.embedded.tables import LadybugTables
from netcouple.store.errors import ConflictError

MANY_LINKS = 10_000
COPY_GAIN = 5  # links copied in the time that one is deleted


def needs_pandas(edit: Edit) -> bool:
    """Whether some of `edit` is likely to be loaded from a DataFrame."""
    return edit.size > FEW_ROWS or bool(edit.updates or edit.attributes or edit.link_attributes)


def apply(tables: LadybugTables, edit: Edit) -> None:
    """Carry out `edit` in `tables`, which are up to date."""
    edit, run = tables.names.in_edit(edit), tables.connection.run
    for network, name in edit.cleared:
        if tables.is_taken("Node", name):
            run("ladybug_clear_values", {"network": network}, column=quoted(name))
    for removal in edit.removals:
        _refuse_if_annotated(tables, removal)
    for name, parameters in edit.statements:
        tables.fetch(name, **parameters)
    for label, column, values in edit.removals:
        if label == "Node":
            _shed_links(tables, values)
        run("ladybug_remove", {"values": values}, label=tables.names.table(label), property=column)
    for update in edit.attributes:
        tables.add_column(update.label, update.property, "DOUBLE")
    for label, rows in edit.nodes.items():
        columns = {column: [row[column] for row in rows] for column in rows[0]}
        _copy(tables, label, [], {**columns, "netcouple": [True] * len(rows)})
    for update in (*edit.updates, *edit.attributes):
        tables.update(update)
    for kind in model.TYPES:
        _connect(tables, kind, [group for group in edit.relationships if group.type == kind])
    for name, sources, targets, cells in edit.link_attributes:
        tables.add_column("LINK", name, "DOUBLE")
        ends = {"row_source": ("STRING", sources), "row_target": ("STRING", targets)}
        rows = frame(ends | {"row_value": ("DOUBLE", cells)})
        run("ladybug_update_links", {"rows": rows}, column=quoted(name))


def _refuse_if_annotated(tables: LadybugTables, removal: Removal) -> None:
    """A row cannot leave its table, so what others have put on it would go with it."""
    run, ours = tables.connection.run, tables.names.columns(removal.label)
    words = {"label": tables.names.table(removal.label), "property": removal.property}
    wanted = {"values": removal.values}
    columns = tables.columns(removal.label)
    found = [
        f"the property {column['name']}"
        for name, column in columns.items()
        if name not in (*ours, OVERFLOW)
        and run("ladybug_foreign_property", wanted, column=quoted(column["name"]), **words)
    ]
    if OVERFLOW in columns:
        for row in run("ladybug_overflows", wanted, column=OVERFLOW, **words):
            found += _in_overflow(Overflow.parse(row["text"]), removal.label, columns)
    for row in run(
        "ladybug_foreign_relationship", {**wanted, "types": tables.names.types}, **words
    ):
        found.append(f"a {type_in(row['type'])} relationship")
    if found:
        raise ConflictError(
            f"a {removal.label} that would be deleted carries {found[0]}, which is not "
            "netcouple's: remove that first, with query --write"
        )


def _in_overflow(overflow: Overflow, label: str, columns: dict[str, Record]) -> list[str]:
    """The labels and properties that only the overflow of one of our nodes holds."""
    labels = set(overflow.labels or ()) - {label, f"Netcouple{label}"}
    return [f"the label {name}" for name in sorted(labels) if not name.startswith("Net_")] + [
        f"the property {name}"
        for name, value in overflow.properties.items()
        if stand_in(value, columns.get(name.lower(), {}).get("type")) is None
    ]


def _shed_links(tables: LadybugTables, networks: list[str]) -> None:
    """Deleting a link costs its nodes' degree, so many go faster by making the table anew."""
    run, wanted = tables.connection.run, {"values": networks}
    counts = {row["doomed"]: row["links"] for row in run("ladybug_link_counts", wanted)}
    if counts.get(True, 0) < max(MANY_LINKS, counts.get(False, 0) / COPY_GAIN):
        return
    added = [one["name"] for name, one in tables.columns("LINK").items() if name != "relationship"]
    numbers = all(tables.can_hold("LINK", name, "DOUBLE") for name in added)
    if not numbers or len(run("ladybug_link_ends")) > 1:
        return  # someone has altered the table, and a new one would lack what they added
    others = []
    # collect() passes over a null, so NaN stands in for it. Loading turns it back.
    lists = "".join(
        f", collect(coalesce(l.{quoted(name)}, CAST('NaN' AS DOUBLE))) AS cells_{number}"
        for number, name in enumerate(added)
    )
    for row in run("ladybug_other_links", wanted, attributes=lists):
        properties = {name: row[f"cells_{number}"] for number, name in enumerate(added)}
        properties["relationship"] = row["relationship"]
        sources = [row["source"]] * len(row["targets"])
        others.append(RelationshipGroup("LINK", sources, row["targets"], properties))
    run("ladybug_drop_links")
    tables.connection.execute(model.table("LINK").declaration)
    for name in added:
        tables.add_column("LINK", name, "DOUBLE")
    _connect(tables, "LINK", others)


def _connect(tables: LadybugTables, kind: str, groups: list[RelationshipGroup]) -> None:
    if not groups:
        return
    kinds = tables.names.columns(kind)
    for name, cells in (each for group in groups for each in group.properties.items()):
        if name not in kinds:  # an attribute
            kinds[name] = "STRING" if any(isinstance(cell, str) for cell in cells) else "DOUBLE"
            tables.add_column(kind, name, kinds[name])
    sources: list[str] = []
    targets: list[str] = []
    columns: dict[str, list[Any]] = {column: [] for column in kinds}
    for group in groups:
        sources += group.sources
        targets += group.targets
        for column, cells in columns.items():
            value = group.properties.get(column)
            cells += value if isinstance(value, list) else [value] * len(group.sources)
    _copy(tables, kind, [sources, targets], columns)


def _copy(
    tables: LadybugTables, name: str, ends: list[list[str]], columns: dict[str, list[Any]]
) -> None:
    kinds = tables.columns(name)
    typed = {one: (kinds[one.lower()]["type"], cells) for one, cells in columns.items()}
    copy(tables.connection, tables.names.table(name), ends, typed)
