"""Packets follow circuits, and the two potato routings."""

import random

import networkx as nx
import pytest

from netcouple import Pair
from netcouple.model.conditions import Conditions
from tests.instances import backbone
from tests.simulation.test_models import assert_free_flow_matches

LINKS = [(0, 3), (7, 1), (7, 5), (9, 9)]  # one gateway has two


def with_circuits(nodes, seed):
    """A link has up to three circuits, and each direction of each its own cost."""
    rng, graph = random.Random(seed), nx.MultiDiGraph()
    for ends in backbone(nodes, seed, 4).edges:
        for _ in range(rng.choice([1, 2, 3])):
            for way in (ends, ends[::-1]):
                graph.add_edge(*way, cost=rng.choice([1, 1, 2]))
    return graph


@pytest.mark.parametrize("routing", ["single", "split", "ecmp", "hot-potato", "cold-potato"])
def test_circuits_whose_directions_differ(routing):
    pair = Pair(with_circuits(12, 1), with_circuits(11, 2), routing, length="cost")
    assert pair.circuits.are_several
    assert_free_flow_matches(pair, LINKS)


@pytest.mark.parametrize("routing", ["hot-potato", "cold-potato"])
def test_potatoes_by_hops_with_a_new_link_inside_a_network(routing):
    pair = Pair(nx.path_graph(10), backbone(11, 2), routing, traffic="degree")
    assert_free_flow_matches(pair, [*LINKS, ("a:1", "a:8")])


@pytest.mark.parametrize("routing", ["ecmp", "cold-potato"])
def test_a_new_circuit_beside_a_link_takes_its_part(routing):
    pair = Pair(nx.cycle_graph(10), nx.cycle_graph(10), routing, link_capacity=1)
    links = [*LINKS, (7, 1), ("a:2", "a:3")]
    assert_free_flow_matches(pair.given(Conditions(parallel=True)), links)
