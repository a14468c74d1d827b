"""Routing by length beside igraph, and how often `sa` finds the optimum on small backbones."""

import argparse
import math
import random
import time
from statistics import median

import igraph
import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

from benchmarks.common import header, load_pair, one_core, random_links, row, seconds
from netcouple import Pair, optimize
from netcouple.coupling.goal import Goal
from netcouple.coupling.question import Question
from netcouple_importers import read_network
from tests.support import DATA

REAL = ("sndlib-germany50.txt.gz", "sndlib-cost266.xml.gz", "sndlib-nobel-eu.txt.gz")


def speed():
    rng, plain = random.Random(0), load_pair("BA")
    for graph in (plain.a, plain.b):
        nx.set_edge_attributes(graph, {link: rng.randint(1, 100) for link in graph.edges}, "cost")
    header("Routing", "igraph (ms)", "Evaluation (ms)", "Ratio")
    for routing in ("single", "split", "ecmp"):
        pair = Pair(plain.a, plain.b, routing, length="cost")
        rounds = [_round(pair, random_links(pair, 250, seed)) for seed in range(5)]
        theirs, ours = (median(times) for times in zip(*rounds, strict=True))
        ratio = median(peer / own for peer, own in rounds)
        row(f"`{routing}`", f"{1e3 * theirs:.0f}", f"{1e3 * ours:.1f}", f"{ratio:.1f}")


def _round(pair, links):
    joined = nx.union(pair.a, pair.b, rename=("a", "b"))
    joined.add_edges_from(((f"a{u}", f"b{v}") for u, v in links), cost=pair.new_link_length)
    peer = igraph.Graph.from_networkx(joined)
    return (
        seconds(lambda: peer.betweenness(weights="cost"), 3),
        seconds(lambda: pair.evaluate(links).c_max, 5),
    )


def drawn_backbone(rng, cities=(45, 55), meshed=0.4):
    """Cities in Europe: a spanning tree of their triangulation, and a share of the rest."""
    points = [(rng.uniform(42, 56), rng.uniform(-2, 22)) for _ in range(rng.randint(*cities))]
    mesh = nx.Graph()
    for corners in Delaunay(points).simplices.tolist():
        for u, v in zip(corners, corners[1:] + corners[:1], strict=True):
            mesh.add_edge(u, v, weight=math.dist(points[u], points[v]))
    graph = nx.minimum_spanning_tree(mesh)
    graph.add_edges_from(link for link in mesh.edges if rng.random() < meshed)
    for node, (latitude, longitude) in enumerate(points):
        demand = rng.lognormvariate(4, 1)
        graph.nodes[node].update(latitude=latitude, longitude=longitude, demand=demand)
    for _, _, link in graph.edges(data=True):
        link["capacity"] = rng.choice([400, 1000, 1000, 4000])
    return graph


def case(seed, fewest, most):
    """A pair and a question, with a `max_km` that allows about `fewest` to `most` couplings."""
    rng = random.Random(seed)
    if is_real := seed % 3 == 0:
        graphs = [read_network(DATA / "backbones" / name) for name in rng.sample(REAL, 2)]
    else:
        graphs = [drawn_backbone(rng), drawn_backbone(rng)]
    pair = Pair(
        *graphs,
        rng.choice(["single", "split", "ecmp", "ecmp"]),
        length=rng.choice(["km", "km", "hops"]),
        traffic=rng.choice(["demand", "uniform"]),
        link_capacity=rng.choice([None, 1000, 1000 if is_real else "capacity"]),
    )
    links, couplings = rng.choice([2, 2, 3, 4]), fewest * (most / fewest) ** rng.random()
    places = np.stack(np.meshgrid(range(pair.size_a), range(pair.size_a, pair.size)), axis=-1)
    km = np.sort(pair.kilometres(places).ravel())
    allowed = sum(math.comb(count, links) <= couplings for count in range(1, len(km)))
    options = {"max_km": km[allowed], "minimize": rng.choice(["load", "load", "load", "length"])}
    return pair, links, options


def optimum(cases, fewest, most):
    found, times, sizes, worst = 0, [], [], 0.0
    for seed in range(cases):
        pair, links, options = case(seed, fewest, most)
        optimize(pair, links, moves=1, **options)  # compiles
        began = time.process_time()
        annealed = optimize(pair, links, seed=seed, **options)
        times.append(time.process_time() - began)
        exact = optimize(pair, links, method="exact", **options)
        goal = Goal(pair, Question.of(links, options))
        excess = goal.value(annealed.figures.routed) / goal.value(exact.figures.routed) - 1
        found, worst = found + (excess < 1e-9), max(worst, excess)
        sizes.append(exact.moves)
    row(
        f"{min(sizes):,} to {max(sizes):,}",
        f"{found} of {cases}",
        f"{worst:.1%}",
        f"{median(times):.1f}",
        f"{max(times):.1f}",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["speed", "small", "large"])
    parts = parser.parse_args().parts
    with one_core():
        if "speed" in parts:
            speed()
            print()
        if {"small", "large"} & set(parts):
            header("Couplings", "Optimum found", "Worst miss", "CPU seconds, median", "Most")
        if "small" in parts:
            optimum(100, 1e3, 1e5)
        if "large" in parts:
            optimum(12, 1e5, 5e5)


if __name__ == "__main__":
    main()
