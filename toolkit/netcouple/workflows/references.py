"""Reads the data that options name: files, stored runs and stored attributes."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx

import netcouple_importers as importers
from netcouple.errors import InputError, importer_errors
from netcouple.model.options import UNIFORM, Capacity, Model
from netcouple.model.portable import as_traffic
from netcouple.options import Reference
from netcouple.runs import Run
from netcouple.store import NotFoundError, Store
from netcouple_importers.text.downloads import is_url, local_path, public_url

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


def local_file(text: str) -> Path:
    with importer_errors():
        return local_path(text)


class References:
    """Resolves references against the nodes that are in use in two stored networks."""

    def __init__(self, graphs: tuple[nx.Graph, nx.Graph], note: Note) -> None:
        self._graphs, self._note = graphs, note
        self._names = graphs[0].graph["name"], graphs[1].graph["name"]

    def read(self, reader: Callable[..., Any], path: str) -> Any:
        """With one of the importers' readers of files about a pair."""
        with importer_errors():
            return reader(str(path), networks=self._names, nodes=self._graphs, note=self._note)

    def run(self, store: Store, wanted: str, refusal: str) -> tuple[Run, bool]:
        """A run of this pair, and whether it has the networks the other way round."""
        try:
            run = store.run(str(wanted))
        except NotFoundError:
            if wanted == "last":
                raise
            raise InputError(f"{refusal}, and {str(wanted)!r} is none") from None
        if {run.a, run.b} != set(self._names):
            raise InputError(
                f"run {run.id} couples {run.a} and {run.b}, not {' and '.join(self._names)}"
            )
        return run, run.a != self._names[0]

    def model(self, store: Store, model: Model) -> Model:
        if isinstance(model.capacity, Reference):
            model = model.resolved(
                "capacity", self._capacity(model.capacity), without_secrets(model.capacity)
            )
        if isinstance(model.traffic, Reference):
            model = model.resolved("traffic", *self._traffic(store, str(model.traffic)))
        return model

    def _capacity(self, text: str) -> Capacity:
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

    def _traffic(self, store: Store, text: str) -> tuple[Any, str]:
        """The traffic, and its name."""
        if text in (UNIFORM, "degree"):
            return text, text
        stored = [store.node_values(name, text) or {} for name in self._names]
        if any(stored):
            found = zip("ab", stored, self._graphs, strict=True)
            return {
                f"{side}:{node}": weight
                for side, weights, graph in found
                for node, weight in weights.items()
                if node in graph
            }, text
        if text != "last" and is_file(text):
            return self.read(importers.read_traffic, text), without_secrets(text)
        refusal = "--traffic takes 'uniform', 'degree', a stored attribute, a file or a run"
        if text == "demand":
            raise InputError(
                f"no node of {' or '.join(self._names)} has a demand: import a file that has "
                "demands, as older releases dropped them, or add --demands FILE or --nodes FILE"
            )
        run, turned = self.run(store, text, refusal)
        if run.traffic in (UNIFORM, "degree"):
            return run.traffic, run.traffic
        if sum(label[0] != "u" for label in run.loads) < sum(map(len, self._graphs)):
            raise InputError(
                f"run {run.id} has traffic for the countries' largest components only: "
                f"give --traffic {run.traffic} again"
            )
        traffic = as_traffic(run.weights, run.demands)
        return {_turn(key): one for key, one in traffic.items()} if turned else traffic, run.traffic


def _turn(key: Any) -> Any:
    """A label, or two, with A and B exchanged."""
    return tuple(map(_turn, key)) if isinstance(key, tuple) else "ba"[key[0] == "b"] + key[1:]
