"""Which rows of an edge list are links, and which columns hold their ends."""

from dataclasses import replace
from typing import NamedTuple

from netcouple_importers.coordinates import is_capacity
from netcouple_importers.graphs.building.planned import is_status
from netcouple_importers.graphs.document import Document
from netcouple_importers.graphs.tables import first_row
from netcouple_importers.suggest import nearest
from netcouple_importers.text import headers
from netcouple_importers.text.circuit_ends import LETTERS, WORDS, end_columns, lettered_columns
from netcouple_importers.text.headers import Columns, key
from netcouple_importers.text.ids import MISSING
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import listed, shown

_WEIGHTS = {"weight", "value", "capacity", "cost", "length", "distance", "bandwidth", "linkspeed"}
_EXTRAS = {*_WEIGHTS, "w", "count", "type", "layer", "layerid"}
_TEXTS = {"id", "name", "label", "circuit", "circuitid", "srlg", "owner", "provider", "notes"}
_NODE_LISTS = {"label", "name", "nodelabel", "layerlabel", "nodename"}


class Layout(NamedTuple):
    """Columns count from 0."""

    header: list[str]  # empty if there is none
    ends: Columns
    layers: Columns = ()  # one for the link, or one for each end


def find_layout(document: Document) -> Layout:
    """Take titles and the header off the table of `document`, and say where the ends are."""
    table, options = document.table, document.options
    if options.header is not False:
        first_row.name_row_labels(document)
    if options.columns:
        return _chosen(document, options.columns)
    if options.header is False:
        return Layout([], (0, 1))
    if first_row.has_pandas_index(table):
        return Layout(headers.take_header(table, 0), (1, 2))
    if layout := _named(document):
        return layout
    top = table.rows[0] if table.rows else []
    if len(top) > 1 and key(top[0]).endswith("id") and key(top[1]) in _NODE_LISTS:
        cause = f"lists names ({listed(top)}), not links; import the file of links"
        raise table.source.error(cause, table.lines[0])
    header = _unnamed_header(document)
    if not header:
        return Layout([], (0, 1))
    line, keys = table.lines[0], [key(name) for name in header]
    ends = tuple(index for index, name in enumerate(keys) if name and name not in _EXTRAS)
    if len(ends) > 2:
        ends = tuple(end for end in ends if not is_layer_name(keys[end]))
    if len(ends) > 2:
        ends = lettered_columns(header) or ends
    if len(ends) != 2:
        cause = f"cannot tell which of {listed(header)} are a link's ends"
        raise table.source.error(f"{cause}; name the two with --columns", line)
    table.source.note(f"took {listed(header)} as the header", line)
    return Layout(headers.take_header(table, 0), ends)


def is_layer_name(name: str) -> bool:
    """Whether a column whose key is `name` holds layers."""
    return "layer" in name and "player" not in name


def _unnamed_header(document: Document) -> list[str]:
    """The first row if it has words for the columns. Any other row above the links is removed."""
    table = document.table
    if not document.options.header:
        first_row.skip_numbers(document)
        return first_row.unknown_header(document)
    if len(table.rows) > 1 and len(table.rows[0]) > 1 and not any(map(str.isdigit, table.rows[0])):
        return table.rows[0]
    table.remove(0, 1)
    return []


def _chosen(document: Document, columns: tuple[str, ...]) -> Layout:
    table = document.table
    if all(column.isdecimal() and len(column) < 6 and int(column) for column in columns):
        positions = [int(column) - 1 for column in columns]
        return _placed(_header_above(document, positions[:4]), tuple(positions))
    wanted = [key(column) for column in columns]

    def matcher(keys: list[str]) -> Columns | None:
        return tuple(map(keys.index, wanted)) if set(wanted) <= set(keys) else None

    if found := headers.find_header(table, matcher):
        return _placed(headers.take_header(table, found[0]), found[1])
    if commented := headers.commented_header(table, matcher):
        return _placed(*commented)
    names = [cell for row in table.rows[:3] for cell in row]
    missing = next((name for name in columns if key(name) not in map(key, names)), columns[0])
    raise table.source.error(f"has no column {shown(missing)}{nearest(missing, names)}")


def _placed(header: list[str], columns: Columns) -> Layout:
    """The `columns` are node,node or layer,node,node or node,layer,node,layer[,weight]."""
    if len(columns) < 4:
        return Layout(header, columns[-2:], columns[:-2])
    return Layout(header, columns[0:3:2], columns[1:4:2])


