"""Repetita's files: 'NODES n' and 'EDGES m', or 'DEMANDS k', each above a header and its rows.

Links and demands name a node by its position from 0, so that is its id, and its label its name.
"""

import re

import networkx as nx

from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.building.builder import Builder, check_count
from netcouple_importers.graphs.building.demands import ListedDemand, add_demands
from netcouple_importers.graphs.document import (
    AS_EDGE_LIST,
    COMMENT_LINES,
    Document,
    Format,
    signature,
)
from netcouple_importers.graphs.options import ReadOptions
from netcouple_importers.wording import shown

DEMANDS = re.compile(COMMENT_LINES + r"DEMANDS[^\S\n]*(\d{1,9})?\s+label\b", re.I)
_SECTION = re.compile(r"(NODES|EDGES)(?:\s+(\d{1,9}))?", re.I)


def read_demands(document: Document) -> list[ListedDemand]:
    """The rows of `document`, a `.demands` file."""
    demands = []
    for line, text in list(document.lines())[2:]:
        if len(words := text.split()) != 4:
            raise document.source.error(f"{shown(text)} is not a demand of Repetita's", line)
        demands.append(ListedDemand(words[1], words[2], words[3], line))
    if (heading := DEMANDS.match(document.text)) and heading[1]:
        check_count(document.source, "demand", int(heading[1]), len(demands))
    return demands


def _read(document: Document) -> nx.Graph:
    builder, section, stated, count = Builder(document.source), "", 0, 0
    builder.capacity, builder.directed, document.xy_in_degrees = "bw", True, True
    builder.declares_links = True
    lines, names = document.lines(), []
    for line, text in lines:
        if heading := _SECTION.fullmatch(text):
            section, stated = heading[1].upper(), int(heading[2] or 0)
            names = next(lines, (0, ""))[1].split()
        elif section == "NODES":
            label, *place = text.rsplit(maxsplit=2)
            builder.node(str(len(builder.names)), label, line, dict(zip("xy", place, strict=False)))
        elif section == "EDGES":
            label, *cells = text.split()  # each arc has a label, which is thus only its key
            builder.link_in(
                [*cells[:2], label, *cells[2:]] if cells[1:] else cells, line, ["key", *names[3:]]
            )
            count += 1
    if section == "EDGES" and stated:
        check_count(document.source, "link", stated, count)
    graph = builder.build()
    _add_demands_beside(document, graph)
    return graph


def _add_demands_beside(document: Document, graph: nx.Graph) -> None:
    """X.demands belongs to X.graph. Nobody asked for it, so a fault in it is only noted."""
    source = document.source
    name = re.sub(r"\.graph\b", ".demands", source.data_name)
    try:
        if name != source.data_name and (beside := source.beside(name)):
            add_demands(graph, read_demands(Document(beside, ReadOptions())), beside)
            source.notes += beside.notes
    except ImporterError as error:
        source.note(f"left out the demands beside it ({error})")


REPETITA = Format(
    "repetita",
    "a Repetita graph",
    signature(COMMENT_LINES + r"NODES[^\S\n]*\d*[^\S\n]*\nlabel\b"),
    _read,
    ignores=("columns",),
    accepts=AS_EDGE_LIST,
)
