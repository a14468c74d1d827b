"""Users' own networkx graphs, which may be directed or have parallel links, as they are stored."""

import math

import networkx as nx

from netcouple.checks import is_number
from netcouple.errors import InputError
from netcouple.runs import Run
from netcouple.store.records import attributes, former_attributes
from netcouple_importers.coordinates import is_capacity
from netcouple_importers.graphs.building.demands import set_matrix
from netcouple_importers.graphs.building.finishing import set_circuits
from netcouple_importers.graphs.building.link_merging import merge_links
from netcouple_importers.graphs.given_graphs import circuits_of, demands_of
from netcouple_importers.text.source import Source


def simple(graph: nx.Graph) -> nx.Graph:
    """A copy of `graph` with no directions or loops, and its links and circuits as on import."""
    if not isinstance(graph, nx.Graph):
        raise InputError(f"a network must be a networkx graph, not {type(graph).__name__}")
    copy = nx.Graph(graph)
    copy.remove_edges_from(list(nx.selfloop_edges(copy)))
    if graph.is_directed() or graph.is_multigraph():
        names = {name for *_, data in graph.edges(data=True) for name in data}
        for name in (name for name in names - attributes.NOT_OF_LINKS if isinstance(name, str)):
            values = _merged(graph, name, adds=is_capacity(name))
            for source, target, data in copy.edges(data=True):
                if (ends := attributes.ends(str(source), str(target))) in values:
                    data[name] = values[ends]
    set_circuits(copy, circuits_of(graph))
    set_matrix(copy, demands_of(graph))
    return copy


def remember_unstored(run: Run, used: nx.Graph, stored: nx.Graph) -> None:
    """Have `run` keep the coordinates, lengths, capacities and circuits that it read in `used`,
    where `stored` differs."""
    names = former_attributes.link_attributes_of(run.length, run.link_capacity)
    then, now = (former_attributes.in_graph(graph, names) for graph in (simple(used), stored))
    vars(run).update(former_attributes.remembered(vars(run), stored.graph["name"], then, now))


def _merged(graph: nx.Graph, name: str, adds: bool) -> dict[attributes.Ends, float]:
    """Each link's number `name`. Of parallel links it is the sum if it `adds`, else the least."""
    listed = [(str(one), str(other), value) for one, other, value in graph.edges(data=name)]
    listed = [link for link in listed if link[0] != link[1]]
    links = [(one, other) for one, other, _ in listed]
    values = {
        place: float(value)
        for place, (*_, value) in enumerate(listed)
        if is_number(value) and math.isfinite(value)
    }
    merged, role = nx.Graph(links), "capacity" if adds else "length"
    merge_links(merged, Source("the graph", "", b""), links, {role: values}, graph.is_directed())
    return attributes.of_links(merged).get(role, {})
