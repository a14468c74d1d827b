"""The `import` group, with `import file` and `import synthetic`."""

from typing import Annotated

import typer

from netcouple.cli import import_internet, options
from netcouple.cli.import_options import (
    DemandsFile,
    Largest,
    Name,
    NodesFile,
    Planned,
    Positions,
    Replace,
    report,
)
from netcouple.cli.import_topohub import topohub

_READING = "Where the file is misread or refused"  # a panel of --help


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        no_args_is_help=True,
        help="Store networks from files, TopoHub, a graph database or a model.",
    )
    for name, command in (("file", file), ("topohub", topohub), ("synthetic", synthetic)):
        group.command(name)(command)
    import_internet.register(group)
    app.add_typer(group, name="import", rich_help_panel="Networks")


def file(
    path: Annotated[
        str,
        typer.Argument(
            metavar="PATH", help="A file or an http(s) URL: plain, gz, bz2, xz, zst, zip or tar."
        ),
    ],
    name: Name,
    nodes: NodesFile = None,
    positions: Positions = None,
    demands: DemandsFile = None,
    format: Annotated[
        str | None,
        typer.Option(
            metavar="F",
            help="The file's format, if its rows fit more than one: edges, multiplex, bipartite, "
            "matrix, biadjacency, adjlist and so on. Default: recognised from the content.",
            rich_help_panel=_READING,
        ),
    ] = None,
    layer: Annotated[
        str | None,
        typer.Option(metavar="L", help="A multiplex's layer by id or name; 'all' merges them."),
    ] = None,
    largest_component: Largest = False,
    planned: Planned = False,
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y",
            help="The columns of a link's ends: names, or numbers from 1. With layers, those of "
            "layer,node,node or of node,layer,node,layer and, if there is one, the weight.",
            rich_help_panel=_READING,
        ),
    ] = None,
    separator: Annotated[
        str | None,
        typer.Option(
            metavar="S",
            help="A character, or comma, semicolon, tab, bar or space. Default: found in the rows.",
            rich_help_panel=_READING,
        ),
    ] = None,
    header: Annotated[
        bool | None,
        typer.Option(
            "--header/--no-header",
            help="Whether the first row is a header, where that is in doubt.",
            rich_help_panel=_READING,
        ),
    ] = None,
    sheet: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A workbook's sheet.", rich_help_panel=_READING),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The text's code page, such as cp949.", rich_help_panel=_READING
        ),
    ] = None,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import an edge list, a matrix, GraphML, GML, Pajek, JSON, SNDlib or another format."""
    from netcouple.errors import importer_errors
    from netcouple.workflows.imports import import_file
    from netcouple_importers.graphs.additions import Additions
    from netcouple_importers.graphs.networks import read_options

    with importer_errors():
        chosen = read_options(format, layer, columns, separator, header, sheet, encoding)
        additions = Additions(nodes, positions, demands, planned)
    summary = import_file(
        db,
        path,
        name,
        chosen,
        largest_component=largest_component,
        replace=replace,
        additions=additions,
    )
    report(summary, as_json)


def synthetic(
    model: Annotated[
        str,
        typer.Argument(metavar="ba|er|ws", help="Scale-free, random or small-world."),
    ],
    name: Name,
    nodes: Annotated[int, typer.Option(metavar="N", help="Number of nodes.")] = 500,
    degree: Annotated[int, typer.Option(metavar="K", help="Mean degree; even for ba and ws.")] = 6,
    seed: options.Seed = 0,
    rewiring: Annotated[
        float, typer.Option(metavar="P", help="For ws, the share of links that move.")
    ] = 0.1,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Generate a connected Barabasi-Albert, Erdos-Renyi or Watts-Strogatz network."""
    from netcouple.workflows.imports import import_synthetic

    summary = import_synthetic(
        db, model, name, replace=replace, nodes=nodes, degree=degree, seed=seed, rewiring=rewiring
    )
    report(summary, as_json)
