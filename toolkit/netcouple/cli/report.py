"""`report`."""

from pathlib import Path
from typing import Annotated

import typer

from netcouple.cli import options
from netcouple.cli.output import print_json, say


def report(
    run: options.RunId = "last",
    *,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", help="The page to write.")
    ],
    db: options.Db = None,
    as_json: options.Json = False,
) -> None:
    """Write a run as one HTML page that works offline.

    The page shows what the new links gain, draws the networks, and lists the links and loads.

    $ netcouple report last -o report.html
    """
    from netcouple.cli.progress import task
    from netcouple.workflows.report import write_report

    with task("Drawing the report"):
        written = write_report(db, run, output)
    if as_json:
        return print_json(written)
    say(f"Wrote the report of run {written['run']} to {output}")
