"""The CSV of a whole Neo4j database from APOC: rows with an _id, then rows with _start and _end."""

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import AS_EDGE_LIST, Document, Format, signature


def _read(document: Document) -> nx.Graph:
    builder, rows = Builder(document.source), iter(document.table)
    _, header = next(rows, (1, []))
    start = header.index("_start") if "_start" in header else 0
    for line, row in rows:
        # A property of both nodes and links has two columns, and the nodes' comes first.
        cells = list(zip(header, row, strict=False))
        node, link = dict(cells[:start]), dict(cells[start:])
        values = {name: cell for name, cell in cells if cell and not name.startswith("_")}
        if node.get("_id"):
            builder.node(node["_id"], node.get("name", ""), line, values)
        else:
            ends = [link[end] for end in ("_start", "_end") if end in link]
            builder.link_in([*ends, *values.values()] if ends[1:] else ends, line, list(values))
    builder.directed = True
    return builder.build()


APOC = Format(
    "apoc",
    "APOC's export of a Neo4j database",
    signature(r'"?_id"?[,;\t]"?_labels\b.*\b_start"?[,;\t]"?_end\b'),
    _read,
    takes=("separator",),
    ignores=("columns",),
    accepts=AS_EDGE_LIST,
)
