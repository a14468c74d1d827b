"""The general figures by their definitions: ASes exchange whole paths until none changes."""

import math
from collections import Counter
from itertools import pairwise

import networkx as nx

from tests.plain import joined, rank

CUSTOMER, PEER, PROVIDER = range(3)


def with_upstream(a, b, internet, links):
    """The joined graph on labels, in canonical order. A transit link has a `provider`."""
    label = {node: f"{side}:{node}" for side, graph in (("a", a), ("b", b)) for node in graph}
    climbs = nx.DiGraph(
        (v if link["provider"] == u else u, link["provider"])
        for u, v, link in internet.edges(data=True)
        if "provider" in link
    )
    above = {up for node in label if node in climbs for up in nx.descendants(climbs, node)}
    graph = joined(a, b, links)
    for node in sorted(above - label.keys(), key=lambda text: (len(text), text)):
        label[node] = f"u:{node}"
        graph.add_node(label[node])
    for u, v, link in internet.subgraph(label).edges(data=True):
        if graph.has_edge(label[u], label[v]) or "u" in (label[u][0], label[v][0]):
            graph.add_edge(label[u], label[v], provider=label.get(link.get("provider")))
    return graph


def bgp_paths(graph, goal, tie_seed):
    number = {label: index for index, label in enumerate(graph)}

    def role(node, neighbour):
        return {node: CUSTOMER, neighbour: PROVIDER, None: PEER}[
            graph[node][neighbour].get("provider")
        ]

    def choose(node):
        offers = [
            (role(node, other), len(path), rank(tie_seed, number[goal], number[other]), path)
            for other in graph[node]
            if (path := best.get(other)) and node not in path
            if other == goal or CUSTOMER in (role(other, path[1]), role(other, node))
        ]
        return (node, *min(offers)[-1]) if offers else None

    best, changed = {goal: (goal,)}, True
    while changed:
        changed = False
        for node in graph:
            if node != goal and (path := choose(node)) != best.get(node):
                best[node], changed = path, True
    return {node: [path] for node, path in best.items() if path}


def shortest_paths(graph, goal, routing, tie_seed):
    number = {label: index for index, label in enumerate(graph)}
    reached = nx.node_connected_component(graph, goal)
    paths = {node: list(nx.all_shortest_paths(graph, node, goal, "length")) for node in reached}
    if routing != "single":
        return paths

    def ranks(path):
        return [rank(tie_seed, number[goal], number[node]) for node in path]

    return {node: [min(found, key=ranks)] for node, found in paths.items()}


def share(path, routes, routing):
    """Of its source's traffic."""
    if routing != "ecmp":
        return 1 / len(routes[path[0]])
    return 1 / math.prod(len({route[1] for route in routes[node]}) for node in path[:-1])


def gravity(weights, ends):
    products = {(s, d): weights.get(s, 0) * weights.get(d, 0) for s in ends for d in ends if s != d}
    scale = len(products) / sum(products.values())
    return {key: scale * product for key, product in products.items()}


def figures(graph, routing, amounts, tie_seed=0):
    """Follows every route from end to end. `amounts` is by (source, target) label, and a link
    may have a whole `length` in thousandths."""
    ends = [label for label in graph if label[0] != "u"]
    loads, sent, arcs, sums = Counter(), Counter(), Counter(), Counter()
    for goal in {target for (_, target), amount in amounts.items() if amount}:
        if routing == "bgp":
            routes = bgp_paths(graph, goal, tie_seed)
        else:
            routes = shortest_paths(graph, goal, routing, tie_seed)
        for source in set(ends) - {goal}:
            sums["all"] += (offered := amounts.get((source, goal), 0))
            sums["lost"] += offered * (source not in routes)
            for path in routes.get(source, ()):
                amount, sides = offered * share(path, routes, routing), [one[0] for one in path]
                sent[source] += amount
                loads.update(dict.fromkeys(path[1:-1], amount))
                arcs.update(dict.fromkeys(pairwise(path), amount))
                if sides[0] == sides[-1]:
                    sums["foreign"] += amount * (len(sides) - sides.count(sides[0]))
                if sides[0] != sides[-1] or ends[-1][0] == "a":  # or there is only one network
                    sums["crossing"] += amount
                    sums["detoured"] += amount * ("u" in sides)

    def rate(load):
        return 1000 * sums["all"] / len(ends) / load if load else None

    c_max, has_detour = max(loads[node] for node in ends), routing == "bgp" and sums["crossing"]
    length = sum(load * graph.edges[arc].get("length", 1000) / 1000 for arc, load in arcs.items())
    return {
        "mean_length": length / sent.total() if sent.total() else None,
        "loads": {label: loads[label] for label in graph},
        "arcs": arcs,
        "c_max": c_max,
        "lambda_c": rate(c_max),
        "lambda_c_queue": rate(max(loads[node] + sent[node] for node in ends)),
        "mean_hops": arcs.total() / sent.total() if sent.total() else None,
        "closeness": sums["foreign"],
        "detour": sums["detoured"] / sums["crossing"] if has_detour else None,
        "unreachable": sums["lost"] / sums["all"],
        "link_max": max(arcs.values(), default=0),
    }
