"""What the annealing assumes of there being two networks.

Each network is a side: A is 0 and B is 1. A's nodes have the lower numbers, and a link is written
(node of A, node of B). So `link[side]` is its end on that side, wherever a link's end is chosen.
"""

import numpy as np

from netcouple.compiled.jit import subroutine
from netcouple.coupling.allowed.sites import Numbered
from netcouple.model.routed import RoutedPair

SIDES = (0, 1)


@subroutine
def draw_side(draw: float) -> int:
    """Either side. `draw` is uniform in [0, 1)."""
    return int(draw < 0.5)


@subroutine
def other_side(side: int) -> int:
    """Where the links of this `side` lead."""
    return 1 - side


@subroutine
def side_of(node: int, size_a: int) -> int:
    """The side that has this `node`."""
    return int(node >= size_a)


@subroutine
def link_between(node: int, other: int) -> Numbered:
    """The link between two nodes on different sides, whichever is given first."""
    return (node, other) if node < other else (other, node)


def with_ends_exchanged(first: Numbered, second: Numbered) -> list[Numbered]:
    """The other two links that join the same four nodes."""
    return [(first[0], second[1]), (second[0], first[1])]


def by_side(pair: RoutedPair, values: np.ndarray) -> list[np.ndarray]:
    """The nodes' `values`, for each side."""
    return np.split(values, [pair.size_a])


def sides_of_nodes(pair: RoutedPair) -> np.ndarray:
    """The side of each node."""
    return np.repeat(SIDES, [pair.size_a, pair.size_b])


def pairs_across(pair: RoutedPair) -> int:
    """The pairs of nodes that a link could join. Each has two routes across the coupling."""
    return pair.size_a * pair.size_b
