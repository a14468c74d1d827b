"""Breadth-first search: distances, reach and shortest paths."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from netcouple.interpreter.adjacency import Adjacency, Trails


class SearchTree:
    """A breadth-first search from the nodes `starts`, to a depth of `most`."""

    def __init__(self, adjacency: Adjacency, starts: np.ndarray, most: float) -> None:
        self._adjacency, self._most = adjacency, most
        self.distances = np.full(adjacency.nodes, -1)  # -1: not reached
        self._entries = np.zeros(adjacency.nodes, np.intp)  # by which each node was reached
        self._branches = np.zeros(adjacency.nodes, np.intp)  # the first node after the start
        self.distances[starts] = depth = 0
        frontier = np.unique(starts)
        while frontier.size and depth < most:
            depth += 1
            for _, entries in adjacency.by_near.join(frontier):
                entries = entries[self.distances[adjacency.far[entries]] < 0]
                far = adjacency.far[entries]
                self.distances[far], self._entries[far] = depth, entries
                near = adjacency.near[self._entries[far]]
                self._branches[far] = far if depth == 1 else self._branches[near]
            frontier = np.flatnonzero(self.distances == depth)

    def returns(self, directed: bool) -> bool:
        """Whether a trail of 1 to `most` relationships leads back to the one start."""
        near, link, far = self._adjacency.near, self._adjacency.link, self._adjacency.far
        before, after = self.distances[near], self.distances[far]
        closes = after == 0
        if not directed:
            # One outside the tree closes a cycle through the root if it joins two branches.
            tree = link[self._entries[self.distances > 0]]
            apart = self._branches[near] != self._branches[far]
            closes = (closes | apart) & ~np.isin(link, tree)
        return bool((closes & (before >= 0) & (after >= 0) & (before + after < self._most)).any())

    def shortest(self, ends: np.ndarray, every: bool) -> Iterator[Trails]:
        """One shortest path to each of `ends` that was reached, or `every` one."""
        backwards, lengths = self._adjacency.backwards, self.distances[ends]
        for length in np.unique(lengths[lengths >= 0]).tolist():
            rows = np.flatnonzero(lengths == length)
            if every:
                found = backwards.trails(ends[rows], length, partial(self._closer, length))
                paths: Iterator[Trails] = (each for each in found if each.links.shape[1] == length)
            else:
                paths = iter([self._parents(ends[rows], length)])
            for path in paths:
                yield Trails(rows[path.rows], path.links[:, ::-1], ends[rows[path.rows]])

    def _closer(self, length: int, trails: Trails) -> np.ndarray:
        return self.distances[trails.ends] == length - trails.links.shape[1]

    def _parents(self, nodes: np.ndarray, length: int) -> Trails:
        links = np.zeros((len(nodes), length), np.intp)
        for step in range(length):
            entries = self._entries[nodes]
            links[:, step], nodes = self._adjacency.link[entries], self._adjacency.near[entries]
        return Trails(np.arange(len(nodes)), links, nodes)
