"""The coordinates, lengths and capacities that a run used, where its networks now have others.

A run keeps just the values that differ, so it can be rebuilt whatever is imported after it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from netcouple.model.options import HOPS, KM, unit_of
from netcouple.runs import FormerValue, Run
from netcouple.store.edits import Record
from netcouple.store.engine import Reader
from netcouple.store.records import attributes
from netcouple.store.records.attributes import LinkAttributes, NodeAttributes
from netcouple_importers.coordinates import axis, position

if TYPE_CHECKING:
    import networkx as nx


class Geometry(NamedTuple):
    """One network's coordinates, and the attributes that serve its links as length or capacity."""

    nodes: NodeAttributes
    links: LinkAttributes


def link_attributes_of(length: str | None, capacity: float | str | None) -> set[str]:
    """The link attributes that a run with this `length` and link `capacity` reads."""
    names = (None if length in (None, HOPS, KM) else unit_of(str(length)), capacity)
    return {name for name in names if isinstance(name, str)}


def in_graph(graph: nx.Graph, link_names: set[str]) -> Geometry:
    """The coordinates in `graph`, and its link attributes among `link_names`."""
    links = attributes.of_links(graph) if link_names else {}
    return Geometry(
        {name: values for name, values in attributes.of_nodes(graph).items() if axis(name)},
        {name: values for name, values in links.items() if name in link_names},
    )


def in_database(reader: Reader, head: Record, link_names: set[str]) -> Geometry:
    """As `in_graph`, for what `reader` finds in the network whose header is `head`."""
    nodes = filter(axis, head["attributes"])
    links = link_names & head["link_attributes"].keys()
    return Geometry(
        {name: attributes.read(reader, head, "Node", name) for name in nodes},
        {name: attributes.read(reader, head, "LINK", name) for name in links},
    )


def differences(network: str, used: Geometry, now: Geometry) -> Iterator[FormerValue]:
    """What turns the values that `network` has `now` back into those that a run `used`.

    A node that had no coordinates keeps any that it has gained: the run did not rely on them.
    """
    for node in sorted({node for values in used.nodes.values() for node in values}):
        before, after = (
            {name: values[node] for name, values in one.nodes.items() if node in values}
            for one in (used, now)
        )
        if before != after and position(before) not in (None, position(after)):
            for name in sorted(before | after):
                yield network, name, [node], before.get(name)
    for name in sorted(used.links | now.links):
        old, new = used.links.get(name, {}), now.links.get(name, {})
        for ends in sorted(old | new):
            if old.get(ends) != new.get(ends):
                yield network, name, list(ends), old.get(ends)


def joined(known: list[FormerValue] | None, later: list[FormerValue]) -> list[FormerValue] | None:
    """A run's `known` former values, and those of a `later` change that it has not met yet."""
    met = {(network, name, *ids) for network, name, ids, _ in known or ()}
    return [*(known or ()), *(one for one in later if (*one[:2], *one[2]) not in met)] or None


def put_back(run: Run, network: str, graph: nx.Graph) -> None:
    """Give `graph`, which is the stored `network`, the values that `run` used."""
    for owner, name, ids, value in run.former_attributes or ():
        if owner != network:
            continue
        data = graph.nodes.get(ids[0]) if len(ids) == 1 else graph.get_edge_data(*ids)
        if data is None:  # removed by Cypher since
            continue
        data[name] = value
        if value is None:
            del data[name]
