"""Infomap's multilayer networks: Pajek's *Vertices, then *Multilayer, or *Intra and *Inter."""

import re
from typing import NamedTuple

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import AS_EDGE_LIST, Document, Format, Verdict
from netcouple_importers.graphs.tables.layers import ALL, choose_layer, layer_needed
from netcouple_importers.text.ids import clean_name
from netcouple_importers.wording import shown

_LAYERED = re.compile(r"^[ \t]*+\*(multilayer|multiplex|intra)[ \t\d]*+$", re.I | re.M)
_VERTEX = re.compile(r'(\S+)\s*(?:"(.*)"|(\S*))')
_COLUMNS = {
    "multilayer": ("layer", "node", "layer", "node"),
    "multiplex": ("layer", "node", "layer", "node"),
    "intra": ("layer", "node", "node"),
    "inter": ("layer", "node", "layer"),
}


class _Link(NamedTuple):
    line: int
    ends: list[str]
    layers: list[str]
    values: dict[str, str]


def _fit(document: Document) -> Verdict:
    is_layered = "*" in document.text and _LAYERED.search(document.text)
    return Verdict.CERTAIN if is_layered else Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, wanted = document.source, document.options.layer
    names, links = _sections(document)
    layers = {layer: "" for link in links for layer in link.layers}
    if wanted is None and len(layers) > 1:
        raise source.error(layer_needed("is an Infomap network", layers))
    layer = None if wanted is None or wanted == ALL else choose_layer(source, wanted, layers)
    document.details.append("layers merged" if layer is None else f"layer {shown(layer)}")
    builder = Builder(source)
    for line, (first, second), its_layers, values in links:
        if layer is None or {*its_layers} == {layer}:
            builder.link(first, second, line, values)
    graph = builder.build()
    nx.set_node_attributes(graph, {node: name for node, name in names.items() if name}, "name")
    return graph


def _sections(document: Document) -> tuple[dict[str, str], list[_Link]]:
    """The vertices' names, and the links. *Inter only joins a node to itself, so it gives none."""
    names, links, section = {}, [], ""
    for line, text in document.lines(("#", "%")):
        if text.startswith("*"):
            section = "".join(text[1:].lower().split()[:1])
            if section not in ("vertices", *_COLUMNS):
                raise document.source.error(f"unknown Infomap section {shown(text)}", line)
        elif section == "vertices" and (vertex := _VERTEX.match(text)):
            names[vertex[1]] = clean_name(vertex[2] or vertex[3] or "")
        elif not section:
            raise document.source.error(f"{shown(text)} is above the first section", line)
        elif len((link := _link(document, _COLUMNS[section], text, line)).ends) == 2:
            links.append(link)
    return names, links


def _link(document: Document, columns: tuple[str, ...], text: str, line: int) -> _Link:
    words = text.partition("#")[0].split()
    cells, rest = words[: len(columns)], words[len(columns) :]
    if len(cells) < len(columns) or len(rest) > 1 or not all(map(str.isdecimal, cells)):
        cause = f"expected the numbers '{' '.join(columns)} [weight]', but found {shown(text)}"
        raise document.source.error(cause, line)
    ends, layers = (
        [cell for cell, column in zip(cells, columns, strict=True) if column == kind]
        for kind in ("node", "layer")
    )
    return _Link(line, ends, layers, {"weight": rest[0]} if rest else {})


INFOMAP = Format(
    "infomap",
    "an Infomap multilayer network",
    _fit,
    _read,
    takes=("layer",),
    ignores=("columns",),
    accepts=("pajek", "multiplex", *AS_EDGE_LIST),
)
