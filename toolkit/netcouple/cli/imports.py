"""The `import` group, with `import file` and `import synthetic`."""

from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.import_graph import cypher
from netcouple.cli.import_internet import caida, iyp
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

_READING = "If the file is misread or refused"  # a panel of --help


def file(
    path: Annotated[
        str,
        typer.Argument(
            metavar="PATH",
            help="A file or an http(s) URL. It may be packed as gz, bz2, xz, zst, zip or tar.",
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
        typer.Option(
            metavar="L",
            help="In a file with several layers, the id or name of the one to import. 'all' merges "
            "them.",
        ),
    ] = None,
    largest_component: Largest = False,
    planned: Planned = False,
    columns: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y",
            help="The columns that hold a link's ends, by name or by number from 1. In a file with "
            "layers, give them in the order layer,node,node or node,layer,node,layer. A column "
            "of weights may follow those.",
            rich_help_panel=_READING,
        ),
    ] = None,
    separator: Annotated[
        str | None,
        typer.Option(
            metavar="S",
            help="What separates the columns. Give the character, or the word comma, semicolon, "
            "tab, bar or space. Default: found in the rows.",
            rich_help_panel=_READING,
        ),
    ] = None,
    header: Annotated[
        bool | None,
        typer.Option(
            "--header/--no-header",
            help="Whether the first row is a header. Default: judged from the rows.",
            rich_help_panel=_READING,
        ),
    ] = None,
    sheet: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The sheet to read in a workbook.", rich_help_panel=_READING
        ),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The text's encoding, such as cp949.", rich_help_panel=_READING
        ),
    ] = None,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Import an edge list, a matrix, GraphML, GML, Pajek, JSON, SNDlib or another format.

    $ netcouple import file backbone.graphml --name backbone
    $ netcouple import file links.csv --nodes places.csv --name west
    """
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
        typer.Argument(
            metavar="ba|er|ws",
            help="ba is scale-free (Barabasi-Albert), er is random (Erdos-Renyi), and ws is a "
            "small world (Watts-Strogatz).",
        ),
    ],
    name: Name,
    nodes: Annotated[int, typer.Option(metavar="N", help="The number of nodes.")] = 500,
    degree: Annotated[
        int, typer.Option(metavar="K", help="The mean degree, which must be even for ba and ws.")
    ] = 6,
    seed: options.Seed = 0,
    rewiring: Annotated[
        float, typer.Option(metavar="P", help="For ws, the share of the links that are rewired.")
    ] = 0.1,
    replace: Replace = False,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Generate a connected scale-free, random or small-world network.

    The same seed gives the same network, so give each network a seed of its own.

    $ netcouple import synthetic ba --name A --seed 1
    """
    from netcouple.workflows.imports import import_synthetic

    summary = import_synthetic(
        db, model, name, replace=replace, nodes=nodes, degree=degree, seed=seed, rewiring=rewiring
    )
    report(summary, as_json)


group = typer.Typer(
    no_args_is_help=True, help="Store networks from files, published data, a query or a generator."
)
for _command in (file, topohub, synthetic, caida, iyp, cypher):
    group.command()(_command)
