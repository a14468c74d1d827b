"""Running a query, and reading stored graphs."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from netcouple.errors import InputError
from netcouple.queries.saved import saved_query
from netcouple.store import Rows, Store, open_store
from netcouple_importers.suggest import nearest

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def query(
    name_or_cypher: str,
    parameters: Mapping[str, Any] | None = None,
    *,
    db: str | Path | None = None,
    write: bool = False,
) -> pd.DataFrame:
    """Run a saved query by name, or Cypher, which may change nothing unless `write`.

    Nodes, relationships and paths come back as dicts. `db` is a file or a Neo4j URI; by default
    NETCOUPLE_DB, then NEO4J_URI, then ./netcouple.db.
    """
    import pandas as pd

    if re.fullmatch(r"[\w.-]+", name_or_cypher):
        answer = ask_saved(name_or_cypher, parameters or {}, db)
    else:
        answer = ask_cypher(name_or_cypher, parameters or {}, db, write)
    return pd.DataFrame(answer.rows, columns=answer.columns)


def load_network(name: str, db: str | Path | None = None) -> nx.Graph:
    """A stored network. Its node ids are text, and `graph.graph` says where it came from."""
    with open_store(db) as store:
        return store.network(name)


def load_run(run: str = "last", db: str | Path | None = None) -> nx.Graph:
    """A run's two networks, joined by its links.

    Nodes are 'a:ID' and 'b:ID', with network, id, name, degree and load. Edges have kind, which
    is 'link' or 'coupling', and kept.
    """
    with open_store(db) as store:
        return store.run_graph(run)


def ask_cypher(
    cypher: str, parameters: Mapping[str, Any], db: str | Path | None, write: bool
) -> Rows:
    with open_store(db) as store:
        return store.query(cypher, parameters, write=write)


def ask_saved(name: str, parameters: Mapping[str, Any], db: str | Path | None) -> Rows:
    saved = saved_query(name)
    values: dict[str, Any] = saved.values(parameters)
    with open_store(db) as store:
        # Cypher would answer a misspelt name with no rows, and no reason.
        for key in ("run", "baseline"):
            if values.get(key):
                values[key] = store.run_id(values[key])
        if values.get("baseline") == "":
            _check_baseline(store, values["run"])
        if "a" in values:
            _check_pair(store, [values[side] for side in "ab" if values[side]])
        if "study" in values:
            values["study"] = _study(store, values["study"])
        return store.query(saved.cypher, values)


def _check_baseline(store: Store, run_id: str) -> None:
    pairs = {run["id"]: sorted((run["a"], run["b"])) for run in store.runs()}
    if list(pairs.values()).count(pairs[run_id]) < 2:
        raise InputError(
            f"{run_id} is the only run of {' and '.join(pairs[run_id])}, so there is none to "
            "compare it with: evaluate --observed makes one"
        )


def _check_pair(store: Store, names: list[str]) -> None:
    known = [network["name"] for network in store.networks()]
    for name in names:
        if name not in known:
            raise InputError(f"no network {name!r} in {store.location}{nearest(name, known)}")
    store.run_id("last")


def _study(store: Store, name: str) -> str:
    """'' stands for the latest, and so does 'last' unless a study has that name."""
    names = [study["name"] for study in store.studies()]
    if name in names or name not in ("", "last"):
        return store.study(name)["name"]
    if not names:
        raise InputError(f"no studies in {store.location} yet: netcouple study makes one")
    return ""
