"""Reads or generates networks and stores them, all or nothing."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import networkx as nx

from netcouple.errors import importer_errors
from netcouple.store import check_name, open_store
from netcouple_importers.circuits import CIRCUITS
from netcouple_importers.generators import synthetic
from netcouple_importers.graphs.additions import Additions
from netcouple_importers.graphs.building.finishing import count_demands
from netcouple_importers.graphs.networks import Reading, read_file
from netcouple_importers.graphs.options import ReadOptions
from netcouple_importers.graphs.topohub_networks import topohub_reading


@dataclass
class ExampleLink:
    """One link as it was understood, by which people can tell a misreading."""

    ends: tuple[str, str]  # a provider comes first
    names: tuple[str | None, str | None]
    relationship: str | None
    line: int | None  # of the file


@dataclass
class Summary:
    """What an import stored. It is also the command's JSON."""

    networks: list[dict[str, Any]]  # name, nodes and edges
    observed_links: int
    notes: list[str]  # what was dropped, ignored or replaced
    _: KW_ONLY
    format: str | None = None  # as --format takes it
    read_as: str = ""  # the same in words, or where the network came from
    example_link: ExampleLink | None = None
    upstream: str | None = None  # the one of `networks` that is the others' upstream
    circuits: int = 0  # a link is one or more
    demands: int = 0  # pairs with an entry in a matrix


def import_file(
    db: str | None,
    path: str,
    name: str,
    options: ReadOptions,
    *,
    largest_component: bool,
    replace: bool,
    additions: Additions | None = None,
) -> Summary:
    """Store the network at `path` in `db` as `name`. See `read_network` and `store_imported`."""
    check_name(name)
    with importer_errors():
        reading = read_file(path, options, largest_component, additions)
    return _store_reading(db, reading, name, replace)


def import_topohub(
    db: str | None,
    key: str,
    name: str,
    *,
    largest_component: bool = False,
    replace: bool,
    additions: Additions | None = None,
) -> Summary:
    """Store TopoHub's network `key` in `db` as `name`. See `read_topohub` and `store_imported`."""
    check_name(name)
    with importer_errors():
        reading = topohub_reading(key, largest_component, additions or Additions())
    return _store_reading(db, reading, name, replace)


def _store_reading(db: str | None, reading: Reading, name: str, replace: bool) -> Summary:
    graph = reading.graph
    summary = store_imported(
        db, {name: graph}, (), graph.graph["notes"], replace, format=reading.format
    )
    summary.read_as = reading.description
    if reading.first_link:
        summary.example_link = _example(graph, *reading.first_link)
    return summary


def import_synthetic(
    db: str | None,
    model: str,
    name: str,
    *,
    nodes: int = 500,
    degree: int = 6,
    seed: int = 0,
    rewiring: float = 0.1,
    replace: bool,
) -> Summary:
    """Store a model network in `db` as `name`. See `synthetic` and `store_imported`."""
    check_name(name)
    with importer_errors():
        graph = synthetic(model, nodes=nodes, degree=degree, seed=seed, rewiring=rewiring)
    summary = store_imported(db, {name: graph}, (), graph.graph["notes"], replace)
    summary.example_link = None  # nothing was read
    return summary


def store_imported(
    db: str | None,
    networks: dict[str, nx.Graph],
    observed: Sequence[Sequence[str]],
    notes: list[str],
    replace: bool,
    *,
    format: str | None = None,
) -> Summary:
    """Save `networks` by name, and the `observed` links between them, in `db`.

    `notes` are the reader's, and `format` is that of its file. `replace` lets different data take
    the place of a network with the same name.
    """
    with open_store(db) as store:
        changes = store.save_networks(networks, observed, replace=replace)
    rows = [
        {"name": name, "nodes": graph.number_of_nodes(), "edges": graph.number_of_edges()}
        for name, graph in networks.items()
    ]
    first = next(iter(networks.values()))
    return Summary(
        rows,
        len(observed),
        [*notes, *changes.notes()],
        format=format,
        read_as=first.graph.get("source", ""),
        example_link=next((_example(first, *link) for link in first.edges), None),
        circuits=sum(len(graph.graph.get(CIRCUITS) or graph.edges) for graph in networks.values()),
        demands=sum(map(count_demands, networks.values())),
    )


def _example(graph: nx.Graph, first: str, second: str, line: int | None = None) -> ExampleLink:
    link = graph.edges[first, second]
    if link.get("provider") == second:
        first, second = second, first
    names = graph.nodes[first].get("name"), graph.nodes[second].get("name")
    return ExampleLink((first, second), names, link.get("relationship"), line)
