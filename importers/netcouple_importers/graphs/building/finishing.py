"""The last step for any network: its other components, and where it came from."""

import networkx as nx

from netcouple_importers import components
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, listed


def keep_largest_component(graph: nx.Graph) -> str:
    """Remove the rest of `graph`, and say what went."""
    largest, links = components.largest_component(graph), graph.number_of_edges()
    outside = [node for node in graph if node not in largest]
    if not outside:
        return ""
    graph.remove_nodes_from(outside)
    return (
        f"dropped {counted(len(outside), 'node')} and "
        f"{counted(links - graph.number_of_edges(), 'link')} outside the largest component"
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
