"""One network or many: their figures, and how their nodes and links are named."""

import random

import networkx as nx
import pytest

from netcouple import InputError, Pair, System, failures, simulate
from tests.systems import backbones, drawn_system, free_places, plain_figures

PATHS = [nx.path_graph(3), nx.path_graph(3), nx.path_graph("xyz")]


@pytest.mark.parametrize("routing", ["single", "split", "ecmp", "bgp"])
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_figures_equal_the_plain_definitions(count, routing):
    for seed in range(4):  # some of these couplings leave a network apart
        rng, labels = random.Random(seed), drawn_system(count, routing, seed).labels
        weights = {one: rng.uniform(1, 9) for one in labels if one[0] != "u"} if seed % 2 else None
        system = drawn_system(count, routing, seed, traffic=weights or "uniform")
        places = free_places(system)
        links = system.observed + rng.sample(places, min(len(places), 1 + seed))
        figures, expected = system.evaluate(links), plain_figures(system, links, weights)
        assert figures.loads.to_dict() == pytest.approx(expected.pop("loads"))
        del expected["arcs"]
        assert {key: getattr(figures, key) for key in expected} == pytest.approx(expected)


def test_a_pair_is_a_system_of_two():
    graphs = backbones(2, 1)
    pair, system = Pair(*graphs), System(graphs)
    assert isinstance(pair, System)
    figures = system.evaluate([("b:1", "a:0"), (2, 2)])
    assert figures.links == [(0, 1), (2, 2)]
    assert figures.as_dict() == pair.evaluate(figures.links).as_dict()


def test_other_links_are_named_by_labels():
    assert System(PATHS[:1]).evaluate([(2, 0)]).links == [("a:0", "a:2")]
    assert Pair(*PATHS[:2]).evaluate([(0, 0), ("b:0", "b:2")]).links == [
        ("a:0", "b:0"),
        ("b:0", "b:2"),
    ]
    assert System(PATHS).evaluate([("x", "a:1"), ("b:0", "c:z")]).links[0] == ("a:1", "c:x")


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (("a:0", "a:1"), "have a link already"),
        (("a:0", "a:0"), "to itself"),
        ((0, "x"), "several networks have a node 0: write a:0 or b:0"),
        (("a:0", "d:0"), "neither A, B nor C has a node 'd:0'"),
        (("a:0", "c:0"), "network C has no node '0'"),
        (("a:0",), "a link is two nodes"),
    ],
)
def test_a_link_that_cannot_be_is_refused(link, cause):
    with pytest.raises(InputError, match=cause):
        System(PATHS).evaluate([link])


@pytest.mark.parametrize("graphs", [[], PATHS * 7, PATHS[0]])
def test_a_system_takes_one_to_twenty_graphs(graphs):
    with pytest.raises(InputError, match="a system"):
        System(graphs)


def test_a_loss_parts_the_networks_only_if_no_other_way_joins_them():
    ring = [("a:0", "b:0"), ("b:2", "c:x"), ("a:2", "c:z")]
    system = System([*PATHS, nx.path_graph(2)])
    worst, *others = failures(system, [*ring, ("c:y", "d:0")])
    assert (worst.link, worst.parts_networks) == (("c:y", "d:0"), True)
    for lost in others:
        left = system.evaluate([link for link in (*ring, ("c:y", "d:0")) if link != lost.link])
        assert (lost.parts_networks, lost.c_max) == (False, left.c_max)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "routing"), [(1, "single"), (3, "ecmp"), (1, "bgp"), (3, "bgp")])
def test_the_simulation_finds_the_predicted_threshold(count, routing):
    system = drawn_system(count, routing, 2, capacity=20)
    links = system.observed + free_places(system)[::5]
    found = simulate(system, links).lambda_c_simulated
    assert found == pytest.approx(system.evaluate(links).lambda_c_queue, rel=0.05)


def test_networks_that_are_apart_are_not_simulated():
    with pytest.raises(InputError, match="do not join A, B and C"):
        simulate(System(PATHS), [("a:0", "b:0")])
