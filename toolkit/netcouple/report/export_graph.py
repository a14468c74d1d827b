"""What exports add to a stored run's graph: coordinates, and each link's loads and length."""

from collections import Counter
from math import isnan
from typing import Any

import networkx as nx
import numpy as np

from netcouple.model.figures import Figures
from netcouple.model.routed import RoutedSystem
from netcouple.report.link_table import link_table, only
from netcouple.runs import Run
from netcouple_importers.coordinates import position

Edge = dict[str, Any]


def add_positions(joined: nx.Graph) -> None:
    """Give the nodes of `joined` their coordinates, whatever their files called them."""
    for _, node in joined.nodes(data=True):
        if found := position(node):
            node.update(latitude=found[0], longitude=found[1])


def coupling_edges(run: Run, joined: nx.Graph) -> list[Edge]:
    """The attributes in `joined` of each of the `run`'s links, which may lie side by side."""
    seen: Counter[tuple[str, str]] = Counter()
    edges = []
    for ends in map(run.ends, run.links):
        there = [edge for edge in _between(joined, *ends) if edge.get("kind") != "link"]
        edges.append(there[seen[ends]])
        seen[ends] += 1
    return edges


def add_link_loads(run: Run, joined: nx.Graph, figures: Figures) -> None:
    """Give each link of `joined` its traffic in the `run`'s `figures`, with any capacity and great
    circle. A coupling link that lies beside another link has its own."""
    system, own = figures.system, len(figures.system.circuits.arcs)
    for *_, edge in joined.edges.data():  # no route can use a link that the system lacks
        edge.update(load=0.0, load_back=0.0)

    table = link_table([only(figures.circuits, slice(own))])
    edges = [_between(joined, *(system.labels[end] for end in ends))[0] for ends in table.ends]
    _add_traffic(system, edges, table.ends, table.loads[0], table.capacities[0])
    for edge, count, fullest in zip(edges, table.circuits[0], table.utilisation[0], strict=True):
        if not isnan(fullest):
            edge["utilisation"] = float(fullest)
        if system.circuits.are_several:
            edge["circuit_count"] = int(count)

    *_, loads, capacities = only(figures.circuits, slice(own, None))
    capacities = np.full(len(loads), np.nan) if capacities is None else capacities
    both_ways = loads.reshape(-1, 2), capacities.reshape(-1, 2)
    _add_traffic(system, coupling_edges(run, joined), figures.numbered_links, *both_ways)


def _between(joined: nx.Graph, one: str, other: str) -> list[Edge]:
    """A network's own link comes first."""
    found = joined[one][other]
    return list(found.values()) if joined.is_multigraph() else [found]


def _add_traffic(
    system: RoutedSystem,
    edges: list[Edge],
    ends: np.ndarray,
    loads: np.ndarray,
    capacities: np.ndarray,
) -> None:
    """An undirected link has no first end, so `load_from` is the label of the one at which the
    busier direction starts. `load` and `capacity` are that direction's."""
    lengths, inside = np.full(len(ends), np.nan), ends[:, 1] < system.size
    lengths[inside] = system.kilometres(ends[inside])
    columns = (column.tolist() for column in (ends, loads, capacities, lengths))
    for edge, nodes, load, capacity, km in zip(edges, *columns, strict=True):
        there, back = (1, 0) if load[1] > load[0] else (0, 1)
        edge.update(load=load[there], load_back=load[back], load_from=system.labels[nodes[there]])
        if not isnan(capacity[there]):
            edge.update(capacity=capacity[there], utilisation=load[there] / capacity[there])
            edge["traffic_has_unit"] = system.traffic.has_unit  # or `utilisation` is no true share
            if capacity[back] != capacity[there]:
                edge["capacity_back"] = capacity[back]
        if not isnan(km):
            edge["km"] = km
