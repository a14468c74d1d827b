"""Running a query, and reading stored graphs."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from netcouple.queries.saved import saved_query
from netcouple.store import Rows, open_store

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
    """Run `name_or_cypher`: a saved query, or Cypher, which may change nothing unless `write`.

    `parameters` are the values of its `$names`. `db` is a file or a Neo4j URI; by default
    NETCOUPLE_DB, then NEO4J_URI, then ./netcouple.db. Nodes, relationships and paths come back as
    dicts. A file gives the rows that Neo4j would, or else a `CypherWarning` says how they differ.
    """
    import pandas as pd

    if re.fullmatch(r"[\w.-]+", name_or_cypher):
        answer = ask_saved(name_or_cypher, parameters or {}, db)
    else:
        answer = ask_cypher(name_or_cypher, parameters or {}, db, write)
    return pd.DataFrame(answer.rows, columns=answer.columns)


def load_network(name: str, db: str | Path | None = None) -> nx.Graph:
    """The network `name` in `db`. Its node ids are text; `graph.graph` says where it came from."""
    with open_store(db) as store:
        return store.network(name)


def load_run(run: str = "last", db: str | Path | None = None) -> nx.Graph:
    """The networks of `run` in `db`, joined by its links.

    Nodes are 'a:ID', 'b:ID' and, upstream, 'u:ID', with network, id, name, degree, load and any
    weight. Edges have kept, and kind: 'link', 'coupling', or 'observed' to an upstream AS. A
    coupling link may have load, km and place. Nodes and links also have their numeric attributes.
    One whose name is among these gets the prefix 'netcouple_'.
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
    with open_store(db) as store:
        return store.query(*saved.prepared(store, parameters))
