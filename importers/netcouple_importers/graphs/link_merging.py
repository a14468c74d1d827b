"""Gives each link of a simple graph the attributes of all the lines that list it."""

from collections import Counter
from collections.abc import Mapping, Sequence

import networkx as nx

from netcouple_importers.coordinates import is_capacity
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown

Ends = tuple[str, str]


def merge_links(
    graph: nx.Graph,
    source: Source,
    links: Sequence[Ends],
    columns: Mapping[str, Mapping[int, float]],
    directed: bool | None,
) -> None:
    """Put `columns`, each attribute's values by their place in `links`, on the links of `graph`.

    Parallel links add their capacities, and keep the least of any other attribute, as any may
    serve as a length. The two directions of a link are not parallel, and keep the lesser value.
    `directed` is None if `source` does not say whether a reversed link is the other direction.
    """
    if len(links) == graph.number_of_edges():
        for name, values in columns.items():
            for index, value in values.items():
                first, second = links[index]
                graph.adj[first][second][name] = value
        return
    arcs = Counter(ends for ends in links if ends[0] != ends[1])
    two_way = sum((second, first) in arcs for first, second in arcs) // 2
    if directed is None:
        directed = 2 * two_way > graph.number_of_edges()
    if not directed:
        links = [ends if ends[0] < ends[1] else (ends[1], ends[0]) for ends in links]
        arcs, two_way = Counter(ends for ends in links if ends[0] != ends[1]), 0
    if two_way:
        source.note(f"merged {counted(two_way, 'duplicate link')} (the other direction)")
    if parallel := arcs.total() - len(arcs):
        rule = "capacities add up, and the rest keep" if any(map(is_capacity, columns)) else "kept"
        source.note(
            f"merged {counted(parallel, 'duplicate link')} (parallel): {rule} the least value"
        )
    for name, values in columns.items():
        given = [(links[at], value) for at, value in values.items() if links[at] in arcs]
        _merge_directions(graph, source, name, _merge_parallel(source, name, given, arcs))


def _merge_parallel(
    source: Source, name: str, values: list[tuple[Ends, float]], arcs: Counter[Ends]
) -> dict[Ends, float]:
    groups: dict[Ends, list[float]] = {}
    for ends, value in values:
        groups.setdefault(ends, []).append(value)
    if not is_capacity(name):
        return {ends: min(group) for ends, group in groups.items()}
    if partial := [ends for ends, group in groups.items() if len(group) < arcs[ends]]:
        source.note(f"{shown(name)} lacks some of the parallel links' share on {_such_as(partial)}")
    return {ends: sum(group) for ends, group in groups.items()}


def _merge_directions(graph: nx.Graph, source: Source, name: str, arcs: dict[Ends, float]) -> None:
    unequal = []
    for (first, second), value in arcs.items():
        back = arcs.get((second, first), value)
        graph.adj[first][second][name] = min(value, back)
        if value < back:
            unequal.append((first, second))
    if unequal:
        source.note(f"kept the lesser {shown(name)} where directions differ: {_such_as(unequal)}")


def _such_as(links: list[Ends]) -> str:
    return f"{counted(len(links), 'link')}, such as {' to '.join(map(shown, links[0]))}"
