"""Nodes or pairs to allow or exclude: a list of them, or the places that PeeringDB knows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from netcouple_importers.garbage import collector_paused
from netcouple_importers.internet.peeringdb import load_dump
from netcouple_importers.plans.links import Link, LinkRows, written
from netcouple_importers.plans.meetings import meeting_places
from netcouple_importers.plans.node_columns import cell_at, node_columns, node_in
from netcouple_importers.plans.node_lookup import UNNAMED, NodeLookup, Nodes
from netcouple_importers.plans.node_tables import NodeTable, Note, pass_on_notes
from netcouple_importers.plans.quote_columns import QuoteColumns
from netcouple_importers.quotes import Quote
from netcouple_importers.text.decoding import decode
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.json_documents import looks_like_json
from netcouple_importers.text.source import PathLike
from netcouple_importers.text.tables import BLANKS, read_table, split_table
from netcouple_importers.wording import shown


@dataclass
class Sites:
    """Where coupling links may, or may not, end.

    Attributes:
        nodes: (side, id). A side is 'a' to 't', or None for that id in whichever networks have it.
        pairs: (id in A, id in B) or two labels, as `read_coupling` gives links.
        places: For each pair that comes from PeeringDB, the exchange or facility where it meets.
        quotes: For each pair whose row gives any, its cost, capacity and length.
    """

    nodes: list[tuple[str | None, str]] = field(default_factory=list)
    pairs: list[tuple[str, str]] = field(default_factory=list)
    places: dict[tuple[str, str], str] = field(default_factory=dict)
    quotes: dict[tuple[str, str], Quote] = field(default_factory=dict)


@collector_paused()
@vetting()
def read_sites(
    path: PathLike,
    *,
    networks: Sequence[str] = UNNAMED,
    nodes: Nodes | None = None,
    note: Note | None = None,
    anywhere: bool = False,
) -> Sites:
    """Read candidates or exclusions.

    Args:
        path: Rows of one node ('4766', 'a:4766' or 'KR:4766'), of network and node, or of a
            pair. Under a header, a pair may have a `cost`, a `capacity` and a `length`. Or
            PeeringDB's JSON, which gives the pairs of ASes that share an exchange or a facility.
        networks: The names of the networks, as for `read_coupling`.
        nodes: Their graphs or their ids, as for `read_coupling`. PeeringDB needs them.
        note: Called with a line for anything that was skipped.
        anywhere: Take from PeeringDB the pairs inside a network too, as is always done for one.
    """
    source = load_dump(path)
    if source.is_workbook:
        sites = _listed_sites(NodeTable(read_table(source), networks, nodes))
    elif looks_like_json(text := decode(source)):
        lookup = NodeLookup(networks, nodes)
        places = meeting_places(source, text, lookup, anywhere=anywhere or len(lookup.ids) == 1)
        sites = Sites(pairs=list(places), places=places)
    else:
        sites = _listed_sites(NodeTable(split_table(source, text), networks, nodes))
    pass_on_notes(source, note)
    return sites


def _listed_sites(named: NodeTable) -> Sites:
    table, rows = named.table, LinkRows(named)
    nodes: list[tuple[str | None, str]] = []
    links: list[Link] = []
    quotes = QuoteColumns(table, rows.header, rows.ends)
    if rows.header:
        for line, row in table:
            first, second = (cell_at(row, end) for end in rows.ends)
            if first and second:
                links.append(rows.link(row, line))
                quotes.read(links[-1], row, line)
            else:
                nodes.append(rows.lone_node(row, 0 if first else 1, line))
                quotes.note_lone_node(row, line)
    elif header := named.header(node_columns):
        quotes = QuoteColumns(table, *header)
        for line, row in table:
            nodes.append(node_in(named, row, header[1], line))
            quotes.note_lone_node(row, line)
    else:
        named.skip_words_above_numbers()
        for line, row in table:
            if node := _unheaded_node(named, row, line):
                nodes.append(node)
            else:
                links.append(rows.link(row, line))
    if not table.rows:
        raise table.source.error("lists no nodes or pairs")
    distinct = {frozenset(link): link for link in links}.values()
    pairs = written(named, distinct)
    return Sites(list(dict.fromkeys(nodes)), pairs, quotes=quotes.by_pair(distinct, pairs))


def _unheaded_node(named: NodeTable, row: list[str], line: int) -> tuple[str | None, str] | None:
    """The node on a `row` under no header, or None if the row is a pair."""
    if len(row) > 2:
        found = shown(named.table.separator.join(row))
        cause = f"expected a node, a network and a node, or a pair, but found {found}"
        raise named.table.source.error(cause, line)
    if len(row) == 1:
        return named.node(row[0], None, line)
    first_sides = ["a"] if named.is_pair else named.networks
    if named.sides(row[0]) and not any(row[0] in named.ids.get(side, ()) for side in first_sides):
        return node_in(named, row, (1, 0), line)
    if named.table.separator == BLANKS and named.matches(" ".join(row)):
        return named.node(" ".join(row), None, line)
    return None
