"""A stored run as one graph."""

from __future__ import annotations

from typing import TYPE_CHECKING

from netcouple.runs import Run
from netcouple.store.engine import Reader, Record
from netcouple.store.property_names import PREFIX
from netcouple.store.records import former_attributes, networks, observed, runs
from netcouple.store.records.attributes import NOT_OF_LINKS
from netcouple.store.records.damage import damaged, naming_damage
from netcouple.store.records.network_record import to_graph
from netcouple_importers.sides import UPSTREAM

if TYPE_CHECKING:
    import networkx as nx

_OF_NODES = ("network", "id", "name", "degree", "load", "weight")
_OF_EDGES = ("kind", "kept", "load", "km", "place", "source", "target")  # files name ends so


def read(reader: Reader, run_id: str) -> nx.Graph:
    """What `reader` finds for `Store.run_graph(run_id)`."""
    import networkx as nx

    run = runs.read(reader, run_id)
    joined = nx.Graph(run=run.id, a=run.a, b=run.b, networks=run.names)

    def join(source: str, target: str, kind: str, attributes: Record) -> None:
        if source in joined and target in joined:
            joined.add_edges_from([(source, target, {"kind": kind, "kept": False} | attributes)])

    stored_as = [*run.networks.items(), *((UPSTREAM, name) for name in run.borrowed or ())]
    for side, name in stored_as:
        graph = networks.read_graph(reader, name, matrix=False)
        former_attributes.put_back(run, name, graph)
        for node, data in graph.nodes(data=True):
            if (label := f"{side}:{node}") in run.loads:
                ours = {"network": name, "id": node, "name": data.pop("name", node)}
                ours |= {"degree": graph.degree[node], "load": run.loads[label]}
                joined.add_nodes_from([(label, ours | _beside(data, _OF_NODES))])
        for source, target, data in graph.edges(data=True):
            numbers = {key: value for key, value in data.items() if key not in NOT_OF_LINKS}
            join(f"{side}:{source}", f"{side}:{target}", "link", _beside(numbers, _OF_EDGES))
    nx.set_node_attributes(joined, run.weights or {}, "weight")
    if run.upstream:
        joined.graph["upstream"] = run.upstream
        side_of = {name: side for side, name in stored_as}
        for network, source, other, target, _ in observed.read(reader, side_of):
            ends = sorted([f"{side_of[network]}:{source}", f"{side_of[other]}:{target}"])
            if ends[1][0] == UPSTREAM:  # those between the networks are the coupling's
                join(ends[0], ends[1], "observed", {})

    kept = runs.which_kept(run.links, run.kept)
    for position, link in enumerate(run.links):
        if not joined.is_multigraph() and joined.has_edge(*run.ends(link)):
            joined = nx.MultiGraph(joined)
        data = {"kind": "coupling", "kept": kept[position]}
        for field, name in runs.OF_LINKS.items():
            if (values := getattr(run, field)) and values[position] is not None:
                data[name] = values[position]
        joined.add_edge(*run.ends(link), **data)
    return joined


def network_of(reader: Reader, run: Run, name: str) -> nx.Graph:
    """What `reader` finds for `Store.network_for(run, name)`."""
    head = networks.header(reader, name)
    network = networks.read(reader, head, matrix=False)
    graph = to_graph(network)
    graph.graph["fingerprint"] = head["fingerprint"]
    if network.fingerprint != head["fingerprint"]:
        graph.graph["edited"] = True
    elif not network.all_ases:
        sides = [side for side in run.networks if run.networks[side] == name and side != UPSTREAM]
        if missing := {f"{side}:{node}" for side in sides for node in graph} - run.loads.keys():
            raise damaged("run", run.id, f"it has no LOAD for the node {min(missing)!r}")
    with naming_damage("run", run.id):
        former_attributes.put_back(run, name, graph)
    return graph


def _beside(attributes: Record, ours: tuple[str, ...]) -> Record:
    """`attributes` under names that are not `ours`."""
    renamed = {}
    for name, value in attributes.items():
        free = name
        while free in ours or (free != name and free in attributes):
            free = PREFIX + free
        renamed[free] = value
    return renamed
