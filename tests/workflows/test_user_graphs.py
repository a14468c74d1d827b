"""Users' own graphs with lengths and capacities, through the database and back."""

import networkx as nx
import pytest

from netcouple import Pair, load_network, load_pair, save_network, save_run
from netcouple.store import open_store
from netcouple.workflows.systems import system_of_run
from netcouple.workflows.user_graphs import simple

LINKS = [(0, 10), (2, 12)]


def ring(first, **data):
    graph = nx.MultiGraph()
    nx.add_cycle(graph, range(first, first + 4), **data)
    return graph


def test_parallel_links_add_capacities_and_two_directions_do_not():
    graph = nx.MultiDiGraph()
    graph.add_edge(1, 2, capacity=10, delay=5, kind="fibre", provider=1)
    graph.add_edge(1, 2, capacity=30, delay=2)
    graph.add_edge(2, 1, capacity=100, delay=7)
    graph.add_edge(2, 2, capacity=1)
    merged = simple(graph)
    assert list(merged.edges) == [(1, 2)]
    assert (merged.edges[1, 2]["capacity"], merged.edges[1, 2]["delay"]) == (40, 2)
    assert simple(nx.MultiGraph(graph.subgraph([1, 2]))).edges[1, 2]["delay"] == 2


@pytest.mark.slow
def test_a_saved_run_is_rebuilt_with_the_values_that_it_used():
    a, b = ring(0, delay=1, fibres=4), ring(10, delay=2, fibres=6)
    a.add_edge(0, 1, delay=0.5, fibres=4)
    save_network(a, "A")
    save_network(b, "B")
    assert load_network("A").edges["0", "1"] == {"delay": 0.5, "fibres": 4}
    stored = load_pair("A", "B", length="delay", link_capacity="fibres", new_link_capacity=50)
    first = stored.evaluate(LINKS)
    b.edges[10, 11, 0]["delay"] = 9
    second = Pair(a, b, length="delay", link_capacity="fibres").evaluate(LINKS)
    runs = {save_run(figures): figures for figures in (first, second)}
    save_network(ring(0, delay=3, fibres=1), "A", replace=True)

    assert first.mean_length != second.mean_length
    with open_store() as store:
        for run_id, figures in runs.items():
            rebuilt = system_of_run(store, store.run(run_id)).evaluate(LINKS)
            assert rebuilt.as_dict() == figures.as_dict()
