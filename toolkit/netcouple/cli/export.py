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


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel="Look")(export)


def export(
    run: options.RunId = "last",
    *,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="Ends in .graphml, .gexf or .csv."),
    ],
    what: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE",
            help="What a CSV holds. links: the coupling (the default); loads: every node; "
            "all-links: every link, with its load in both directions; circuits: each direction of "
            "each circuit, with its load in the worst failure too.",
        ),
    ] = None,
    db: options.Db = None,
    json: options.Json = False,
) -> None:
    """Write a run's joined graph as GraphML or GEXF, or its links, circuits or loads as CSV."""
    from netcouple.workflows.export import export_run

    written = export_run(db, run, output, what)
    if json:
        return print_json(written)
    if written["what"] == "graph":
        contents = f"{written['nodes']:,} nodes and {written['edges']:,} links"
    else:
        contents = f"{CONTENTS[written['what']]} ({written['rows']:,})"
    say(f"Wrote {contents} of run {written['run']} to {output}")
