"""The Inet generator's output: two counts, 'id x y' for each node, then 'id id weight'."""

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder, check_count
from netcouple_importers.graphs.document import TABLE_OPTIONS, Document, Format, Verdict
from netcouple_importers.text.headers import is_counting
from netcouple_importers.text.ids import natural
from netcouple_importers.text.tables import Table


def _counts(table: Table) -> tuple[int, int] | None:
    if not table.rows or len(table.rows[0]) != 2:
        return None
    nodes, links = map(natural, table.rows[0])
    return (nodes, links) if nodes and links else None


def _fit(document: Document) -> Verdict:
    rows, counts = document.table.rows, _counts(document.table)
    if counts is None:
        return Verdict.NO
    nodes = rows[1 : 1 + counts[0]]
    if not (is_counting([row[0] for row in nodes]) and all(len(row) == 3 for row in nodes)):
        return Verdict.NO
    if len(rows) == 1 + sum(counts):
        return Verdict.CERTAIN
    # Unless the counts are those of an edge list, it was cut off, which the reader will say.
    return Verdict.CERTAIN if len(nodes) > 4 and len(rows) != 1 + counts[1] else Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, counts = document.source, _counts(document.table)
    if counts is None:
        raise source.error("does not start with Inet's counts of nodes and links")
    builder, rows = Builder(source), list(document.table)[1:]
    for line, row in rows[: counts[0]]:
        builder.node(row[0], line=line, values=dict(zip("xy", row[1:], strict=False)))
    for line, row in rows[counts[0] :]:
        builder.link_in(row, line, ["weight"])
    check_count(source, "link", counts[1], len(rows[counts[0] :]))
    return builder.build()


INET = Format("inet", "the Inet generator's output", _fit, _read, takes=TABLE_OPTIONS)
