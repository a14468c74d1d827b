"""Rows reach Ladybug unchanged, whichever way they are loaded."""

from contextlib import closing
from math import inf

import pytest

from netcouple.store.embedded import loading as ladybug_loading
from netcouple.store.embedded.connection import Connection

TEXTS = ['{"a": 1.50}', "[1,  2]", "", "null", "NULL", " x ", "a\0b", "한\n'\"\\", "1e3", None]
TEXTS += ["550E8400-e29b-41d4-a716-446655440000", "2026-01-01"]
NUMBERS = [0.1 + 0.2, 5e-324, 1.7976931348623157e308, -inf, inf, 1e22, 3, None, 0.0, -1e-7, 1, 2]
WAYS = ["frame", "parameter", "one by one"]
COLUMNS = {
    "text": ("STRING", TEXTS),
    "number": ("DOUBLE", NUMBERS),
    "whole": ("INT64", [2**63 - 1, -(2**63), 0, None] * 3),
    "truth": ("BOOL", [True, False, None] * 4),
    "nothing": ("DOUBLE", [None] * 12),
}


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "nodes"), [(0, 0), (100, 0), (100, 100)], ids=WAYS)
def test_cells_come_back_as_they_went(rows, nodes, monkeypatch):
    monkeypatch.setattr(ladybug_loading, "FEW_ROWS", rows)
    monkeypatch.setattr(ladybug_loading, "FEW_NODES", nodes)
    declared = ", ".join(f"{name} {kind}" for name, (kind, _) in COLUMNS.items())
    with closing(Connection(None, "memory")) as connection:
        connection.execute(f"CREATE NODE TABLE T ({declared}, position INT64 PRIMARY KEY)")
        columns = COLUMNS | {"position": ("INT64", list(range(12)))}
        # Ladybug infers a list's type from its first item, and keeps a statement that it has run.
        for part in (slice(1), slice(1, 2), slice(2, 10), slice(10, None)):
            some = {name: (kind, cells[part]) for name, (kind, cells) in columns.items()}
            ladybug_loading.copy(connection, "T", [], some)
        found = connection.execute("MATCH (t:T) RETURN t.* ORDER BY t.position").rows
    assert list(map(list, zip(*found, strict=True))) == [cells for _, cells in columns.values()]
