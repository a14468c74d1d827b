"""Circuits, operators' routing and failures by their definitions, and seeded cases of them."""

import math
import random
from collections import Counter, defaultdict
from itertools import product
from typing import NamedTuple

import networkx as nx

from netcouple_importers.circuits import Circuit
from tests.plain import rank

NEW_LENGTH, NEW_CAPACITY = 2, 25
MODEL = {"length": "metric", "link_capacity": "size"}
MODEL |= {"new_link_length": NEW_LENGTH, "new_link_capacity": NEW_CAPACITY}


class Way(NamedTuple):
    """One direction of a circuit, between labels."""

    circuit: str
    tail: str
    head: str
    length: int
    capacity: float


def operator(rng, name, nodes=(2, 7)):
    """Few metrics, so that routes tie. Some links have two circuits, or differ by direction."""

    def values():
        return {"metric": rng.randint(1, 3), "size": rng.choice([10, 40])}

    count = rng.randint(*nodes)
    ends = [(rng.randrange(node), node) for node in range(1, count)]
    ends += [rng.sample(range(count), 2) for _ in range(rng.randint(0, count))]
    ends += rng.sample(ends, min(len(ends), 2))
    circuits = [
        Circuit(str(u), str(v), values(), values() if rng.random() < 0.3 else None, f"{name}{at}")
        for at, (u, v) in enumerate(ends)
    ]
    return nx.Graph([circuit[:2] for circuit in circuits], name=name, circuits=circuits)


def drawn_case(seed, nodes=(2, 7)):
    """Two operators, a matrix, and some links between them."""
    rng = random.Random(seed)
    graphs = [operator(rng, side, nodes) for side in "ab"]
    a, b = ([f"{graph.name}:{node}" for node in sorted(graph)] for graph in graphs)
    traffic = {
        (s, t): rng.random() for s, t in product(a + b, a + b) if s != t and rng.random() < 0.7
    }
    traffic[a[0], b[0]] = 1
    return graphs, traffic, rng.sample(list(product(a, b)), rng.randint(1, 4))


def ways_of(graphs, links):
    found = []
    for graph in graphs:
        for one in graph.graph["circuits"]:
            u, v = (f"{graph.name}:{end}" for end in one[:2])
            found.append(Way(one.name, u, v, *one.values.values()))
            found.append(Way(one.name, v, u, *one.values_back.values()))
    for at, (u, v) in enumerate(links):
        found += (Way(f"new{at}", *ends, NEW_LENGTH, NEW_CAPACITY) for ends in ((u, v), (v, u)))
    return found


def loads(ways, traffic, routing, labels, lost=()):
    """On each way, and the share with no route, once the circuits and nodes in `lost` are gone."""
    ways = [way for way in ways if not {way.circuit, way.tail, way.head} & set(lost)]
    offered = {ends: amount for ends, amount in traffic.items() if not set(ends) & set(lost)}
    found, stranded = Counter(), 0
    for goal in {target for _, target in offered}:
        shares = _shares(ways, goal, routing, labels)
        waiting = [
            (source, amount) for (source, target), amount in offered.items() if target == goal
        ]
        stranded += sum(amount for source, amount in waiting if not shares[source])
        for node, amount in waiting:
            for way, share in shares[node].items():
                found[way] += amount * share
                waiting.append((way.head, amount * share))
    return found, stranded / sum(offered.values()) if offered else 0


def headroom(found):
    return min((way.capacity / load for way, load in found.items() if load), default=math.inf)


def _shares(ways, goal, routing, labels):
    """For each node, the part of its traffic that it sends on each way."""
    hops = _potato_hops(ways, goal, routing) if "potato" in routing else _hops(ways, [goal])

    def paths(node):
        return sum(map(paths, {way.head for way in hops[node]})) or 1

    shares = defaultdict(dict)
    for node, own in list(hops.items()):
        circuits = Counter(way.head for way in own)
        weights = dict(circuits)
        if routing == "split":
            weights = {near: paths(near) for near in circuits}
        elif routing == "single":
            ranks = {near: rank(0, labels.index(goal), labels.index(near)) for near in circuits}
            weights = {near: ranks[near] == min(ranks.values()) for near in circuits}
        total = sum(weights.values())
        shares[node] = {way: weights[way.head] / total / circuits[way.head] for way in own}
    return shares


def _distances(ways, goals):
    back = nx.MultiDiGraph((way.head, way.tail, {"weight": way.length}) for way in ways)
    back.add_nodes_from(goals)
    return nx.multi_source_dijkstra_path_length(back, goals)


def _hops(ways, goals):
    far, hops = _distances(ways, goals), defaultdict(list)
    for way in ways:
        if way.head in far and far[way.head] + way.length == far[way.tail]:
            hops[way.tail].append(way)
    return hops


def _potato_hops(ways, goal, routing):
    inside = [way for way in ways if way.tail[0] == way.head[0]]
    left, hops = _distances(inside, [goal]), _hops(inside, [goal])
    exits = [way for way in ways if way.tail[0] != goal[0] and way.head in left]
    while exits:  # once for each piece of the other network
        least = min(left[way.head] for way in exits)
        taken = [way for way in exits if routing == "hot-potato" or left[way.head] == least]
        gateways = [way.tail for way in taken]
        hops.update(_hops(inside, gateways))
        for way in taken:
            hops[way.tail].append(way)
        served = _distances(inside, gateways)
        exits = [way for way in exits if way.tail not in served]
    return hops
