"""`import file`, `import synthetic` and `import caida`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from netcouple.cli import options
from netcouple.cli.output import note, print_json, print_table, say

if TYPE_CHECKING:
    from netcouple.workflows.imports import Summary

Name = Annotated[str, typer.Option("--name", metavar="NAME", help="Name to store it under.")]
Replace = Annotated[
    bool,
    typer.Option("--replace", help="Replace different data under that name, and delete its runs."),
]
Largest = Annotated[
    bool, typer.Option("--largest-component", help="Keep only the largest connected component.")
]


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, help="Store networks from files or from a model.")
    for name, command in (("file", file), ("synthetic", synthetic), ("caida", caida)):
        group.command(name)(command)
    app.add_typer(group, name="import", rich_help_panel="Networks")


def file(
    path: Annotated[
        str, typer.Argument(metavar="PATH", help="The file: plain, gz, bz2, xz or zip.")
    ],
    name: Name,
    format: Annotated[
        str | None,
        typer.Option(
            metavar="F",
            help="edges, csv, tsv, xlsx, multiplex, caida, gml, graphml, gexf, pajek or json. "
            "Default: known by content.",
        ),
    ] = None,
    layer: Annotated[
        str | None,
        typer.Option(metavar="L", help="A multiplex's layer by id or name; 'all' merges them."),
    ] = None,
    largest_component: Largest = False,
    columns: Annotated[
        str | None,
        typer.Option(metavar="X,Y", help="The columns of a link's ends: names, or numbers from 1."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="A workbook's sheet.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The text's code page, such as cp949.")
    ] = None,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import an edge list, CSV, xlsx, GML, GraphML, GEXF, Pajek or node-link JSON file."""
    from netcouple.workflows.imports import import_file

    summary = import_file(
        db,
        path,
        name,
        replace=replace,
        format=format,
        layer=layer,
        largest_component=largest_component,
        columns=columns,
        sheet=sheet,
        encoding=encoding,
    )
    _report(summary, as_json)


def synthetic(
    model: Annotated[
        str,
        typer.Argument(metavar="ba|er|ws", help="Scale-free, random or small-world."),
    ],
    name: Name,
    nodes: Annotated[int, typer.Option(help="Number of nodes.")] = 500,
    degree: Annotated[int, typer.Option(help="Mean degree; even for ba and ws.")] = 6,
    seed: options.Seed = 0,
    rewiring: Annotated[float, typer.Option(help="For ws, the share of links that move.")] = 0.1,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Generate a connected Barabasi-Albert, Erdos-Renyi or Watts-Strogatz network."""
    from netcouple.workflows.imports import import_synthetic

    summary = import_synthetic(
        db, model, name, replace=replace, nodes=nodes, degree=degree, seed=seed, rewiring=rewiring
    )
    _report(summary, as_json)


def caida(
    as_rel: Annotated[
        str,
        typer.Argument(metavar="AS_REL", help="AS relationships: serial-1, serial-2 or SNAP's."),
    ],
    countries: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE",
            help="Countries and names of ASes: as-org2info, a delegated file, asn.txt or a CSV. "
            "Repeat it for several; the first to place an AS wins.",
        ),
    ] = None,
    country: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CC",
            help="A country's code. Repeat it for several; the links observed between them are "
            "stored too. Default: the whole file as one network.",
        ),
    ] = None,
    name: Annotated[
        str | None,
        typer.Option(
            "--name",
            metavar="NAME",
            help="Name of a single network. Default: the country's code, or 'internet'.",
        ),
    ] = None,
    prefix: Annotated[str, typer.Option(metavar="P", help="Text to put before each name.")] = "",
    largest_component: Largest = False,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import countries' networks, or the whole Internet, from CAIDA's AS relationships."""
    from netcouple.workflows.imports import import_caida

    summary = import_caida(
        db,
        as_rel,
        replace=replace,
        countries=countries or (),
        country=country or (),
        name=name,
        prefix=prefix,
        largest_component=largest_component,
    )
    _report(summary, as_json)


def _report(summary: "Summary", as_json: bool) -> None:
    for line in summary.notes:
        note(line)
    if as_json:
        print_json(asdict(summary))
        return
    print_table(("Network", "Nodes", "Links"), [list(row.values()) for row in summary.networks])
    if len(summary.networks) > 1:
        say(f"Observed links between them: {summary.observed_links:,}")
