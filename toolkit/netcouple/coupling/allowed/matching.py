"""Choosing among places so that no node gets too many links, and the networks are joined."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from netcouple.routing.graph import merged


def most_that_fit(links: np.ndarray, room: np.ndarray, count: int) -> int:
    """How many of `links` the nodes have `room` for together, up to `count`."""
    if len(links) >= count and _have_room(links[:count], room):
        return count
    if not len(links):
        return 0
    if np.isin(links[:, 0], links[:, 1]).any():  # not bipartite, so no flow will do
        chosen = _solve(-np.ones(len(links)), _limits(links, room, 0, count))
        return 0 if chosen is None else int(chosen.sum())
    from scipy.sparse import csr_array  # slow to load, and seldom needed
    from scipy.sparse.csgraph import maximum_flow

    (lower, upper), source, sink = map(np.unique, links.T), len(room), len(room) + 1
    tails = np.concatenate([np.full(len(lower), source), links[:, 0], upper]).astype(np.int32)
    heads = np.concatenate([lower, links[:, 1], np.full(len(upper), sink)]).astype(np.int32)
    limits = np.concatenate([room[lower], np.ones(len(links)), room[upper]]).astype(np.int32)
    network = csr_array((limits, (tails, heads)), shape=(sink + 1, sink + 1))
    return min(count, int(maximum_flow(network, source, sink).flow_value))


def cheapest(
    links: np.ndarray,
    costs: np.ndarray,
    room: np.ndarray,
    count: int,
    group: np.ndarray,
    sums: Sequence[tuple[np.ndarray, float]] = (),
) -> np.ndarray | None:
    """A mask of the `count` `links` of least cost that the nodes have `room` for, and that join
    all the nodes' groups. None if no links do. `costs` must be rising. Each of `sums` is an
    amount for each link, and the most that those may add up to."""
    chosen = _cheapest_ignoring_room(group[links], count, int(group.max()) + 1)
    if chosen is None:
        return None
    if _have_room(links[chosen], room) and all(each[chosen].sum() <= most for each, most in sums):
        return chosen
    from scipy.optimize import LinearConstraint

    limits = _limits(links, room, count, count)
    limits += [LinearConstraint(each, ub=most) for each, most in sums]
    while (chosen := _solve(costs, limits)) is not None:
        piece = np.array(merged(int(group.max()) + 1, group[links[chosen]].tolist()))[group]
        if not np.ptp(piece):
            return chosen
        for apart in np.unique(piece):  # some link must leave each piece
            leaving = (piece[links[:, 0]] == apart) != (piece[links[:, 1]] == apart)
            limits.append(LinearConstraint(leaving.astype(float), lb=1))
    return None


def _cheapest_ignoring_room(ends: np.ndarray, count: int, groups: int) -> np.ndarray | None:
    """Kruskal's tree over the groups that links have at their `ends`, then the first others."""
    chosen, piece = np.zeros(len(ends), bool), np.arange(groups)
    for _ in range(groups - 1):
        if not (joining := piece[ends[:, 0]] != piece[ends[:, 1]]).any():
            return None
        chosen[first := joining.argmax()] = True
        piece[piece == piece[ends[first, 1]]] = piece[ends[first, 0]]
    chosen[np.flatnonzero(~chosen)[: max(count - groups + 1, 0)]] = True
    return chosen if chosen.sum() == count else None


def _have_room(links: np.ndarray, room: np.ndarray) -> bool:
    return all(room[node] >= taken for node, taken in Counter(links.ravel().tolist()).items())


def _limits(links: np.ndarray, room: np.ndarray, fewest: int, most: int) -> list[Any]:
    from scipy.optimize import LinearConstraint
    from scipy.sparse import csr_array

    ends = links.ravel().astype(np.int64), np.arange(len(links)).repeat(2)
    at_nodes = csr_array((np.ones(links.size), ends), shape=(len(room), len(links)))
    return [
        LinearConstraint(at_nodes, ub=room),
        LinearConstraint(np.ones(len(links)), fewest, most),
    ]


def _solve(costs: np.ndarray, limits: list[Any]) -> np.ndarray | None:
    from scipy.optimize import milp

    found = milp(
        costs, integrality=1, bounds=(0, 1), constraints=limits, options={"mip_rel_gap": 0}
    )
    return None if found.x is None else found.x > 0.5
