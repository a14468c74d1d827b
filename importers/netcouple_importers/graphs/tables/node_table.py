"""A table with a row for each node, whose numeric columns become attributes."""

import networkx as nx

from netcouple_importers.coordinates import axis
from netcouple_importers.graphs.building.attributes import Attributes, note_left_out
from netcouple_importers.graphs.building.cell_values import with_position
from netcouple_importers.text import headers
from netcouple_importers.text.node_index import NodeIndex
from netcouple_importers.text.source import Source
from netcouple_importers.text.tables import Table, read_table
from netcouple_importers.wording import counted, listed, name_to_show, shown

_IDS = ("id", "node", "nodeid", "asn", "as", "vertex")
_NAMES = ("name", "label", "nodename", "nodelabel", "city", "site", "pop", "router")

Matches = dict[int, str]  # the node on each line


def read_node_table(source: Source, graph: nx.Graph) -> dict[str, dict[str, float]]:
    """The attributes that the table in `source` gives to nodes of `graph`."""
    table, index = read_table(source, fits=_has_header), NodeIndex(graph)
    table.restore_comments(index.ids)
    header = _take_header(table, index)
    column, matches = _key_column(table, header, index)
    found = Attributes[int](source, "row")
    found.separator = table.separator
    wanted = [at for at, name in enumerate(header) if at != column and headers.key(name) != "id"]
    for line, row in table:
        found.add(line, with_position({header[at]: row[at] for at in wanted if at < len(row)}))
    nodes: dict[str, dict[str, float]] = {}
    for name, values in found.numbers(strict=True).items():
        for line, value in values.items():
            node = matches.get(line)
            if node and nodes.setdefault(node, {}).setdefault(name, value) != value:
                raise source.error(f"gives {shown(node)} a second, different {shown(name)}", line)
    if not nodes:
        raise source.error(f"has no numbers for any node under {listed(header)}")
    note_left_out(source, [name for name in found.left_out if headers.key(name) not in _NAMES])
    _note_unmatched(table, column, matches, index)
    if rest := [node for node in graph if node not in nodes]:
        source.note(f"gave nothing to {nodes_in_words(graph, rest)}")
    return nodes


def nodes_in_words(graph: nx.Graph, nodes: list[str]) -> str:
    """How many `nodes` of `graph` there are, and the first few by id and name."""
    names = ((node, name_to_show(node, graph.nodes[node].get("name"))) for node in nodes[:3])
    first = ", ".join(shown(node) + (f" ({name[:30]})" if name else "") for node, name in names)
    rest = f" and {len(nodes) - 3:,} more" if len(nodes) > 3 else ""
    return f"{counted(len(nodes), 'node')}: {first}{rest}"


def _known_columns(keys: list[str]) -> headers.Columns | None:
    known = tuple(at for at, key in enumerate(keys) if key in (*_IDS, *_NAMES) or axis(key))
    return known if len(keys) > 1 else None


def _has_header(table: Table) -> bool:
    return headers.find_header(table, _known_columns) is not None


def _take_header(table: Table, index: NodeIndex) -> list[str]:
    if not table.rows:
        raise table.source.error("lists no nodes")
    top = table.rows[0]
    if found := headers.find_header(table, _known_columns):
        header = headers.take_header(table, found[0])
    elif commented := headers.commented_header(table, _known_columns):
        header = commented[0]
    elif len(top) > 1 and not any(headers.is_number(cell) or index.find(cell) for cell in top):
        header = headers.take_header(table, 0)
    else:
        raise table.source.error("needs a header that names its columns, such as id,lat,lon")
    if table.starts_quoted and {*map(len, table.rows)} == {len(header) + 1}:
        header = ["", *header]  # R gives the rows' names no heading
    headers.check_widths(table, header)
    if twice := [name for name in header if name and header.count(name) > 1]:
        raise table.source.error(f"has two columns named {shown(twice[0])}")
    return header


def _key_column(table: Table, header: list[str], index: NodeIndex) -> tuple[int, Matches]:
    """The column that names the most nodes, and those nodes."""

    def matches(at: int) -> Matches:
        cells = ((line, row[at]) for line, row in table if at < len(row) and row[at])
        return {line: node for line, cell in cells if (node := index.find(cell))}

    keys = [headers.key(name) for name in header]
    named = [keys.index(key) for key in (*_IDS, *_NAMES) if key in keys]
    # Under other names, numbers may match ids by chance, so only the first column may hold them.
    worded = [
        at
        for at in range(len(header))
        if not all(map(headers.is_number, (row[at] for row in table.rows if at < len(row))))
    ]
    found = {at: matches(at) for at in named}
    if not any(found.values()):
        first = [] if named or axis(header[0]) else [0]
        found = {at: matches(at) for at in worded}
        found = found if any(found.values()) else {at: matches(at) for at in first}
    if not any(found.values()):
        raise table.source.error(
            f"names no node of the network, whose ids are {listed(sorted(index.ids), 3)}; "
            "it needs a column id or name"
        )
    best = max(found, key=lambda at: len(found[at]))
    # A table's own numbering would put every value on the wrong node.
    for at, others in found.items():
        clashes = [line for line, node in others.items() if found[best].get(line, node) != node]
        if 2 * len(clashes) > len(others):
            raise table.source.error(
                f"{shown(header[best])} and {shown(header[at])} name different nodes; "
                "remove the column that is not the network's",
                clashes[0],
            )
    return best, found[best]


def _note_unmatched(table: Table, column: int, matches: Matches, index: NodeIndex) -> None:
    cells = ["".join(row[column : column + 1]) for line, row in table if line not in matches]
    if unknown := [cell for cell in cells if not index.is_shared(cell)]:
        table.source.note(f"{counted(len(unknown), 'row')} matched no node: {listed(unknown, 3)}")
    if shared := [cell for cell in cells if index.is_shared(cell)]:
        table.source.note(f"left out {listed(shared, 3)}: several nodes have that name; use ids")
