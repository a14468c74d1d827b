"""An upper bound on a maximum coverage, by best-first branch and bound."""

import heapq
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

NODE_NANOSECONDS, CELL_NANOSECONDS = 30_000, 6

Chosen = tuple[int, ...]  # rising numbers of sets


class Sets(NamedTuple):
    """Sets of cells that have weights, by falling `most`."""

    weights: np.ndarray  # (cells,)
    most: np.ndarray  # (sets,) no set weighs more than its entry
    rest: float  # and none of those that are left out more than this
    cells: Callable[[int], np.ndarray]
    go_together: Callable[[Chosen], bool]


def most_covered(sets: Sets, count: int, nanoseconds: float) -> float:
    """No `count` of the sets cover more weight. It is exact if the search ends in time, and
    reaches none of the sets that are left out.

    A branch has chosen some sets and passed over the others before `following`. It can at best add
    the weights of the next few whole, and the branch for which that is most bounds them all.
    """
    cells, covered = cache(sets.cells), np.zeros(len(sets.weights), bool)
    most = np.append(sets.most, np.full(count, sets.rest)).tolist()
    branches: list[tuple[float, int, Chosen, float]] = []

    def branch(chosen: Chosen, following: int, weight: float) -> None:
        at_best = weight + sum(most[following : following + count - len(chosen)])
        heapq.heappush(branches, (-at_best, following, chosen, weight))

    branch((), 0, 0.0)
    while True:
        at_best, following, chosen, weight = heapq.heappop(branches)
        if len(chosen) == count or following == len(sets.most) or nanoseconds <= 0:
            return -at_best
        branch(chosen, following + 1, weight)
        nanoseconds -= NODE_NANOSECONDS
        if sets.go_together((*chosen, following)):
            old, new = np.concatenate([np.empty(0, int), *map(cells, chosen)]), cells(following)
            covered[old] = True
            added = float(sets.weights[new[~covered[new]]].sum())
            covered[old] = False
            branch((*chosen, following), following + 1, weight + added)
            nanoseconds -= CELL_NANOSECONDS * (len(old) + 2 * len(new))
