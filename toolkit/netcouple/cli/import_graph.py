"""`import cypher`."""

from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.encoding import read_input
from netcouple.cli.import_options import (
    LOGIN,
    Largest,
    Name,
    NodesFile,
    Planned,
    Positions,
    Replace,
    report,
)
from netcouple.errors import importer_errors


def cypher(
    name: Name,
    query: Annotated[
        str,
        typer.Option(
            metavar="TEXT",
            help="A query that returns the columns source and target, or - to read it from "
            "standard input.",
        ),
    ],
    source: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="PATH|URI",
            help=f"The database to read. {LOGIN} Default: that of --db.",
        ),
    ] = None,
    nodes: NodesFile = None,
    positions: Positions = None,
    largest_component: Largest = False,
    planned: Planned = False,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import the links that a Cypher query returns, from this database or another.

    $ netcouple import cypher --from bolt://localhost:7688 --name west \\
        --query "MATCH (a)-[:FIBRE]->(b) RETURN a.id AS source, b.id AS target"
    """
    from netcouple.cli.cypher_notes import cypher_notes
    from netcouple.workflows.import_graph import import_cypher
    from netcouple_importers.graphs.additions import Additions

    with importer_errors():
        additions = Additions(nodes, positions, planned=planned)
    with cypher_notes():
        summary = import_cypher(
            db,
            read_input() if query == "-" else query,
            name,
            source=source,
            largest_component=largest_component,
            replace=replace,
            additions=additions,
        )
    report(summary, as_json)
