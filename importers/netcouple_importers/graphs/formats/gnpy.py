"""GNPy's networks in JSON: optical `elements`, and one-way `connections` between them.

The ROADMs are the nodes. A chain of fibres and amplifiers from one to another is one direction of
a circuit.
"""

import math
from typing import Any, NamedTuple

import networkx as nx

from netcouple_importers.graphs.building.builder import Builder
from netcouple_importers.graphs.document import LENGTH_KM, Document, Format, Verdict
from netcouple_importers.graphs.formats.json_layouts import fields_of
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown

_WRAPPERS = ("gnpy-api:api", "gnpy-network-topology:topology")  # of the YANG form
_KM = {"km": 1.0, "m": 0.001}

Element = dict[str, Any]


class _Chain(NamedTuple):
    first: str
    last: str
    km: float


def _topology(document: Document) -> dict[str, Any]:
    fields = fields_of(document.json)
    for wrapper in _WRAPPERS:
        fields = fields_of(fields.get(wrapper, fields))
    return fields


def _fit(document: Document) -> Verdict:
    if document.is_json_with('"uid"'):
        fields = _topology(document)
        if isinstance(fields.get("elements"), list) and "connections" in fields:
            return Verdict.CERTAIN
    return Verdict.NO


def _read(document: Document) -> nx.Graph:
    source, fields = document.source, _topology(document)
    elements = _elements(source, fields.get("elements"))
    layout = _connections(source, fields.get("connections"), elements)
    nodes = _nodes(source, elements, layout)
    builder = Builder(source)
    builder.directed = True
    for uid in nodes:
        place = fields_of(fields_of(elements[uid].get("metadata")).get("location"))
        position = {axis: place.get(axis) for axis in ("latitude", "longitude")}
        builder.node(uid, str(place.get("city") or ""), values=position)
    # By length, so that the two directions of parallel circuits come in the same order.
    for chain in sorted(_chains(source, elements, layout, nodes), key=lambda chain: chain.km):
        builder.link(chain.first, chain.last, values={LENGTH_KM: round(chain.km, 6)})
    return builder.build()


def _elements(source: Source, listed: Any) -> dict[str, Element]:
    if not isinstance(listed, list):
        raise source.error("has no list of GNPy's 'elements'")
    elements: dict[str, Element] = {}
    for number, element in enumerate(map(fields_of, listed), 1):
        if type(element.get("uid")) not in (str, int):
            raise source.error(f"element {number} has no 'uid'")
        if elements.setdefault(str(element["uid"]), element) is not element:
            raise source.error(f"the element {shown(str(element['uid']))} is declared twice")
    return elements


def _connections(source: Source, listed: Any, elements: dict[str, Element]) -> nx.DiGraph:
    if not isinstance(listed, list):
        raise source.error("has no list of GNPy's 'connections'")
    layout = nx.DiGraph()
    layout.add_nodes_from(elements)
    for number, connection in enumerate(map(fields_of, listed), 1):
        ends = [str(connection.get(end, "")) for end in ("from_node", "to_node")]
        for end in ends:
            if end not in elements:
                raise source.error(f"connection {number} names {shown(end)}, which is no element")
        layout.add_edge(*ends)
    return layout


def _kind(element: Element) -> str:
    return str(element.get("type")).rpartition(":")[2].strip().lower()


def _nodes(source: Source, elements: dict[str, Element], layout: nx.DiGraph) -> dict[str, None]:
    """The ROADMs. A line system that lacks two of them ends at its transceivers."""
    roadms = dict.fromkeys(uid for uid in elements if _kind(elements[uid]) == "roadm")
    if len(roadms) > 1:
        return roadms
    source.note(f"has {counted(len(roadms), 'ROADM')}, so transceivers are nodes")
    return roadms | dict.fromkeys(
        uid
        for uid, element in elements.items()
        if _kind(element) == "transceiver"
        and roadms.keys().isdisjoint(nx.all_neighbors(layout, uid))
    )


def _chains(
    source: Source, elements: dict[str, Element], layout: nx.DiGraph, nodes: dict[str, None]
) -> list[_Chain]:
    chains, passed, loose = [], set(), 0
    unfinished = [_Chain(first, uid, 0.0) for first, uid in layout.out_edges(nodes)][::-1]
    while unfinished:
        first, uid, km = chain = unfinished.pop()
        if uid in nodes:
            chains.append(chain)
        elif _kind(elements[uid]) == "transceiver" or not layout[uid]:
            loose += km > 0
        elif uid in passed:
            raise source.error(f"two lines meet at {shown(uid)}, which is not a ROADM")
        else:
            passed.add(uid)
            km += _length(source, uid, elements[uid])
            unfinished += [_Chain(first, following, km) for following in layout[uid]]
    if loose:
        source.note(f"left out {counted(loose, 'line')} that no ROADM ends")
    return chains


def _length(source: Source, uid: str, element: Element) -> float:
    """In km. Only a fibre has any."""
    params = fields_of(element.get("params"))
    if "length" not in params and not _kind(element).endswith("fiber"):
        return 0.0
    unit = str(params.get("length_units", "km"))
    try:
        km = float(params["length"]) * _KM[unit.strip().lower()]
    except (KeyError, TypeError, ValueError, OverflowError):
        km = math.nan
    if not 0 <= km < math.inf:
        raise source.error(f"the fibre {shown(uid)} needs a 'length', with 'length_units' km or m")
    return km


GNPY = Format("gnpy", "a GNPy network", _fit, _read, accepts=("json",))
