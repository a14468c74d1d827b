"""Small systems of one to four networks, and their graphs for the plain definitions."""

import random
from itertools import combinations

import networkx as nx

from netcouple import System
from netcouple_importers.sides import SIDES
from tests import plain_routes
from tests.instances import backbone


def backbones(count, seed, nodes=(3, 7)):
    rng = random.Random(seed)
    return [backbone(rng.randint(*nodes), rng.getrandbits(30)) for _ in range(count)]


def countries(count, seed, nodes=(3, 6)):
    """Their graphs, and the whole Internet: two carriers, and links at random."""
    rng, whole = random.Random(seed), nx.Graph([("1", "2", {"relationship": "peer"})])
    homes = [
        [str(100 * (1 + at) + node) for node in range(rng.randint(*nodes))] for at in range(count)
    ]
    ids = ["1", "2", *rng.sample([node for home in homes for node in home], sum(map(len, homes)))]
    for position, node in enumerate(ids[2:], 2):
        for other in rng.sample(ids[:position], rng.choice([1, 1, 2])):
            transit = {"relationship": "transit", "provider": other}
            whole.add_edge(
                other, node, **transit if rng.random() < 0.85 else {"relationship": "peer"}
            )
    graphs = [whole.copy() for _ in homes]
    for graph, home in zip(graphs, homes, strict=True):
        graph.remove_nodes_from(set(whole) - set(home))
    return graphs, whole


def drawn_system(count, routing, seed, **model):
    if routing != "bgp":
        return System(backbones(count, seed), routing, **model)
    graphs, whole = countries(count, seed)
    return System(graphs, routing, upstream=whole, **model)


def free_places(system, anywhere=True):
    """Pairs of labels with no link yet, observed ones aside."""
    graph, alone = plain_graph(system, system.observed), len(system.networks) == 1
    return [
        (one, other)
        for one, other in combinations(system.labels[: system.size], 2)
        if not graph.has_edge(one, other) and (anywhere or alone or one[0] != other[0])
    ]


def plain_graph(system, links):
    """On labels, in the system's order. A transit link has a `provider`."""
    graph, label = nx.empty_graph(system.labels), {one[2:]: one for one in system.labels}
    for side, own in zip(SIDES, system.graphs, strict=False):
        graph.add_edges_from((f"{side}:{u}", f"{side}:{v}") for u, v in own.edges)
    graph.add_edges_from(system.name_links(system.number_links(links), as_labels=True))
    for u, v, link in system.upstream.subgraph(label).edges(data=True) if system.upstream else ():
        if graph.has_edge(label[u], label[v]) or "u" in (label[u][0], label[v][0]):
            graph.add_edge(label[u], label[v], provider=label.get(link.get("provider")))
    return graph


def plain_figures(system, links, weights=None):
    ends = system.labels[: system.size]
    amounts = plain_routes.gravity(weights or dict.fromkeys(ends, 1), ends)
    return plain_routes.figures(plain_graph(system, links), system.routing, amounts)
