import networkx as nx
import pytest

from netcouple_importers import synthetic
from tests.importers.files import refusal


@pytest.mark.parametrize(("model", "count"), [("ba", 1494), ("er", 1494), ("ws", 1500)])
def test_defaults_are_seeded_and_connected(model, count):
    graph = synthetic(model, seed=3)
    assert list(graph) == [str(node) for node in range(500)]
    assert graph.number_of_edges() == count and nx.is_connected(graph)
    assert graph.graph["notes"] == [] and "seed 3" in graph.graph["source"]
    assert nx.utils.graphs_equal(graph, synthetic(model, seed=3))
    assert graph.graph["sha256"] != synthetic(model, seed=4).graph["sha256"]


def test_models_have_their_character():
    ba, er, ws = (synthetic(model) for model in ("ba", "er", "ws"))
    assert ba.subgraph("012").number_of_edges() == 3
    assert max(dict(ba.degree).values()) > 40 > 20 > max(dict(er.degree).values())
    assert nx.average_clustering(ws) > 0.35 > 0.05 > nx.average_clustering(er)


@pytest.mark.parametrize("model", ["ba", "er", "ws"])
@pytest.mark.parametrize(("nodes", "degree"), [(3, 2), (7, 6), (60, 2), (5000, 4)])
def test_any_size_is_connected(model, nodes, degree):
    graph = synthetic(model, nodes=nodes, degree=degree)
    assert len(graph) == nodes and nx.is_connected(graph)


def test_sparse_er_keeps_its_link_count_and_says_how():
    graph = synthetic("er", nodes=2000, degree=3)
    assert graph.number_of_edges() == 2999 and "moved" in graph.graph["notes"][0]


def test_refusals():
    assert "did you mean 'ba'" in refusal(synthetic, "ab")
    assert "even" in refusal(synthetic, "ws", degree=5)
    assert "more than 6 nodes" in refusal(synthetic, "ba", nodes=6)
    assert "limit" in refusal(synthetic, "er", nodes=10**9)
    assert "probability" in refusal(synthetic, "ws", rewiring=2)
