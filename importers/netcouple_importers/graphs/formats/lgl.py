"""LGL, which igraph writes: '# node', then a line for each neighbour, with or without a weight."""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.text.headers import is_number
from netcouple_importers.wording import shown

_NODE = re.compile(r"# (\S+)")


def _fit(document: Document) -> Verdict:
    if not re.match(r"# \S+\n", document.text):
        return Verdict.NO
    nodes, arcs, weighted = [], set(), True
    for _, text in document.lines(()):
        neighbour, *rest = text.split()
        if node := _NODE.fullmatch(text):
            nodes.append(node[1])
            continue
        if rest[1:] or not all(map(is_number, rest)) or re.search("[#,;|]", neighbour):
            return Verdict.NO
        if (nodes[-1], neighbour) in arcs and not document.is_named("lgl"):
            return Verdict.NO  # a node with two links in an edge list
        arcs.add((nodes[-1], neighbour))
        weighted &= bool(rest)
    # With weights it is also an edge list under comments of one word.
    neighbours = {neighbour for _, neighbour in arcs}
    if not arcs or (all(map(is_number, neighbours)) and not any(map(is_number, nodes))):
        return Verdict.NO
    if document.is_named("lgl") or (len(nodes) > 1 and not weighted):
        return Verdict.CERTAIN
    return Verdict.LIKELY if len(nodes) > 1 and neighbours & {*nodes} else Verdict.POSSIBLE


def _read(document: Document) -> nx.Graph:
    builder, node = Builder(document.source), ""
    for line, text in document.lines(()):
        words = text.split()
        if head := _NODE.fullmatch(text):
            node = head[1]
            builder.mention(node, line)
        elif node and len(words) < 3:
            builder.mention(words[0], line)
            builder.link_in([node, *words], line, ["weight"])
        else:
            cause = f"expected '# node' or a neighbour, but found {shown(text)}"
            raise document.source.error(cause, line)
    return builder.build()


LGL = Format("lgl", "LGL", _fit, _read)
