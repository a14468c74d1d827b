"""The ways to cross a set of relationships, and walks along them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netcouple.interpreter import memory
from netcouple.interpreter.columns import BATCH, ranges


class Index:
    """Finds the entries that have a key, which is a whole number."""

    def __init__(self, keys: np.ndarray) -> None:
        self._order = np.argsort(keys, kind="stable")
        ordered = keys[self._order]
        starts = np.flatnonzero(np.diff(ordered, prepend=-1))
        self.size = len(starts)  # distinct keys
        self._keys = np.append(ordered[starts], np.iinfo(np.int64).max)
        self._starts = np.append(starts, [len(keys), len(keys)])

    def join(self, keys: np.ndarray, most: int = BATCH) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Pairs of a position in `keys` and an entry with that key, `most` at a time."""
        places = np.searchsorted(self._keys, keys)
        starts = self._starts[places]
        counts = np.where(self._keys[places] == keys, self._starts[places + 1] - starts, 0)
        for rows, positions in ranges(starts, counts, most):
            yield rows, self._order[positions]


class Trails(NamedTuple):
    """Walks of one length that use no relationship twice."""

    rows: np.ndarray  # which row each was found for
    links: np.ndarray  # a line of relationships' numbers for each
    ends: np.ndarray

    @classmethod
    def at(cls, nodes: np.ndarray) -> Trails:
        return cls(np.arange(len(nodes)), np.zeros((len(nodes), 0), np.intp), nodes)

    def where(self, mask: np.ndarray | slice) -> Trails:
        return Trails(self.rows[mask], self.links[mask], self.ends[mask])


class Adjacency:
    """Entry i leads from the node near[i], over the relationship link[i], to the node far[i]."""

    def __init__(self, near: np.ndarray, link: np.ndarray, far: np.ndarray, nodes: int) -> None:
        self.near, self.link, self.far, self.nodes = near, link, far, nodes

    @cached_property
    def by_near(self) -> Index:
        return Index(self.near)

    @cached_property
    def backwards(self) -> Adjacency:
        return Adjacency(self.far, self.link, self.near, self.nodes)

    def only(self, entries: np.ndarray) -> Adjacency:
        return Adjacency(self.near[entries], self.link[entries], self.far[entries], self.nodes)

    def trails(
        self, starts: np.ndarray, most: float, worthwhile: Callable[[Trails], np.ndarray]
    ) -> Iterator[Trails]:
        """All of up to `most` relationships, less those that are not `worthwhile` and what would
        follow from them. Depth first, so that few are held at once.
        """
        pending = [iter([Trails.at(starts)])]
        while pending:
            if (found := next(pending[-1], None)) is None:
                pending.pop()
            elif (found := found.where(worthwhile(found))).rows.size:
                yield found
                if found.links.shape[1] < most:
                    pending.append(self._longer(found, worthwhile))

    def _longer(
        self, trails: Trails, worthwhile: Callable[[Trails], np.ndarray]
    ) -> Iterator[Trails]:
        length = trails.links.shape[1]
        most = max(BATCH // (1 + length**2 // 8), 16)  # long trails take more room
        while trails.rows.size:
            # What was found since the last part may have made the rest needless.
            part = trails.where(slice(most // 16))
            trails = trails.where(slice(most // 16, None))
            if not (wanted := worthwhile(part)).any():
                trails = trails.where(worthwhile(trails))
            part = part.where(wanted)
            for rows, entries in self.by_near.join(part.ends, most):
                memory.reserve(len(rows) * length // 8)
                links = np.column_stack([part.links[rows], self.link[entries]])
                unused = (links[:, :-1] != links[:, -1:]).all(axis=1)
                yield Trails(part.rows[rows], links, self.far[entries]).where(unused)
