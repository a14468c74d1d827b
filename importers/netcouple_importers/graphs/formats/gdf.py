"""GDF, of GUESS and Gephi: a table of nodes under 'nodedef>' and one of links under 'edgedef>'."""

import csv

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import COMMENT_LINES, Document, Format, signature
from netcouple_importers.text.headers import column


def _read(document: Document) -> nx.Graph:
    builder, section = Builder(document.source), ""
    names: list[str] = []
    keys: list[str] = []
    for line, text in document.lines():
        if text[:8].lower() in ("nodedef>", "edgedef>"):
            section = text[:4].lower()
            names = [cell.strip().partition(" ")[0] for cell in text[8:].split(",")]
            keys = [name.lower() for name in names]
            continue
        row = _cells(document, text, line)
        if section == "node":
            label = column(keys[: len(row)], "label")
            values = dict(zip(names[1:], row[1:], strict=False))
            builder.node(row[0], row[label] if label else "", line, values)
        elif section == "edge":
            ends = (column(keys, "node1") or 0, column(keys, "node2") or 1)
            if max(ends) >= len(row):
                raise document.source.error("a link needs two nodes", line)
            others = (at for at in range(min(len(names), len(row))) if at not in ends)
            values = {names[at]: row[at] for at in others}
            if values.pop("directed", "").lower() == "true":
                builder.directed = True
            builder.link(row[ends[0]], row[ends[1]], line, values)
    return builder.build()


def _cells(document: Document, text: str, line: int) -> list[str]:
    """Values may be in single or double quotes."""
    quote = "'" if text[0] == "'" or (text[0] != '"' and ",'" in text) else '"'
    try:
        return next(csv.reader([text], quotechar=quote, skipinitialspace=True))
    except csv.Error as error:
        raise document.source.error(f"cannot split the line ({error})", line) from None


GDF = Format("gdf", "GDF", signature(COMMENT_LINES + "(node|edge)def>"), _read)
