"""nauty's graph6 and sparse6, read by networkx."""

import re

import networkx as nx

from netcouple_importers import limits
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.wording import shown

_GRAPH = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")


def _fit(document: Document) -> Verdict:
    is_signed = document.text.startswith((">>graph6<<", ">>sparse6<<"))
    is_named = document.is_named("g6", "s6") and _GRAPH.fullmatch(document.text.strip())
    return Verdict.CERTAIN if is_signed or is_named else Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, lines = document.source, [text for _, text in document.lines(())]
    if len(lines) > 1:
        raise source.error("holds a second graph; keep one in a file")
    if not (match := _GRAPH.fullmatch(lines[0])):
        raise source.error("is not in graph6 or sparse6")
    sparse, code = match.groups()
    # Past 258,047 nodes the size takes six characters of six bits each.
    if code.startswith("~~"):
        size = sum(ord(sign) - 63 << 6 * place for place, sign in enumerate(code[7:1:-1]))
        if size > limits.NODES:
            raise source.too_large(limits.NODES, "nodes")
    try:
        graph = (nx.from_sparse6_bytes if sparse else nx.from_graph6_bytes)(
            (sparse + code).encode()
        )
    except (nx.NetworkXError, ValueError, IndexError) as error:
        raise source.error(f"the graph is truncated or damaged ({shown(str(error))})") from None
    builder = Builder(source)
    for node in graph:
        builder.node(str(node))
    for first, second in graph.edges():
        builder.link(str(first), str(second))
    return builder.build()


GRAPH6 = Format("graph6", "graph6 or sparse6", _fit, _read, ("sparse6", "g6", "s6"))
