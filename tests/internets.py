"""Made-up Internets: two countries, and ASes of others above them."""

import random
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from netcouple import Pair
from tests import plain_routes
from tests.support import netcouple


class Internet(NamedTuple):
    whole: nx.Graph
    a: nx.Graph
    b: nx.Graph

    @property
    def ends(self):
        return [
            f"{side}:{node}" for side, graph in zip("ab", self[1:], strict=True) for node in graph
        ]

    def pair(self, **model):
        return Pair(self.a, self.b, "bgp", upstream=self.whole, **model)

    def weights(self, seed=0):
        """Heavy-tailed, as users are, and absent for a third of the nodes."""
        rng = random.Random(seed)
        some = {label: rng.paretovariate(0.8) for label in self.ends if rng.random() < 0.67}
        return {self.ends[0]: 1.0, self.ends[-1]: 2.0} | some

    def figures(self, links, weights=None, tie_seed=0):
        graph = plain_routes.with_upstream(self.a, self.b, self.whole, links)
        amounts = plain_routes.gravity(weights or dict.fromkeys(self.ends, 1), self.ends)
        return plain_routes.figures(graph, "bgp", amounts, tie_seed)

    def store(self, *flags):
        """As the countries KR and JP."""
        rows = (
            f"{link['provider']}|{v if link['provider'] == u else u}|-1"
            if "provider" in link
            else f"{u}|{v}|0"
            for u, v, link in self.whole.edges(data=True)
        )
        Path("as-rel.txt").write_text("\n".join(rows))
        homes = [
            f"{node},{code}" for code, graph in (("KR", self.a), ("JP", self.b)) for node in graph
        ]
        Path("countries.csv").write_text("\n".join(homes))
        netcouple(
            "import", "caida", "as-rel.txt", "--countries=countries.csv", "--country=KR,JP", *flags
        )


def _split(whole, ids_a, ids_b):
    """Not by `subgraph`, which orders the nodes differently in each process."""
    parts = whole.copy(), whole.copy()
    for part, ids in zip(parts, (ids_a, ids_b), strict=True):
        part.remove_nodes_from(set(whole) - set(ids))
    return Internet(whole, *parts)


def tangled(seed, most=7):
    """Links at random: provider cycles, siblings, and ASes with no route."""
    rng = random.Random(seed)
    size_a, size_b, others = (rng.randint(least, most) for least in (1, 1, 0))
    ids = [str(number) for number in rng.sample(range(1, 1000), size_a + size_b + others)]
    whole, acyclic = nx.empty_graph(ids), rng.random() < 0.5
    for _ in range(rng.randint(0, 3 * len(ids))):
        ends = rng.sample(ids, 2)
        one, other = sorted(ends) if acyclic else ends
        if not whole.has_edge(one, other):
            contract = {"relationship": "transit", "provider": one}
            peering = {"relationship": rng.choice(["peer", "sibling"])}
            whole.add_edge(one, other, **(contract if rng.random() < 0.6 else peering))
    return _split(whole, ids[:size_a], ids[size_a : size_a + size_b])


def tiered(seed=0, size_a=14, size_b=12):
    """Three global carriers, each country's own tree of customers, and two observed links.

    The last AS of each country buys transit abroad only, so it is outside the largest component.
    """
    rng, whole = random.Random(seed), nx.Graph()

    def sells(provider, customer):
        whole.add_edge(provider, customer, relationship="transit", provider=provider)

    carriers = ["1", "2", "3"]
    whole.add_edges_from([("1", "2"), ("1", "3"), ("2", "3")], relationship="peer")
    countries = [
        [str(base + at) for at in range(size)] for base, size in ((100, size_a), (5000, size_b))
    ]
    for ids in countries:
        for node in (*ids[:3], ids[-1]):
            sells(rng.choice(carriers), node)
        nx.add_path(whole, ids[:3], relationship="peer")
        for position in range(3, len(ids) - 1):
            for provider in rng.sample(ids[: max(3, position // 2)], rng.choice([1, 1, 2])):
                sells(provider, ids[position])
    whole.add_edge("102", "5002", relationship="peer")
    sells("5001", "106")
    return _split(whole, *countries)
