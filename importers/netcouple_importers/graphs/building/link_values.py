"""Puts what a file says of its links on the graph: merged on each link, and whole as circuits."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import networkx as nx

from netcouple_importers.circuits import CIRCUITS, Circuit
from netcouple_importers.graphs.building.attributes import Attributes
from netcouple_importers.graphs.building.link_circuits import Columns, Ends, list_circuits
from netcouple_importers.graphs.building.link_merging import (
    merge_links,
    merged_values,
    note_dropped,
)
from netcouple_importers.graphs.building.link_rates import read_rates
from netcouple_importers.graphs.building.link_text import MOST_LINKS, LinkText, link_text
from netcouple_importers.wording import counted


def add_link_values(
    graph: nx.Graph,
    links: Sequence[Ends],
    found: Attributes[int],
    directed: bool | None,
    capacity: str = "",
    *,
    declared: bool = False,
    names: Mapping[int, str] | None = None,
) -> None:
    """Put the values `found` for each of `links` on `graph`, and say what was dropped.

    `directed` is None if the file does not say whether a reversed link is the other direction.
    The attribute that the format defines as `capacity` gets that name too. Where links are
    `declared` one by one, a repeat is a circuit even if it has no attributes. `names` are the
    links' own, in a format that has a place for them.
    """
    source, size = found.source, graph.number_of_edges()
    columns = _numbers(found, capacity)
    text = link_text(found, names or {}) if size <= MOST_LINKS else LinkText()
    loops = sum(first == second for first, second in links)
    repeats = len(links) - loops - size
    is_bare = not (columns or text or (declared and repeats))
    note_dropped(source, loops, repeats if is_bare else 0)
    if is_bare:
        return
    merged = merge_links(graph, source, links, columns, directed)
    if text or merged.hides_circuits:
        by_id_only = directed is None and text.has_circuit_ids
        circuits = list_circuits(
            links, columns, text, directed=merged.directed, by_id_only=by_id_only
        )
        if text or len(circuits) > size or any(circuit.back for circuit in circuits):
            graph.graph[CIRCUITS] = circuits
        repeats = len(links) - loops - len(circuits)
        if repeats and not (merged.directed and repeats == len(circuits)):
            _follow_circuits(graph, circuits)
    if repeats:
        source.note(f"took {counted(repeats, 'reversed link')} for the other direction")


def _follow_circuits(graph: nx.Graph, circuits: Sequence[Circuit]) -> None:
    """Where only some lines have an answer, adding up the lines would miscount a link's size."""
    members = defaultdict(list)
    for circuit in circuits:
        members[frozenset(circuit[:2])].append(circuit)
    for own in members.values():
        graph.edges[own[0][:2]].update(merged_values(own))


def _numbers(found: Attributes[int], capacity: str) -> Columns:
    read_rates(found)
    columns = found.numbers()
    if "LinkSpeedRaw" in columns:  # Topology Zoo's; its LinkSpeed has another unit on each link
        capacity = "LinkSpeedRaw"
        columns.pop("LinkSpeed", None)
    if capacity in columns:
        columns.setdefault("capacity", columns[capacity])
    return columns
