"""The circuits of a system's links, and their attributes in each direction."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from netcouple.checks import is_number
from netcouple.routing.circuits import twins_of
from netcouple.routing.graph import Graph, arcs_of
from netcouple_importers.circuits import CIRCUITS, Circuit


class Source(NamedTuple):
    """A graph that holds some of the system's links, and the system's number for each id in it."""

    name: str
    graph: nx.Graph
    numbers: Mapping[str, int]


class Link(NamedTuple):
    """Its `circuits`, all from its lower end. `data` is its own, if those were listed beside it."""

    circuits: list[Circuit]
    data: Mapping[Any, Any]

    def values(self, name: str, is_capacity: bool) -> tuple[list[float], list[float]]:
        """Each circuit's from the lower end, and back. A value that was given to the link as a
        whole since the import prevails, and its circuits share it if it is a capacity."""
        there = [_valid(one.values.get(name), is_capacity) for one in self.circuits]
        back = [_valid(one.values_back.get(name), is_capacity) for one in self.circuits]
        whole = _valid(self.data.get(name), is_capacity)
        if math.isnan(whole) or _may_be_merged_from(whole, there, back):
            return there, back
        shared = [whole / len(there) if is_capacity else whole] * len(there)
        return shared, shared


class Circuits:
    """Those of the `links` of a system, which has no coupling. Each link has at least one.

    Arrays have an entry for each arc of `graph`. If they are `bundled`, that is `links` itself.
    """

    def __init__(self, links: Graph, sources: Sequence[Source], bundled: bool) -> None:
        self.links, self._sources, self._bundled = links, sources, bundled
        self._are_listed = any(_has_circuits(source.graph) for source in sources)
        self.graph = links
        if self._are_listed and not bundled:
            counts = [len(link.circuits) for link in self._link_of_each_arc()]
            start = np.cumsum([0, *counts])[links.start].astype(np.uint32)
            self.graph = Graph(start, links.neighbours.repeat(counts))

    @property
    def are_several(self) -> bool:
        """Whether any link has more than one."""
        return len(self.graph.neighbours) > len(self.links.neighbours)

    @cached_property
    def arcs(self) -> np.ndarray:
        """A row of tail and head for each."""
        return arcs_of(self.graph)

    @cached_property
    def twins(self) -> np.ndarray:
        """For each arc, that of the other direction."""
        return twins_of(self.arcs)

    @cached_property
    def forward(self) -> np.ndarray:
        """One arc for each circuit: that from its lower end."""
        return np.flatnonzero(self.arcs[:, 0] < self.arcs[:, 1])

    @cached_property
    def members(self) -> list[list[Circuit]]:
        """For each arc, its circuit, or all of its bundle's."""
        each = (link.circuits for link in self._link_of_each_arc())
        return list(each) if self._bundled else [[one] for circuits in each for one in circuits]

    def astray(self) -> list[str]:
        """The networks most of whose links lack their listed circuits, as after a relabelling."""
        found = []
        for name, graph, _ in self._sources:
            if listed := graph.graph.get(CIRCUITS):
                links = {frozenset(map(str, link)) for link in graph.edges()}
                covered = links.intersection(frozenset(one[:2]) for one in listed)
                found += [name] * (2 * len(covered) < len(links))
        return found

    def name_of(self, arc: int) -> str:
        """Its circuit's name, with its place among those of its link if no name tells it apart."""
        return self._names[arc] if self._are_listed else ""

    @cached_property
    def _names(self) -> list[str]:
        each = (link.circuits for link in self._link_of_each_arc())
        if self._bundled:
            return [circuits[0].name * (len(circuits) == 1) for circuits in each]
        return [name for circuits in each for name in _told_apart([one.name for one in circuits])]

    def values(self, name: str, is_capacity: bool) -> np.ndarray:
        """The attribute `name` of each arc, or else of its twin, or else NaN. A capacity must be
        above 0, and a length at least 0. A bundle adds up its capacities, and has its least length.
        """
        of_links = {ends: link.values(name, is_capacity) for ends, link in self._links.items()}
        found = [
            of_links[min(ends), max(ends)][ends[0] > ends[1]]
            for ends in arcs_of(self.links).tolist()
        ]
        if self._bundled:
            merge = math.fsum if is_capacity else min
            found = [[merge(known) if known else math.nan] for known in map(_known, found)]
        values = np.array([value for values in found for value in values], float)
        return np.where(np.isnan(values), values[self.twins], values)

    def attribute_names(self) -> set[Any]:
        """Of those that are numbers on some link or circuit."""
        every = (
            data
            for link in self._links.values()
            for data in (link.data, *(one.values for one in link.circuits))
        )
        return {name for data in every for name, value in data.items() if _is_finite(value)}

    def _link_of_each_arc(self) -> Iterator[Link]:
        return (self._links[min(ends), max(ends)] for ends in arcs_of(self.links).tolist())

    @cached_property
    def _links(self) -> dict[tuple[int, int], Link]:
        found: dict[tuple[int, int], Link] = {}
        for source in self._sources:
            found |= _links_of(source.graph, source.numbers)
        return found


def _told_apart(names: list[str]) -> list[str]:
    if len(names) == 1:
        return names
    return [
        name if name and names.count(name) == 1 else f"{name} #{place}".strip()
        for place, name in enumerate(names, 1)
    ]


def _has_circuits(graph: nx.Graph) -> bool:
    return CIRCUITS in graph.graph or graph.is_multigraph() or graph.is_directed()


def circuits_of(graph: nx.Graph) -> list[Circuit]:
    """Those that it lists, or the edges of a multigraph or a digraph, paired as on import."""
    if not (graph.is_multigraph() or graph.is_directed()):
        return list(graph.graph.get(CIRCUITS, ()))
    from netcouple_importers.graphs import given_graphs  # slow to load

    return given_graphs.circuits_of(graph)


def _links_of(graph: nx.Graph, numbers: Mapping[str, int]) -> dict[tuple[int, int], Link]:
    listed = defaultdict(list)
    for one in circuits_of(graph):
        first, second = numbers.get(one.source, -1), numbers.get(one.target, -1)
        turned = one if first < second else one._replace(values=one.values_back, back=one.values)
        listed[min(first, second), max(first, second)].append(turned)
    is_simple, links = not (graph.is_multigraph() or graph.is_directed()), {}
    for tail, head, data in graph.edges(data=True):
        first, second = sorted(numbers.get(str(end), -1) for end in (tail, head))
        if circuits := listed.get((first, second)):
            links[first, second] = Link(circuits, data if is_simple else {})
        else:
            links[first, second] = Link([Circuit(str(tail), str(head), data)], {})
    return {ends: link for ends, link in links.items() if 0 <= ends[0] < ends[1]}


def _may_be_merged_from(whole: float, there: list[float], back: list[float]) -> bool:
    """An import gives a link its circuits' least value, or their sum in its lesser direction."""
    ways = [known for known in (_known(there), _known(back)) if known]
    return any(math.isclose(whole, merge(known)) for known in ways for merge in (min, sum))


def _known(values: list[float]) -> list[float]:
    return [value for value in values if not math.isnan(value)]


def _valid(value: Any, is_capacity: bool) -> float:
    is_valid = _is_finite(value) and (value > 0 if is_capacity else value >= 0)
    return float(value) if is_valid else math.nan


def _is_finite(value: Any) -> bool:
    return is_number(value) and bool(value == value and abs(value) < 1e300)  # not NaN
