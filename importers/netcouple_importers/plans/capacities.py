"""Tables of nodes' capacities."""

import math
from collections.abc import Sequence

from netcouple_importers.plans.node_columns import cell_at, node_columns, node_in
from netcouple_importers.plans.node_lookup import UNNAMED, Nodes
from netcouple_importers.plans.node_tables import NodeTable, Note, pass_on_notes
from netcouple_importers.text import headers
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.numbers import NumberReader
from netcouple_importers.text.source import PathLike, load
from netcouple_importers.text.tables import read_table
from netcouple_importers.wording import shown

_CAPACITY = "capacity cap r rate value"


@vetting()
def read_capacities(
    path: PathLike,
    *,
    networks: Sequence[str] = UNNAMED,
    nodes: Nodes | None = None,
    note: Note | None = None,
) -> list[tuple[str | None, str, float]]:
    """Read capacities as (side, id, capacity), with the sides of `Sites`.

    Args:
        path: A table of node and capacity, or of network, node and capacity.
        networks: The names of the networks, as for `read_coupling`.
        nodes: Their graphs or their ids, as for `read_coupling`.
        note: Called with a line for anything that was skipped.
    """
    source = load(path)
    table = read_table(source)
    named = NodeTable(table, networks, nodes)
    header = named.header(_capacity_columns)
    if not header:
        named.skip_words_above_numbers()
    cells = (cell_at(row, header[1][0]) if header else row[-1] for row in table.rows)
    numbers = NumberReader(table, "capacity", cells)
    capacities: dict[tuple[str | None, str], float] = {}
    for line, row in table:
        columns = header[1] if header else {2: (1, 0), 3: (2, 1, 0)}.get(len(row))
        if columns is None:
            found = shown(table.separator.join(row))
            raise source.error(f"expected a node and its capacity, but found {found}", line)
        node, cell = node_in(named, row, columns[1:], line), cell_at(row, columns[0])
        capacity = numbers.read(cell, line)
        if not 0 < capacity < math.inf:
            raise numbers.error(cell, "is not a positive number", line)
        if capacities.setdefault(node, capacity) != capacity:
            raise source.error(f"gives {shown(node[1])} a second, different capacity", line)
    if not capacities:
        raise source.error("lists no capacities")
    pass_on_notes(source, note)
    return [(side, node, capacity) for (side, node), capacity in capacities.items()]


def _capacity_columns(keys: list[str]) -> headers.Columns | None:
    capacity = headers.column(keys, _CAPACITY)
    if capacity is None:
        capacity = next((at for at, name in enumerate(keys) if name.startswith("capacity")), None)
    node = node_columns(keys)
    return None if capacity is None or node is None else (capacity, *node)
