"""The country and name of each AS, from registries' files, CAIDA's organisations or a table."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from netcouple_importers import limits
from netcouple_importers.graphs.formats.relationships import numbers_in
from netcouple_importers.internet.organisations import (
    Record,
    from_json_lines,
    from_sections,
    has_sections,
)
from netcouple_importers.text import headers
from netcouple_importers.text.decoding import decode, split_lines
from netcouple_importers.text.ids import as_number, clean_name
from netcouple_importers.text.source import PathLike, Source, load
from netcouple_importers.text.tables import BLANKS, Table, read_table, split_table
from netcouple_importers.wording import counted, shown

NOWHERE = {"", "ZZ", "??", "--", "*"}
_CODE = re.compile("[A-Za-z]{2}")
_LISTED = re.compile(r"((?:AS)?[\d.]+)(?:\s+(.*))?", re.I)
_NAME_AND_COUNTRY = re.compile(r"(.*),\s?([A-Za-z]{2}|)")
_KINDS = ("asn", "ipv4", "ipv6")


@dataclass
class Registry:
    """By AS number. Where sources disagree, the first one given wins."""

    countries: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)  # by name
    notes: list[str] = field(default_factory=list)


def read_countries(paths: Iterable[PathLike]) -> Registry:
    """The countries and names that the files at `paths` give."""
    registry = Registry()
    for path in paths:
        source = load(path)
        placed, conflicts = 0, []
        for count, (line, number, country, name) in enumerate(_records(source)):
            if count >= limits.NODES:
                raise source.too_large(limits.NODES, "AS numbers", line)
            if name:
                registry.names.setdefault(number, name)
            if country.upper() in NOWHERE:
                continue
            if not _CODE.fullmatch(country):
                raise source.error(f"{shown(country)} is not a two-letter country code", line)
            placed += 1
            if registry.countries.setdefault(number, country.upper()) != country.upper():
                conflicts.append(line)
        if not placed:
            raise source.error("gives the country of no AS")
        if conflicts:
            amount = counted(len(conflicts), "AS number")
            source.note(f"kept the country given earlier for {amount}", conflicts[0])
        registry.sources.append(source.name)
        registry.notes += source.notes
    registry.names = {number: clean_name(name) for number, name in registry.names.items()}
    return registry


def _records(source: Source) -> Iterator[Record]:
    if source.is_workbook:
        table = read_table(source)
    else:
        text = decode(source, lenient=True)
        if re.match(r"(\s*+(#|//).*+\n)*+[\s\[]*+\{", text):
            return from_json_lines(source, split_lines(source, text))
        if _is_name_list(text):
            return _from_name_list(source, split_lines(source, text))
        table = split_table(source, text)
    if any(len(row) > 5 and row[2].lower() in _KINDS for row in table.rows[:200]):
        return _from_delegations(table)
    return from_sections(table) if has_sections(table) else _from_columns(table)


def _is_name_list(text: str) -> bool:
    lines = [line.strip() for line in text[:20_000].split("\n") if line.strip()[:1] not in "#"]
    matches = [_LISTED.fullmatch(line) for line in lines]
    named = sum(bool(match and _NAME_AND_COUNTRY.fullmatch(match[2] or "")) for match in matches)
    return 2 * named >= len(lines) > 0


def _from_name_list(source: Source, lines: list[str]) -> Iterator[Record]:
    """asn.txt: '4766 KIXS-AS-KR Korea Telecom, KR'."""
    for line, text in enumerate(map(str.strip, lines), 1):
        if not text or text.startswith("#"):
            continue
        match = _LISTED.fullmatch(text)
        number = as_number(match[1]) if match else None
        if not match or number is None:
            raise source.error(f"expected 'number name, country', but found {shown(text)}", line)
        parts = _NAME_AND_COUNTRY.fullmatch(match[2] or "")
        yield (line, number, parts[2], parts[1]) if parts else (line, number, "", match[2] or "")


def _from_delegations(table: Table) -> Iterator[Record]:
    """registry|cc|asn|start|count|date|status, where a line may cover many AS numbers."""
    for line, row in table:
        if headers.is_number(row[0]) or row[-1].lower() == "summary":
            continue
        kind = row[2].lower() if len(row) > 6 else ""
        if kind not in _KINDS:
            found = shown(table.separator.join(row))
            raise table.source.error(
                f"expected registry|cc|type|start|count|date|status, but found {found}", line
            )
        if kind != "asn" or row[1] in NOWHERE or row[6].lower() in ("available", "reserved"):
            continue
        start = as_number(row[3])
        if start is None or not re.fullmatch("[1-9][0-9]{0,9}", row[4]):
            found = f"{shown(row[3])} and {shown(row[4])}"
            raise table.source.error(f"{found} are not an AS number and a count", line)
        for number in range(int(start), int(start) + int(row[4])):
            yield line, str(number), row[1], ""


def _named_columns(keys: list[str]) -> headers.Columns | None:
    number = headers.column(keys, "asn as asnumber asnum aut autnum number node id")
    country = headers.column(keys, "cc countrycode iso iso2 country economy")
    return None if number is None or country is None else (number, country)


def _from_columns(table: Table) -> Iterator[Record]:
    """AS number and country in either order, and perhaps a name."""
    if found := headers.find_header(table, _named_columns):
        header, columns = headers.take_header(table, found[0]), found[1]
        headers.check_widths(table, header)
        keys = [headers.key(cell) for cell in header]
        name = headers.column(keys, "name asname autname orgname organization description")
    else:
        columns = _columns_by_content(table)
        name = 3 - sum(columns) if max(columns) < 3 and table.separator != BLANKS else None
    number, country = columns
    for _, row in table:
        row += [""] * (max(*columns, name or 0) + 1 - len(row))
    numbers = numbers_in(table, (number,))
    for line, row in table:
        yield line, numbers[row[number]], row[country], "" if name is None else row[name]


def _columns_by_content(table: Table) -> headers.Columns:
    for index, row in enumerate(table.rows[: headers.TITLE_LINES]):
        numbers = [at for at, cell in enumerate(row) if as_number(cell.removesuffix(".0"))]
        codes = [at for at, cell in enumerate(row) if _CODE.fullmatch(cell)]
        if len(numbers) == 1 and codes and len(row) < 4:
            if any(as_number(above[0]) for above in table.rows[:index]):
                index = 0  # those are rows with a fault, not titles
            table.skip_titles(index)
            return numbers[0], codes[-1]
    raise table.source.error(
        "is not a list of AS countries: expected as-org2info, a registry's delegated file, "
        "asn.txt, or rows of AS number and two-letter country code",
        table.lines[0] if table.lines else None,
    )
