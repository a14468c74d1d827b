"""Tells node weights from a matrix, and finds their columns. It says each choice that it makes."""

import re
from dataclasses import dataclass

from netcouple_importers.plans.column_contents import (
    distinct_cells,
    holds_numbers,
    holds_other_nodes,
    mostly_nodes,
    quantity_column,
)
from netcouple_importers.plans.link_columns import NETWORK, LinkColumns, headed_columns, side_ends
from netcouple_importers.plans.node_columns import NODE
from netcouple_importers.plans.node_tables import NodeTable
from netcouple_importers.text import headers
from netcouple_importers.wording import shown

_NODE = "asn as asnumber asnum " + NODE + " name city router pop"
_COUNTRY = "cc countrycode iso iso2 country economy"
# Names that pick one of several columns of numbers, the surest first.
_WEIGHT_NAMES = (
    "weight",
    r"(weights|users|traffic|demand|population|subscribers|customers)\w*|\w*(users|addresses)",
    "percent(age)?|share",
)
_AMOUNT_NAMES = (
    "amount",
    r"(traffic|demand|volume|flow|value|weight|bw|bandwidth|bytes)\w*",
    "pathbandwidth",  # GNPy's
)


@dataclass(frozen=True)
class WeightColumns:
    """The columns of a table with a node on each row."""

    node: int
    weight: int
    network: int | None = None
    country: int | None = None


@dataclass(frozen=True)
class MatrixColumns:
    """The columns of a table with a source and a target on each row."""

    link: LinkColumns
    amount: int


def find_columns(named: NodeTable) -> WeightColumns | MatrixColumns | list[str]:
    """Take off the titles and the header. A square table gives the targets above its columns."""
    table = named.table
    # APNIC's title is a comment in quotes, and files that were joined have it again further down.
    table.set_rows((line, row) for line, row in table if len(row) > 1 or not row[0].startswith("#"))
    if targets := _square_header(named):
        return targets

    def known(keys: list[str]) -> headers.Columns | None:
        if len(keys) < 2 or any(map(headers.is_number, keys)):
            return None
        node = headers.column(keys, _NODE)
        ends = headers.link_columns(keys) or side_ends(named, keys)
        return ends or (None if node is None else (node,))

    header = named.header(known)
    if not header:
        _skip_titles(named)
        header = headers.commented_header(table, known)
    if not table.rows:
        raise table.source.error("lists no traffic")
    if not header:
        return _by_position(named)
    names, columns = header
    headers.check_widths(table, names)
    return _matrix(named, names, columns) if len(columns) == 2 else _weights(named, names, *columns)


def _square_header(named: NodeTable) -> list[str] | None:
    """Take off a row of targets, if the table has one, and sources down its first column."""
    table = named.table
    for index, row in enumerate(table.rows[: headers.TITLE_LINES]):
        below = table.rows[index + 1 :]
        sources = list(dict.fromkeys(cells[0] for cells in below))
        cornerless = len(row) == max(map(len, below), default=0) - 1  # as R writes it
        corner, targets = ("", row) if cornerless else (row[0], row[1:])
        # In asn,2020,2021 the years may be AS numbers too.
        years = headers.key(corner) in _NODE.split() and all(map(headers.is_number, targets))
        labelled = set(targets) == set(sources) or (
            not years and mostly_nodes(named, targets) and mostly_nodes(named, sources)
        )
        if labelled and len(targets) > 1 and not (corner and named.is_data([corner])):
            table.skip_titles(index)
            table.remove(0, 1)
            headers.check_widths(table, ["", *targets])
            table.source.note("read as a matrix: sources in rows, targets in columns")
            return targets
        if named.is_data(row):
            break
    return None


def _skip_titles(named: NodeTable) -> None:
    """A header in unknown words counts as a title, and so does the ',0' that pandas writes."""
    for index, row in enumerate(named.table.rows[: headers.TITLE_LINES]):
        if row[0] and (named.is_data(row) or (len(row) > 1 and headers.is_number(row[-1]))):
            named.table.skip_titles(index)
            return


def _weights(named: NodeTable, names: list[str], node: int) -> WeightColumns:
    keys = list(map(headers.key, names))
    network, country = headers.column(keys, NETWORK), headers.column(keys, _COUNTRY)
    if network is not None and not any(map(named.sides, distinct_cells(named, network))):
        none = "neither network" if named.is_pair else "none of the networks"
        named.table.source.note(f"ignored the column {shown(names[network])}: it names {none}")
        network = None
    weight = quantity_column(named, names, {node, network, country}, _WEIGHT_NAMES)
    for other in set(range(len(names))) - {node, network, country, weight}:
        if not holds_numbers(named, other) and holds_other_nodes(named, other, node):
            raise named.table.source.error(
                f"has nodes under both {shown(names[node])} and {shown(names[other])}; for a "
                "matrix head them source and target, and for node weights remove one"
            )
    return WeightColumns(node, weight, network, country)


def _matrix(named: NodeTable, names: list[str], ends: headers.Columns) -> MatrixColumns:
    link = headed_columns(named, names, ends)
    if ends == side_ends(named, list(map(headers.key, names))) and ends[0] > ends[1]:
        # Traffic goes from the left column to the right one.
        link = LinkColumns(link.ends[::-1], link.sides[::-1], link.networks[::-1])
    amount = quantity_column(named, names, {*ends, *link.networks}, _AMOUNT_NAMES)
    return MatrixColumns(link, amount)


def _by_position(named: NodeTable) -> WeightColumns | MatrixColumns:
    table = named.table
    width = max(map(len, table.rows))
    readings: dict[str, WeightColumns | MatrixColumns] = {}
    if width == 2:
        readings["node and weight"] = WeightColumns(0, 1)
    elif width == 3:
        first, second = distinct_cells(named, 0), distinct_cells(named, 1)
        if any(map(named.sides, first)):
            readings["network, node and weight"] = WeightColumns(1, 2, network=0)
        if mostly_nodes(named, first) and mostly_nodes(named, second):
            readings["source, target and amount"] = MatrixColumns(LinkColumns((0, 1)), 2)
        elif all(re.fullmatch("[A-Z]{2}", cell) for cell in second) and not readings:
            readings["node, country and weight"] = WeightColumns(0, 2, country=1)
    if len(readings) != 1:
        raise table.source.error(
            f"cannot tell what {shown(table.separator.join(table.rows[0]))} holds; add the header "
            "node,weight or network,node,weight for node weights, or source,target,amount for a "
            "matrix",
            table.lines[0],
        )
    words, columns = readings.popitem()
    table.source.note(f"has no known header; read its columns as {words}")
    return columns
