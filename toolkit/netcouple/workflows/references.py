"""Reads the data that options name: files, stored runs and stored attributes."""

from collections.abc import Callable
from pathlib import Path, PurePath
from typing import Any

import networkx as nx

import netcouple_importers as importers
from netcouple.errors import InputError, importer_errors
from netcouple.model.options import Capacity
from netcouple.options import Reference
from netcouple.runs import Run
from netcouple.store import NotFoundError, Store
from netcouple_importers.text.downloads import is_url, public_url
from netcouple_importers.text.urls import file_name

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
    """Resolves references against the nodes that are in use in two stored networks."""

    def __init__(self, graphs: tuple[nx.Graph, nx.Graph], note: Note) -> None:
        self.graphs, self.note = graphs, note
        self.names = graphs[0].graph["name"], graphs[1].graph["name"]

    def read(self, reader: Callable[..., Any], path: str) -> Any:
        """With one of the importers' readers of files about a pair."""
        with importer_errors():
            return reader(str(path), networks=self.names, nodes=self.graphs, note=self.note)

    def run(self, store: Store, wanted: str, refusal: str) -> tuple[Run, bool]:
        """A run of this pair, and whether it has the networks the other way round."""
        try:
            run = store.run(str(wanted))
        except NotFoundError:
            if wanted == "last":
                raise
            raise InputError(f"{refusal}, and {str(wanted)!r} is none") from None
        if {run.a, run.b} != set(self.names):
            raise InputError(
                f"run {run.id} couples {run.a} and {run.b}, not {' and '.join(self.names)}"
            )
        return run, run.a != self.names[0]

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
