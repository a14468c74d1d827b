"""Packets follow the pair's routing and traffic."""

import numpy as np
import pytest

from netcouple import InputError, Pair, simulate
from tests.instances import backbone
from tests.internets import tangled, tiered
from tests.simulation.samples import LINKS, small_pair


def assert_free_flow_matches(pair, links):
    figures = pair.evaluate(links)
    rate = 0.5 * figures.lambda_c_queue
    traffic = simulate(pair, links, rate, steps=int(400_000 / (rate * pair.size)) + 50)
    arcs = pair.router.arc_loads(figures.numbered_links)
    expected = np.bincount(arcs.tails, arcs.loads, len(pair.labels)) * rate / pair.traffic.per_node
    found = traffic.nodes["throughput"].to_numpy()
    assert found == pytest.approx(expected, abs=0.02 * expected.max())
    assert not found[expected == 0].any()
    assert traffic.mean_delay == pytest.approx(figures.mean_hops, rel=0.02)


@pytest.mark.parametrize("seed", [3, 4, 8])
def test_bgp_with_traffic_that_has_no_route(seed):
    internet = tangled(seed, most=12)
    pair = internet.pair(traffic=internet.weights() if seed % 2 else "uniform")
    assert 0 < pair.evaluate(pair.observed).unreachable < 1
    assert_free_flow_matches(pair, pair.observed)


@pytest.mark.parametrize("routing", ["single", "split", "ecmp"])
@pytest.mark.parametrize(
    "traffic", ["degree", {("a:27", "b:19"): 5, ("b:0", "a:9"): 1, ("a:27", "a:1"): 2}]
)
def test_weights_and_matrices_on_shortest_paths(routing, traffic):
    even = small_pair()
    assert_free_flow_matches(Pair(even.a, even.b, routing, traffic=traffic), LINKS)


@pytest.mark.parametrize("routing", ["single", "split", "ecmp"])
def test_routes_by_length(routing):
    pair = Pair(backbone(14, 1, 14), backbone(12, 2, 14), routing, length="cost", link_capacity=1)
    assert_free_flow_matches(pair, [(0, 3), (7, 1), (9, 9)])


def test_the_threshold_under_bgp():
    internet = tiered()
    pair = internet.pair(traffic=internet.weights())
    found = simulate(pair, pair.observed)
    assert found.lambda_c_simulated == pytest.approx(
        pair.evaluate(pair.observed).lambda_c_queue, rel=0.03
    )


def test_nothing_to_simulate():
    internet = tiered()
    internet.whole.remove_nodes_from(["1", "2", "3"])
    with pytest.raises(InputError, match="none of the traffic has a route"):
        simulate(internet.pair(traffic={("a:100", "b:5000"): 1}), [], 1.0)
