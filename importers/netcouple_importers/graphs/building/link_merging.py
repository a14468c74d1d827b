"""Gives each link of a simple graph the attributes of all the lines that list it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx

from netcouple_importers.circuits import Circuit
from netcouple_importers.coordinates import is_capacity
from netcouple_importers.graphs.building.link_circuits import Columns, Ends
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown


class Merged(NamedTuple):
    """What `merge_links` found."""

    directed: bool  # whether a reversed link was taken for the other direction
    hides_circuits: bool  # whether any links were parallel, or any two directions differed


def note_dropped(source: Source, loops: int, duplicates: int) -> None:
    """Note how many `loops` and `duplicates` were left out of the network."""
    if loops:
        source.note(f"dropped {counted(loops, 'self-loop')}")
    if duplicates:
        source.note(f"dropped {counted(duplicates, 'duplicate link')} (repeated or reversed)")


def merge_links(
    graph: nx.Graph, source: Source, links: Sequence[Ends], columns: Columns, directed: bool | None
) -> Merged:
    """Put `columns`, each attribute's values by their place in `links`, on the links of `graph`.

    Parallel links add their capacities, and keep the least of any other attribute, as any may
    serve as a length. The two directions of a link are not parallel, and keep the lesser value.
    Where `directed` is None, a reversed link is the other direction if most links have one.
    `source` gets a note of a capacity that only some parallel links have.
    """
    repeated = _set_single_links(graph, links, columns)
    arcs = Counter(repeated.values())
    if directed is None:
        directed = sum((second, first) in arcs for first, second in arcs) > graph.number_of_edges()
    if not directed:
        repeated = {index: (min(ends), max(ends)) for index, ends in repeated.items()}
        arcs = Counter(repeated.values())
    hides_circuits = arcs.total() > len(arcs)
    for name, values in columns.items():
        given = [(ends, values[index]) for index, ends in repeated.items() if index in values]
        hides_circuits |= _merge_directions(graph, name, _merge_parallel(source, name, given, arcs))
    return Merged(directed, hides_circuits)


def merged_values(circuits: Sequence[Circuit]) -> dict[str, float]:
    """The values of a link that has just these `circuits`, by the rules of `merge_links`."""
    ways: dict[str, dict[str, list[float]]] = {}  # by attribute and the end that they leave
    for circuit in circuits:
        for end, values in (
            (circuit.source, circuit.values),
            (circuit.target, circuit.values_back),
        ):
            for name, value in values.items():
                ways.setdefault(name, {}).setdefault(end, []).append(value)
    return {
        name: min(sum(way) if is_capacity(name) else min(way) for way in both.values())
        for name, both in ways.items()
    }


def _set_single_links(graph: nx.Graph, links: Sequence[Ends], columns: Columns) -> dict[int, Ends]:
    """Give their values to the links that are listed once, and return the others by place."""
    neighbours = dict(graph.adjacency())
    # Both directions share one dictionary of attributes, whose identity thus stands for the link.
    held = {at: neighbours[one][other] for at, (one, other) in enumerate(links) if one != other}
    counts = Counter(map(id, held.values()))
    repeated = {at: links[at] for at, data in held.items() if counts[id(data)] > 1}
    for name, values in columns.items():
        for at, value in values.items():
            if at in held and at not in repeated:
                held[at][name] = value
    return repeated


def _merge_parallel(
    source: Source, name: str, values: list[tuple[Ends, float]], arcs: Counter[Ends]
) -> dict[Ends, float]:
    groups: dict[Ends, list[float]] = {}
    for ends, value in values:
        groups.setdefault(ends, []).append(value)
    if not is_capacity(name):
        return {ends: min(group) for ends, group in groups.items()}
    if partial := [ends for ends, group in groups.items() if len(group) < arcs[ends]]:
        source.note(f"{shown(name)} is missing from some parallel circuits of {such_as(partial)}")
    return {ends: sum(group) for ends, group in groups.items()}


def _merge_directions(graph: nx.Graph, name: str, arcs: dict[Ends, float]) -> bool:
    """Give each link the lesser value of its `arcs`. True if any two differ."""
    differ = False
    for (first, second), value in arcs.items():
        back = arcs.get((second, first), value)
        graph.adj[first][second][name] = min(value, back)
        differ |= value != back
    return differ


def such_as(links: Sequence[Ends], noun: str = "link") -> str:
    """How many `links` there are, each called a `noun`, and the first of them."""
    return f"{counted(len(links), noun)}, such as {' to '.join(map(shown, links[0]))}"
