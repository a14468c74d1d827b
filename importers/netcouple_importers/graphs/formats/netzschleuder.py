"""Netzschleuder's CSV: edges.csv, whose ends are indices into the nodes.csv beside it."""

import re

import networkx as nx

from netcouple_importers.circuits import CIRCUITS
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import (
    AS_EDGE_LIST,
    TABLE_OPTIONS,
    Document,
    Format,
    Verdict,
)
from netcouple_importers.graphs.tables.edge_lists import EDGES
from netcouple_importers.text import headers
from netcouple_importers.text.decoding import decode
from netcouple_importers.text.tables import split_table


def _fit(document: Document) -> Verdict:
    is_edges = document.source.member and document.source.data_name == "edges.csv"
    return (
        Verdict.CERTAIN
        if is_edges and re.match(r"# source, ?target\b", document.text)
        else Verdict.NO
    )


def _read(document: Document) -> nx.Graph:
    builder = Builder(document.source)
    if beside := document.source.beside("nodes.csv"):
        nodes = split_table(beside, decode(beside, lenient=True), ",")
        header = nodes.split(nodes.comments[0][1]) if nodes.comments else []
        label = headers.column([headers.key(name) for name in header], "name label")
        for row in nodes.rows:
            name = row[label] if label and label < len(row) else ""
            builder.node(row[0], name, values=dict(zip(header[1:], row[1:], strict=False)))
    graph = EDGES.read(document)
    if not builder.names:
        return graph
    lines = {(first, second): line for first, second, line in document.source.first_links}
    for first, second in dict.fromkeys([*lines, *(e for e in graph.edges if e[::-1] not in lines)]):
        builder.link(first, second, lines.get((first, second)), graph.edges[first, second])
    labels_are_ids = builder.labels_can_be_ids(words=False)
    named = builder.build(labels_are_ids=labels_are_ids)
    if CIRCUITS in graph.graph:
        ids = builder.names if labels_are_ids else {node: node for node in graph}
        named.graph[CIRCUITS] = [
            circuit._replace(source=ids[circuit.source], target=ids[circuit.target])
            for circuit in graph.graph[CIRCUITS]
        ]
    return named


NETZSCHLEUDER = Format(
    "netzschleuder",
    "a Netzschleuder network",
    _fit,
    _read,
    takes=("columns", "layer", *TABLE_OPTIONS[:2]),
    accepts=(*AS_EDGE_LIST, "multiplex"),
)
