"""`import caida` and `import iyp`, which choose countries' networks from the Internet."""

from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.import_options import LOGIN, Largest, Replace, report
from netcouple.errors import importer_errors

Country = Annotated[
    list[str] | None,
    typer.Option(
        metavar="CC",
        help="A country's code, such as KR. Repeat it to import several countries, with the real "
        "links between them. Default: the whole Internet as one network.",
    ),
]
Upstream = Annotated[
    bool,
    typer.Option(
        "--upstream",
        help="Also store the countries' foreign providers, their providers and so on, and keep "
        "every AS of each country. --routing bgp needs this.",
    ),
]
SingleName = Annotated[
    str | None,
    typer.Option(
        "--name",
        metavar="NAME",
        help="The name for a single network. Default: the country's code, or 'internet'.",
    ),
]
Prefix = Annotated[
    str, typer.Option(metavar="TEXT", help="Text to put before each network's name.")
]


def caida(
    as_rel: Annotated[
        str,
        typer.Argument(
            metavar="AS_REL", help="A file or URL of AS relationships, from CAIDA, SNAP or BGPKIT."
        ),
    ],
    countries: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE",
            help="A file that gives the country and name of each AS: as-org2info, a delegated "
            "file, asn.txt or a CSV. If you give several, the first that places an AS counts.",
        ),
    ] = None,
    country: Country = None,
    upstream: Upstream = False,
    corrections: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help="A file of links to add, relabel or remove. Each row has two ASes, and then what "
            "the first is to the second (provider, customer, peer or sibling) or 'remove'. Lines "
            "in CAIDA's as-rel format work too.",
        ),
    ] = None,
    route_servers: Annotated[
        str | None,
        typer.Option(
            metavar="PEERINGDB",
            help="A JSON dump of PeeringDB. ASes that use the same exchange's route server become "
            "peers.",
        ),
    ] = None,
    name: SingleName = None,
    prefix: Prefix = "",
    largest_component: Largest = False,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import countries' networks, or the whole Internet, from CAIDA's AS relationships.

    $ netcouple import caida 20250901.as-rel2.txt.bz2 --countries asn.txt \\
        --country KR --country JP --upstream
    """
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


def iyp(
    source: Annotated[
        str, typer.Option("--from", metavar="URI", help=f"The Neo4j that holds the data. {LOGIN}")
    ],
    country: Country = None,
    upstream: Upstream = False,
    relationships: Annotated[
        str | None,
        typer.Option(
            metavar="DATASET",
            help="The data set that gives the links: caida.as_relationships_v4 or "
            "bgpkit.as2rel_v4. For IPv6, write _v6. Default: caida.as_relationships_v4.",
        ),
    ] = None,
    countries: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DATASET",
            help="A data set that gives the country of each AS. If you give several, the first "
            "that places an AS counts. Default: nro.delegated_stats, ripe.as_names, caida.asrank.",
        ),
    ] = None,
    name: SingleName = None,
    prefix: Prefix = "",
    largest_component: Largest = False,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import countries' networks, with their users, from the Internet Yellow Pages.

    $ netcouple import iyp --from bolt://localhost:7688 \\
        --country KR --country JP --upstream
    """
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
