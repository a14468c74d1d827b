"""Repetita's files: 'NODES n' and 'EDGES m', or 'DEMANDS k', each above a header and its rows.

Links and demands name a node by its position from 0, so that is its id, and its label its name.
"""

import os
import re
from pathlib import PurePosixPath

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
from netcouple_importers.text.source import Source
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
    """Nobody asked for them, so a fault in them is only noted."""
    source = document.source
    try:
        names = _demand_files(source)
        if names and (beside := source.beside(names[0])):
            add_demands(graph, read_demands(Document(beside, ReadOptions())), beside)
            if len(names) > 1:
                source.note(
                    f"took {shown(names[0])} of the {len(names)} matrices beside it; "
                    "--demands names another"
                )
            source.notes += beside.notes
    except ImporterError as error:
        source.note(f"left out the demands beside it ({error})")


def _demand_files(source: Source) -> list[str]:
    """Beside X.graph: X.demands, then X.0000.demands and so on. Each once, however it is packed."""
    if not (graph := re.fullmatch(r"(.*)\.graph\b(.*)", source.data_name)):
        return []
    endings = "|".join(map(re.escape, (graph[2], "", ".gz", ".bz2", ".xz", ".zst")))
    pattern = re.compile(rf"{re.escape(graph[1])}(\.\d+|)\.demands({endings})")
    found = filter(None, map(pattern.fullmatch, _names_beside(source)))
    matrices: dict[str, str] = {}
    for name in sorted(
        found, key=lambda name: (len(name[1]), name[1], name[2] != graph[2], name[2])
    ):
        matrices.setdefault(name[1], name[0])
    return list(matrices.values())


def _names_beside(source: Source) -> list[str]:
    members = map(PurePosixPath, source.archive.sizes if source.archive else ())
    names = [path.name for path in members if path.parent == PurePosixPath(source.member).parent]
    try:
        return names + (os.listdir(source.path.parent) if source.path else [])
    except OSError:
        return names


REPETITA = Format(
    "repetita",
    "a Repetita graph",
    signature(COMMENT_LINES + r"NODES[^\S\n]*\d*[^\S\n]*\nlabel\b"),
    _read,
    ignores=("columns",),
    accepts=AS_EDGE_LIST,
)
