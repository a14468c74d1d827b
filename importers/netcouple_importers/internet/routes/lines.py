"""Routes as text: the lines of `bgpdump -m`, a table with a column of AS paths, or paths alone."""

import io
import json
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from netcouple_importers import limits
from netcouple_importers.internet.routes.as_paths import PREFIX, parse_path
from netcouple_importers.internet.routes.unpacking import Dump
from netcouple_importers.text.headers import key
from netcouple_importers.text.separators import split_line
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import TITLE_LINES
from netcouple_importers.wording import counted, shown

Line = tuple[int, str]  # its number and its text

_BGPDUMP = re.compile(r"(TABLE_DUMP|BGP4MP)\w*\|")
_SEPARATORS = "|\t;,"
_SAMPLE_LINES = 500


class _Column(NamedTuple):
    """Where a table has its AS paths."""

    separator: str
    position: int

    def cell(self, line: str) -> str | None:
        cells = split_line(line, self.separator) or []
        return cells[self.position] if self.position < len(cells) else None


def text_entries(dump: Dump) -> Iterator[tuple[str, str]]:
    """The AS path and the prefix of each route. One with no prefix has its line's number."""
    lines = _lines(dump)
    sample = list(islice(lines, _SAMPLE_LINES))
    if not sample:
        return
    if any(_BGPDUMP.match(text) for _, text in sample):
        start = next(at for at, (_, text) in enumerate(sample) if _BGPDUMP.match(text))
        _note_titles(dump.source, sample[:start])
        yield from _bgpdump_entries(dump, chain(sample[start:], lines))
        return
    column = _named_column(sample) or _column_of_paths(sample)
    start = _first_route(sample, column)
    _note_titles(dump.source, sample[:start])
    for number, text in chain(sample[start:], lines):
        path, prefix = _path_in(text, column), PREFIX.search(text)
        if column and not path and column.separator in text:  # no route, or a withdrawal
            continue
        if not path or parse_path(path) is None:
            cause = f"expected an AS path, such as '2497 4766', but found {shown(text)}"
            raise dump.source.error(cause, number)
        yield path, prefix[0] if prefix else str(number)


def _lines(dump: Dump) -> Iterator[Line]:
    """Those that hold something, less their comments."""
    start = dump.content.peek(4)
    encoding = json.detect_encoding(start[:4])
    if re.search(r"[\x00-\x08]", start[:100].decode(encoding, "ignore")):
        raise dump.source.error("is neither an MRT dump nor text")
    text = io.TextIOWrapper(dump.content, encoding, errors="replace")
    for number, line in enumerate(iter(lambda: text.readline(limits.LINE_LENGTH), ""), 1):
        if len(line) == limits.LINE_LENGTH:
            raise dump.source.too_large(limits.LINE_LENGTH, "characters a line", number)
        if "\0" in line:
            raise dump.source.error("is neither an MRT dump nor text", number)
        if dump.cut_off and not line.endswith("\n"):
            return
        line = line.partition("#")[0].strip("\ufeff\u200b\x1a\xa0 \n")
        if line.strip(_SEPARATORS + ' "`'):
            yield number, line


def _bgpdump_entries(dump: Dump, lines: Iterator[Line]) -> Iterator[tuple[str, str]]:
    """Fields: record type, time, kind, peer's address, peer's AS, prefix, AS path and more."""
    for number, text in lines:
        record, _, kind, *fields = (*text.split("|", 8), "", "")
        at = 4 if record.endswith("_AP") else 3  # ADD-PATH puts an id before the path
        if kind in ("W", "STATE"):
            continue
        is_whole = len(fields) > at + 3
        if is_whole and (not fields[at] or parse_path(fields[at])):
            if fields[at]:
                yield fields[at], fields[2]
        elif not is_whole and next(lines, None) is None:
            dump.cut_off = True
        else:
            raise dump.source.error(f"expected a line of bgpdump -m, not {shown(text)}", number)


def _named_column(sample: list[Line]) -> _Column | None:
    for _, text in sample[:TITLE_LINES]:
        for separator in _SEPARATORS:
            names = list(map(key, split_line(text, separator) or []))
            for name in ("aspath", "path"):
                if name in names and len(names) > 1:
                    return _Column(separator, names.index(name))
    return None


def _column_of_paths(sample: list[Line]) -> _Column | None:
    """The one that most often has several ASes in a cell."""
    for separator in _SEPARATORS:
        rows = [split_line(re.sub(r"\{.*?\}", "", text), separator) or [] for _, text in sample]
        columns = Counter(
            _Column(separator, position)
            for row in rows
            for position, cell in enumerate(row)
            if len(row) > 1 and re.search(r"\d\s+\w", cell) and parse_path(cell)
        )
        if columns:
            return columns.most_common(1)[0][0]
    return None


def _path_in(text: str, column: _Column | None) -> str | None:
    return column.cell(text) if column else PREFIX.sub("", text)


def _first_route(sample: list[Line], column: _Column | None) -> int:
    """Its position. A line above it is a title, unless it starts as a route would."""
    for position, (_, text) in enumerate(sample[:TITLE_LINES]):
        if parse_path(_path_in(text, column) or "") or re.match(r"(AS ?)?\d+\W+(AS)?\d", text):
            return position
    return 0


def _note_titles(source: Source, titles: list[Line]) -> None:
    if titles:
        source.note(f"skipped {counted(len(titles), 'line')} above the routes", titles[0][0])
