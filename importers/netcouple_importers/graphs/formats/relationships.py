"""AS relationship files: CAIDA's serial-1 and serial-2, SNAP's copy, ProbLink's and TopoScope's."""

import re
from collections import Counter
from typing import NamedTuple

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.building.link_merging import note_dropped
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.text.headers import TITLE_LINES, is_number
from netcouple_importers.text.ids import BadId, as_number, as_numbers
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import counted, shown

# The relationship, and whether the second AS is the provider.
_CAIDA = {"-1": ("transit", False), "0": ("peer", False), "2": ("sibling", False)}
_SNAP = {**_CAIDA, "-1": ("transit", True), "1": ("transit", False)}
_PROBLINK = {**_CAIDA, "1": ("sibling", False)}  # TopoScope's too
_SNAP_LEGEND = re.compile(r"-1\b.{0,40}\bis a customer of")

Link = tuple[str, str, str]  # two AS numbers, the provider first, and their relationship


class Relationships(NamedTuple):
    links: list[Link]
    edition: str


def holds_relationships(table: Table) -> bool:
    sample = table.rows[:200]
    if _has_snap_legend(table):
        return True
    if table.separator != "|" or not all(
        len(row) in (3, 4) and as_number(row[0]) for row in sample
    ):
        return False
    found = {row[2] for row in sample}
    if "1" in found:  # with no 0, these may be the signs of a signed network
        has_peers = any(row[2:3] == ["0"] for row in table.rows)
        return found <= _PROBLINK.keys() and has_peers and _has_sibling_ones(table)
    return found <= _CAIDA.keys() and bool(found - {"2"})


def read_relationships(table: Table) -> Relationships:
    source = table.source
    _skip_header(table)
    for line, row in table:
        if len(row) < 3:
            found = shown(table.separator.join(row))
            raise source.error(f"expected AS|AS|relationship, but found {found}", line)
    numbers = numbers_in(table, (0, 1))
    codes = _codes(table)
    links: dict[tuple[str, str], Link] = {}
    loops, conflicts = 0, []
    for line, row in table:
        meaning = codes.get(row[2]) or codes.get(row[2].removesuffix(".0"))
        if meaning is None:
            raise source.error(f"the relationship {shown(row[2])} is not -1, 0 or 2", line)
        relationship, reverse = meaning
        first, second = numbers[row[reverse]], numbers[row[not reverse]]
        if first == second:
            loops += 1
            continue
        link = (first, second, relationship)
        known = links.setdefault((first, second) if first < second else (second, first), link)
        if known != link and (known[2] != relationship or relationship == "transit"):
            conflicts.append(line)
    if not links:
        raise source.error("has no links")
    note_dropped(source, loops, len(table.rows) - loops - len(links))
    if conflicts:
        remark = f"kept the first relationship of {counted(len(conflicts), 'link')} given another"
        source.note(remark, conflicts[0])
    edition = "SNAP's copy" if codes is _SNAP else f"serial-{1 + (len(table.rows[0]) > 3)}"
    return Relationships(list(links.values()), edition)


def numbers_in(table: Table, columns: tuple[int, ...]) -> dict[str, str]:
    """The plain AS number of each distinct cell in `columns`."""
    cells = dict.fromkeys(row[index] for row in table.rows for index in columns)
    if len(cells) > limits.NODES:
        raise table.source.too_large(limits.NODES, "AS numbers")
    try:
        return as_numbers(cells)
    except BadId as error:
        line = next(line for line, row in table if any(row[at] == error.text for at in columns))
        raise table.source.error(str(error), line) from None


def _skip_header(table: Table) -> None:
    for index, row in enumerate(table.rows[:TITLE_LINES]):
        if is_number(row[0]) or (len(row) > 2 and row[2] in _SNAP):
            header = [cell.casefold() for cell in table.rows[index - 1]] if index else [""]
            if re.match("customer|rel|type|code", header[0]):
                cause = "the columns must be in CAIDA's order: provider, customer, relationship"
                raise table.source.error(cause, table.lines[index - 1])
            table.skip_titles(index)
            return


def _has_snap_legend(table: Table) -> bool:
    return any(_SNAP_LEGEND.search(text[:200]) for _, text in table.comments[:50])


def _codes(table: Table) -> dict[str, tuple[str, bool]]:
    """SNAP's copy shows in its legend or, without one, in a link listed as both 1 and -1."""
    if _has_snap_legend(table):
        return _SNAP
    example = next((row for row in table.rows if row[2] == "1"), None)
    if example and [example[1], example[0], "-1"] in (row[:3] for row in table.rows):
        return _SNAP
    if example and _has_sibling_ones(table):
        table.source.note("read the code 1 as siblings, as ProbLink and TopoScope write it")
        return _PROBLINK
    return _CAIDA


def _has_sibling_ones(table: Table) -> bool:
    """Siblings are rare. A code 1 that is as common as -1 is more likely transit, in some way."""
    counts = Counter(row[2] for row in table.rows if len(row) > 2)
    return counts["1"] < counts["-1"]


def as_graph(links: list[Link], names: dict[str, str]) -> nx.Graph:
    """The network of these links. A link from an AS to itself stands for that AS alone."""
    graph = nx.Graph()
    for first, second, relationship in links:
        if relationship == "transit":
            graph.add_edge(first, second, relationship=relationship, provider=first)
        elif first == second:
            graph.add_node(first)
        else:
            graph.add_edge(first, second, relationship=relationship)
    nx.set_node_attributes(graph, {node: names[node] for node in graph if names.get(node)}, "name")
    return graph


def _fit(document: Document) -> Verdict:
    options = document.options
    unguided = not (options.format or options.layer or options.columns)
    return Verdict.CERTAIN if unguided and holds_relationships(document.table) else Verdict.NO


def _read(document: Document) -> nx.Graph:
    links, edition = read_relationships(document.table)
    document.details.append(edition)
    return as_graph(links, {})


CAIDA = Format("caida", "CAIDA's AS relationships", _fit, _read, ("asrel",), ("separator", "sheet"))
