import networkx as nx
import pytest

from netcouple import InputError, Pair, optimize
from tests.instances import scale_free


@pytest.mark.parametrize("method", ["as", "dis"])
def test_nodes_are_paired_by_load_in_their_own_network(method):
    pair = scale_free(routing="split")
    in_a, in_b = (nx.betweenness_centrality(graph) for graph in (pair.a, pair.b))
    links = optimize(pair, 10, method=method).links
    found = sorted(((in_a[u], in_b[v]) for u, v in links), reverse=True)
    assert [load for load, _ in found] == sorted(in_a.values(), reverse=True)[:10]
    assert [load for _, load in found] == sorted(in_b.values(), reverse=method == "as")[:10]


@pytest.mark.parametrize("method", ["as", "dis", "rd"])
def test_a_node_gets_one_link_at_most(method):
    links = optimize(scale_free(), probability=1, method=method).links
    assert len({u for u, _ in links}) == len({v for _, v in links}) == len(links) == 50
    with pytest.raises(InputError, match=f"51 links do not fit: at most 50 do.*under {method}"):
        optimize(scale_free(), 51, method=method)


def test_random_coupling_follows_its_seed_and_reaches_every_place():
    pair = Pair(nx.path_graph(3), nx.path_graph(2))
    drawn = [optimize(pair, 1, method="rd", seed=seed).links[0] for seed in range(60)]
    assert len(set(drawn)) == 6
    assert optimize(pair, 1, method="rd", seed=7).links == [drawn[7]]
