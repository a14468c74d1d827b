"""The coordinates, lengths, capacities and circuits that a run used, where they have changed.

A run keeps just the values that differ, so it can be rebuilt whatever is imported after it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from netcouple.model.options import HOPS, KM, unit_of
from netcouple.runs import FormerValue, Run
from netcouple.store.edits import Record
from netcouple.store.engine import Reader
from netcouple.store.records import attributes, circuits
from netcouple.store.records.attributes import LinkAttributes, NodeAttributes
from netcouple_importers.circuits import CIRCUITS, Circuit
from netcouple_importers.coordinates import axis, position

if TYPE_CHECKING:
    import networkx as nx

# The Topology Zoo's marks for junctions and outside nodes, which are placed from their neighbours
_MARKS = ("hyperedge", "Internal")


class Geometry(NamedTuple):
    """What a run may read of one network, besides its nodes and links themselves."""

    nodes: NodeAttributes
    links: LinkAttributes
    circuits: Sequence[Circuit] = ()

    def as_read(self, link_names: set[str]) -> Geometry:
        """With just the attributes that place its nodes, and its links' among `link_names`."""
        return self._replace(
            nodes={name: values for name, values in self.nodes.items() if _places(name)},
            links={name: values for name, values in self.links.items() if name in link_names},
        )


def _places(name: str) -> bool:
    return name in _MARKS or axis(name) is not None


def link_attributes_of(length: str | None, capacity: float | str | None) -> set[str]:
    """The link attributes that a run with this `length` and link `capacity` reads."""
    names = (None if length in (None, HOPS, KM) else unit_of(str(length)), capacity)
    return {name for name in names if isinstance(name, str)}


def in_graph(graph: nx.Graph, link_names: set[str]) -> Geometry:
    """The coordinates and circuits in `graph`, and its link attributes among `link_names`."""
    links = attributes.of_links(graph) if link_names else {}
    built = circuits.of_graph(str(graph.graph.get("name")), graph)
    return Geometry(attributes.of_nodes(graph), links, built).as_read(link_names)


def in_database(reader: Reader, head: Record, link_names: set[str]) -> Geometry:
    """As `in_graph`, for what `reader` finds in the network whose header is `head`."""
    nodes = filter(_places, head["attributes"])
    links = link_names & head["link_attributes"].keys()
    return Geometry(
        {name: attributes.read(reader, head, "Node", name) for name in nodes},
        {name: attributes.read(reader, head, "LINK", name) for name in links},
        circuits.read(reader, head),
    )


def differences(network: str, used: Geometry, now: Geometry) -> Iterator[FormerValue]:
    """What turns the values that `network` has `now` back into those that a run `used`.

    A network that had no coordinates keeps any that it has gained: the run did not rely on them.
    In one that had some, a node that had none was placed from its neighbours, and still is.
    """
    old_nodes, new_nodes = _by_node(used.nodes), _by_node(now.nodes)
    if any(map(position, old_nodes.values())):
        for node in sorted(old_nodes | new_nodes):
            before, after = old_nodes.get(node, {}), new_nodes.get(node, {})
            if before != after and _placing(before) != _placing(after):
                for name in sorted(before | after):
                    yield network, name, [node], before.get(name)
    for name in sorted(used.links | now.links):
        old, new = used.links.get(name, {}), now.links.get(name, {})
        for ends in sorted(old | new):
            if old.get(ends) != new.get(ends):
                yield network, name, list(ends), old.get(ends)


def _by_node(nodes: NodeAttributes) -> dict[str, dict[str, float]]:
    found: dict[str, dict[str, float]] = {}
    for name, values in nodes.items():
        for node, value in values.items():
            found.setdefault(node, {})[name] = value
    return found


def _placing(data: dict[str, float]) -> tuple[object, ...]:
    return position(data), *map(data.get, _MARKS)


def remembered(known: Record, network: str, used: Geometry, now: Geometry) -> Record:
    """Those fields of a run that change, if it `used` one geometry of `network` that is `now`
    another. What it has `known` from an earlier change prevails."""
    fields: Record = {}
    if later := list(differences(network, used, now)):
        fields["former_attributes"] = _joined(known.get("former_attributes"), later)
    if list(used.circuits) != list(now.circuits):
        earlier = known.get("former_circuits") or {}
        fields["former_circuits"] = {network: list(used.circuits) or None} | earlier
    return fields


def _joined(known: list[FormerValue] | None, later: list[FormerValue]) -> list[FormerValue]:
    """A run's `known` former values, and those of a `later` change that it has not met yet."""
    met = {(network, name, *ids) for network, name, ids, _ in known or ()}
    return [*(known or ()), *(one for one in later if (*one[:2], *one[2]) not in met)]


def put_back(run: Run, network: str, graph: nx.Graph) -> None:
    """Give `graph`, which is the stored `network`, the values and circuits that `run` used."""
    if run.former_circuits and network in run.former_circuits:
        graph.graph.pop(CIRCUITS, None)
        if former := run.former_circuits[network]:
            graph.graph[CIRCUITS] = [Circuit(*circuit) for circuit in former]
    for owner, name, ids, value in run.former_attributes or ():
        if owner != network:
            continue
        data = graph.nodes.get(ids[0]) if len(ids) == 1 else graph.get_edge_data(*ids)
        if data is None:  # removed by Cypher since
            continue
        data[name] = value
        if value is None:
            del data[name]
