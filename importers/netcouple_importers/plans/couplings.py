"""Coupling files: a link from network A to network B on each row."""

from netcouple_importers.plans.node_lookup import Nodes
from netcouple_importers.plans.node_tables import NodeTable, Note, pass_on_notes
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.headers import is_number
from netcouple_importers.text.source import PathLike, load
from netcouple_importers.text.tables import read_table
from netcouple_importers.wording import shown


@vetting()
def read_coupling(
    path: PathLike,
    *,
    networks: tuple[str, str] = ("a", "b"),
    nodes: Nodes | None = None,
    note: Note | None = None,
) -> list[tuple[str, str]]:
    """Read coupling links as (id in A, id in B), each once.

    Args:
        path: A table whose columns are headed a and b, or with the networks' names. With no
            header they are the first two.
        networks: The names of A and B.
        nodes: The two graphs, or their ids. Given them, a cell may also be a node's name or
            another spelling of its AS number, and an unknown node is refused with its line.
        note: Called with a line for anything that was skipped.
    """
    source = load(path)
    table = read_table(source)
    named = NodeTable(table, networks, nodes)
    header = named.header(named.pair_columns)
    if not header:
        named.skip_words_above_numbers()
    first, second = header[1] if header else (0, 1)
    links: dict[tuple[str, str], int] = {}
    for line, row in table:
        found = shown(table.separator.join(row))
        if len(row) <= max(first, second) or not row[first] or not row[second]:
            raise source.error(f"a link needs two nodes, but found {found}", line)
        # A third whole number may as well be an end as a weight or a row number.
        if not header and len(row) > 2 and (row[2].isdigit() or not is_number(row[2])):
            raise source.error(f"{found} has more than two values; head the ends a and b", line)
        earlier = links.setdefault(named.pair(row[first], row[second], line), line)
        if earlier != line:
            source.note(f"dropped a duplicate of the link on line {earlier}", line)
    if not links:
        raise source.error("has no links")
    pass_on_notes(source, note)
    return list(links)
