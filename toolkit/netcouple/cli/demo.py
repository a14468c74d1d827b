"""`demo`."""

from pathlib import Path
from typing import Annotated

import typer

from netcouple.cli.coupling import watching
from netcouple.cli.options import Db, Json
from netcouple.cli.output import note, print_json, print_table, say
from netcouple.cli.summary import print_run
from netcouple.cli.tables import print_comparison
from netcouple.coupling.question import Question
from netcouple.model.options import Model


def demo(
    report: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", help="The report to write.")
    ] = Path("netcouple-demo.html"),
    seconds: Annotated[
        float, typer.Option(metavar="S", help="How many seconds to search for.")
    ] = 5,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Try netcouple: generate two networks, choose links to join them, and write a report.

    The networks are stored as demo_a and demo_b.
    """
    note("Coupling two scale-free networks of 500 nodes, stored as demo_a and demo_b.")
    from netcouple.workflows.demo import tour

    with watching(Question(), Model()) as watch:
        seen = tour(db, report, seconds, watch)
    if as_json:
        busiest = seen.bottlenecks
        rows = [dict(zip(busiest.columns, row, strict=True)) for row in busiest.rows]
        runs = [run.summary() for run in seen.runs]
        print_json({"runs": runs, "bottlenecks": rows, "report": str(report)})
        return
    say()
    print_comparison(seen.runs)
    say()
    print_run(seen.runs[-1], seen.problem.name_of)
    say()
    print_table(seen.bottlenecks.columns, seen.bottlenecks.rows, "netcouple query bottlenecks")
    say()
    say(f"Open {report} to see the result. Try next: netcouple list, netcouple simulate last")
