"""Small networks for tests."""

import random

import networkx as nx
from hypothesis import strategies as st

from netcouple import Pair
from tests.support import real_data


def connected(nodes, extra, rng):
    """A random tree with `extra` more links, so that it has both a fringe and cycles."""
    graph = nx.empty_graph(nodes)
    graph.add_edges_from((node, rng.randrange(node)) for node in range(1, nodes))
    graph.add_edges_from(rng.sample(range(nodes), 2) for _ in range(extra if nodes > 1 else 0))
    return graph


def random_links(a, b, count, rng):
    places = [(u, v) for u in a for v in b]
    return rng.sample(places, min(count, len(places)))


@st.composite
def coupled(draw, most=14, fewest_links=1):
    """(a, b, links)"""
    rng = random.Random(draw(st.integers(0, 2**32)))
    a, b = (
        connected(draw(st.integers(fewest_links, most)), draw(st.integers(0, 2 * most)), rng)
        for _ in "ab"
    )
    return a, b, random_links(a, b, draw(st.integers(fewest_links, most)), rng)


def tiny(seed):
    rng = random.Random(seed)
    return [connected(rng.randint(4, 7), rng.randint(0, 4), rng) for _ in "ab"]


def backbone(nodes, seed, extra=None):
    """Cities in Europe. Costs and capacities take few values, so that routes tie."""
    rng = random.Random(seed)
    graph = connected(nodes, nodes // 2 if extra is None else extra, rng)
    for _, city in graph.nodes(data=True):
        city.update(latitude=rng.uniform(45, 55), longitude=rng.uniform(0, 15))
    for *_, link in graph.edges(data=True):
        link.update(cost=rng.choice([0.5, 1, 1.5]), speed=rng.choice([10, 40, 100]))
    return graph


def scale_free(nodes_a=60, nodes_b=50, **settings):
    a, b = nx.barabasi_albert_graph(nodes_a, 2, 1), nx.barabasi_albert_graph(nodes_b, 2, 2)
    return Pair(a, b, **settings)


def real_pair(first, second, **settings):
    a, b = (nx.read_edgelist(real_data(f"pairs/{name}.edges")) for name in (first, second))
    return Pair(a, b, **settings)
