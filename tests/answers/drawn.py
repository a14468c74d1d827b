"""Tiny problems drawn from every kind of routing, traffic, capacity, constraint and objective."""

import random
from itertools import combinations, product
from pathlib import Path

import networkx as nx

import netcouple
from netcouple.store import open_store
from tests.instances import backbone
from tests.internets import tiered


class Drawn:
    """`model` and `question` are Python's keywords, which may name files. It stores KR and JP."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        routing = ("bgp", "single", "bgp", "split", "ecmp")[seed % 5]
        self.by_policy = routing == "bgp"
        self.graphs = _store_countries(seed) if self.by_policy else _store_backbones(seed)
        self.labels = [
            f"{side}:{node}"
            for side, graph in zip("ab", self.graphs, strict=True)
            for node in graph
        ]
        self.places = list(product(*(map(str, graph) for graph in self.graphs)))
        self.model = {"routing": routing, "tie_seed": rng.randrange(3), **self._traffic()}
        self.model |= self._capacities() | self._lengths()
        self.pair = netcouple.load_pair("KR", "JP", **self.model)
        objectives = ["load", "load", "hops", "length"] + ["detour"] * self.by_policy
        self.question = {"links": rng.choice([1, 2, 2]), "minimize": rng.choice(objectives)}
        self.question |= self._sites()
        self.question |= self._limits()

    def _sometimes(self, chance, **options):
        return options if self.rng.random() < chance else {}

    def _traffic(self):
        rng, ends = self.rng, (self.labels[0], self.labels[-1])
        kind = rng.choice(["uniform", "degree", "demand", "weights.csv", "matrix.csv"])
        weighted = {*ends, *rng.sample(self.labels, 3)}
        _write("weights.csv", "node,weight", [(one, rng.randint(1, 9)) for one in sorted(weighted)])
        sent = {ends, *(tuple(rng.sample(self.labels, 2)) for _ in range(6))}
        rows = [(*two, rng.uniform(1, 9)) for two in sorted(sent)]
        _write("matrix.csv", "source,target,amount", rows)
        return {"traffic": kind} | self._sometimes(0.3, total_traffic=250.0)

    def _capacities(self):
        rng = self.rng
        some = [(one, rng.choice([30, 1000, 5000])) for one in rng.sample(self.labels, 3)]
        _write("capacities.csv", "node,capacity", some)
        of_nodes = rng.choice([1000.0, 40.0, "degree", "capacities.csv"])
        of_links = rng.choice([20.0] if self.by_policy else [20.0, "speed"])
        return (
            self._sometimes(0.5, capacity=of_nodes)
            | self._sometimes(0.4, link_capacity=of_links)
            | self._sometimes(0.2, new_link_capacity=15.0)
        )

    def _lengths(self):
        by_cost = {"length": "cost"} | self._sometimes(0.5, new_link_length=2.0)
        return {} if self.by_policy else self.rng.choice([{}, {"length": "km"}, by_cost])

    def _sites(self):
        rng, sites = self.rng, {}
        free = [place for place in self.places if place not in self.pair.observed]
        self.kept = list(self.pair.observed)
        if rng.random() < 0.3:
            self.kept.append(free.pop(rng.randrange(len(free))))
            sites["keep"] = self.kept[-1:]
        elif self.by_policy and rng.random() < 0.5:
            self.kept, free, sites["keep"] = [], self.places, "none"
        sites["candidates"] = rng.sample(free, min(len(free), 12))
        return sites | self._sometimes(0.3, exclude=[rng.choice(self.labels)])

    def _limits(self):
        sample = [self.pair.evaluate([*self.kept, one]) for one in self.question["candidates"]]
        typical = self.rng.choice(sample)
        km = sorted(figures.link_km[-1] for figures in sample)
        return (
            self._sometimes(0.2, max_links_per_node=2 if self.kept else 1)
            | self._sometimes(0.2, max_km=km[8])
            | self._sometimes(0.3, total_km=km[2] + km[5])
            | self._sometimes(0.2, max_mean_hops=(typical.mean_hops or 1) + 0.01)
            | self._sometimes(0.2, max_mean_length=(typical.mean_length or 1) + 0.01)
            | self._sometimes(0.2 * self.by_policy, max_detour=round(typical.detour or 0, 2))
            | self._sometimes(0.3, allow_unreachable=self.rng.choice([0.0, 0.3]))
        )

    def flags(self):
        """The same on the command line."""
        words = []
        for name, value in (self.model | self.question).items():
            if isinstance(value, list):
                rows = [row if isinstance(row, tuple) else (row,) for row in value]
                value = _write(f"{name}.csv", "a,b" if len(rows[0]) == 2 else "node", rows)
            words += ["--" + name.replace("_", "-"), value]
        return words

    def allowed(self):
        """The figures of every coupling that keeps to the constraints, by brute force."""
        asked = self.question
        for new in combinations(asked["candidates"], asked["links"]):
            figures = self.pair.evaluate([*self.kept, *new])
            ends = [label for u, v in figures.links for label in (f"a:{u}", f"b:{v}")]
            new_ends, km = ends[2 * len(self.kept) :], figures.link_km[len(self.kept) :]
            most = {
                "max_links_per_node": max(map(ends.count, new_ends)),
                "max_km": max(km),
                "total_km": sum(km),
                "max_mean_hops": figures.mean_hops,
                "max_mean_length": figures.mean_length,
                "max_detour": 1 if figures.detour is None else figures.detour,
            }
            within = all(most[name] <= asked[name] + 1e-9 for name in most.keys() & asked.keys())
            if within and not set(new_ends) & set(asked.get("exclude", ())):
                yield figures

    def standing(self, figures):
        """Stranded traffic, then the objective. Lower is better."""
        allowed = self.question.get("allow_unreachable", 0.05 * self.by_policy)
        rate = figures.headroom if self.pair.has_link_capacities else figures.lambda_c
        value = {
            "load": 1 / rate if rate else 0,
            "hops": figures.mean_hops,
            "length": figures.mean_length,
            "detour": 1 if figures.detour is None else figures.detour,
        }[self.question["minimize"]]
        return round(max(figures.unreachable - allowed, 0), 9), value


def _write(name, header, rows):
    Path(name).write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
    return name


def _store_backbones(seed):
    graphs = backbone(4, seed), backbone(5, seed + 1000)
    for name, graph in zip(("KR", "JP"), graphs, strict=True):
        nx.set_node_attributes(graph, {node: 1.0 + node for node in graph}, "demand")
        netcouple.save_network(graph, name)
    return graphs


def _store_countries(seed):
    """Some contracts are lost, so that a coupling can strand traffic."""
    rng, internet = random.Random(seed), tiered(seed, 5, 5)
    abroad = [link for link in internet.whole.edges if {"1", "2", "3"} & set(link)]
    internet.whole.remove_edges_from(rng.sample(abroad[:3], rng.randrange(4)))
    internet.whole.remove_node("106")
    internet.store("--upstream")
    with open_store(None) as store:
        graphs = store.network("KR"), store.network("JP")
        for graph in graphs:
            for _, node in graph.nodes(data=True):
                node.update(latitude=rng.uniform(33, 38), longitude=rng.uniform(126, 140))
                node["demand"] = float(rng.randint(1, 9))
            store.save_networks({graph.graph["name"]: graph})
    return graphs
