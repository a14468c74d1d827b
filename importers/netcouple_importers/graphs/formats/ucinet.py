"""UCINET's DL, for one matrix of one mode: a full matrix, an edge list or a node list."""

import re

import networkx as nx

from netcouple_importers.errors import ImporterError
from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.building.matrices import matrix_graph, numbers_from
from netcouple_importers.graphs.document import Document, Format, signature
from netcouple_importers.graphs.tables.matrix_layout import entry
from netcouple_importers.text.ids import natural
from netcouple_importers.wording import shown

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_LABELS = re.compile(
    r"^[ \t]*(?:(\w+) )?labels:(.*?)(?=^[ \t]*[\w ]*labels\b|\Z)", re.I | re.M | re.S
)
_LAYOUTS = {"el1": "edgelist1", "nl1": "nodelist1", "fm": "fullmatrix"}

Rows = list[tuple[int, list[str]]]


def _read(document: Document) -> nx.Graph:
    start = re.search(r"\bdata:", document.text, re.I)
    heading = document.text[: start.start()] if start else ""
    pairs = re.findall(r"\b(n|nm|format|diagonal)[ =]+(\w+)", _LABELS.sub("", heading).lower())
    settings = dict(pairs)
    layout = _LAYOUTS.get(settings.get("format", "fm"), settings.get("format"))
    size = natural(settings.get("n", ""))
    is_plain = settings.get("nm", "1") == "1" and settings.get("diagonal", "present") == "present"
    if not (start and size and is_plain and layout in _LAYOUTS.values()):
        raise _unread(document)
    lists = {kind.lower(): _words(text) for kind, text in _LABELS.findall(heading)}
    labels = lists.get("") or lists.get("row") or numbers_from(document, 1, size)
    if len(labels) != size or len({*labels}) != size:
        raise document.source.error(f"does not have {size:,} different labels")
    lines = enumerate(document.text[start.end() :].split("\n"), heading.count("\n") + 1)
    rows = [(line, words) for line, text in lines if (words := _words(text))]
    embedded = "embedded" in heading.lower()
    if layout == "fullmatrix":
        return _matrix(document, rows, labels, embedded)
    return _lists(document, rows, [] if embedded else labels, layout == "edgelist1")


def _unread(document: Document) -> ImporterError:
    return document.source.error(
        "is UCINET's DL, but not one network as a fullmatrix, edgelist1 or nodelist1; "
        "export it as one of those, or for Pajek"
    )


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _matrix(document: Document, rows: Rows, labels: list[str], embedded: bool) -> nx.Graph:
    words, size = [word for _, row in rows for word in row], len(labels)
    columns = labels
    if embedded:
        columns, words = words[:size], words[size:]
        labels = words[:: size + 1]
        del words[:: size + 1]
    values = [entry(word) for word in words]
    if len(values) != size * size or None in values:
        raise document.source.error(f"the DL matrix does not have {size:,} by {size:,} numbers")
    entries = ((at // size, at % size, value, None) for at, value in enumerate(values) if value)
    return matrix_graph(document, labels, columns, entries)


def _lists(document: Document, rows: Rows, labels: list[str], is_edge_list: bool) -> nx.Graph:
    builder = Builder(document.source)
    ids = {str(number): label for number, label in enumerate(labels, 1)}
    for label in labels:
        builder.node(label)
    for line, row in rows:
        words = row[:2] if is_edge_list else row
        if labels and (unknown := [word for word in words if word not in ids]):
            raise document.source.error(f"{shown(unknown[0])} is not a node's number", line)
        nodes = [ids.get(word, word) for word in words]
        for node in nodes:
            builder.mention(node, line)
        values = {"weight": row[2]} if is_edge_list and row[2:] else None
        if values and entry(values["weight"]) == 0:  # as in a matrix, a zero is no link
            continue
        for other in nodes[1:]:
            builder.link(nodes[0], other, line, values)
    return builder.build()


DL = Format(
    "dl", "UCINET's DL", signature(r"\s*+dl[\s,]++(n[rcm]?[ =]+\d|format\b)"), _read, ("ucinet",)
)
