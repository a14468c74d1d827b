"""multinet's mpx: sections under headings such as #ACTORS and #EDGES.

A link is 'actor,actor,layer', or 'actor,layer,actor,layer' under '#TYPE multilayer'.
"""

import re

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import Document, Format, Verdict
from netcouple_importers.graphs.tables.layers import ALL, choose_layer, layer_needed
from netcouple_importers.text.separators import split_line
from netcouple_importers.wording import shown

_SECTIONS = "VERSION|TYPE|LAYERS|ACTORS|VERTICES|VERTEXES|NODES|EDGES|\\w+ ATTRIBUTES"
_HEADING = re.compile(rf"#({_SECTIONS})(?:[ \t]+(multiplex|multilayer|[\d.]+))?", re.I)
_START = re.compile(rf"(?:\s*+--.*+)*+\s*+{_HEADING.pattern}[ \t]*\n", re.I)
_LINKS = re.compile(r"^[ \t]*#EDGES\s*+(?:--.*+\s*+)*+[^,\n]++,[^,\n]++,", re.I | re.M)


def _fit(document: Document) -> Verdict:
    start = _START.match(document.text)
    if start and start[1].upper() != "EDGES":
        return Verdict.CERTAIN if _LINKS.search(document.text) else Verdict.NO
    # With links alone it is also an edge list, whose third column matters only for --layer.
    is_mpx = document.is_named("mpx") or (start and start[1] == "EDGES")
    wants_layer = document.options.layer is not None and not document.options.columns
    return Verdict.CERTAIN if is_mpx and wants_layer else Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, wanted = document.source, document.options.layer
    sections = _sections(document)
    is_multilayer = any(row[0].lower() == "multilayer" for _, row in sections.get("TYPE", ()))
    links = []
    for line, row in sections["EDGES"]:
        if len(row) < 3 + is_multilayer:
            cause = f"a link needs two actors and its layer, but found {shown(','.join(row))}"
            raise source.error(cause, line)
        ends, layers = (row[0:3:2], row[1:4:2]) if is_multilayer else (row[:2], row[2:3])
        links.append((ends, layers, line, row[3 + is_multilayer :]))
    names = {layer: "" for _, layers, *_ in links for layer in layers}
    if wanted is None and len(names) > 1:
        raise source.error(layer_needed("is a multinet file", names))
    merged = wanted is None or (wanted == ALL and ALL not in names)
    layer = None if merged else choose_layer(source, wanted or "", names)
    document.details.append("layers merged" if layer is None else f"layer {shown(layer)}")

    builder = Builder(source)
    for heading in ("ACTORS", "VERTICES", "VERTEXES", "NODES"):
        for line, row in sections.get(heading, ()):
            if layer is None or (heading != "ACTORS" and row[1:2] == [layer]):
                builder.mention(row[0], line)
    fields = [row[0] for _, row in sections.get("ACTOR ATTRIBUTES", ())]
    for _, row in sections.get("ACTORS", ()):
        builder.node_values.add(row[0], dict(zip(fields, row[1:], strict=False)))
    declared = [row for _, row in sections.get("EDGE ATTRIBUTES", ())]
    for ends, layers, line, cells in links:
        if layer is None or {*layers} == {layer}:
            for actor in ends:
                builder.mention(actor, line)
            builder.link_in([*ends, *cells], line, _link_fields(declared, layers[0]))
    builder.directed = any(
        "DIRECTED" in map(str.upper, row[1:]) and layer in (None, row[0])
        for _, row in sections.get("LAYERS", ())
    )
    return builder.build()


def _link_fields(declared: list[list[str]], layer: str) -> list[str]:
    """Attributes are 'name,type' for all layers, or 'layer,name,type'. A mix has no sure order."""
    shared = [row[0] for row in declared if len(row) == 2]
    own = [row[1] for row in declared if len(row) == 3 and row[0] == layer]
    return [f"value{at + 1}" for at in range(len(shared + own))] if shared and own else shared + own


def _sections(document: Document) -> dict[str, list[tuple[int, list[str]]]]:
    sections: dict[str, list[tuple[int, list[str]]]] = {"EDGES": []}
    rows = sections["EDGES"]
    for line, text in document.lines(("--",)):
        if heading := _HEADING.fullmatch(text):
            rows = sections.setdefault(heading[1].upper(), [])
            text = heading[2] or ""
        elif text.startswith("#") and "," not in text:
            raise document.source.error(f"unknown section {shown(text)}", line)
        if cells := split_line(text, document.options.separator or ","):
            rows.append((line, cells))
        elif cells is None:
            raise document.source.error("a quote is opened and never closed", line)
    return sections


MPX = Format(
    "mpx",
    "a multinet file",
    _fit,
    _read,
    aliases=("multinet",),
    takes=("layer", "separator"),
    accepts=("multiplex",),
)
