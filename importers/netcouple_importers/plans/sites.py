"""Nodes or pairs to allow or exclude: a list of them, or the places that PeeringDB knows."""

from dataclasses import dataclass, field
from itertools import product

from netcouple_importers.garbage import collector_paused
from netcouple_importers.internet.peeringdb import read_places
from netcouple_importers.plans.node_columns import cell_at, node_columns, node_in
from netcouple_importers.plans.node_lookup import SIDES, NodeLookup, Nodes
from netcouple_importers.plans.node_tables import NodeTable, Note, pass_on_notes
from netcouple_importers.text.decoding import decode
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.json_documents import looks_like_json
from netcouple_importers.text.source import PathLike, Source, load
from netcouple_importers.text.tables import BLANKS, read_table, split_table
from netcouple_importers.wording import counted, shown


@dataclass
class Sites:
    """Where coupling links may, or may not, end.

    Attributes:
        nodes: (side, id). A side is 'a', 'b', or None for that id in whichever networks have it.
        pairs: (id in A, id in B).
        places: For each pair that comes from PeeringDB, the exchange or facility where it meets.
    """

    nodes: list[tuple[str | None, str]] = field(default_factory=list)
    pairs: list[tuple[str, str]] = field(default_factory=list)
    places: dict[tuple[str, str], str] = field(default_factory=dict)


@collector_paused()
@vetting()
def read_sites(
    path: PathLike,
    *,
    networks: tuple[str, str] = ("a", "b"),
    nodes: Nodes | None = None,
    note: Note | None = None,
) -> Sites:
    """Read candidates or exclusions.

    Args:
        path: Rows of one node ('4766', 'a:4766' or 'KR:4766'), of network and node, or of a
            pair. Or PeeringDB's JSON, which gives the pairs of ASes that share an exchange or a
            facility.
        networks: The names of A and B.
        nodes: The two graphs or their ids, as for `read_coupling`. PeeringDB needs them.
        note: Called with a line for anything that was skipped.
    """
    source = load(path)
    if source.is_workbook:
        sites = _listed_sites(NodeTable(read_table(source), networks, nodes))
    elif looks_like_json(text := decode(source)):
        sites = _meeting_pairs(source, text, NodeLookup(networks, nodes))
    else:
        sites = _listed_sites(NodeTable(split_table(source, text), networks, nodes))
    pass_on_notes(source, note)
    return sites


def _listed_sites(named: NodeTable) -> Sites:
    sites, table = Sites(), named.table
    if header := named.header(named.pair_columns):
        for line, row in table:
            first, second = (cell_at(row, index) for index in header[1])
            if first and second:
                sites.pairs.append(named.pair(first, second, line))
            else:
                sites.nodes.append(named.node(first or second, SIDES[not first], line))
    elif header := named.header(node_columns):
        sites.nodes = [node_in(named, row, header[1], line) for line, row in table]
    else:
        named.skip_words_above_numbers()
        for line, row in table:
            _add_site(sites, named, row, line)
    if not table.rows:
        raise table.source.error("lists no nodes or pairs")
    return Sites(list(dict.fromkeys(sites.nodes)), list(dict.fromkeys(sites.pairs)))


def _add_site(sites: Sites, named: NodeTable, row: list[str], line: int) -> None:
    if len(row) > 2:
        found = shown(named.table.separator.join(row))
        cause = f"expected a node, a network and a node, or a pair, but found {found}"
        raise named.table.source.error(cause, line)
    if len(row) == 1:
        sites.nodes.append(named.node(row[0], None, line))
    elif named.sides(row[0]) and row[0] not in named.ids.get("a", ()):
        sites.nodes.append(node_in(named, row, (1, 0), line))
    elif named.table.separator == BLANKS and named.matches(" ".join(row)):
        sites.nodes.append(named.node(" ".join(row), None, line))
    else:
        sites.pairs.append(named.pair(row[0], row[1], line))


def _meeting_pairs(source: Source, text: str, lookup: NodeLookup) -> Sites:
    """The pairs that share a place in PeeringDB, each with the best of the places it shares."""
    places = read_places(source, text)
    if not lookup.ids:
        raise source.error("PeeringDB gives pairs only for known networks: pass their nodes")
    # A link in one of the two countries is the shorter, and at an exchange it needs no new cable.
    homes = {lookup.country(side) for side in SIDES}
    places.sort(
        key=lambda place: (
            place.country not in homes,
            not place.is_exchange,
            -len(place.members),
            place.name,
        )
    )
    meetings: dict[tuple[str, str], str] = {}
    for place in places:
        members = sorted(place.members)
        in_a, in_b = (
            [node for number in members if (node := lookup.find(str(number), side))]
            for side in SIDES
        )
        for pair in product(in_a, in_b):
            meetings.setdefault(pair, place.name)
    between = " and ".join(map(shown, lookup.networks.values()))
    if not meetings:
        raise source.error(f"no ASes of {between} share an exchange or a facility")
    shared = counted(len(meetings), "pair")
    source.note(f"found {shared} of ASes of {between} that share an exchange or a facility")
    return Sites(pairs=list(meetings), places=meetings)
