"""The networks that the package `topohub` ships: SNDlib's, the Topology Zoo's and others."""

import json
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from netcouple_importers.errors import ImporterError
from netcouple_importers.garbage import collector_paused
from netcouple_importers.graphs.additions import Additions
from netcouple_importers.graphs.networks import Reading, read_file
from netcouple_importers.graphs.options import ReadOptions
from netcouple_importers.suggest import nearest
from netcouple_importers.text.source import PathLike
from netcouple_importers.wording import counted, listed, shown

_CREDIT = "TopoHub (Jurkiewicz, SoftwareX 2023)"
_PUBLISHERS = {
    "sndlib": "SNDlib (Orlowski et al.)",
    "topozoo": "the Internet Topology Zoo (Knight et al. 2011)",
    "caida": "CAIDA's Ark data",
}
# TopoHub drops the Zoo's labels. These have links that the Zoo's own files mark as not built.
_PLANNED_LINKS = {
    "topozoo/Canerie": 1,
    "topozoo/Iris": 14,
    "topozoo/Renater2006": 1,
    "topozoo/Renater2008": 1,
}


class TopohubEntry(NamedTuple):
    """One of TopoHub's networks, with its counts."""

    key: str  # such as 'sndlib/germany50'
    nodes: int
    edges: int
    demands: int


@collector_paused()
def list_topohub(prefix: str = "") -> list[TopohubEntry]:
    """TopoHub's networks, or those in a group such as 'sndlib', or whose keys have a `prefix`."""
    keys = _starting_with(prefix)
    if not keys:
        raise _unknown(prefix)
    return [_entry(key) for key in keys]


def read_topohub(
    key: str,
    *,
    largest_component: bool = False,
    nodes: PathLike | None = None,
    positions: str | None = None,
    demands: PathLike | None = None,
) -> nx.Graph:
    """One of TopoHub's networks, with its coordinates, its lengths as `dist`, and any demands.

    `key` is such as 'sndlib/germany50', or 'germany50' if only one group has that name.
    `largest_component`, `nodes`, `positions`, `demands` and the graph are as for `read_network`.
    Its `source` gives the credit.
    """
    return topohub_reading(key, largest_component, Additions(nodes, positions, demands)).graph


def topohub_reading(key: str, largest_component: bool, additions: Additions) -> Reading:
    """As `read_topohub`, with the rest of its arguments in `additions`."""
    key = _only_key(key)
    path = _files()[key]
    reading = read_file(path, ReadOptions(), largest_component, additions)
    about, publisher = reading.graph.graph, _PUBLISHERS.get(key.partition("/")[0])
    reading.description = f"{key} of {_CREDIT}" + (f", from {publisher}" if publisher else "")
    about["source"] = reading.description + about["source"].removeprefix(path.name)
    # TopoHub's own ECMP loads are on every link, and nobody asked for them.
    notes = (note for note in about["notes"] if "'ecmp_fwd'" not in note)
    about["notes"] = [re.sub(f"^{re.escape(path.name)}", key, note) for note in notes]
    if planned := _PLANNED_LINKS.get(key):
        about["notes"].append(
            f"{key}: counted as built {counted(planned, 'link')} that the Zoo marks as planned, "
            "since TopoHub drops the marks; the Zoo's own file imports without planned links"
        )
    return reading


def names_one_network(key: str) -> bool:
    """Whether `key` is a network's, as opposed to a group or the start of several keys."""
    return len(_named(key)) == 1


@cache
def _files() -> dict[str, Path]:
    """By key. A user's key is only ever looked up here, so it cannot lead to another file."""
    package = find_spec("topohub")
    if package is None or not package.origin:
        raise ImporterError("the package topohub is not installed: pip install topohub")
    folder = Path(package.origin).parent / "data"
    files = {
        path.relative_to(folder).as_posix().removesuffix(".json"): path
        for path in folder.rglob("*.json")
    }
    return {key: files[key] for key in sorted(files, key=_in_natural_order)}


def _in_natural_order(key: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(10), key.casefold())


def _starting_with(prefix: str) -> list[str]:
    """A folder's keys come before those that merely start alike: gabriel/5 is not gabriel/50."""
    wanted = prefix.casefold()
    found = (
        [key for key in _files() if key.casefold().startswith(start)]
        for start in (f"{wanted}/", wanted)
    )
    return next(filter(None, found), _named(prefix))


def _named(name: str) -> list[str]:
    return [key for key in _files() if f"/{key}".casefold().endswith(f"/{name}".casefold())]


def _only_key(name: str) -> str:
    if len(named := _named(name)) == 1:
        return named[0]
    if keys := named or _starting_with(name):
        raise ImporterError(f"{shown(name)} is not one network of TopoHub: give {listed(keys, 4)}")
    raise _unknown(name)


def _unknown(name: str) -> ImporterError:
    groups = sorted({key.partition("/")[0] for key in _files()})
    choices = [*_files(), *groups]
    if "/" not in name:
        choices = [key.rpartition("/")[2] for key in choices]
    return ImporterError(
        f"TopoHub has no {shown(name)}{nearest(name, choices)}; its groups are {listed(groups)}"
    )


def _entry(key: str) -> TopohubEntry:
    network = json.loads(_files()[key].read_bytes())
    demands = sum(map(len, network["graph"].get("demands", {}).values()))
    return TopohubEntry(key, len(network["nodes"]), len(network["edges"]), demands)
