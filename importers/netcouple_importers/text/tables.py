"""Text or a workbook to rows of cells."""

import re
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING

from netcouple_importers import limits
from netcouple_importers.text.decoding import decode, split_lines
from netcouple_importers.text.separators import BLANKS, COMMENT, find_separator, split_line, unwrap
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, listed, shown

if TYPE_CHECKING:
    from netcouple_importers.text.workbooks import Workbook

__all__ = [
    "BLANKS",
    "TITLE_LINES",
    "Table",
    "open_workbook",
    "read_sheet",
    "read_table",
    "split_table",
]

TITLE_LINES = 30  # a header is looked for this far down


@dataclass
class Table:
    """Rows of trimmed cells, with no empty row and no empty cell at the end of a row."""

    source: Source
    separator: str = ","
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # of each row, counted from 1
    comments: list[tuple[int, str]] = field(default_factory=list)
    quoted_comments: dict[int, list[str]] = field(default_factory=dict)  # their cells, by line
    starts_quoted: bool = False  # whether the first row does
    sheet: str = ""  # its name, in a workbook

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        return zip(self.lines, self.rows, strict=True)

    def split(self, text: str) -> list[str]:
        """The cells of `text`, by this table's separator."""
        return split_line(text, self.separator) or []

    def remove(self, start: int, stop: int) -> None:
        """Remove the rows from `start` up to `stop`."""
        del self.rows[start:stop], self.lines[start:stop]

    def set_rows(self, numbered: Iterable[tuple[int, list[str]]]) -> None:
        """Put these rows, each with its line, in the place of all that it has."""
        lines, rows = [], []
        for line, row in numbered:
            lines.append(line)
            rows.append(row)
        self.lines, self.rows = lines, rows

    def skip_titles(self, count: int) -> None:
        """Remove the first `count` rows, with a note."""
        if count:
            self.source.note(f"skipped {counted(count, 'line')} above the data", self.lines[0])
            self.remove(0, count)

    def restore_comments(self, ids: Container[str]) -> None:
        """Take back the lines that start like a comment only because an id does, as in '#7 #9'."""
        found = {
            line: cells
            for line, text in self.comments
            if (cells := self.quoted_comments.get(line) or self.split(text))
            and len(cells[0]) > 1
            and cells[0] in ids
        }
        if found:
            self.set_rows(sorted([*self, *found.items()]))
            self.comments = [comment for comment in self.comments if comment[0] not in found]


def read_table(
    source: Source, *, fits: Callable[[Table], int] = lambda table: 0, lenient: bool = False
) -> Table:
    """The table in `source`, be it text or a workbook.

    `fits` is as for `read_sheet`, and `lenient` as for `decode`.
    """
    if source.is_workbook:
        return read_sheet(source, open_workbook(source), None, fits)
    return split_table(source, decode(source, lenient=lenient))


def split_table(source: Source, text: str, separator: str | None = None) -> Table:
    """The table in `text`, which came from `source`. The `separator` is found if none is given."""
    lines = split_lines(source, text)
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.I):
        separator, lines[0] = separator or declared[1], ""
    elif separator is None:
        unwrap(lines)
        separator = find_separator(lines)
    table, cell_count = Table(source, separator), 0
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        trimmed = line.strip()
        if not trimmed:
            continue
        if trimmed[0] in "#%/" and COMMENT.match(trimmed):
            table.comments.append((number, trimmed))
            continue
        cells = split_line(line, separator)
        if cells is None:
            cells = _continued(table, number, line, numbered)
        if cells and cells[0].startswith("# "):  # a comment that a spreadsheet put in quotes
            table.comments.append((number, separator.join(cells)))
            table.quoted_comments[number] = cells
        elif cells:
            table.rows.append(cells)
            table.lines.append(number)
            cell_count += len(cells)
            if cell_count > limits.VALUES:
                raise source.too_large(limits.VALUES, "cells", number)
    table.starts_quoted = bool(table.rows) and lines[table.lines[0] - 1].startswith('"')
    return table


def _continued(table: Table, number: int, line: str, rest: Iterator[tuple[int, str]]) -> list[str]:
    """A row with a line break inside a quoted cell."""
    for _, following in islice(rest, 50):
        line += "\n" + following
        if '"' in following and (cells := split_line(line, table.separator)) is not None:
            return cells
    raise table.source.error("a quote is opened and never closed", number)


def open_workbook(source: Source) -> "Workbook":
    """The workbook in `source`."""
    from netcouple_importers.text.workbooks import Workbook  # openpyxl is slow to import

    return Workbook(source)


def read_sheet(
    source: Source,
    book: "Workbook",
    sheet: str | None,
    fits: Callable[[Table], int] = lambda table: 0,
) -> Table:
    """The `sheet` of `book`, which is in `source`. With None, the one that `fits` grades best."""
    if sheet is None:
        tops = {
            name: _sheet_table(source, name, book.rows(name, 10 * TITLE_LINES))
            for name in book.names
        }
        sheet = _choose_sheet(source, tops, fits)
    table = _sheet_table(source, sheet, book.rows(sheet))
    if table.rows and all(len(row) == 1 and re.search("[,;\t|]", row[0]) for row in table.rows):
        lines = [""] * table.lines[-1]  # of CSV text that was pasted into one column
        for number, row in table:
            lines[number - 1] = row[0]
        return split_table(source, "\n".join(lines))
    return table


def _choose_sheet(source: Source, tops: dict[str, Table], fits: Callable[[Table], int]) -> str:
    filled = [name for name, top in tops.items() if top.rows]
    if len(filled) < 2:
        return (filled or list(tops))[0]
    # A sheet of one column holds notes, unless there is no wider one.
    wide = [name for name in filled if any(len(row) > 1 for row in tops[name].rows)]
    grades = {name: fits(tops[name]) for name in filled}
    best = max(grades.values())
    fitting = [name for name in filled if grades[name] == best] if best else wide
    if len(fitting) != 1:
        raise source.error(
            f"has several sheets ({listed(filled)}); keep one, or import it with --sheet"
        )
    source.note(f"read only the sheet {shown(fitting[0])}")
    return fitting[0]


def _sheet_table(source: Source, sheet: str, rows: dict[int, list[str]]) -> Table:
    table = Table(source, sheet=sheet)
    for number, cells in rows.items():
        if cells[0].startswith("# "):
            table.comments.append((number, ",".join(cells)))
        else:
            table.rows.append(cells)
            table.lines.append(number)
    # A table need not start in column A.
    margin = min((row.index(next(filter(None, row))) for row in table.rows), default=0)
    table.rows = [row[margin:] for row in table.rows]
    return table
