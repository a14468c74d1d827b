"""Networks in JSON: node-link as networkx and D3 write it, and what can be brought to that form."""

import math
from dataclasses import replace
from statistics import median
from typing import Any

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.building.demands import ListedDemand, add_demands
from netcouple_importers.graphs.document import Document, Format, Verdict, signature
from netcouple_importers.graphs.formats.json_layouts import fields_of, node_link_form, values_of
from netcouple_importers.graphs.tables.edge_values import move_to_ends
from netcouple_importers.text.json_documents import parse_documents
from netcouple_importers.text.source import Source

_KM_A_DEGREE = 30, 200  # from a degree of longitude in the far north, to 111 km with detours


def _read(document: Document) -> nx.Graph:
    source = document.source
    values = parse_documents(source, document.text)
    fields = node_link_form(document, values[0] if len(values) == 1 else values)
    lists = [fields[name] for name in ("links", "edges") if fields.get(name)]
    nodes = fields.get("nodes") or []
    if len(lists) != 1 or not isinstance(lists[0], list) or not isinstance(nodes, list):
        raise source.error(
            "is JSON, but not an object with a list of 'nodes' and one of 'links' or 'edges'"
        )
    builder = Builder(source)
    builder.directed = fields["directed"] if type(fields.get("directed")) is bool else None
    builder.declares_links = fields.get("multigraph") is True
    ends = [_ends(builder, link, index) for index, link in enumerate(lists[0], 1)]
    numbered = all(type(end) is int for pair in ends for end in pair)
    for index, node in enumerate(nodes):
        entry = fields_of(node) if isinstance(node, dict) else {"id": node}
        name = entry.get("name", entry.get("label"))
        node_id = entry.get("id", entry.get("key", index if numbered else name))
        node_id = _text(source, node_id, f"node {index + 1}")
        builder.node(node_id, "" if name is None else str(name), values=values_of(node))
    ids = list(builder.names)
    if (
        numbered
        and ids
        and _are_positions(document, fields, ids, {e for pair in ends for e in pair})
    ):
        document.details.append("ends are positions in 'nodes'")
        ends = [tuple(ids[end] if 0 <= end < len(ids) else end for end in pair) for pair in ends]
    for index, (pair, link) in enumerate(zip(ends, lists[0], strict=True), 1):
        first, second = (_text(source, end, f"link {index}") for end in pair)
        builder.link(first, second, values=_link_values(link))
    move_to_ends(builder, ("source", "target"))
    graph = builder.build()
    about = fields_of(fields.get("graph", fields.get("data")))
    add_demands(graph, _demands(source, about.get("demands")), source)
    has_pos = any("pos" in fields_of(node) for node in nodes)
    document.xy_in_degrees = has_pos and _is_on_topohubs_map(graph, about)
    return graph


def _link_values(link: Any) -> dict[str, Any]:
    if isinstance(link, list):
        return values_of(link[-1]) if isinstance(link[-1], dict) else {"weight": [*link, None][2]}
    return {name: value for name, value in values_of(link).items() if name not in ("from", "to")}


def _demands(source: Source, matrix: Any) -> list[ListedDemand]:
    """TopoHub's are an object of sources, each with an object of targets and amounts."""
    if not (isinstance(matrix, dict) and all(isinstance(row, dict) for row in matrix.values())):
        if matrix:
            source.note("left out 'demands', which is not of the form {source: {target: amount}}")
        return []
    return [
        ListedDemand(first, second, str(amount))
        for first, row in matrix.items()
        for second, amount in row.items()
    ]


def _is_on_topohubs_map(graph: nx.Graph, about: dict[str, Any]) -> bool:
    """TopoHub's `pos` is in degrees, except where `dist` is the straight line between two."""
    places = {n: (at["x"], at["y"]) for n, at in graph.nodes.items() if at.keys() >= {"x", "y"}}
    scales = [
        dist / math.dist(places[first], places[second])
        for first, second, dist in graph.edges.data("dist")
        if dist and first in places and second in places and places[first] != places[second]
    ]
    scale = median(scales) if scales else 0
    if about.keys() & {"demands", "stats"}:
        return not math.isclose(scale, 1, rel_tol=0.02)
    return _KM_A_DEGREE[0] < scale < _KM_A_DEGREE[1]


def _are_positions(
    document: Document, fields: dict[str, Any], ids: list[str], ends: set[int]
) -> bool:
    """D3 and networkx before 2.0 point to a node by its place in the list, and not by its id."""
    options = document.options
    if options.format in (BY_ID.name, BY_POSITION.name):
        return options.format == BY_POSITION.name
    if not any(node.lstrip("-").isdigit() for node in ids):
        return True
    if not all(0 <= end < len(ids) for end in ends) or not fields.get("links"):
        return False
    if not {*map(str, ends)} <= {*ids}:
        return True
    # Only early networkx wrote the graph's attributes as a list.
    if isinstance(fields.get("graph"), list):
        document.offer("the links' ends are ids", replace(options, format=BY_ID.name))
        return True
    if any(ids[end] != str(end) for end in ends):
        condition = "the links' ends are positions in 'nodes'"
        document.offer(condition, replace(options, format=BY_POSITION.name))
    return False


def _ends(builder: Builder, link: Any, index: int) -> tuple[Any, ...]:
    if isinstance(link, list) and len(link) in (2, 3):
        return link[0], link[1]
    fields = fields_of(link)
    for names in (("source", "target"), ("from", "to")):
        if all(name in fields for name in names):
            # A D3 simulation replaces each end by the node itself.
            ends = (fields[name] for name in names)
            return tuple(end.get("id") if isinstance(end, dict) else end for end in ends)
    raise builder.source.error(f"link {index} has no 'source' and 'target'")


def _text(source: Source, value: Any, place: str) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if type(value) in (str, int) or (isinstance(value, float) and value == value):
        return str(value)
    if isinstance(value, list) and all(type(part) in (str, int) for part in value):
        return str(tuple(value))  # networkx writes a tuple as a list
    raise source.error(f"{place} has no id that is text or a number")


JSON = Format(
    "json",
    "JSON",
    signature(r'(?:\s*+//.*+)*+\s*+(\{\s*+("[^"]*+"\s*+:|\}\s*+\Z)|\[\s*+[\[{])'),
    _read,
    aliases=("nodelink", "cyjs"),
)
BY_ID = Format("json-ids", "JSON", lambda document: Verdict.NO, _read)
BY_POSITION = replace(BY_ID, name="json-positions")
