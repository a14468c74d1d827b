"""METIS: 'nodes links [flags [weights]]', then the neighbours of nodes 1, 2 and so on."""

import re
from collections.abc import Iterator

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder, check_count
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.text.decoding import split_lines

_HEADING = re.compile(
    r"((?:\s*+%.*+)*+\s*+)(\d{1,9})[ \t]+(\d{1,9})"
    r"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,3}))?)?[ \t]*\n"
)


Arcs = dict[tuple[str, str], tuple[int, str]]  # both directions, with line and any weight


def _fit(document: Document) -> Verdict:
    heading = _HEADING.match(document.text)
    if heading is None or len(document.table.rows) > int(heading[2]) + 1:
        return Verdict.NO
    arcs = _arcs(document, heading)
    mutual = sum((second, first) in arcs for first, second in arcs if first != second)
    if arcs and mutual == len(arcs) == 2 * int(heading[3]):
        return Verdict.CERTAIN if len(arcs) > 4 else Verdict.LIKELY
    # In a file that was cut off, the nodes that are left still agree. The reader will refuse it.
    nodes = {node for node, _ in arcs}
    if mutual > 6 and mutual >= sum(neighbour in nodes for _, neighbour in arcs) - 2:
        return Verdict.CERTAIN
    is_ragged = len({len(row) for row in document.table.rows[1:]}) > 1
    return Verdict.CERTAIN if is_ragged and document.is_named("graph", "metis") else Verdict.NO


def _fields(heading: re.Match[str]) -> list[str]:
    """The names of a node's own values, which come before its neighbours."""
    has_size, has_weights, _ = (flag == "1" for flag in (heading[4] or "").zfill(3))
    weights = ["weight", *(f"weight{number}" for number in range(2, 1000))]
    return ["size"] * has_size + weights[: has_weights * int(heading[5] or 1)]


def _rows(document: Document, heading: re.Match[str]) -> Iterator[tuple[str, int, list[str]]]:
    """Each node with its line and words. An empty line is a node with no neighbours."""
    start = heading[0].count("\n")
    lines = enumerate(split_lines(document.source, document.text)[start:], start + 1)
    rows = ((line, text.split()) for line, text in lines if not text.lstrip().startswith("%"))
    return ((str(node), line, words) for node, (line, words) in enumerate(rows, 1))


def _arcs(document: Document, heading: re.Match[str]) -> Arcs:
    before, weighted = len(_fields(heading)), (heading[4] or "").endswith("1")
    return {
        (node, words[at]): (line, "".join(words[at + 1 : at + 1 + weighted]))
        for node, line, words in _rows(document, heading)
        for at in range(before, len(words), 1 + weighted)
    }


def _read(document: Document) -> nx.Graph:
    source, heading = document.source, _HEADING.match(document.text)
    if heading is None:
        raise source.error("does not start with METIS's counts of nodes and links")
    arcs, builder = _arcs(document, heading), Builder(source)
    builder.numbered_nodes(int(heading[2]))
    if fields := _fields(heading):
        for node, _, words in _rows(document, heading):
            builder.node_values.add(node, dict(zip(fields, words, strict=False)))
    for (node, neighbour), (line, weight) in arcs.items():
        if (neighbour, node) not in arcs:
            cause = f"a neighbour of node {node} does not list it in turn, as METIS requires"
            raise source.error(f"{cause}; the file may be truncated", line)
        differs = arcs[neighbour, node][1] != weight
        builder.directed = differs or builder.directed
        if int(node) <= int(neighbour) or differs:
            builder.link(node, neighbour, line, {"weight": weight} if weight else None)
    check_count(source, "link", int(heading[3]), len(arcs) // 2)
    return builder.build()


METIS = Format("metis", "a METIS graph", _fit, _read)
