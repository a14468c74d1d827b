"""`evaluate`, `optimize` and `compare`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from netcouple.cli import search_options as opt
from netcouple.cli.options import Db, Json
from netcouple.cli.output import note, number, print_json
from netcouple.cli.progress import task
from netcouple.cli.summary import print_comparison, print_run
from netcouple.errors import UsageError

if TYPE_CHECKING:
    from netcouple.coupling.result import Progress
    from netcouple.runs import Run
    from netcouple.workflows.coupling import Watcher
    from netcouple.workflows.problem import Problem


def register(app: typer.Typer) -> None:
    for command in (evaluate, optimize, compare):
        app.command(rich_help_panel="Couple")(command)


@contextmanager
def watching() -> Iterator["Watcher"]:
    """A bar with the best lambda_c so far and the time left."""
    with task("Preparing") as update:

        def watch(method: str, state: "Progress") -> None:
            best = number(state.best.lambda_c if state.best else None)
            text = f"{method}: best lambda_c {best} after {state.moves:,} moves"
            if state.done is None:
                update(description=text)
            else:
                update(description=text, completed=state.done, total=1)

        yield watch


def evaluate(
    a: opt.NetworkA,
    b: opt.NetworkB,
    coupling: Annotated[
        str | None, typer.Option(metavar="FILE", help="Links as rows: node of A, node of B.")
    ] = None,
    observed: Annotated[
        bool, typer.Option("--observed", help="The real links, stored by `import caida`.")
    ] = False,
    routing: opt.Routing = "single",
    tie_seed: opt.TieSeed = 0,
    capacity: opt.Capacity = "1000",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Score a coupling and store it as a run."""
    if observed == (coupling is not None):
        raise UsageError("give either --coupling FILE or --observed")
    problem = opt.problem_from(locals())
    from netcouple.workflows.coupling import evaluate_coupling

    with task("Routing"):
        run = evaluate_coupling(problem, coupling)
    _print(problem, run, as_json)


def optimize(
    a: opt.NetworkA,
    b: opt.NetworkB,
    links: opt.Links = None,
    probability: opt.Probability = None,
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
    gamma: opt.Gamma = None,
    fit_from: opt.FitFrom = None,
    form: opt.Form = None,
    routing: opt.Routing = "single",
    tie_seed: opt.TieSeed = 0,
    capacity: opt.Capacity = "1000",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Choose the links and store them as a run.

    Without --seconds or --moves the search stops by itself. Ctrl-C stores the best so far.
    """
    request, problem = opt.request_from(locals()), opt.problem_from(locals())
    from netcouple.workflows.coupling import optimize_coupling

    with watching() as watch:
        run = optimize_coupling(problem, request, watch)
    if run.interrupted:
        note("Interrupted: the best coupling so far is stored.")
    _print(problem, run, as_json)


def compare(
    a: opt.NetworkA,
    b: opt.NetworkB,
    links: opt.Links = None,
    probability: opt.Probability = None,
    methods: Annotated[
        list[str] | None,
        typer.Option("--method", metavar="M", help="Repeatable. Default: all but sa-paper, exact."),
    ] = None,
    seconds: opt.Seconds = None,
    moves: opt.Moves = None,
    seed: opt.Seed = 0,
    threads: opt.Threads = None,
    keep: opt.Keep = None,
    candidates: opt.Candidates = None,
    exclude: opt.Exclude = None,
    max_links_per_node: opt.MaxLinks = None,
    max_mean_hops: opt.MaxHops = None,
    gamma: opt.Gamma = None,
    fit_from: opt.FitFrom = None,
    form: opt.Form = None,
    routing: opt.Routing = "single",
    tie_seed: opt.TieSeed = 0,
    capacity: opt.Capacity = "1000",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Set the methods and any observed links side by side, each stored as a run."""
    request, problem = opt.request_from(locals()), opt.problem_from(locals())
    from netcouple.workflows.coupling import compare_methods

    with watching() as watch:
        runs, left_out = compare_methods(problem, request, methods or [], watch)
    for line in left_out:
        note(line)
    if as_json:
        print_json([run.summary() for run in runs])
    else:
        print_comparison(runs)


def _print(problem: "Problem", run: "Run", as_json: bool) -> None:
    if as_json:
        print_json(run.summary())
    else:
        print_run(run, problem.pair.a, problem.pair.b)
