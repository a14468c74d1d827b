"""Tells a table of links from one of demands, which has the same two columns of ends."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum

from netcouple_importers.text import headers
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import TITLE_LINES, Table
from netcouple_importers.wording import shown

_LINK_TITLE = re.compile(
    r"(link|edge|circuit|span|fib(re|er)|cable|trunk|interface)s?(list|table)?|topology"
)
_DEMAND_TITLE = re.compile(r"demand|traffic|^(services?|requests?|flows?|lsps?|tm)(list|table)?$")
_SURE_TITLE = re.compile(r"(traffic)?(demand|service)s?")
_EQUIPMENT = ("eqpt", "roadms")  # GNPy's sheets of these have two ends as well
_DEMAND_COLUMN = re.compile(
    r"(offered|peak|total|average|avg|mean|max|busyhour|forecast|data|[kmgt]bps)*"
    r"(demand|traffic|amount|volume).*|pathbandwidth|trxtype"
)
_LINK_COLUMN = re.compile(r".*(capacity|length|distance|metric|cost|speed|circuit|link).*|km|bw")


class _Grade(IntEnum):
    """How surely a sheet is the network."""

    NONE = 0
    TRAFFIC = 1  # its links may be weighted by their traffic
    TITLE = 2
    LETTERS = 3  # for ends, such as a and b
    HEADER = 4
    TITLE_AND_HEADER = 5


def grade_sheet(table: Table) -> int:
    """How surely `table`, the top of a sheet, lists links. 0 if nothing says so."""
    named = headers.find_header(table, headers.link_columns)
    found = named or headers.find_header(table, headers.letter_columns)
    title = headers.key(table.sheet)
    if _LINK_TITLE.fullmatch(title):
        return _Grade.TITLE_AND_HEADER if found else _Grade.TITLE
    if not found or _DEMAND_TITLE.search(title) or title in _EQUIPMENT:
        return _Grade.NONE
    if _demand_column(table.rows[found[0]]):
        return _Grade.TRAFFIC
    return _Grade.HEADER if named else _Grade.LETTERS


def is_demand_sheet(table: Table) -> bool:
    """Whether `table`, the top of a sheet, is named for demands and has two columns of ends."""
    is_titled = _DEMAND_TITLE.search(headers.key(table.sheet))
    return bool(is_titled and headers.find_header(table, headers.link_columns))


def refuse_demand_sheet(table: Table) -> None:
    """Refuse a sheet whose name leaves no doubt that it lists demands."""
    if _SURE_TITLE.fullmatch(headers.key(table.sheet)):
        raise table.source.error(
            f"the sheet {shown(table.sheet)} lists demands, not a network; give it to --traffic, "
            "or name it with --sheet if its rows are links"
        )


def note_demands(source: Source, header: Sequence[str], sheet: str = "") -> None:
    """Warn if the links were read under a `header`, or on a `sheet`, that speaks of demands."""
    title = headers.key(sheet)
    sign = sheet if _DEMAND_TITLE.search(title) else _demand_column(header)
    if sign and not _LINK_TITLE.fullmatch(title):
        source.note(
            f"took each row for a link, though {shown(sign)} suggests demands; "
            "if they are, import the network's links, and give this table to --traffic"
        )


def leave_out_demands(table: Table) -> None:
    """Where `table` is several, one below the other, and some list demands, keep that of links."""
    starts = _header_rows(table)
    demands = [at for at in starts if _lists_demands(table, at)]
    links = [at for at in starts if at not in demands]
    if not demands:
        return
    line = table.lines[demands[0]]
    if len(links) == 1:
        table.remove(_end_of_table(table, links[0], starts), len(table.rows))
        table.remove(0, links[0])
        table.source.note("left out the table of demands, and all else but the links", line)
    elif links or _has_table_above(table, demands[0]):
        cause = "a table of demands starts here; keep only the table of links in the file"
        raise table.source.error(cause, line)


def _demand_column(header: Sequence[str]) -> str:
    """The name in `header` that speaks of demands, unless another speaks of links."""
    # A unit, as in 'Demand (metric tons)', does not speak of links.
    names = (re.split(r"(?<=\w) ?[(\[]", name)[0] if _is_demand(name) else name for name in header)
    if any(_LINK_COLUMN.fullmatch(headers.key(name)) for name in names):
        return ""
    return next(filter(_is_demand, header), "")


def _is_demand(name: str) -> bool:
    return bool(_DEMAND_COLUMN.fullmatch(headers.key(name)))


def _lists_demands(table: Table, start: int) -> bool:
    """Whether the header in the row `start` says so, or a title between it and another table."""
    above = table.rows[start - 1] if start > 1 else []
    title = headers.key(above[0]) if len(above) == 1 else ""
    is_titled = _DEMAND_TITLE.search(title) and _has_table_above(table, start)
    return bool(is_titled or _demand_column(table.rows[start]))


def _header_rows(table: Table) -> list[int]:
    """The rows that name two ends, near the top or below a gap or a title; each once."""
    rows, lines = table.rows, table.lines
    found: dict[tuple[str, ...], int] = {}
    for at, row in enumerate(rows):
        may_start = at < TITLE_LINES or lines[at] > lines[at - 1] + 1 or len(rows[at - 1]) == 1
        if may_start and _are_words(row) and headers.link_columns([*map(headers.key, row[:1000])]):
            found.setdefault(tuple(row), at)
    return list(found.values())


def _end_of_table(table: Table, start: int, starts: list[int]) -> int:
    """The next title or header below the row `start`. A header is a row of words below a gap."""
    rows, lines = table.rows, table.lines
    has_numbers = not all(map(_are_words, rows[start + 1 : start + 2]))
    for at in range(start + 1, len(rows)):
        is_header = has_numbers and lines[at] > lines[at - 1] + 1 and _are_words(rows[at])
        if at in starts or len(rows[at]) == 1 or is_header:
            return at
    return len(rows)


def _has_table_above(table: Table, start: int) -> bool:
    """Titles are narrow, few or ragged, unlike the rows of a table."""
    widths = Counter(len(row) for row in table.rows[:start] if len(row) > 2)
    return max(widths.values(), default=0) > 2


def _are_words(row: list[str]) -> bool:
    return not any(map(headers.is_number, row))
