"""The database from Python: networks in, systems out, runs in."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack, cast

import networkx as nx

from netcouple.coupling.options import KEEP_NONE, Constraints
from netcouple.coupling.question import Question
from netcouple.coupling.result import Result
from netcouple.errors import InputError
from netcouple.model.figures import Figures
from netcouple.model.options import (
    DEFAULT_CAPACITY,
    Capacity,
    Model,
    ModelKeywords,
    takes_model,
)
from netcouple.model.pair import Pair
from netcouple.model.routed import RoutedSystem
from netcouple.model.system import System
from netcouple.model.upstream import surroundings
from netcouple.options import Reference, check_keywords
from netcouple.runs import Run
from netcouple.store import Store, open_store, save_or_rescue
from netcouple.workflows.baselines import are_observed, has_today
from netcouple.workflows.problem import repeated
from netcouple.workflows.recording import Recorder, borrowed_in
from netcouple.workflows.systems import stored_system
from netcouple.workflows.user_graphs import remember_unstored, simple


def save_network(
    graph: nx.Graph, name: str, *, replace: bool = False, db: str | Path | None = None
) -> None:
    """Store a networkx `graph` under `name`, with its nodes' names and all numeric attributes.

    Ids become text, and loops are dropped. Parallel edges are kept as circuits, and the arcs of a
    digraph as their directions. A matrix in `graph.graph["demands"]` is kept too.

    replace: overwrite different data under that name. Other nodes or links delete its runs.
    db:      a file or a Neo4j URI; by default NETCOUPLE_DB, NEO4J_URI, then ./netcouple.db.
    """
    with open_store(db) as store:
        store.save_networks({name: simple(graph)}, replace=replace)


@takes_model
def load_pair(
    a: str,
    b: str,
    routing: str = "single",
    tie_seed: int = 0,
    capacity: Capacity | Path = DEFAULT_CAPACITY,
    *,
    db: str | Path | None = None,
    **options: Unpack[ModelKeywords],
) -> Pair:
    """The stored networks `a` and `b`, with their observed links and any upstream ASes.

    `routing`, `tie_seed`, `capacity` and the options below are those of `Pair`. `capacity` and
    `traffic` may also name a file, and `traffic` a run or a list of matrices to add. `db` is as
    for `save_network`. The pair's `notes` say what was left out, such as rows that matched no node.
    """
    given = {"routing": routing, "tie_seed": tie_seed, "capacity": capacity}
    return cast(Pair, _load([a, b], given, options, db))


@takes_model
def load_system(
    *names: str,
    routing: str = "single",
    tie_seed: int = 0,
    capacity: Capacity | Path = DEFAULT_CAPACITY,
    db: str | Path | None = None,
    **options: Unpack[ModelKeywords],
) -> System:
    """The stored networks `names`, one to twenty, as a `System`.

    `routing`, `tie_seed`, `capacity`, `db` and the options below are as for `load_pair`.
    """
    return _load(
        names, {"routing": routing, "tie_seed": tie_seed, "capacity": capacity}, options, db
    )


def _load(
    names: Sequence[str], given: dict[str, Any], options: ModelKeywords, db: str | Path | None
) -> System:
    check_keywords(options, ModelKeywords)
    given = {**given, **options}
    for declared in Model.options():
        if declared.parse is Reference and declared.name in given:
            given[declared.name] = _as_reference(given[declared.name], declared.repeats)
    notes: list[str] = []
    with open_store(db) as store, store.reading():
        system = stored_system(store, names, Model(**given), notes.append)
    system.notes = notes
    return system


def _as_reference(value: Any, repeats: bool) -> Any:
    """Text and paths name data. Anything else is the data."""
    names = value if repeats and isinstance(value, list | tuple) else [value]
    if names and all(isinstance(name, str | os.PathLike) for name in names):
        return Reference(*map(os.fspath, names))
    return value


def save_run(found: Result | Figures, *, db: str | Path | None = None) -> str:
    """Store what `optimize` or `evaluate` has `found` as a run, and return the run's id.

    The networks must be in `db` already: the system comes from `load_system` or `load_pair`, or
    its graphs went through `save_network`. The run keeps any coordinates, link values or circuits
    in which they differ from the stored ones. `db` is as for `save_network`.
    """
    if not isinstance(found, Result | Figures):
        raise InputError(f"save_run takes a Result or Figures, not a {type(found).__name__}")
    system = found.figures.system if isinstance(found, Result) else found.system
    with open_store(db) as store, store.reading():
        names = [_stored_name(store, network.whole, network.name) for network in system.networks]
        graphs = [store.network(name, matrix=False) for name in names]
        upstream = None if system.upstream is None else _stored_upstream(store, system, names)
    recorder = Recorder(system, names)
    run = recorder.of_result(found) if isinstance(found, Result) else _evaluated(recorder, found)
    if run.labelled and (twice := repeated(names)):
        raise InputError(f"this system has {twice} twice: save one of the two under a second name")
    if upstream is not None:
        run.upstream, run.borrowed = upstream.graph["name"], borrowed_in(system, upstream)
        graphs.append(upstream)
    for network, stored in zip(system.networks, graphs, strict=False):
        remember_unstored(run, network.whole, stored)
    save_or_rescue(db, [run], networks=graphs)
    return run.id


def _evaluated(recorder: Recorder, found: Figures) -> Run:
    """With all the observed links among its links, the rest are set against those alone."""
    system = found.system
    if has_today(system) and are_observed(system, found.links):
        return recorder.of_observed(found)
    observed_first = system.number_links(system.observed + found.links)
    adds = bool(system.observed) and len(observed_first) == len(found.links)
    ordered = Figures(system, observed_first) if adds else found
    question = Question(Constraints(keep=system.observed if adds else KEEP_NONE))
    return replace(recorder.of_figures("given", ordered, question, []), options={})


def _stored_name(store: Store, graph: nx.Graph, called: str) -> str:
    name = store.name_of(simple(graph))
    if name is None:
        raise InputError(f"network {called} is not in {store.location}: save_network stores it")
    return name


def _stored_upstream(store: Store, system: RoutedSystem, names: list[str]) -> nx.Graph:
    stored = store.upstream_of(names)
    if stored is not None:
        ours, theirs = (surroundings(system, graph) for graph in (system.upstream, stored))
        if ours.same_as(theirs):
            return stored
    raise InputError(
        f"this system's upstream is not in {store.location}: `import caida --upstream` stores it"
    )
