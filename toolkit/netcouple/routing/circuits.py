"""Links of several circuits, as arrays.

An arc is one direction of one circuit. The networks' own come first, in the order of
`Topology.circuit_graph`. Then come two for each coupling link: from its first end, and back.
"""

from typing import NamedTuple

import numpy as np

from netcouple.routing.graph import packed


class Multigraph(NamedTuple):
    """As a `Graph`. The arcs to one neighbour stand together."""

    start: np.ndarray
    neighbours: np.ndarray
    lengths: np.ndarray  # infinite where a circuit is down
    twins: np.ndarray  # the other direction of each arc
    slots: np.ndarray  # the place of each arc among those that it was made of

    @classmethod
    def of(cls, arcs: np.ndarray, lengths: np.ndarray, nodes: int) -> "Multigraph":
        """From rows of tail and head. The nth arc from u to v and the nth back are a circuit."""
        slots = np.argsort(packed(arcs), kind="stable").astype(np.uint32)
        tails, heads = np.ascontiguousarray(arcs[slots].T, np.uint32)
        start = np.searchsorted(tails, np.arange(nodes + 1)).astype(np.uint32)
        return cls(start, heads, lengths[slots], twins_of(arcs[slots]), slots)


def twins_of(arcs: np.ndarray) -> np.ndarray:
    """For each row of tail and head, the row of its circuit's other direction."""
    twins = np.empty(len(arcs), np.uint32)
    there, back = (np.argsort(packed(rows), kind="stable") for rows in (arcs, arcs[:, ::-1]))
    twins[there] = back
    return twins


def both_ways(links: np.ndarray) -> np.ndarray:
    """The arcs of coupling `links`."""
    return np.hstack([links, links[:, ::-1]]).reshape(-1, 2)


class Sharing(NamedTuple):
    """Where a link is one next hop, its shortest circuits share its traffic evenly."""

    carrier: np.ndarray  # for each arc, the last of the shortest on its link, which is routed on
    share: np.ndarray  # of the link's traffic

    @classmethod
    def among(cls, arcs: np.ndarray, lengths: np.ndarray) -> "Sharing":
        keys, link = np.unique(packed(arcs), return_inverse=True)
        least, carriers = np.full(len(keys), np.inf), np.zeros(len(keys), np.int64)
        np.minimum.at(least, link, lengths)
        is_shortest = lengths == least[link]
        np.maximum.at(carriers, link, np.arange(len(arcs)) * is_shortest)
        share = is_shortest / np.bincount(link, is_shortest)[link]
        return cls(carriers[link], share)

    def one_to_a_link(self, lengths: np.ndarray) -> np.ndarray:
        """The `lengths` with all arcs down but the carriers."""
        return np.where(self.carrier == np.arange(len(lengths)), lengths, np.inf)

    def spread(self, loads: np.ndarray) -> np.ndarray:
        """From the carriers' `loads` to those of all the arcs."""
        return loads[..., self.carrier] * self.share


def pooled(arcs: np.ndarray, carrying: np.ndarray, loads: np.ndarray) -> np.ndarray:
    """For each of `arcs`, the sum of the `loads` of those of `carrying` that have its ends."""
    keys, link = np.unique(packed(arcs), return_inverse=True)
    return np.bincount(np.searchsorted(keys, packed(carrying)), loads, len(keys))[link]
