"""KONECT's edge lists. '% bip' says that each column numbers its own side from 1."""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import AS_EDGE_LIST, Document, Format, Verdict
from netcouple_importers.graphs.tables.edge_layout import Layout, find_layout
from netcouple_importers.graphs.tables.edge_lists import links_graph

_KINDS = "(?:un|pos|multi|multipos)?weighted|positive|(?:multi)?signed|dynamic"
_HEADING = (
    r"(?:\s*+%.*+){0,20}?\s*+%[^\S\n]*(sym|asym|bip)"
    rf"(?:[^\S\n]+({_KINDS}))?[^\S\n]*\n(?:%[^\S\n]*(\d{{1,18}})\s\d)?"
)


def _fit(document: Document) -> Verdict:
    heading = re.match(_HEADING, document.text, re.I)
    is_sure = heading and (heading[1].lower() == "bip" or document.options.layer is None)
    return Verdict.CERTAIN if is_sure else Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, table = document.source, document.table
    heading = re.match(_HEADING, document.text, re.I)
    structure, kind, stated = heading.groups("") if heading else ("sym", "", "")
    builder = Builder(source)
    builder.directed = structure.lower() == "asym"
    if kind == "dynamic":
        source.note("kept every link that was ever added, also those removed later")
    if stated and len(table.rows) < int(stated):
        source.note(f"states {int(stated):,} links but lists {len(table.rows):,}; is it truncated?")
    layout = Layout([], (0, 1))
    if document.options.columns:
        layout = find_layout(document)
    return links_graph(document, layout, builder, two_sides=structure.lower() == "bip")


KONECT = Format(
    "konect",
    "a KONECT network",
    _fit,
    _read,
    takes=("columns", "separator"),
    accepts=(*AS_EDGE_LIST, "bipartite"),
)
