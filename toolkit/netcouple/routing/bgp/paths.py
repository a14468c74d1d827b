"""The AS paths that the model chooses for some pairs of ASes."""

import numpy as np

from netcouple.compiled.jit import kernel
from netcouple.routing.bgp.hierarchy import coupled, hierarchy_of
from netcouple.routing.bgp.loads import route_block
from netcouple.routing.bgp.valley_free import (
    NO_ROUTE,
    Choices,
    TieOrder,
    fill_tie_order,
    next_hop_of,
)
from netcouple.routing.router import Topology
from netcouple.routing.ties import LANES


def bgp_paths(
    topology: Topology, links: np.ndarray, pairs: np.ndarray, tie_seed: int
) -> list[list[int]]:
    """For each source and destination in `pairs`, the nodes of its route once `links` are added.
    The list is empty where there is no route."""
    hierarchy = hierarchy_of(topology, np.unique(pairs))
    providers, peers = coupled(hierarchy, links)
    choices, path = Choices.for_hierarchy(hierarchy), np.empty(len(hierarchy.original), np.uint32)
    destinations, columns = np.unique(pairs[:, 1], return_inverse=True)
    paths: list[list[int]] = [[] for _ in pairs]
    for offset in range(0, len(destinations), LANES):
        block = destinations[offset : offset + LANES]
        order = TieOrder.empty(len(block), hierarchy.transit)
        fill_tie_order(hierarchy, tie_seed, block, order)
        lanes = np.arange(len(block), dtype=np.uint32)
        route_block(hierarchy, providers, peers, block, lanes, tie_seed, order, choices)
        for row in np.flatnonzero(columns // LANES == offset // LANES):
            source = hierarchy.number[pairs[row, 0]]
            length = _follow(choices, order, source, columns[row] - offset, path)
            paths[row] = hierarchy.original[path[:length]].tolist()
    return paths


@kernel
def _follow(choices: Choices, order: TieOrder, source: int, lane: int, path: np.ndarray) -> int:
    """Write the route from `source` to the target of a `lane` into `path`. Returns its length."""
    words, route, target = choices.words, choices.route, choices.targets[lane]
    if route[source, lane] == words[NO_ROUTE]:
        return 0
    path[0], length = source, 1
    while path[length - 1] != target:
        word = route[path[length - 1], lane]
        path[length] = next_hop_of(word, words, target, order.by_place, choices.rows[lane])
        length += 1
    return length
