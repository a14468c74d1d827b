"""`import cypher` and `import iyp`."""

from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.encoding import read_input
from netcouple.cli.import_options import (
    Largest,
    Name,
    NodesFile,
    Planned,
    Positions,
    Replace,
    report,
)
from netcouple.cli.import_selection import Country, Prefix, SingleName, Upstream
from netcouple.errors import importer_errors

_LOGIN = "Its password goes in the URI or in NETCOUPLE_FROM_PASSWORD."


def cypher(
    name: Name,
    query: Annotated[
        str,
        typer.Option(
            metavar="TEXT",
            help="Cypher that returns the columns source and target; - reads standard input.",
        ),
    ],
    source: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="PATH|URI",
            help=f"The database to read. Default: the one that is written to. {_LOGIN}",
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
    """Import the links that a Cypher query returns, from this database or another."""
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


def iyp(
    source: Annotated[
        str, typer.Option("--from", metavar="URI", help=f"The Neo4j that holds IYP. {_LOGIN}")
    ],
    country: Country = None,
    upstream: Upstream = False,
    relationships: Annotated[
        str | None,
        typer.Option(
            metavar="DATASET",
            help="The links: caida.as_relationships_v4 (the default), bgpkit.as2rel_v4, or their "
            "_v6 twins.",
        ),
    ] = None,
    countries: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DATASET",
            help="The countries of ASes. Repeat it for several; the first to place an AS wins. "
            "Default: nro.delegated_stats, ripe.as_names, caida.asrank.",
        ),
    ] = None,
    name: SingleName = None,
    prefix: Prefix = "",
    largest_component: Largest = False,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import countries' networks, with their users, from the Internet Yellow Pages."""
    from netcouple.workflows.import_graph import import_iyp
    from netcouple_importers.internet.selection import Selection

    with importer_errors():
        selection = Selection.of(country or (), name, prefix, largest_component, upstream)
    summary = import_iyp(
        db,
        source,
        selection,
        relationships=relationships,
        countries=countries or (),
        replace=replace,
    )
    report(summary, as_json)
