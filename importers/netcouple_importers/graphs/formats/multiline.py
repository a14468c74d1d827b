"""networkx's multi-line adjacency list: a node and its degree, then a line for each neighbour."""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.building.cell_values import fields_in
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.graphs.formats.adjacency_lists import BY_NETWORKX
from netcouple_importers.wording import shown

_NODE = re.compile(r"(.+)[ ,;|\t](\d{1,9})")
_NEIGHBOUR = re.compile(r"(.+?)[ ,;|\t](\{.*)")
_START = r"(?:#.*+\n)*+(?:.*[ ,;|\t]0\n)*+.*[ ,;|\t]\d++\n{}[ ,;|\t]\{{"
# Without networkx's heading, two words before the attributes are a line of an edge list.
_SIGNED, _BARE = (re.compile(_START.format(name)) for name in (r"[^{\n]+", r"[^\s,;|]++"))


def _fit(document: Document) -> Verdict:
    start = _SIGNED if BY_NETWORKX.match(document.text) else _BARE
    return Verdict.CERTAIN if start.match(document.text) else Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, builder = document.source, Builder(document.source)
    node, left = "", 0
    for line, text in document.lines():
        match = (_NEIGHBOUR if left else _NODE).fullmatch(text)
        if match is None:
            wanted = f"a neighbour of {shown(node)}" if left else "a node and its degree"
            raise source.error(f"expected {wanted}, but found {shown(text)}", line)
        if left:
            builder.link(node, match[1], line, fields_in(match[2]))
            left -= 1
        else:
            node, left = match[1], int(match[2])
            builder.node(node, line=line)
    if left:
        raise source.error(f"ends among the neighbours of {shown(node)}, so it is truncated")
    return builder.build()


MULTILINE = Format("multiline", "a multi-line adjacency list", _fit, _read, ("multilineadjlist",))
