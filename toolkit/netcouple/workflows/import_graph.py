"""Networks from a graph database: any query's rows, or the Internet Yellow Pages."""

from collections.abc import Iterator, Sequence
from typing import Any

from netcouple.errors import InputError, importer_errors
from netcouple.resources import cypher_folder
from netcouple.store import MissingParameterError, NeedsWriteError, check_name, stream
from netcouple.workflows.import_internet import store_ases
from netcouple.workflows.imports import Summary, store_imported
from netcouple.workflows.source_database import source_database
from netcouple_importers.graphs.additions import Additions
from netcouple_importers.graphs.query_rows import read_query_rows
from netcouple_importers.internet.iyp import read_iyp
from netcouple_importers.internet.selection import Selection


def import_cypher(
    db: str | None,
    query: str,
    name: str,
    *,
    source: str | None,
    largest_component: bool,
    replace: bool,
    additions: Additions | None = None,
) -> Summary:
    """Store in `db`, as `name`, the network of the `source` and `target` columns of `query`.

    The query runs on the database `source`, by default `db` itself. `largest_component` drops the
    other components, and `replace` lets the network take the place of different data.
    `additions` complete its nodes.
    """
    check_name(name)
    try:
        with source_database(source, db) as place, stream(place, query) as (columns, rows):
            origin = f"Cypher query on {place}: {query.strip()}"
            with importer_errors():
                graph = read_query_rows(columns, rows, origin, largest_component, additions)
    # The store's own messages advise flags of `query`, which `import cypher` does not have.
    except NeedsWriteError:
        raise InputError(
            "import only reads: give one Cypher statement that changes nothing, "
            "such as MATCH (a)-->(b) RETURN a.id AS source, b.id AS target"
        ) from None
    except MissingParameterError:
        raise InputError(
            "import takes no $parameters: write their values into the query, "
            "which is kept as the network's source"
        ) from None
    summary = store_imported(db, {name: graph}, (), graph.graph["notes"], replace, format="cypher")
    summary.read_as = f"the rows of a Cypher query on {place}"
    return summary


def import_iyp(
    db: str | None,
    source: str,
    selection: Selection,
    *,
    relationships: str | None,
    countries: Sequence[str],
    replace: bool,
) -> Summary:
    """Store in `db` the `selection` of networks from the Internet Yellow Pages at `source`.

    `relationships` and `countries` name its datasets, as for `read_iyp`. `replace` lets the
    networks take the place of different data.
    """
    with source_database(source, db) as place, importer_errors():

        def ask(query: str, dataset: str) -> Iterator[Sequence[Any]]:
            text = (cypher_folder() / "iyp" / f"{query}.cypher").read_text(encoding="utf-8")
            with stream(place, text, {"dataset": dataset}) as (_, rows):
                yield from rows

        imported = read_iyp(ask, str(place), selection, relationships, countries)
    return store_ases(db, imported, replace, "iyp")
