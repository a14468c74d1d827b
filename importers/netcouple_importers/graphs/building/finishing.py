"""The last step for any network: its other components, and where it came from."""

from collections.abc import Iterable

import networkx as nx

from netcouple_importers import components
from netcouple_importers.circuits import CIRCUITS, DEMANDS, Circuit
from netcouple_importers.graphs.building.demands import set_matrix
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, joined_by_and, listed


def set_circuits(graph: nx.Graph, circuits: list[Circuit]) -> None:
    """Make `circuits` those of `graph`, unless its links say all that they do."""
    if len(circuits) > graph.number_of_edges() or any(
        circuit.back is not None or circuit.name or circuit.text for circuit in circuits
    ):
        graph.graph[CIRCUITS] = circuits
    else:
        graph.graph.pop(CIRCUITS, None)


def count_demands(graph: nx.Graph) -> int:
    """The number of entries in the matrix of `graph`."""
    return sum(map(len, graph.graph.get(DEMANDS, {}).values()))


def remove_nodes(graph: nx.Graph, nodes: Iterable[str]) -> str:
    """Remove `nodes` with their links, circuits and demands, and say how many of them went."""
    size, links, demands = len(graph), graph.number_of_edges(), count_demands(graph)
    graph.remove_nodes_from(nodes)
    circuits = graph.graph.get(CIRCUITS, ())
    set_circuits(graph, [each for each in circuits if graph.has_edge(each.source, each.target)])
    rows = ((node, row) for node, row in graph.graph.get(DEMANDS, {}).items() if node in graph)
    set_matrix(graph, {node: {to: row[to] for to in row if to in graph} for node, row in rows})
    lost = {
        "node": size - len(graph),
        "link": links - graph.number_of_edges(),
        "demand": demands - count_demands(graph),
    }
    return joined_by_and([counted(count, noun) for noun, count in lost.items() if count])


def keep_largest_component(graph: nx.Graph) -> str:
    """Remove the rest of `graph`, and say what went."""
    largest = components.largest_component(graph)
    outside = [node for node in graph if node not in largest]
    return (
        f"dropped {remove_nodes(graph, outside)} outside the largest component" if outside else ""
    )


def finish(graph: nx.Graph, source: Source, origin: str, largest_component: bool) -> nx.Graph:
    """Deal with other components, and record where the network came from."""
    if largest_component:
        if dropped := keep_largest_component(graph):
            source.note(dropped)
            origin += ", largest component"
    elif len(parts := list(nx.connected_components(graph))) > 1:
        largest = max(parts, key=len)
        outside = [node for node in graph if node not in largest]
        source.note(
            f"the network is not connected ({len(parts):,} components; outside the largest: "
            f"{listed(outside, 3)}), so it cannot be coupled; import it with --largest-component"
        )
    graph.graph.update(source=origin, sha256=source.sha256, notes=source.notes)
    return graph
