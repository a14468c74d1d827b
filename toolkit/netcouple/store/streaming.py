"""A query's rows one at a time, for answers too large to hold."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from netcouple.store import model
from netcouple.store.errors import StoreError
from netcouple.store.location import Server, locate
from netcouple.store.query_checks import statements_of
from netcouple.store.store import open_store


@contextmanager
def stream(
    db: str | Path | Server | None, cypher: str, parameters: Mapping[str, Any] | None = None
) -> Iterator[tuple[list[str], Iterator[list[Any]]]]:
    """Give the columns and an iterator over the rows of `cypher`, which may only read.

    `db` is as for `open_store`, but a file must exist, and a Neo4j need not hold netcouple's data.
    `parameters` are the values of the query's `$names`. Read the rows inside the `with` block.
    Neo4j sends them as they are read; a file's are all found first.
    """
    place = locate(db)
    if isinstance(place, Server):
        from netcouple.store.neo4j.engine import Neo4jEngine

        (statement,) = statements_of(model.text(cypher), write=False)
        with (
            closing(Neo4jEngine(place, foreign=True)) as engine,
            engine.stream(statement, parameters or {}) as answer,
        ):
            yield answer
    elif not place.exists():
        raise StoreError(f"there is no database {place}")
    else:
        with open_store(place) as store:
            found = store.query(cypher, parameters)
        yield found.columns, iter(found.rows)
