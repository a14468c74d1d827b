"""pyNTM's model files: tables of interfaces, nodes, demands and LSPs, each below its title.

An interface is one direction of a circuit. As in pyNTM, the first columns are known by position.
"""

import math
import re
from collections import Counter

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.building.demands import ListedDemand, add_demands
from netcouple_importers.graphs.document import AS_EDGE_LIST, Document, Format, Verdict
from netcouple_importers.text.headers import is_number, key
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.text.separators import BLANKS
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import Table, split_table
from netcouple_importers.wording import counted, listed, shown

_INTERFACES, _NODES, _DEMANDS, _LSPS = _TITLES = (
    "INTERFACES_TABLE",
    "NODES_TABLE",
    "DEMANDS_TABLE",
    "RSVP_LSP_TABLE",
)
_START = re.compile(rf'^[ \t",;|]*+{_INTERFACES}(?:[ \t",;|].*+)?$\s*+(.*+)', re.M | re.I)
_TITLE = re.compile(r"([A-Z_]+_TABLE)(?:[\",;|].*)?", re.I)
_COLUMNS = {
    _INTERFACES: ("node_object_name", "remote_node_object_name", "name", "cost", "capacity"),
    _NODES: ("name", "lon", "lat"),
    _DEMANDS: ("source", "dest", "traffic", "name"),
    _LSPS: ("source", "dest", "name"),
}

Rows = dict[int, dict[str, str]]  # each line's cells, by column


def _fit(document: Document) -> Verdict:
    if document.source.is_workbook:
        found = [_INTERFACES] in document.table.rows
    else:
        text = document.text  # the first test is far quicker on a long edge list
        found = "_" in text and bool(_START.search(text))
    return Verdict.CERTAIN if found else Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, table = document.source, _table(document)
    tables, builder = _split(table), Builder(source)
    builder.directed, builder.capacity = True, "capacity"
    builder.link_values.separator = builder.node_values.separator = table.separator
    for line, node in _distinct(source, tables[_NODES], "node", ("name",)).items():
        name = node.pop("name")
        if all(re.fullmatch(r"[-0.,]*", node.get(axis, "")) for axis in ("lon", "lat")):
            node |= {"lon": "", "lat": ""}  # pyNTM's default
        builder.node(name, line=line, values=node)
    _add_interfaces(builder, tables[_INTERFACES])
    graph = builder.build()
    add_demands(graph, _demands(table, tables[_DEMANDS]), source)
    if lsps := len(tables[_LSPS]):
        source.note(f"left out {counted(lsps, 'RSVP LSP')}; traffic follows the IGP's routes")
    return graph


def _table(document: Document) -> Table:
    """pyNTM takes only tabs, but a spreadsheet that saves the file may put commas."""
    if document.source.is_workbook:
        return document.table
    start = _START.search(document.text)
    separator = next((mark for mark in "\t,;|" if start and mark in start[1]), BLANKS)
    return split_table(document.source, document.text, document.options.separator or separator)


def _split(table: Table) -> dict[str, Rows]:
    tables: dict[str, Rows] = {title: {} for title in _TITLES}
    title, names = "", None
    for line, written in table:
        if not any(row := _cells(written)):
            continue
        if heading := _TITLE.fullmatch(row[0]):
            title, names = heading[1].upper(), None
            if title not in tables:
                table.source.note(f"left out {shown(title)}", line)
        elif title in tables and names is None:
            names = _column_names(table.source, title, row, line)
        elif names:
            tables[title][line] = dict.fromkeys(names, "") | dict(zip(names, row, strict=False))
    return tables


def _cells(row: list[str]) -> list[str]:
    """A spreadsheet takes a line of a .csv with tabs for one cell, and may pad it with commas."""
    cells = [cell.strip() for cell in row[0].split("\t")] if len(row) == 1 else row
    return [*cells[:-1], cells[-1].rstrip(",;")]


def _column_names(source: Source, title: str, header: list[str], line: int) -> list[str]:
    if any(map(is_number, header)):
        raise source.error(f"{title} needs a header, such as {listed(_COLUMNS[title])}", line)
    # pyNTM's own examples have blanks for some of a header's tabs.
    names = [name.lower() for cell in header for name in re.split(r"\s{2,}", cell)]
    usual = _COLUMNS[title]
    names = ["circuit_id" if key(name) == "circuitid" else name for name in names]
    return names if {*usual} <= {*names} else [*usual, *names[len(usual) :]]


def _distinct(source: Source, rows: Rows, noun: str, identity: tuple[str, ...]) -> Rows:
    """pyNTM disregards a row that repeats the `identity` of an earlier one."""
    first: dict[tuple[str, ...], int] = {}
    for line, row in rows.items():
        first.setdefault(tuple(row[name] for name in identity), line)
    if repeats := rows.keys() - first.values():
        source.note(f"left out {counted(len(repeats), 'repeated ' + noun)}", min(repeats))
    return {line: rows[line] for line in first.values()}


def _add_interfaces(builder: Builder, rows: Rows) -> None:
    source, ends = builder.source, _COLUMNS[_INTERFACES][:2]
    circuits: dict[tuple[str, ...], Rows] = {}
    for line, row in _distinct(source, rows, "interface", (*ends, "name")).items():
        if not all(row[name] for name in (*ends, "cost", "capacity")):
            raise source.error("an interface needs two nodes, a name, a cost and a capacity", line)
        for end in ends:
            builder.mention(row[end], line)
        circuit = (*sorted(row[end] for end in ends), row.get("circuit_id", ""))
        circuits.setdefault(circuit, {})[line] = row
    failed = 0
    for interfaces in circuits.values():
        _check_both_directions(source, interfaces)
        if any(
            key(row.get("failed", "")) in ("true", "t", "yes", "1") for row in interfaces.values()
        ):
            failed += 1
            continue
        for line, row in interfaces.items():
            values = {name: row[name] for name in row if name not in (*ends, "failed")}
            builder.link(row[ends[0]], row[ends[1]], line, values)
    if failed:
        source.note(f"left out {counted(failed, 'failed circuit')}")


def _check_both_directions(source: Source, interfaces: Rows) -> None:
    sides = Counter(row["node_object_name"] for row in interfaces.values())
    if len(sides) != 2 or len({*sides.values()}) != 1:
        line, row = next(iter(interfaces.items()))
        source.note(f"the interface {shown(row['name'])} has none that faces it", line)


def _demands(table: Table, rows: Rows) -> list[ListedDemand]:
    rows = _distinct(table.source, rows, "demand", ("source", "dest", "name"))
    reader = NumberReader(table, "demand", [row["traffic"] for row in rows.values()])
    demands = []
    for line, row in rows.items():
        amount = reader.read(row["traffic"], line)
        text = row["traffic"] if math.isnan(amount) else str(amount)
        demands.append(ListedDemand(row["source"], row["dest"], text, line))
    return demands


PYNTM = Format(
    "pyntm",
    "a pyNTM model",
    _fit,
    _read,
    takes=("separator", "sheet"),
    ignores=("columns", "header"),
    accepts=AS_EDGE_LIST,
)
