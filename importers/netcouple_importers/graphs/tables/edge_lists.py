"""Edge lists: a link on each row of a text table or a sheet."""

from dataclasses import replace

import networkx as nx

from netcouple_importers.graphs.building.bipartite import number_apart
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import TABLE_OPTIONS, Document, Format, Verdict
from netcouple_importers.graphs.options import separator_name
from netcouple_importers.graphs.tables.circuit_rows import (
    drop_repeats,
    lists_directions,
    spread_quantities,
)
from netcouple_importers.graphs.tables.circuit_tables import (
    lists_circuits,
    offer_other_ends,
    skip_unterminated,
)
from netcouple_importers.graphs.tables.edge_checks import check_unlabelled
from netcouple_importers.graphs.tables.edge_ids import link_ids, note_lookalikes, restore_hash_ids
from netcouple_importers.graphs.tables.edge_layout import Layout, find_layout
from netcouple_importers.graphs.tables.edge_separator import check_separator
from netcouple_importers.graphs.tables.edge_values import add_values, other_columns
from netcouple_importers.graphs.tables.layer_columns import find_layers
from netcouple_importers.graphs.tables.layers import columns_beside, labels_beside, select_layer
from netcouple_importers.graphs.tables.matrix_checks import check_not_matrix
from netcouple_importers.text import headers
from netcouple_importers.text.link_tables import (
    leave_out_demands,
    note_demands,
    refuse_demand_sheet,
)
from netcouple_importers.text.tables import Table
from netcouple_importers.wording import counted, shown


def _read(document: Document) -> nx.Graph:
    options = document.options
    check_separator(document)
    table = document.table
    restore_hash_ids(table)
    if options.sheet is None:
        refuse_demand_sheet(table)
    if not options.columns and options.header is not False:
        leave_out_demands(table)
    if not (options.columns or options.layer or options.format == "multiplex"):
        check_not_matrix(document)
    layout = find_layout(document)
    if not table.rows:
        raise table.source.error("has no links")
    if layout.header:
        headers.check_widths(table, layout.header)
        _offer_two_sides(document, layout)
        offer_other_ends(document, layout)
        note_demands(table.source, layout.header, table.sheet)
    layout = find_layers(document, layout)
    select_layer(document, layout)
    if not (layout.header or options.columns or layout.layers):
        _check_ends(table, layout)
        check_unlabelled(document)
    builder = Builder(table.source)
    drop_repeats(table, layout)
    if lists_circuits(layout):
        skip_unterminated(table, layout)
        builder.directed, builder.declares_links = lists_directions(table, layout), True
        spread_quantities(table, layout)
    builder.node_values.columns = columns_beside(table.source, "nodes")
    graph = links_graph(document, layout, builder, two_sides=options.format == "bipartite")
    names = labels_beside(table.source, "nodes")
    nx.set_node_attributes(graph, {node: name for node, name in names.items() if name}, "name")
    return graph


def links_graph(
    document: Document, layout: Layout, builder: Builder, *, two_sides: bool
) -> nx.Graph:
    """The network of the rows that are left in the table of `document`, by their `layout`.

    `builder` has what else is known of it. With `two_sides`, an id in the first column is never
    the same node as one in the second.
    """
    table, (first, second) = document.table, layout.ends
    if not table.rows:
        raise table.source.error("has no links")
    _check_ends(table, layout)
    ids = others = link_ids(table, layout)
    if two_sides:
        sides = [
            {row[end]: ids.get(row[end], row[end]) for row in table.rows} for end in layout.ends
        ]
        apart = number_apart(table.source, [*sides[0].values()], [*sides[1].values()])
        others = {cell: apart[node] for cell, node in sides[1].items()}
    for line, row in table:
        builder.link(ids.get(row[first], row[first]), others.get(row[second], row[second]), line)
    _describe(document, layout)
    add_values(builder, table, layout)
    _note_doubtful_rows(table, layout)
    table.remove(0, len(table.rows))  # makes room for the graph
    graph = builder.build()
    note_lookalikes(table, graph)
    return graph


def _offer_two_sides(document: Document, layout: Layout) -> None:
    """Under user_id and film_id, the same number means two nodes."""
    keys = [headers.key(name) for at, name in enumerate(layout.header) if at in layout.ends]
    are_ids = all(key.endswith("id") for key in keys) and not headers.link_columns(keys)
    if are_ids and document.options.format != "bipartite":
        condition = "the two columns number different kinds of node"
        document.offer(condition, replace(document.options, format="bipartite"))


def _check_ends(table: Table, layout: Layout) -> None:
    (first, second), last = layout.ends, max(layout.ends)
    for line, row in table:
        if len(row) <= last or not row[first] or not row[second]:
            found = shown(table.separator.join(row))
            raise table.source.error(f"a link needs two nodes, but found {found}", line)


def _describe(document: Document, layout: Layout) -> None:
    def named(columns: headers.Columns) -> str:
        names = dict(enumerate(layout.header))
        return " and ".join(shown(names[at]) if names.get(at) else str(at + 1) for at in columns)

    details = [f"ends in columns {named(layout.ends)}"]
    if layout.layers:
        details.append(f"layers in {named(layout.layers)}")
    if not document.source.is_workbook:
        details.insert(0, f"{separator_name(document.table.separator)}-separated")
    document.details += details


def _note_doubtful_rows(table: Table, layout: Layout) -> None:
    extra = other_columns(table, layout)
    if len(extra) == 1 and not layout.layers:
        zeros = [line for line, row in table if row[extra[0] :] in (["0"], ["0.0"])]
        if 2 * len(zeros) > len(table.rows):  # as in a matrix with a row for each of its cells
            remark = f"{counted(len(zeros), 'line')} with the value 0 are links too"
            table.source.note(remark, zeros[0])
    width = len(table.rows[0])
    hidden = [
        line
        for line, text in table.comments
        if line > table.lines[0] and text[1:2].isalnum() and len(table.split(text)) == width
    ]
    if hidden:
        remark = f"skipped {counted(len(hidden), 'comment')} shaped like a link"
        table.source.note(f"{remark}; quote an id that starts with # or %", hidden[0])


EDGES = Format(
    "edges",
    "an edge list",
    lambda document: Verdict.POSSIBLE,
    _read,
    aliases=("edgelist", "txt", "ncol"),
    takes=("columns", "layer", *TABLE_OPTIONS),
)
MULTIPLEX = replace(EDGES, name="multiplex", title="a multiplex edge list", aliases=("multilayer",))
BIPARTITE = replace(EDGES, name="bipartite", title="a bipartite edge list", aliases=())
