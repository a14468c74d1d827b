"""Traffic files: a weight for each node, or an amount from each node to each other."""

from collections.abc import Sequence

from netcouple_importers.errors import OptionError
from netcouple_importers.garbage import collector_paused
from netcouple_importers.graphs.building.demands import amount_of
from netcouple_importers.graphs.formats import sndlib
from netcouple_importers.graphs.formats.demand_files import read_demands
from netcouple_importers.plans.node_lookup import UNNAMED, Nodes
from netcouple_importers.plans.node_tables import NodeTable, Note, pass_on_notes
from netcouple_importers.plans.traffic_columns import MatrixColumns, WeightColumns, find_columns
from netcouple_importers.plans.traffic_json import table_of_json
from netcouple_importers.plans.traffic_matrix import Matrix, read_matrix_rows, read_square
from netcouple_importers.plans.traffic_weights import Weights, read_weights
from netcouple_importers.text.decoding import decode
from netcouple_importers.text.downloads import vetting
from netcouple_importers.text.json_documents import looks_like_json
from netcouple_importers.text.link_tables import is_demand_sheet
from netcouple_importers.text.source import PathLike, Source, load
from netcouple_importers.text.tables import Table, read_table, split_table


@collector_paused()
@vetting()
def read_traffic(
    path: PathLike,
    *,
    networks: Sequence[str] = UNNAMED,
    nodes: Nodes,
    countries: Sequence[str | None] = (None, None),
    note: Note | None = None,
) -> Weights | Matrix:
    """Read node weights as `{label: weight}`, or a matrix as `{(source, target): amount}`.

    A label is 'a:ID', 'b:ID' and so on. Rows that match no node are counted and left out. An amount
    that is negative, infinite or no number is refused, and so is a file that gives no traffic.

    Args:
        path: APNIC's users of each AS, as JSON or CSV; any table of node and weight; rows of
            source, target and amount; a table with a row for each source and a column for
            each target; or SNDlib's or Repetita's demands.
        networks: The names of the networks, as for `read_coupling`.
        nodes: Their graphs, or their ids.
        countries: Their ISO codes, by default their graphs' `country`. Where weights
            have a country column, only the rows of a network's own country count for it.
        note: Called with a line for each choice that was made and for what was left out.
    """
    if any(countries) and len(countries) != len(nodes):
        raise OptionError(f"countries needs a code or None for each network, not {countries!r}")
    named = NodeTable(_table(load(path), nodes), networks, nodes)
    columns = find_columns(named)
    traffic: Weights | Matrix
    if isinstance(columns, WeightColumns):
        traffic = read_weights(named, columns, countries)
    elif isinstance(columns, MatrixColumns):
        traffic = read_matrix_rows(named, columns)
    else:
        traffic = read_square(named, columns)
    pass_on_notes(named.table.source, note)
    return traffic


def _table(source: Source, nodes: Nodes) -> Table:
    if source.is_workbook:
        return read_table(source, fits=is_demand_sheet)
    # APNIC's files are Latin-1. Beside AS numbers, a wrong guess spoils only a name.
    text = decode(source, lenient=all(str(node).isdigit() for ids in nodes for node in ids))
    if sndlib.fits(text):
        demands = read_demands(source, text)
        rows = [
            ["source", "target", "amount"],
            *([each.source, each.target, str(amount_of(each, source))] for each in demands),
        ]
        return Table(source, rows=rows, lines=[0, *(demand.line or 0 for demand in demands)])
    return table_of_json(source, text) if looks_like_json(text) else split_table(source, text)
