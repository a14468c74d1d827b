"""Proven limits on what any allowed coupling can reach. docs/bounds.md has the proofs."""

import networkx as nx
import numpy as np

from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.objectives.bound import Bound
from netcouple.model.network import Network
from netcouple.model.routed import RoutedSystem


def bound_for(system: RoutedSystem, rules: Rules) -> Bound | None:
    """The proofs count the nodes' loads under uniform traffic, with no upstream to pass. For any
    other model there is no bound."""
    if (
        system.protocol.follows_policy
        or not system.traffic.is_uniform
        or system.has_link_capacities
    ):
        return None
    if not rules.count and not len(rules.kept):  # there is nothing to choose
        return None
    ends_inside = rules.count * (1 + rules.anywhere)  # the most that one network can get
    is_gateway = np.bincount(rules.kept.ravel(), minlength=system.size) > 0
    forced = np.concatenate(
        [
            _cut_vertex_loads(
                network, system.size, is_gateway[side], rules.room[side] > 0, ends_inside
            )
            for network, side in zip(system.networks, system.slices, strict=True)
        ]
    )
    total = _least_total_load(system, rules)

    def least_peak(capacities: np.ndarray) -> tuple[float, str]:
        crossing = max(
            _gateway_peak(
                capacities[side], system.size, is_gateway[side], rules.room[side] > 0, rules.count
            )
            for side in system.slices
        )
        return max(
            (crossing, "gateways"),
            (float((forced / capacities).max()), "cut vertex"),
            (total / float(capacities.sum()), "distances"),
        )

    peak, reason = least_peak(system.capacities)
    pairs = system.traffic.unscaled_total
    return Bound(
        c_max=least_peak(np.ones(system.size))[0] * system.traffic.scale,
        lambda_c=pairs / system.size / peak if peak else None,
        mean_hops=(total + pairs) / pairs,
        reason=reason,
    )


def _gateway_peak(
    capacities: np.ndarray, size: int, is_gateway: np.ndarray, is_site: np.ndarray, count: int
) -> float:
    """A route between another network and a node here that is no gateway passes a gateway."""
    best_new = np.sort(capacities[is_site & ~is_gateway])[::-1][:count]
    gateways = int(is_gateway.sum()) + len(best_new)
    passing = 2 * (len(capacities) - gateways) * (size - len(capacities))
    return passing / float(capacities[is_gateway].sum() + best_new.sum()) if gateways else 0.0


def _cut_vertex_loads(
    network: Network, size: int, is_gateway: np.ndarray, is_site: np.ndarray, count: int
) -> np.ndarray:
    """For each node, the routes that must pass it even if the links bypass its largest branches."""
    forced = np.zeros(len(network))
    for node, branches in _branches(network, np.column_stack([is_gateway, is_site])).items():
        apart = [(nodes, sites > 0) for nodes, gateways, sites in branches if not gateways]
        reachable = sorted((nodes for nodes, has_site in apart if has_site), reverse=True)
        hanging = reachable[count:] + [nodes for nodes, has_site in apart if not has_site]
        rest = size - 1 - sum(hanging)
        forced[node] = (size - 1) ** 2 - rest**2 - sum(nodes**2 for nodes in hanging)
    return forced


def _branches(network: Network, marks: np.ndarray) -> dict[int, list[list[int]]]:
    """For each cut vertex, the components that it leaves: their sizes, then their sums of marks."""
    own = np.column_stack([np.ones(len(network), np.int64), marks])
    below, whole = own.copy(), own.sum(axis=0)
    start, neighbours = (part.tolist() for part in network.graph)
    graph = nx.Graph(network.links.tolist())
    graph.add_node(0)
    parent = nx.dfs_predecessors(graph, 0)  # in the order of discovery
    order = {node: position for position, node in enumerate([0, *parent])}
    low = dict(order)  # the earliest node that a subtree has a link to
    branches: dict[int, list[list[int]]] = {}
    for node, above in reversed(parent.items()):
        low[node] = min(
            low[node], *(order[other] for other in neighbours[start[node] : start[node + 1]])
        )
        low[above] = min(low[above], low[node])
        below[above] += below[node]
        if low[node] >= order[above]:
            branches.setdefault(above, []).append(below[node].tolist())
    for node, found in branches.items():
        if node != 0:
            found.append((whole - own[node] - np.sum(found, axis=0)).tolist())
    return branches


def _least_total_load(system: RoutedSystem, rules: Rules) -> int:
    """Pairs that are not neighbours load one node, and two unless they share a neighbour."""
    degrees = system.degrees + np.bincount(rules.kept.ravel(), minlength=system.size)
    not_adjacent = int(system.traffic.unscaled_total) - int(degrees.sum()) - 2 * rules.count
    sharing = int((degrees * (degrees - 1)).sum())
    # Each link has one end in each of a pair's networks. Otherwise its two may be anywhere.
    parts, ends = (
        (system.slices, rules.count) if rules.is_bipartite else ([slice(None)], 2 * rules.count)
    )
    for side in parts:
        room = np.minimum(rules.room[side], rules.count)
        # One more link at a node of degree d makes 2d more pairs share it. No node's degree
        # before a new link exceeds its degree plus its room less one.
        highest = degrees[side] + room - 1
        order = np.argsort(-highest, kind="stable")
        taken = np.diff(np.minimum(np.cumsum(room[order]), ends), prepend=0)
        sharing += int((2 * highest[order] * taken).sum())
    return not_adjacent + max(0, not_adjacent - sharing)
