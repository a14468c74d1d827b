"""Handing many rows to Ladybug at once."""

from itertools import count
from typing import Any

from netcouple.store.cypher import quoted
from netcouple.store.embedded.connection import Connection

# Up to this many rows go as a parameter. A DataFrame is quicker by the row, but importing pandas
# takes longer than storing a run.
FEW_ROWS = 10_000
# Up to this many nodes are created one by one, as COPY first sets up megabytes for each column.
FEW_NODES = 20

Column = tuple[str, list[Any]]  # Ladybug's type, and the cells

_AS_TEXT: dict[str, Any] = {
    "STRING": lambda cell: cell,
    "INT64": str,
    "BOOL": lambda cell: str(cell).lower(),
    "DOUBLE": lambda cell: repr(float(cell)) if cell == cell else None,
}
_copies = count()


def copy(connection: Connection, table: str, ends: list[list[str]], of: dict[str, Column]) -> None:
    """Have `connection` add rows to `table`: the keys of any `ends`, and the columns `of` it."""
    columns: list[Column] = [*(("STRING", keys) for keys in ends), *of.values()]
    words = {"table": table, "columns": ", ".join(map(quoted, of))}
    if len(columns[0][1]) > FEW_ROWS:
        # The frame's columns go by number, since an attribute may have any name.
        rows = frame({f"column_{number}": column for number, column in enumerate(columns)})
        connection.run("ladybug_copy", {"rows": rows}, **words)
        return
    # A list has one type, so every cell goes as text.
    texts = [
        [None if cell is None else _AS_TEXT[kind](cell) for cell in cells]
        for kind, cells in columns
    ]
    lists = list(map(list, zip(*texts, strict=True)))
    casts = [f"CAST(cells[{number}] AS {kind})" for number, (kind, _) in enumerate(columns, 1)]
    if not ends and len(lists) <= FEW_NODES:
        given = ", ".join(f"{quoted(name)}: {cast}" for name, cast in zip(of, casts, strict=True))
        connection.run("ladybug_create_lists", {"rows": lists}, table=table, properties=given)
        return
    # Ladybug keeps the plan of a statement, and crashes if it runs this one twice. New names for
    # the columns make it a new statement.
    serial = next(_copies)
    named = ", ".join(f"{cast} AS column_{serial}_{number}" for number, cast in enumerate(casts))
    with connection.on_one_thread():
        connection.run("ladybug_copy_lists", {"rows": lists}, casts=named, **words)


def frame(columns: dict[str, Column]) -> Any:
    """A DataFrame of `columns` for Ladybug to load."""
    import pandas as pd

    # From a frame of objects, text stays text; a CSV file would turn '' and 'null' to null.
    return pd.DataFrame(
        {
            name: pd.Series(cells, dtype=float if kind == "DOUBLE" else object)
            for name, (kind, cells) in columns.items()
        }
    )
