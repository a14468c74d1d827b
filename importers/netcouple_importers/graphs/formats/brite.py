"""The BRITE generator's output: a section of nodes, and one of 'id from to ...' for links."""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder, check_count
from netcouple_importers.graphs.document import COMMENT_LINES, Document, Format, signature

_SECTION = re.compile(r"(Nodes|Edges):\s*\(\s*(\d{1,9})\s*\):?", re.I)
_NODE_FIELDS = ("x", "y", "indegree", "outdegree", "ASid")


def _read(document: Document) -> nx.Graph:
    builder, section, stated, count = Builder(document.source), "", 0, 0
    for line, text in document.lines():
        if heading := _SECTION.fullmatch(text):
            section, stated = heading[1].lower(), int(heading[2])
        elif section == "nodes":
            node, *rest = text.split()
            builder.node(node, line=line, values=dict(zip(_NODE_FIELDS, rest, strict=False)))
        elif section == "edges":
            builder.link_in(text.split()[1:], line, ("length", "delay", "bandwidth"))
            count += 1
    if section == "edges":
        check_count(document.source, "link", stated, count)
    builder.capacity = "bandwidth"
    return builder.build()


BRITE = Format(
    "brite",
    "the BRITE generator's output",
    signature(COMMENT_LINES + r"Topology:\s*\(\s*\d+\s*Nodes"),
    _read,
)
