"""What exports add to a stored run's graph: coordinates, and each link's loads and length."""

import networkx as nx
import numpy as np

from netcouple.model.figures import Figures
from netcouple.report.link_table import link_table
from netcouple_importers.coordinates import position


def add_positions(joined: nx.Graph) -> None:
    """Give the nodes of `joined` their coordinates, whatever their files called them."""
    for _, node in joined.nodes(data=True):
        if found := position(node):
            node.update(latitude=found[0], longitude=found[1])


def add_link_loads(joined: nx.Graph, figures: Figures) -> None:
    """Give each link of `joined` its traffic in `figures`, with any capacity and great circle.

    An undirected link has no first end, so `load_from` is the label of the one at which the busier
    direction starts. `load` is that direction's traffic, and `load_back` the other's.
    """
    system, table = figures.system, link_table([figures])
    lengths, inside = np.full(len(table.ends), np.nan), table.ends[:, 1] < system.size
    lengths[inside] = system.kilometres(table.ends[inside])
    nx.set_edge_attributes(joined, 0.0, "load")  # no route can use a link that the system lacks
    nx.set_edge_attributes(joined, 0.0, "load_back")
    for row, (ends, loads) in enumerate(
        zip(table.ends.tolist(), table.loads[0].tolist(), strict=True)
    ):
        labels = [system.labels[end] for end in ends]
        link = joined.edges[labels]
        link.update(load=max(loads), load_back=min(loads), load_from=labels[loads[1] > loads[0]])
        if not np.isnan(capacity := float(table.capacities[row])):
            link.update(capacity=capacity, utilisation=max(loads) / capacity)
            link["traffic_has_unit"] = system.traffic.has_unit  # or `utilisation` is no true share
        if not np.isnan(lengths[row]):
            link["km"] = float(lengths[row])
