"""Gives each link of a simple graph the attributes of all the lines that list it."""

from collections import Counter
from collections.abc import Mapping, Sequence

import networkx as nx

from netcouple_importers.coordinates import is_capacity
from netcouple_importers.graphs.building.attributes import Attributes
from netcouple_importers.text.source import Source
from netcouple_importers.wording import counted, shown

Ends = tuple[str, str]


def add_link_values(
    graph: nx.Graph,
    links: Sequence[Ends],
    found: Attributes[int],
    directed: bool | None,
    capacity: str = "",
) -> None:
    """Put the numbers `found` for each of `links` on `graph`, and say what was dropped or merged.

    `directed` is None if the file does not say whether a reversed link is the other direction.
    The attribute that the format defines as `capacity` gets that name too.
    """
    source, columns = found.source, found.numbers()
    if "LinkSpeedRaw" in columns:  # Topology Zoo's; its LinkSpeed has another unit on each link
        capacity = "LinkSpeedRaw"
        columns.pop("LinkSpeed", None)
    if capacity in columns:
        columns.setdefault("capacity", columns[capacity])
    loops = sum(first == second for first, second in links)
    note_dropped(source, loops, 0 if columns else len(links) - loops - graph.number_of_edges())
    if columns:
        merge_links(graph, source, links, columns, directed)


def note_dropped(source: Source, loops: int, duplicates: int) -> None:
    """Note how many `loops` and `duplicates` were left out of the network."""
    if loops:
        source.note(f"dropped {counted(loops, 'self-loop')}")
    if duplicates:
        source.note(f"dropped {counted(duplicates, 'duplicate link')} (repeated or reversed)")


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
    `directed` is as for `add_link_values`, and `source` gets a note of each merge.
    """
    repeated = _set_single_links(graph, links, columns)
    arcs = Counter(repeated.values())
    two_way = sum((second, first) in arcs for first, second in arcs) // 2
    if directed is None:
        directed = 2 * two_way > graph.number_of_edges()
    if not directed:
        repeated = {index: (min(ends), max(ends)) for index, ends in repeated.items()}
        arcs, two_way = Counter(repeated.values()), 0
    if two_way:
        source.note(f"merged {counted(two_way, 'duplicate link')} (the other direction)")
    if parallel := arcs.total() - len(arcs):
        rule = "capacities add up, and the rest keep" if any(map(is_capacity, columns)) else "kept"
        source.note(
            f"merged {counted(parallel, 'duplicate link')} (parallel): {rule} the least value"
        )
    for name, values in columns.items():
        given = [(ends, values[index]) for index, ends in repeated.items() if index in values]
        _merge_directions(graph, source, name, _merge_parallel(source, name, given, arcs))


def _set_single_links(
    graph: nx.Graph, links: Sequence[Ends], columns: Mapping[str, Mapping[int, float]]
) -> dict[int, Ends]:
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
