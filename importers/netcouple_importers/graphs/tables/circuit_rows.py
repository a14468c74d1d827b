"""Rows that are not one circuit each: repeats, the two directions of one, and several in one."""

from collections import Counter, defaultdict

from netcouple_importers import limits
from netcouple_importers.coordinates import is_capacity
from netcouple_importers.graphs.building.attributes import as_text
from netcouple_importers.graphs.building.link_rates import is_quantity
from netcouple_importers.graphs.building.link_text import is_circuit_id
from netcouple_importers.graphs.tables.edge_layout import Layout
from netcouple_importers.graphs.tables.edge_values import other_columns
from netcouple_importers.text.headers import Columns, key
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import counted, shown

_MOST_IN_A_ROW = 200  # a larger quantity counts something else than circuits


def drop_repeats(table: Table, layout: Layout) -> None:
    """Remove each row that is the same as an earlier one, and has a circuit's id."""
    column = next((at for at, name in enumerate(layout.header) if is_circuit_id(name)), None)
    if column is None or column in layout.ends or not table.rows:
        return
    ids = as_text({line: _cells(row, (column,))[0] for line, row in table})
    places = defaultdict(set)
    for line, row in table:
        places[ids.get(line)].add(frozenset(_cells(row, layout.ends)))
    columns = (*layout.ends, *other_columns(table, layout))
    first: dict[tuple[str, ...], int] = {}
    # What stands on several links, such as 'TBD' or 'OC-48', is no id.
    repeats = {
        line
        for line, row in table
        if line in ids
        and len(places[ids[line]]) == 1
        and first.setdefault(_cells(row, columns), line) != line
    }
    if repeats:
        remark = f"left out {counted(len(repeats), 'repeated row')}"
        line = min(repeats)
        table.source.note(f"{remark}: the circuit {shown(ids[line])} is already listed", line)
        table.set_rows((line, row) for line, row in table if line not in repeats)


def lists_directions(table: Table, layout: Layout) -> bool:
    """Whether each row has its mirror image, from Z to A, so that the two are one circuit."""
    if not table.rows:
        return False
    others = tuple(other_columns(table, layout))
    # Sorted, since columns such as 'A Port' and 'Z Port' change places with the ends.
    rows = Counter((_cells(row, layout.ends), *sorted(_cells(row, others))) for row in table.rows)
    if all(rows[ends[::-1], *rest] == count for (ends, *rest), count in rows.items()):
        table.source.note(
            "every row has its mirror image, so took each pair for one circuit; "
            "if they are two, give each its own 'Circuit ID'"
        )
        return True
    arcs = Counter(_cells(row, layout.ends) for row in table.rows)
    is_two_way = all(arcs[ends[::-1]] == count for ends, count in arcs.items())
    if is_two_way and not any(map(is_circuit_id, layout.header)):
        table.source.note(
            "took each row for a circuit, though every link is listed both ways; "
            "if those are its directions, give both the same 'Circuit ID'"
        )
    return False


def spread_quantities(table: Table, layout: Layout) -> None:
    """Give a row of its own to each of the circuits that a column such as 'Quantity' counts."""
    column = next((at for at, name in enumerate(layout.header) if is_quantity(name)), None)
    has_total = any(is_capacity(name) and key(name).startswith("total") for name in layout.header)
    if column is None or column in layout.ends or has_total:
        return
    allowed = {str(count): count for count in range(1, _MOST_IN_A_ROW + 1)} | {"": 1}
    counts = [allowed.get(_cells(row, (column,))[0].removesuffix(".0"), 0) for row in table.rows]
    if not all(counts) or sum(counts) == len(counts):
        return
    if sum(counts) > limits.LINKS:
        raise table.source.too_large(limits.LINKS, "links")
    table.source.note(
        f"took {shown(layout.header[column])} for a number of circuits, each with its row's "
        f"values: {counted(sum(counts), 'circuit')} on {counted(len(counts), 'row')}"
    )
    table.set_rows(
        (line, [*row[:column], "1", *row[column + 1 :]] if count > 1 else row)
        for (line, row), count in zip(table, counts, strict=True)
        for _ in range(count)
    )


def _cells(row: list[str], columns: Columns) -> tuple[str, ...]:
    return tuple(row[at] if at < len(row) else "" for at in columns)
