"""Where a matrix lies in a table: below titles, and inside labels on one or two sides."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from netcouple_importers.text import headers
from netcouple_importers.text.headers import is_counting, is_number, key
from netcouple_importers.text.tables import BLANKS, TITLE_LINES, Table
from netcouple_importers.wording import shown

_WORDS = {"": 0.0, "-": 0.0, ".": 0.0, "false": 0.0, "true": 1.0, "inf": math.inf}
_WORDS |= dict.fromkeys(("na", "n/a", "nan", "<na>", "null"), math.nan)


@dataclass
class Grid:
    """The cells of a matrix. `rows` and `columns` are its labels, or empty where it has none."""

    cells: list[list[str]]
    lines: list[int]
    rows: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    titles: int = 0  # rows of the table above it
    corner_is_number: bool = False


@lru_cache(maxsize=1024)
def entry(cell: str) -> float | None:
    """The value of `cell` in a matrix, or None if it cannot stand in one."""
    if not is_number(cell):
        return _WORDS.get(cell.lower())
    try:
        return float(cell.replace(",", "."))
    except ValueError:  # 1,234.5 counts, but 10.0.0.1 does not
        return 2.0 if "," in cell else None


def are_entries(rows: list[list[str]]) -> bool:
    """Whether every cell of `rows` can stand in a matrix."""
    return all(entry(cell) is not None for row in rows for cell in {*row})


def square_grids(table: Table, header: bool | None) -> Iterator[Grid]:
    """Each way in which `table` is a square matrix. `header` says if it has labels on top."""
    width = max(map(len, table.rows[: TITLE_LINES + 2]), default=0)
    if width < 2 or len(table.rows) > width + TITLE_LINES:
        return
    for titles, row in enumerate(table.rows[: min(TITLE_LINES, len(table.rows) - 1)]):
        for grid in _layouts(table, titles):
            distinct = all(
                len({*labels} - {""}) == len(labels) for labels in (grid.rows, grid.columns)
            )
            if header in (None, bool(grid.columns)) and distinct and are_entries(grid.cells):
                grid.titles = titles
                yield grid
        states_size = {*row} <= {str(width), str(width - 1)}
        if len(row) == width or (is_number(row[0]) and not states_size):
            return


def _layouts(table: Table, start: int) -> Iterator[Grid]:
    rows, lines = table.rows[start:], table.lines[start:]
    (top, *body), size, widths = rows, len(rows), {*map(len, rows)}
    if size > 2 and len(top) in (size, size - 1) and max(widths) <= size:
        # A table drops the empty cells at the end of a row.
        full = all(len(row) == size for row in body) or table.separator != BLANKS
        labels, corner = [row[0] for row in body], top[0] if len(top) == size else ""
        columns = _same_labels(labels, top[1 - size :])
        # The first row and column of a symmetric matrix agree too.
        if full and columns and (not is_number(corner) or is_counting(labels)):
            cells = [row[1:] + [""] * (size - len(row)) for row in body]
            has_gaps = any(row.count("0") > 1 for row in cells)
            if has_gaps or (not is_number(corner) and any(map(any, cells))):
                yield Grid(cells, lines[1:], labels, columns, corner_is_number=is_number(corner))
        elif full and not corner and not headers.link_columns([*map(key, top)]):
            # pandas and R number the side that has no names.
            cells, names = [row[1:] for row in body], top[1 - size :]
            if {*map(len, body)} == {size} and is_counting(names) != is_counting(labels):
                chosen = labels if is_counting(names) else names
                yield Grid(cells, lines[1:], columns=chosen)
    if widths == {size} and top[0]:
        yield Grid(rows, lines)
    elif widths == {size + 1}:
        yield Grid([row[1:] for row in rows], lines, rows=[row[0] for row in rows])
    elif widths == {size - 1} and size > 2 and not headers.link_columns([*map(key, top)]):
        yield Grid(body, lines[1:], columns=top)


def _same_labels(rows: list[str], columns: list[str]) -> list[str]:
    """The columns' labels if they are the rows' in any order, or as R respells them; else none."""
    if {*rows} == {*columns}:
        return columns
    respelt = all(
        key(column) in (key(row), f"x{key(row)}", f"v{key(row)}")
        for row, column in zip(rows, columns, strict=True)
    )
    # A matrix of R's that has names one way only gets V1, V2 and so on, or 1, 2, the other way.
    if respelt or columns == [f"V{number}" for number in range(1, len(rows) + 1)]:
        return rows
    return []


def any_grid(table: Table, header: bool | None) -> Grid:
    """`table` as a matrix of any shape. `header` says if it has labels on top."""
    if not table.rows:
        raise table.source.error("has no links")
    top, width = table.rows[0], max(map(len, table.rows))
    no_corner = not top[0] or (len(top) == width - 1 and {*map(len, table.rows[1:])} == {width})
    if header is None:
        header = no_corner or not are_entries([top[1:]]) or (width > 2 and is_counting(top))
    rows, lines = table.rows[header:], table.lines[header:]
    labelled = (header and no_corner) or not are_entries([[row[0] for row in rows]])
    grid = Grid([row[labelled:] for row in rows], lines)
    grid.rows = [row[0] for row in rows] if labelled else []
    grid.columns = top[labelled - width :] if header else []
    for line, cells in zip(lines, grid.cells, strict=True):
        if header and labelled and table.separator != BLANKS:
            cells += [""] * (width - 1 - len(cells))
        if len(cells) != width - labelled:
            raise table.source.error(f"has {len(cells)} entries, not {width - labelled}", line)
        if word := next((cell for cell in cells if entry(cell) is None), None):
            raise table.source.error(f"{shown(word)} is not an entry of a matrix", line)
    if not rows or width == labelled or len(grid.columns) not in (0, width - labelled):
        raise table.source.error("is not a matrix: its labels and its entries do not match")
    if any(len({*labels}) < len(labels) for labels in (grid.rows, grid.columns)):
        raise table.source.error("two rows or two columns of the matrix have one label")
    return grid
