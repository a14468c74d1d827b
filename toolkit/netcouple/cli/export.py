"""`export`."""

from pathlib import Path
from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.output import print_json, say

CONTENTS = {
    "links": "the links",
    "loads": "the loads",
    "all-links": "all the links",
    "circuits": "each direction of each circuit",
}


def export(
    run: options.RunId = "last",
    *,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="The file to write: .graphml, .gexf or .csv."
        ),
    ],
    what: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE",
            help="Which table a CSV file holds. 'links' has the run's new and kept links. 'loads' "
            "has every node. 'all-links' has every link. 'circuits' has each direction of each "
            "circuit, with its load in the worst failure too. Default: links.",
        ),
    ] = None,
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Write a run as a graph file or a CSV table, for other programs.

    $ netcouple export last -o joined.graphml
    $ netcouple export last -o loads.csv --what loads
    """
    from netcouple.workflows.export import export_run

    written = export_run(db, run, output, what)
    if as_json:
        return print_json(written)
    if written["what"] == "graph":
        contents = f"{written['nodes']:,} nodes and {written['edges']:,} links"
    else:
        contents = f"{CONTENTS[written['what']]} ({written['rows']:,})"
    say(f"Wrote {contents} of run {written['run']} to {output}")
