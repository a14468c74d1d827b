"""The figures by their definitions, slowly and with none of the product's code."""

import math
from collections import Counter
from fractions import Fraction
from itertools import permutations

import networkx as nx


def rank(tie_seed, destination, neighbour):
    value = ((tie_seed << 42) + (destination << 21) + neighbour + 0x9E3779B97F4A7C15) % 2**64
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        value = (value ^ (value >> shift)) * factor % 2**64
    return value ^ (value >> 31)


def joined(a, b, links):
    """The joined graph on labels 'a:ID' and 'b:ID', with nodes in canonical order."""
    graph = nx.Graph()
    for side, network in (("a", a), ("b", b)):
        graph.add_nodes_from(
            sorted((f"{side}:{node}" for node in network), key=lambda s: (len(s), s))
        )
        graph.add_edges_from((f"{side}:{u}", f"{side}:{v}") for u, v in network.edges() if u != v)
    graph.add_edges_from((f"a:{u}", f"b:{v}") for u, v in links)
    return graph


def figures(a, b, links, routing="single", tie_seed=0, capacity=1000):
    """Follows every route from end to end. `capacity` is a number, or a dict by label."""
    graph = joined(a, b, links)
    number = {label: index for index, label in enumerate(graph)}
    hops = dict(nx.all_pairs_shortest_path_length(graph))
    chosen = {}

    def step(node, goal):
        if (node, goal) not in chosen:
            nearer = [other for other in graph[node] if hops[goal][other] < hops[goal][node]]
            chosen[node, goal] = min(nearer, key=lambda w: rank(tie_seed, number[goal], number[w]))
        return chosen[node, goal]

    def routes(source, goal):
        if routing == "split":
            return list(nx.all_shortest_paths(graph, source, goal))
        path = [source]
        while path[-1] != goal:
            path.append(step(path[-1], goal))
        return [path]

    visits, foreign = Counter(), 0
    for source, goal in permutations(graph, 2):
        paths = routes(source, goal)
        share = 1 if len(paths) == 1 else Fraction(1, len(paths))
        for path in paths:
            for node in path[1:-1]:
                visits[node] += share
                if source[0] == goal[0] != node[0]:
                    foreign += share

    others = len(graph) - 1
    loads = {label: float(visits[label]) for label in graph}
    room = capacity if isinstance(capacity, dict) else dict.fromkeys(graph, capacity)
    return {
        "loads": loads,
        "c_max": max(loads.values()),
        "lambda_c": min((room[v] * others / loads[v] for v in graph if loads[v]), default=None),
        "lambda_c_queue": min(room[v] * others / (loads[v] + others) for v in graph),
        "mean_hops": sum(sum(row.values()) for row in hops.values()) / (len(graph) * others),
        "closeness": float(foreign),
    }


def great_circle(one, other):
    """In km, by the chord between two nodes' attributes."""

    def in_space(node):
        north, east = math.radians(node["latitude"]), math.radians(node["longitude"])
        return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)

    return 2 * 6371 * math.asin(math.dist(in_space(one), in_space(other)) / 2)
