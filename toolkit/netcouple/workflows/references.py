"""Reads the data that options name: files, stored runs and stored attributes."""

from collections.abc import Callable, Sequence
from pathlib import Path, PurePath
from typing import Any

import networkx as nx

import netcouple_importers as importers
from netcouple.errors import InputError, importer_errors
from netcouple.model.conditions import COUPLING, LINKS, NODES
from netcouple.model.options import Capacity
from netcouple.options import Reference
from netcouple.runs import Run
from netcouple.store import NotFoundError, Store
from netcouple_importers.sides import SIDES
from netcouple_importers.text.downloads import is_url, public_url
from netcouple_importers.text.urls import file_name
from netcouple_importers.wording import joined_by_and

Note = Callable[[str], None]


def ignore(line: str) -> None:
    """A `Note` for callers that want none."""


def is_file(text: str) -> bool:
    """A pipe counts. A folder does not: it may share its name with a study or a run."""
    try:
        return is_url(text) or (Path(text).exists() and not Path(text).is_dir())
    except (OSError, ValueError):  # too long for a name, or it holds a null
        return False


def without_secrets(text: str) -> str:
    """A reference as it may be stored or printed: an address may hold a password."""
    return public_url(text) if is_url(text) else str(text)


def public(reference: Reference) -> Reference:
    """Each of its names `without_secrets`."""
    return Reference(*map(without_secrets, reference.names))


def name_of_file(text: str) -> str:
    """Without its folders, or the rest of its address."""
    return file_name(text) if is_url(text) else PurePath(text).name or text


class References:
    """Resolves references against the nodes that are in use in some stored networks."""

    def __init__(self, graphs: Sequence[nx.Graph], note: Note) -> None:
        self.graphs, self.note = tuple(graphs), note
        self.names = tuple(graph.graph["name"] for graph in graphs)

    def read(self, reader: Callable[..., Any], path: str, **options: Any) -> Any:
        """With one of the importers' readers of files about a system."""
        with importer_errors():
            return reader(
                str(path), networks=self.names, nodes=self.graphs, note=self.note, **options
            )

    def run(self, store: Store, wanted: str, refusal: str, *, of_all: bool) -> Run:
        """A run `of_all` these networks, or else of some. It may have them in another order."""
        try:
            run = store.run(str(wanted))
        except NotFoundError:
            if wanted == "last":
                raise
            raise InputError(f"{refusal}, and {str(wanted)!r} is none") from None
        if not set(run.names) <= set(self.names) or (of_all and set(run.names) != set(self.names)):
            ours = joined_by_and(self.names)
            hint = f"; for another month's ASes: netcouple rescore {run.id} {' '.join(self.names)}"
            alike = run.upstream and len(run.names) == len(self.names)
            raise InputError(f"run {run.id} couples {run.title}, not {ours}{hint if alike else ''}")
        return run

    def relabel(self, run: Run, label: str) -> str:
        """Our label for the node that has this `label` in `run`."""
        return SIDES[self.names.index(run.names[SIDES.index(label[0])])] + label[1:]

    def node(self, text: str) -> str:
        """The label of the node that `text` gives: as a label, NETWORK:ID, an id or a name."""
        sides = list(zip(SIDES, self.names, self.graphs, strict=False))
        readings = [
            (side, graph, text.removeprefix(f"{prefix}:"))
            for side, name, graph in sides
            for prefix in (side, name)
            if text.startswith(f"{prefix}:")
        ] + [(side, graph, text) for side, _, graph in sides]
        found = [f"{side}:{node}" for side, graph, node in readings if node in graph] or [
            f"{side}:{node}"
            for side, graph, wanted in readings
            for node, name in graph.nodes(data="name")
            if str(name).casefold() == wanted.casefold() and name is not None
        ]
        if len(set(found)) > 1:
            raise InputError(
                f"{text!r} may be {' or '.join(dict.fromkeys(found))}: give one of these"
            )
        return found[0] if found else text  # the system says what is near it

    def failures(self, names: Sequence[str], may_build_inside: bool) -> list[Any]:
        """What `--survive` names, with the risk groups of files in their place."""
        found: list[Any] = []
        for text in names:
            if text in (COUPLING, LINKS, NODES) or not is_file(text):
                found.append(text)
                continue
            found += (groups := self.read(importers.read_risk_groups, text))
            for group in groups:
                self._check_places(name_of_file(text), group.lines, may_build_inside)
        return found

    def _check_places(self, file: str, lines: dict[Any, int], may_build_inside: bool) -> None:
        """A slip in one end would leave a group short of a link, and its failure too mild."""
        for (one, other), line in lines.items():
            side = SIDES.index(one[0])
            if one[0] != other[0] or self.graphs[side].has_edge(one[2:], other[2:]):
                continue
            said = (
                f"{file}, line {line}: {self.names[side]} has no link from {one[2:]} to {other[2:]}"
            )
            if not may_build_inside:
                raise InputError(f"{said}, and no new link can lie there without --anywhere")
            self.note(f"{said}, so this counts only if a new link lies there.")

    def capacity(self, text: str) -> Capacity:
        """What `--capacity` names."""
        if text == "degree":
            return str(text)
        try:
            return float(text)
        except ValueError:
            if not is_file(text):
                raise InputError(
                    f"--capacity takes a number, 'degree' or a file, and {text!r} is none"
                ) from None
        rows = self.read(importers.read_capacities, text)
        return {node if side is None else f"{side}:{node}": value for side, node, value in rows}
