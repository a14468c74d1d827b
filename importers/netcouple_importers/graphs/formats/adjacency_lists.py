"""Adjacency lists: on each line a node, then its neighbours.

networkx's reader would cut an id at a '#', and knows neither quotes nor other separators.
"""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import (
    TABLE_OPTIONS,
    Document,
    Format,
    Verdict,
    has_link_header,
)
from netcouple_importers.graphs.tables.edge_ids import note_lookalikes
from netcouple_importers.text.headers import is_number
from netcouple_importers.text.ids import BadId, respell
from netcouple_importers.text.tables import BLANKS, Table
from netcouple_importers.wording import shown

# networkx starts both kinds of adjacency list with its command line and the time.
BY_NETWORKX = re.compile(r"#(.*+\n){1,200}?# GMT \w{3} \w{3} [ \d]\d \d\d:")
_COLON = re.compile(r"[^:]+:|\d+: ?\d+")  # as in '0: 1 2' and '0:1,2'


def _fit(document: Document) -> Verdict:
    table = document.table
    if BY_NETWORKX.match(document.text):
        return Verdict.CERTAIN
    if len({row[0] for row in table.rows[:1000]}) < min(len(table.rows), 1000):
        return Verdict.NO  # nearly every edge list has a node that starts two lines
    if document.text.startswith("%%MatrixMarket"):
        return Verdict.NO
    rows = _rows(document)
    if not rows or not _lists_nodes(rows) or has_link_header(table):
        return Verdict.NO
    widths, heads = {*map(len, rows)}, {row[0] for row in rows}
    neighbours = {cell for row in rows for cell in row[1:]}
    closure = len(neighbours & heads) / (len(neighbours) or 1)  # the share that has its own line
    if _has_colons(table) and (closure == 1 or table.rows[0][0].endswith(":")):
        return Verdict.CERTAIN
    if widths == {2} or _has_colons(table):
        return Verdict.NO
    if document.is_named("adjlist", "adj"):
        return Verdict.LIKELY
    if max(widths) < 3:  # an edge list with an end missing looks the same
        return Verdict.POSSIBLE if closure == 1 and max(map(len, rows[:2])) > 1 else Verdict.NO
    return _grade(table, rows, closure)


def _grade(table: Table, rows: list[list[str]], closure: float) -> Verdict:
    """Tell neighbours from whole weights, and from names with blanks in them."""
    widths, are_numbers = {*map(len, rows)}, all(is_number(row[0]) for row in rows)
    may_be_edges = widths <= {2, 3}
    if len(widths) == 1:
        if closure == 1 and (not may_be_edges or _is_mutual(rows)):
            return Verdict.LIKELY
    elif closure == 1:
        return Verdict.LIKELY if may_be_edges else Verdict.CERTAIN
    elif closure >= 3 / 4 and 1 not in widths and (are_numbers or table.separator != BLANKS):
        nodes = {cell for row in rows for cell in row[:2]}
        if not may_be_edges or all(row[-1] in nodes for row in rows):
            return Verdict.LIKELY
    listed = [cell for row in rows for cell in row[1:]]
    is_tree = closure > 0 and len({*listed}) == len(listed)  # whose leaves need no line
    is_ragged = are_numbers and len(widths) > 1 and 1 not in widths
    return Verdict.POSSIBLE if closure >= 2 / 3 or is_tree or is_ragged else Verdict.NO


def _has_colons(table: Table) -> bool:
    return len(table.rows) > 1 and all(_COLON.fullmatch(row[0]) for row in table.rows)


def _rows(document: Document) -> list[list[str]]:
    rows = document.table.rows[bool(document.options.header) :]
    if _has_colons(document.table):
        rows = [[*map(str.strip, row[0].split(":")), *row[1:]] for row in rows]
    return [[row[0], *(cell for cell in row[1:] if cell and cell != ":")] for row in rows]


def _lists_nodes(rows: list[list[str]]) -> bool:
    """Whether each node has one line, and the cells after it are like nodes and not like values."""
    heads = {row[0] for row in rows}
    if len(heads) < len(rows) or any(len({*row[1:]}) < len(row) - 1 for row in rows):
        return False
    if any(row[0] in row[2:] for row in rows) and len({*map(len, rows)}) == 1:
        return False
    others = {cell for row in rows for cell in row[1:]} - heads
    if all(head.isdigit() for head in heads):
        return all(cell.removesuffix(".0").isdigit() for cell in others)
    later = {cell for row in rows for cell in row[2:]}
    nodes = {cell for row in rows for cell in row[:2]}
    if later and not later & nodes and len({*map(len, rows)}) == 1:
        return False
    return not any(is_number(cell) or cell[0] in "{[" or cell in ("->", "--") for cell in others)


def _is_mutual(rows: list[list[str]]) -> bool:
    arcs = {(row[0], cell) for row in rows for cell in row[1:]}
    return all((second, first) in arcs for first, second in arcs)


def _read(document: Document) -> nx.Graph:
    table, rows = document.table, _rows(document)
    lines = table.lines[len(table.rows) - len(rows) :]
    if BY_NETWORKX.match(document.text):
        _check_whole(table, rows, lines)
    cells = dict.fromkeys(cell for row in rows for cell in row)
    try:
        ids = {cell: cell for cell in cells} | respell(cells)
    except BadId as error:
        line = next(line for line, row in zip(lines, rows, strict=True) if error.text in row)
        raise table.source.error(str(error), line) from None
    document.details.append("a node and its neighbours on each line")
    builder = Builder(table.source)
    for node in dict.fromkeys(ids.values()):
        builder.node(node)
    for line, (node, *neighbours) in zip(lines, rows, strict=True):
        for neighbour in neighbours:
            builder.link(ids[node], ids[neighbour], line)
    graph = builder.build()
    note_lookalikes(table, graph)
    return graph


def _check_whole(table: Table, rows: list[list[str]], lines: list[int]) -> None:
    """networkx gives every node one line, and does not quote an id that holds the separator."""
    heads = {row[0]: line for line, row in zip(lines, rows, strict=True)}
    for line, row in zip(lines, rows, strict=True):
        odd = [cell for cell in row if cell not in heads] or row[: heads[row[0]] != line]
        if odd:
            raise table.source.error(
                f"in networkx's adjacency list {shown(odd[0])} must start exactly one line; the "
                "file is truncated, or ids hold the separator and it must be saved as GraphML",
                line,
            )


ADJACENCY_LIST = Format(
    "adjlist",
    "an adjacency list",
    _fit,
    _read,
    ("adjacencylist",),
    TABLE_OPTIONS,
)
