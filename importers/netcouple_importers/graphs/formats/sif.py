"""Cytoscape's SIF: a node, a kind of interaction, and one or more other nodes."""

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import (
    TABLE_OPTIONS,
    Document,
    Format,
    Verdict,
    has_link_header,
)
from netcouple_importers.text.headers import is_number
from netcouple_importers.text.tables import BLANKS

_USUAL_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def _fit(document: Document) -> Verdict:
    table = document.table
    if table.separator not in ("\t", BLANKS) or any(len(row) == 2 for row in table.rows):
        return Verdict.NO
    rows = [row for row in table.rows if len(row) > 2]
    if document.is_named("sif") and rows and not has_link_header(table):
        return Verdict.CERTAIN if not is_number(rows[0][1]) else Verdict.POSSIBLE
    kinds = {row[1] for row in rows}
    if not rows or not all(kind[:1].isalpha() for kind in kinds) or has_link_header(table):
        return Verdict.NO
    sources, targets = {row[0] for row in table.rows}, {cell for row in rows for cell in row[2:]}
    if kinds & (sources | targets):
        return Verdict.NO
    if kinds <= _USUAL_KINDS:
        return Verdict.CERTAIN
    if not sources & targets or 2 * len(kinds) > len(rows):
        return Verdict.NO
    # A fourth cell may be an attribute, and numbers around a word may be an id and a rating.
    is_plain = all(len(row) == 3 for row in rows) and sum(r[1] == rows[0][1] for r in rows) > 1
    if is_plain and not any(map(is_number, targets)):
        return Verdict.CERTAIN
    return Verdict.LIKELY if is_plain and len(kinds) == 1 else Verdict.POSSIBLE


def _read(document: Document) -> nx.Graph:
    builder = Builder(document.source)
    document.details.append("the kind of link in column 2")
    document.table.remove(0, bool(document.options.header))
    for line, row in document.table:
        if len(row) == 2:
            raise document.source.error("an interaction needs two nodes", line)
        builder.mention(row[0], line)
        for target in row[2:]:
            builder.mention(target, line)
            builder.link(row[0], target, line)
    return builder.build()


SIF = Format("sif", "SIF", _fit, _read, takes=TABLE_OPTIONS)
