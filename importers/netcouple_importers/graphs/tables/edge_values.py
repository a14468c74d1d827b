"""The columns of an edge list beside its ends: attributes of the link, or of each of its ends."""

import re
from collections.abc import Sequence

from netcouple_importers.coordinates import axis
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.building.cell_values import fields_in
from netcouple_importers.graphs.tables.edge_layout import Layout
from netcouple_importers.text.circuit_ends import PLACE_WORDS
from netcouple_importers.text.headers import key
from netcouple_importers.text.tables import Table

_MARKS = (
    "source|src|from|origin|orig|start|local|near|1|a",
    "target|tgt|destination|dest|dst|to|end|remote|far|2|b|z",
)


def other_columns(table: Table, layout: Layout) -> list[int]:
    """The columns of `table` that hold neither the ends and layers of `layout` nor rows' names."""
    used = {*layout.ends, *layout.layers, *([0] if layout.header[:1] == [""] else [])}
    return [at for at in range(max(map(len, table.rows))) if at not in used]


def add_values(builder: Builder, table: Table, layout: Layout) -> None:
    """Give `builder`, which has a link for each row of `table`, the cells outside its `layout`."""
    names, weight = dict(enumerate(layout.header)), max(*layout.ends, *layout.layers) + 1
    builder.link_values.separator = builder.node_values.separator = table.separator
    for at in other_columns(table, layout):
        cells = {index: row[at] for index, row in enumerate(table.rows) if at < len(row)}
        if all(cell.startswith("{") for cell in cells.values()):
            for index, cell in cells.items():
                builder.link_values.add(index, fields_in(cell))
            continue
        name = names.get(at, "").lstrip("#")
        if not name or name == str(at):  # pandas numbers the columns that have no names
            name = "weight" if at == weight else f"column{at + 1}"
        if name in builder.link_values.columns:
            name = f"column{at + 1}"
        builder.link_values.columns[name] = cells
    if layout.header:
        move_to_ends(builder, [names.get(at, "") for at in layout.ends])


def move_to_ends(builder: Builder, ends: Sequence[str]) -> None:
    """Make pairs such as source_lat and target_lat, or lat1 and lat2, attributes of the nodes.

    `ends` are the names of the two columns of ids in what `builder` has read.
    """
    columns = builder.link_values.columns
    first, second = (
        {attribute: name for name in columns if (attribute := _attribute(name, end, marks))}
        for end, marks in zip(ends, _MARKS, strict=True)
    )
    for attribute, name in first.items():
        if second.get(attribute, name) != name:
            builder.end_values[attribute] = (
                columns.pop(name, {}),
                columns.pop(second[attribute], {}),
            )


def _attribute(name: str, end: str, marks: str) -> str | None:
    """What the column `name` says about the node in the column `end`."""
    if end and (own := re.fullmatch(rf"{re.escape(end)}[_. ](.+)", name, re.I)):
        return axis(own[1]) or own[1]
    mark = f"{PLACE_WORDS}(?:{marks}){PLACE_WORDS}"
    for pattern in (f"{mark}(.+)", f"(.+?){mark}"):
        if (marked := re.fullmatch(pattern, key(name))) and axis(marked[1]):
            return axis(marked[1])
    return None
