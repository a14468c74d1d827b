"""Telling which stored node is which of a dump's, where several have the same labels and values.

Such twins differ only in what they are joined to. To take one for another would add its
relationships a second time.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple

DEPTH = 4  # how many relationships away a difference is looked for

Edge = tuple[Hashable, Hashable, Hashable]  # start, end, and what the relationship is like
Colours = dict[Hashable, int]  # nodes that look alike share a number


class Sketch(NamedTuple):
    """A graph in which each node has only a `look`."""

    look: Mapping[Hashable, Hashable]
    edges: Iterable[Edge]


def pair_up(wanted: Sketch, stored: Sketch) -> dict[Hashable, Hashable]:
    """For each `wanted` node, the `stored` one that looks most like it, while any is left."""
    ours, theirs = _neighbours(wanted), _neighbours(stored)
    numbers: dict[Hashable, int] = defaultdict(lambda: len(numbers))
    levels = [
        tuple({node: numbers[look] for node, look in one.look.items()} for one in (wanted, stored))
    ]
    for _ in range(DEPTH):
        sides = zip(levels[-1], (ours, theirs), strict=True)
        levels.append(tuple(_refined(colours, around, numbers) for colours, around in sides))
    pairing = _Pairing(ours, theirs)
    for left, right in reversed(levels):
        pairing.extend(left, right)
    return pairing.pairs


Neighbours = dict[Hashable, list[tuple[Hashable, Hashable]]]  # each with the way to it


def _neighbours(graph: Sketch) -> Neighbours:
    around: Neighbours = {node: [] for node in graph.look}
    for start, end, kind in graph.edges:
        if start in around and end in around:
            around[start].append(((kind, "out"), end))
            around[end].append(((kind, "in"), start))
    return around


def _refined(colours: Colours, around: Neighbours, numbers: dict[Hashable, int]) -> Colours:
    """Nodes stay alike only if their neighbours are."""

    def view(node: Hashable) -> Hashable:
        return frozenset(Counter((way, colours[other]) for way, other in around[node]).items())

    return {node: numbers[colour, view(node)] for node, colour in colours.items()}


class _Pairing:
    def __init__(self, ours: Neighbours, theirs: Neighbours) -> None:
        self._ours, self._theirs = ours, theirs
        self.pairs: dict[Hashable, Hashable] = {}
        self._taken: set[Hashable] = set()

    def extend(self, left: Colours, right: Colours) -> None:
        """Pair the nodes of one colour. The rarest go first, since they are the surest."""
        free = defaultdict(list)
        for node, colour in right.items():
            free[colour].append(node)
        for node in sorted(left, key=lambda node: len(free[left[node]])):
            if self._take(node, free[left[node]]):
                self._spread(node, left, right)

    def _spread(self, first: Hashable, left: Colours, right: Colours) -> None:
        """The neighbours of a pair are paired with each other."""
        queue = [first]
        for node in queue:
            free = defaultdict(list)
            for way, other in self._theirs[self.pairs[node]]:
                free[way, right[other]].append(other)
            for way, other in self._ours[node]:
                if self._take(other, free[way, left[other]]):
                    queue.append(other)

    def _take(self, node: Hashable, candidates: list[Hashable]) -> bool:
        while candidates and node not in self.pairs:
            if (candidate := candidates.pop()) not in self._taken:
                self.pairs[node] = candidate
                self._taken.add(candidate)
                return True
        return False
