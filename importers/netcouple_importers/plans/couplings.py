"""Coupling files: a link on each row."""

from collections.abc import Sequence
from typing import NamedTuple

from netcouple_importers.plans.links import Link, LinkRows, written
from netcouple_importers.plans.node_columns import cell_at
from netcouple_importers.plans.node_lookup import UNNAMED, Nodes
from netcouple_importers.plans.node_tables import NodeTable, Note, pass_on_notes
from netcouple_importers.plans.quote_columns import QuoteColumns, is_export
from netcouple_importers.quotes import Quote
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.headers import column, is_number, key
from netcouple_importers.text.source import PathLike, Source, load
from netcouple_importers.text.tables import read_table
from netcouple_importers.wording import shown


@vetting()
def read_coupling(
    path: PathLike,
    *,
    networks: Sequence[str] = UNNAMED,
    nodes: Nodes | None = None,
    note: Note | None = None,
) -> list[tuple[str, str]]:
    """Read coupling links, each once.

    With two networks, and only links that join them, a link is (id in A, id in B). Otherwise each
    is two labels, such as ('a:7', 'c:9'), with the end in the earlier network first.

    Args:
        path: A table whose columns are headed a and b, or with two networks' names. With no
            header they are the first two. 'c:9', 'KR:9' or a column such as a_network gives an
            end's network. Among three networks or more, a bare id must be in only one.
        networks: The names of 1 to 20 networks, whose sides are 'a', 'b' and so on.
        nodes: Their graphs, or their ids. Given them, a cell may also be a node's name or
            another spelling of its AS number, and an unknown node is refused with its line.
        note: Called with a line for anything that was skipped.
    """
    source = load(path)
    named = NodeTable(read_table(source), networks, nodes)
    links = _distinct(source, _links(named, LinkRows(named)))
    pass_on_notes(source, note)
    return written(named, links)


@vetting()
def read_quotes(
    path: PathLike,
    *,
    networks: Sequence[str] = UNNAMED,
    nodes: Nodes | None = None,
    note: Note | None = None,
) -> dict[tuple[str, str], Quote]:
    """Read the `cost`, `capacity` and `length` of those links of a coupling that have any.

    `path`, `networks`, `nodes` and the links are as for `read_coupling`. `note` only hears of the
    quotes, so that both can be called on one file. In netcouple's own export, `km` and `capacity`
    are results, and no quotes.
    """
    source = load(path)
    named = NodeTable(read_table(source), networks, nodes)
    rows = LinkRows(named)
    listed = _links(named, rows)
    links = _distinct(source, listed)
    source.notes.clear()
    quotes = QuoteColumns(named.table, rows.header, rows.ends)
    for (line, link), row in zip(listed, named.table.rows, strict=True):
        quotes.read(link, row, line)
    pass_on_notes(source, note)
    return quotes.by_pair(links, written(named, links))


class ListedCircuit(NamedTuple):
    """A row of a coupling file."""

    link: tuple[str, str]
    quote: Quote
    is_kept: bool  # as an export says


class CircuitList(NamedTuple):
    """The `circuits` of a coupling file, and whether it `is_exported` from one run."""

    circuits: list[ListedCircuit]
    is_exported: bool


@vetting()
def read_circuit_list(
    path: PathLike,
    *,
    networks: Sequence[str] = UNNAMED,
    nodes: Nodes | None = None,
    note: Note | None = None,
    parallel: bool = False,
) -> CircuitList:
    """As `read_coupling` and `read_quotes` together, with the same `path`, `networks`, `nodes` and
    `note`. A link that is listed again is a further circuit, with its own quote, if links may be
    `parallel` or the file is a run's export."""
    source = load(path)
    named = NodeTable(read_table(source), networks, nodes)
    as_written = list(named.table.rows)
    rows = LinkRows(named)
    # Exports that were joined, each with its header, repeat the links that their runs share.
    is_exported = is_export(rows.header) and as_written.count(rows.header) == 1
    listed = _links(named, rows)
    each_counts = parallel or is_exported
    links = [link for _, link in listed] if each_counts else _distinct(source, listed)
    pass_on_notes(source, note)
    columns = QuoteColumns(named.table, rows.header, rows.ends)
    pairs, lines = written(named, links), zip(listed, named.table.rows, strict=True)
    if each_counts:
        kept = column(list(map(key, rows.header)), "kept") if is_exported else None
        circuits = [
            ListedCircuit(
                pair,
                columns.quote_on(row, line),
                kept is not None and cell_at(row, kept).casefold() == "true",
            )
            for pair, ((line, _), row) in zip(pairs, lines, strict=True)
        ]
        return CircuitList(circuits, is_exported)
    for (line, link), row in lines:
        columns.read(link, row, line)
    quotes = columns.by_pair(links, pairs)
    return CircuitList(
        [ListedCircuit(one, quotes.get(one, Quote()), False) for one in pairs], False
    )


def _links(named: NodeTable, rows: LinkRows) -> list[tuple[int, Link]]:
    """The line and the link of each row."""
    table, source = named.table, named.table.source
    if not rows.header:
        named.skip_words_above_numbers()
    links = []
    for line, row in table:
        found = shown(table.separator.join(row))
        if not all(cell_at(row, end) for end in rows.ends):
            raise source.error(f"a link needs two nodes, but found {found}", line)
        # A third whole number may as well be an end as a weight or a row number.
        if not rows.header and len(row) > 2 and (row[2].isdigit() or not is_number(row[2])):
            raise source.error(f"{found} has more than two values; head the ends a and b", line)
        links.append((line, rows.link(row, line)))
    if not links:
        raise source.error("has no links")
    return links


def _distinct(source: Source, listed: list[tuple[int, Link]]) -> list[Link]:
    links: dict[Link, int] = {}
    for line, link in listed:
        earlier = links.get((link[1], link[0])) or links.setdefault(link, line)
        if earlier != line:
            source.note(f"dropped a duplicate of the link on line {earlier}", line)
    return list(links)
