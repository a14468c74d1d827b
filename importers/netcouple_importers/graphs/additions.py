"""Completes a network's nodes from other files and the user's word, and says what was kept."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import networkx as nx

from netcouple_importers.circuits import CIRCUITS
from netcouple_importers.coordinates import LATITUDE, LONGITUDE, in_degrees
from netcouple_importers.errors import OptionError
from netcouple_importers.graphs.building.attributes import Values
from netcouple_importers.graphs.building.circuit_notes import note_circuits
from netcouple_importers.graphs.building.demands import add_demands
from netcouple_importers.graphs.building.finishing import finish
from netcouple_importers.graphs.building.planned import leave_out_planned
from netcouple_importers.graphs.building.positions import (
    DEGREES,
    POSITIONS,
    has_names_in_degrees,
    settle_positions,
)
from netcouple_importers.graphs.formats.demand_files import read_demands
from netcouple_importers.graphs.tables.node_table import nodes_in_words, read_node_table
from netcouple_importers.text.source import PathLike, Source, load
from netcouple_importers.wording import counted, shown

_TEXT = ("name", "relationship", "provider")
_LISTED = 8  # attributes in a note


@dataclass(frozen=True)
class Additions:
    """The arguments `nodes`, `positions`, `demands` and `planned` of `read_network`."""

    nodes: PathLike | None = None
    positions: str | None = None
    demands: PathLike | None = None
    planned: bool = False

    def __post_init__(self) -> None:
        if self.positions not in (None, *POSITIONS):
            raise OptionError(
                f"--positions takes one of {', '.join(POSITIONS)}, not {self.positions!r}"
            )


def complete(graph: nx.Graph, source: Source, additions: Additions, xy_in_degrees: bool) -> None:
    """Settle the positions that `source` gave to `graph`, and lay the `additions` over it.

    `xy_in_degrees` says that its format defines x and y as longitude and latitude.
    """
    if additions.demands is not None:
        matrix = load(additions.demands)
        add_demands(graph, read_demands(matrix), matrix)
        source.notes += matrix.notes
    said, rows = additions.positions, {}
    if additions.nodes is not None:
        table = load(additions.nodes)
        rows = read_node_table(table, graph)
        # --positions is about the table, unless that has none or is in degrees by its names.
        is_named = has_names_in_degrees(rows)
        has_xy = any(row.keys() & {"x", "X"} for row in rows.values())
        for_table = said != DEGREES if is_named else has_xy
        settle_positions(rows, table, said if for_table else None, xy_in_degrees=False)
        said = None if for_table else said
        source.notes += table.notes
    settle_positions(graph.nodes, source, said, xy_in_degrees)
    for node, row in rows.items():
        graph.nodes[node].update(row)
    if said and not any(data.keys() & {LATITUDE, "x"} for data in graph.nodes.values()):
        raise source.error("gives its nodes no positions, so --positions does not apply")


def conclude(
    graph: nx.Graph, source: Source, origin: str, largest_component: bool, additions: Additions
) -> None:
    """Leave out of `graph` what is planned or outside the `largest_component`, and note the rest.

    `origin` says where it came from, by way of `source`.
    """
    if leave_out_planned(graph, source, wanted=additions.planned):
        origin += ", without planned links"
    finish(graph, source, origin, largest_component)
    _note_kept(graph, source, additions)


def _note_kept(graph: nx.Graph, source: Source, additions: Additions) -> None:
    """Say which attributes `graph`, read from `source` with these `additions`, has and lacks."""
    note_circuits(graph.graph.get(CIRCUITS, ()), source)
    kept = [
        f"the {noun}s' {names}"
        for noun, names in (
            ("node", _attributes(graph.nodes.values(), len(graph))),
            ("link", _attributes((link for *_, link in graph.edges.data()), graph.size())),
        )
        if names
    ]
    if kept:
        source.note(f"kept {'; '.join(kept)}")
    unplaced = [node for node, data in graph.nodes.items() if LONGITUDE not in data]
    drawn = [data for data in graph.nodes.values() if "x" in data and "y" in data]
    if 0 < len(unplaced) < len(graph):
        source.note(f"has no coordinates for {nodes_in_words(graph, unplaced)}; --nodes adds them")
    elif unplaced and drawn and not additions.positions:
        if all(in_degrees(data["y"], data["x"]) for data in drawn):
            source.note(
                "x and y are not taken for degrees; "
                "if they are longitude and latitude, pass --positions degrees"
            )
        else:
            source.note("x and y are not degrees, so distances in km and a map need --nodes")


def _attributes(owners: Iterable[Values], total: int) -> str:
    counts = Counter(name for values in owners for name in values if name not in _TEXT)
    names = [
        shown(name) + (f" ({count:,} of {total:,})" if count < total else "")
        for name, count in sorted(counts.items(), key=lambda x: x[0] not in (LATITUDE, LONGITUDE))
    ]
    rest = f" and {counted(len(names) - _LISTED, 'other')}" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + rest