def _header_above(document: Document, positions: list[int]) -> list[str]:
    """Take any header off a table whose columns were given by their `positions`."""
    table = document.table
    if document.options.header is False or not table.rows:
        return []
    if layout := _named(document):
        # A header that is one cell short cannot be told to name the right columns.
        is_short = all(len(row) == len(layout.header) + 1 for row in table.rows)
        return [] if is_short and len(table.rows) > 1 else layout.header
    if document.options.header or first_row.has_pandas_index(table) or not table.rows[0][0]:
        header = table.rows[0]
        table.remove(0, 1)
        return header if table.rows and len(header) >= len(table.rows[0]) else []
    if positions == [0, 1]:
        first_row.skip_numbers(document)
    top, body = table.rows[0], table.rows[1:]
    worded = [at for at, cell in enumerate(top[:10]) if not headers.is_number(cell)]
    if not any(first_row.are_numbers(body, [at]) for at in worded):
        cells = {row[at] for row in body for at in positions if at < len(row)}
        if worded and cells.isdisjoint(top[at] for at in positions if at < len(top)):
            document.offer(
                f"line {table.lines[0]} is a header", replace(document.options, header=True)
            )
        return []
    if header := first_row.unknown_header(document):
        table.source.note(f"took {listed(header)} as the header", table.lines[0])
        headers.take_header(table, 0)
    return header


def _named(document: Document) -> Layout | None:
    table = document.table
    for matcher in (headers.link_columns, headers.letter_columns):
        if not (found := headers.find_header(table, matcher)):
            continue
        index, ends = found
        if not index and not document.options.header and _numbers_nodes(document, ends):
            continue
        if index or matcher is headers.letter_columns:
            if not _is_header(table, index, ends, by_letters=matcher is headers.letter_columns):
                continue
            below = (cell for row in table.rows[index + 1 :] for cell in row[:2])
            if len(table.rows[index]) == 2 and any(len(c) == 1 and c.isalpha() for c in below):
                condition = f"line {table.lines[index]} is a link"
                document.offer(condition, replace(document.options, header=False))
        return Layout(headers.take_header(table, index), ends)
    commented = headers.commented_header(table, headers.link_columns)
    return Layout(*commented) if commented else None


def _numbers_nodes(document: Document, ends: Columns) -> bool:
    """Whether a first row such as 'Router 1,Router 2' is a link, and not the header it may be."""
    (top, *rows), options = document.table.rows, document.options
    keys = [*map(key, top)]
    pairs = [headers.numbered_columns(keys), *end_columns(keys, LETTERS + WORDS)]
    if ends not in pairs or top[ends[0]] == top[ends[1]]:
        return False
    nodes = {row[end] for row in rows if row != top for end in ends if end < len(row)}
    line = document.table.lines[0]
    if any(top[end] in nodes for end in ends):
        document.offer(f"line {line} is a header", replace(options, header=True))
        return True
    if any(node.startswith(top[ends[0]][:-1]) for node in nodes):
        document.offer(f"line {line} is a link", replace(options, header=False))
    return False


def _is_header(table: Table, index: int, ends: Columns, *, by_letters: bool) -> bool:
    """False for a link between nodes that happen to have the names of columns."""
    header = table.rows[index]
    below = (row for row in table.rows[index + 1 :] if row != header)
    nodes = {row[end] for row in below for end in ends if end < len(row)}
    above = {cell for row in table.rows[:index] for cell in row[:2]}
    if not (by_letters and _heads_values(table, index, ends)):
        if any(header[end] in nodes or header[end] in above for end in ends):
            return False
        if by_letters and _are_alike(header[ends[0]], nodes):
            return False
    for line, row in zip(table.lines[:index], table.rows, strict=False):
        if len(row) > max(ends) and all(row[end] in nodes for end in ends):
            raise table.source.error("this looks like a link, but is above the header", line)
    return True


def _are_alike(letter: str, nodes: set[str]) -> bool:
    """'a b' above 'c d' is a link like it. Above numbers, longer names or 'A B', it is a header."""
    are_short = all(node[:1].isalpha() and len(node) <= len(letter) for node in nodes)
    return are_short and (not nodes or any(node.isupper() == letter.isupper() for node in nodes))


def _heads_values(table: Table, index: int, ends: Columns) -> bool:
    """Whether the row `index` has, beside its `ends`, a cell that can only name a column."""
    header = table.rows[index]
    below = [row for row in table.rows[index + 1 :] if row != header]
    for at, cell in enumerate(header[:100]):
        if at in ends or not cell[:1].isalpha() or cell.casefold() in MISSING:
            continue
        values = {row[at] for row in below if at < len(row)} - {""}
        is_known = key(cell) in _EXTRAS | _TEXTS or is_status(cell) or is_capacity(key(cell))
        if (is_known and cell not in values) or (values and all(map(headers.is_number, values))):
            return True
    return False
