"""DIMACS: comments 'c', the problem 'p kind nodes links', and links 'e u v' or arcs 'a u v w'."""

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder, check_count
from netcouple_importers.graphs.document import AS_EDGE_LIST, Document, Format, signature
from netcouple_importers.text.ids import natural
from netcouple_importers.wording import shown

_START = r"(?:\s*+(?:c\b|[#%]).*+)*+\s*+p[^\S\n]++[a-z]++([^\S\n]++\d++){2}[^\S\n]*+\n"
_ARC_FIELDS = {"max": ["capacity"], "min": ["lower", "capacity", "cost"]}  # by kind of problem


def _read(document: Document) -> nx.Graph:
    source, builder = document.source, Builder(document.source)
    stated, count, names = None, 0, ["weight"]
    for line, text in document.lines(("c", "C", "#", "%")):
        kind, *words = text.lower().split()
        if kind == "p" and stated is None and len(words) == 3 and words[0] not in ("cnf", "wcnf"):
            builder.numbered_nodes(natural(words[1]) or 0, line)
            stated = natural(words[2]) or 0
            names = _ARC_FIELDS.get(words[0], names)
        elif stated is not None and (kind in ("e", "a") or (kind.isdigit() and len(words) == 1)):
            # The PACE challenge's files leave out the 'e', so a line starts with its first end.
            builder.link_in([kind, *words] if kind.isdigit() else words, line, names)
            builder.directed = kind == "a" or builder.directed
            count += 1
        elif kind in ("n", "v") and len(words) == 2 and words[1] not in ("s", "t"):
            builder.node_values.add(words[0], {"weight": words[1]})
        elif kind == "v" and len(words) > 2:
            builder.node_values.add(words[0], {"x": words[1], "y": words[2]})
        elif kind not in ("n", "v", "d", "x"):  # a flow's source and sink, and parameters
            raise source.error(f"{shown(text)} is not a line of a DIMACS graph", line)
    if 2 * count != stated:  # some files count both directions
        check_count(source, "link", stated or 0, count)
    return builder.build()


DIMACS = Format(
    "dimacs", "a DIMACS graph", signature(_START), _read, ignores=("columns",), accepts=AS_EDGE_LIST
)
