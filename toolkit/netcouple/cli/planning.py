"""`tradeoff`, `budget` and `failures`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from netcouple.cli import search_options as opt
from netcouple.cli.options import Db, Json, RunId
from netcouple.cli.output import note, number, print_json, print_table, say
from netcouple.cli.progress import task
from netcouple.cli.summary import gain

Plot = Annotated[
    Path | None,
    typer.Option("--output", "-o", "--plot", metavar="FILE", help="The plot: .png, .svg or .pdf."),
]


def register(app: typer.Typer) -> None:
    for command in (budget, tradeoff, failures):
        app.command(rich_help_panel="Plan")(command)


@contextmanager
def _watching(description: str) -> Iterator[Callable[[float], None]]:
    with task(description, total=1) as update:
        yield lambda done: update(completed=done)


def _check_plot(path: Path | None) -> None:
    """Before the search, so that a slip costs no time."""
    if path is not None:
        from netcouple.report.files import check_output
        from netcouple.report.planning_plots import FORMATS

        check_output(path, FORMATS)


def _plot(kind: str, document: dict[str, Any], path: Path | None) -> None:
    if path is None:
        note("The plot is in `netcouple report last`; -o FILE writes it on its own.")
        return
    from netcouple.report.planning_plots import plot_budget, plot_tradeoff

    (plot_budget if kind == "budget" else plot_tradeoff)(document, path)
    note(f"Wrote {path}")


def budget(
    a: opt.NetworkA,
    b: opt.NetworkB,
    up_to: Annotated[int, typer.Option(min=1, metavar="K", help="The most new links to try.")],
    plot: Plot = None,
    method: opt.Method = "sa",
    seconds: opt.Seconds = None,
    moves: opt.Moves = None,
    seed: opt.Seed = 0,
    threads: opt.Threads = None,
    keep: opt.Keep = None,
    candidates: opt.Candidates = None,
    exclude: opt.Exclude = None,
    max_links_per_node: opt.MaxLinks = None,
    max_mean_hops: opt.MaxHops = None,
    routing: opt.Routing = "single",
    tie_seed: opt.TieSeed = 0,
    capacity: opt.Capacity = "1000",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Capacity against the number of links, and where more stop paying.

    One search, stored as a run, for each number up to K (for 20 of them if K is larger).
    """
    _check_plot(plot)
    request, problem = opt.request_from(locals()), opt.problem_from(locals())
    from netcouple.workflows.planning import find_budget

    with _watching("Searching") as watch:
        document = find_budget(problem, request, up_to, watch)
    points = document["points"]
    if as_json:
        print_json(document)
    else:
        before = [None, *(point["lambda_c"] for point in points)]
        print_table(
            ["new links", "lambda_c", "step", "C_max", "mean hops", "run"],
            [
                (
                    at["new_links"],
                    at["lambda_c"],
                    gain(at["lambda_c"], last),
                    at["c_max"],
                    at["mean_hops"],
                    at["run"],
                )
                for at, last in zip(points, before, strict=False)
            ],
        )
        if document["enough"] < points[-1]["new_links"]:
            most = points[-1]["new_links"]
            say(f"Beyond {document['enough']}, going up to {most} adds about 1% at most.")
        else:
            say(f"Links still pay at {document['enough']}, the most that were tried.")
    _plot("budget", document, plot)


def tradeoff(
    a: opt.NetworkA,
    b: opt.NetworkB,
    links: opt.Links = None,
    probability: opt.Probability = None,
    points: Annotated[int, typer.Option(min=2, max=100, metavar="N", help="Searches to run.")] = 8,
    plot: Plot = None,
    method: opt.Method = "sa",
    seconds: opt.Seconds = None,
    moves: opt.Moves = None,
    seed: opt.Seed = 0,
    threads: opt.Threads = None,
    keep: opt.Keep = None,
    candidates: opt.Candidates = None,
    exclude: opt.Exclude = None,
    max_links_per_node: opt.MaxLinks = None,
    max_mean_hops: opt.MaxHops = None,
    routing: opt.Routing = "single",
    tie_seed: opt.TieSeed = 0,
    capacity: opt.Capacity = "1000",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """The couplings that no other beats on both capacity and distance.

    Each is stored as a run. Without --links or --probability: as many links as are observed.
    """
    _check_plot(plot)
    problem = opt.problem_from(locals())
    if links is None and probability is None and keep is None:
        links = len(problem.observed) or None
    request = opt.request_from(locals())
    from netcouple.workflows.planning import find_tradeoff

    with _watching("Searching") as watch:
        document = find_tradeoff(problem, request, points, watch)
    if as_json:
        print_json(document)
    else:
        columns = ("mean_hops", "lambda_c", "c_max", "run")
        rows = [[point[key] for key in columns] for point in document["points"]]
        print_table(["mean hops", "lambda_c", "C_max", "run"], rows)
    _plot("tradeoff", document, plot)


def failures(run_id: RunId = "last", db: Db = None, as_json: Json = False) -> None:
    """lambda_c after losing each coupling link in turn, worst first."""
    from netcouple.workflows.planning import find_failures

    with _watching("Cutting links") as watch:
        run, document = find_failures(db, run_id, watch)
    if as_json:
        print_json(document)
        return
    rows = []
    for lost in document["failures"]:
        limit = "the networks are parted"
        if not lost["parts_networks"]:
            limit = " ".join(run.network_and_id(lost["bottleneck"]))
        rows.append((*lost["link"], lost["lambda_c"], gain(lost["lambda_c"], run.lambda_c), limit))
    title = f"Run {run.id}: lambda_c is {number(run.lambda_c)} with all its links. Without each:"
    print_table([run.a, run.b, "lambda_c", "change", "bottleneck"], rows, title)
