"""The database from Python: networks in, pairs out, runs in."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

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
from netcouple.model.routed import RoutedPair
from netcouple.model.upstream import surroundings
from netcouple.options import Reference, check_keywords
from netcouple.store import Store, open_store, save_or_rescue
from netcouple.workflows.baselines import has_today
from netcouple.workflows.pairs import stored_pair
from netcouple.workflows.recording import Recorder
from netcouple.workflows.user_graphs import simple, unstored_values


def save_network(
    graph: nx.Graph, name: str, *, replace: bool = False, db: str | Path | None = None
) -> None:
    """Store a networkx `graph` under `name`, with its nodes' names and all numeric attributes.

    Ids become text, and directions and loops are dropped. Parallel links add their capacities,
    and keep the least of any other attribute.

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
    check_keywords(options, ModelKeywords)
    given: dict[str, Any] = {
        "routing": routing,
        "tie_seed": tie_seed,
        "capacity": capacity,
        **options,
    }
    for declared in Model.options():
        if declared.parse is Reference and declared.name in given:
            given[declared.name] = _as_reference(given[declared.name], declared.repeats)
    model = Model(**given)
    notes: list[str] = []
    with open_store(db) as store, store.reading():
        pair = stored_pair(store, a, b, model, notes.append)
    pair.notes = notes
    return pair


def _as_reference(value: Any, repeats: bool) -> Any:
    """Text and paths name data. Anything else is the data."""
    names = value if repeats and isinstance(value, list | tuple) else [value]
    if names and all(isinstance(name, str | os.PathLike) for name in names):
        return Reference(*map(os.fspath, names))
    return value


def save_run(found: Result | Figures, *, db: str | Path | None = None) -> str:
    """Store what `optimize` or `Pair.evaluate` has `found` as a run, and return the run's id.

    The pair's networks must be in `db` already: it comes from `load_pair`, or its graphs went
    through `save_network`. The run keeps any coordinates, lengths or capacities in which they
    differ from the stored ones. `db` is as for `save_network`.
    """
    if not isinstance(found, Result | Figures):
        raise InputError(f"save_run takes a Result or Figures, not a {type(found).__name__}")
    pair = found.figures.pair if isinstance(found, Result) else found.pair
    with open_store(db) as store, store.reading():
        first, second = (
            _stored_name(store, network.whole, network.name) for network in pair.networks
        )
        graphs = [store.network(first), store.network(second)]
        if pair.upstream is not None:
            graphs.append(_stored_upstream(store, pair, first, second))
    recorder = Recorder(pair, (first, second))
    if isinstance(found, Result):
        run = recorder.of_result(found)
    elif has_today(pair) and set(found.links) == set(pair.observed):
        run = recorder.of_observed(found)
    else:
        # With all the observed links among them, the rest are set against those alone.
        adds = pair.observed and set(pair.observed) < set(found.links)
        ordered = Figures(pair, pair.number_links(pair.observed + found.links)) if adds else found
        question = Question(Constraints(keep=pair.observed if adds else KEEP_NONE))
        run = replace(recorder.of_figures("given", ordered, question, []), options={})
    run.upstream = graphs[2].graph["name"] if pair.upstream is not None else None
    run.former_attributes = [
        value
        for network, stored in zip(pair.networks, graphs, strict=False)
        for value in unstored_values(run, network.whole, stored)
    ] or None
    save_or_rescue(db, [run], networks=graphs)
    return run.id


def _stored_name(store: Store, graph: nx.Graph, called: str) -> str:
    name = store.name_of(simple(graph))
    if name is None:
        raise InputError(f"network {called} is not in {store.location}: save_network stores it")
    return name


def _stored_upstream(store: Store, pair: RoutedPair, a: str, b: str) -> nx.Graph:
    stored = store.upstream(a, b)
    if stored is not None:
        ours, theirs = (surroundings(pair.networks, graph) for graph in (pair.upstream, stored))
        if ours.same_as(theirs):
            return stored
    raise InputError(
        f"this pair's upstream is not in {store.location}: `import caida --upstream` stores it"
    )
