"""The Trivial Graph Format: 'id [label]' for each node, a line '#', then 'id id [label]'."""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import Document, Format, Verdict

# People who write such a file by hand put a word after the sign.
_DIVIDER = re.compile(r"#(?: ?(?:edges|links|arcs):?)?", re.I)
_HAS_DIVIDER = re.compile(rf"\n{_DIVIDER.pattern}[ \t]*\n(?!#)", re.I)

Rows = list[tuple[int, list[str]]]


def _sections(document: Document) -> tuple[Rows, Rows]:
    nodes: Rows = []
    links: Rows = []
    rows = nodes
    for line, text in document.lines(()):
        if nodes and _DIVIDER.fullmatch(text):
            rows = links
        elif not text.startswith("#"):
            rows.append((line, text.split()))
    return nodes, links


def _fit(document: Document) -> Verdict:
    divider = _HAS_DIVIDER.search(document.text)
    if not divider or not re.search(r"(?m)^[^#%\s]", document.text[: divider.start()]):
        return Verdict.NO
    nodes, links = _sections(document)
    ids = {row[0] for _, row in nodes}
    # In an edge list with an empty comment, what stands for labels would be other nodes.
    labels = [row[1] for _, row in nodes if row[1:] and row[1] != row[0]]
    declared = all(len(row) > 1 and {*row[:2]} <= ids for _, row in links)
    is_tgf = links and len(ids) == len(nodes) and declared and not (labels and {*labels} <= ids)
    return Verdict.CERTAIN if is_tgf or document.is_named("tgf") else Verdict.NO


def _read(document: Document) -> nx.Graph:
    builder = Builder(document.source)
    nodes, links = _sections(document)
    for line, row in nodes:
        builder.node(row[0], " ".join(row[1:]), line)
    for line, row in links:
        builder.link_in([*row[:2], " ".join(row[2:])], line, ["weight"])
    return builder.build()


TGF = Format("tgf", "TGF", _fit, _read)
