"""`import caida`."""

from typing import Annotated

import typer

from netcouple.cli import import_graph, options
from netcouple.cli.import_options import Largest, Replace, report
from netcouple.cli.import_selection import Country, Prefix, SingleName, Upstream


def register(group: typer.Typer) -> None:
    """Add `caida`, `iyp` and `cypher` to the `import` group."""
    for command in (caida, import_graph.iyp, import_graph.cypher):
        group.command()(command)


def caida(
    as_rel: Annotated[
        str,
        typer.Argument(metavar="AS_REL", help="AS relationships: CAIDA's, SNAP's or BGPKIT's."),
    ],
    countries: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE",
            help="Countries and names of ASes: as-org2info, a delegated file, asn.txt or a CSV. "
            "Repeat it for several; the first to place an AS wins.",
        ),
    ] = None,
    country: Country = None,
    upstream: Upstream = False,
    corrections: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="Links to add, relabel or remove: rows of two ASes and what the first is to the "
            "second (provider, customer, peer, sibling) or 'remove'; or lines of as-rel.",
        ),
    ] = None,
    route_servers: Annotated[
        str | None,
        typer.Option(
            metavar="PEERINGDB",
            help="PeeringDB's JSON. ASes that use one exchange's route server become peers.",
        ),
    ] = None,
    name: SingleName = None,
    prefix: Prefix = "",
    largest_component: Largest = False,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import countries' networks, or the whole Internet, from CAIDA's AS relationships."""
    from netcouple.workflows.import_internet import import_caida

    summary = import_caida(
        db,
        as_rel,
        countries=countries or (),
        country=country or (),
        name=name,
        prefix=prefix,
        largest_component=largest_component,
        upstream=upstream,
        replace=replace,
        corrections=corrections,
        route_servers=route_servers,
    )
    report(summary, as_json)
