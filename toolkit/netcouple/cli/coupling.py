"""`evaluate`, `optimize` and `compare`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from netcouple.cli.flags import asks, require_link_count
from netcouple.cli.options import Db, Json
from netcouple.cli.output import note, number, print_json
from netcouple.cli.progress import task
from netcouple.cli.summary import print_run
from netcouple.cli.tables import print_comparison
from netcouple.coupling.question import Question
from netcouple.errors import UsageError
from netcouple.model.options import Model

if TYPE_CHECKING:
    from netcouple.coupling.result import SearchProgress
    from netcouple.runs import Run
    from netcouple.workflows.coupling import MethodWatcher
    from netcouple.workflows.problem import Problem


def open_problem(db: str | None, names: list[str], model: Model) -> "Problem":
    from netcouple.workflows.problem import Problem

    with task("Reading the networks"):
        return Problem(db, names, model, note)


@contextmanager
def watching(question: Question, model: Model) -> Iterator["MethodWatcher"]:
    """A bar with the best figure so far and the time left."""
    figure = question.objective.measure(model).label
    with task("Preparing") as update:

        def watch(method: str, state: "SearchProgress") -> None:
            best = number(state.best and state.best.value)
            text = f"{method}: best {figure} {best} after {state.moves:,} moves"
            if state.done is None:
                update(description=text)
            else:
                update(description=text, completed=state.done, total=1)

        yield watch


@asks(only=["keep", "allow_parallel", "survive"])
def evaluate(
    names: list[str],
    model: Model,
    question: Question,
    coupling: Annotated[
        str | None,
        typer.Option(
            metavar="FILE|RUN",
            help="The links to score: a file with two nodes in each row, a run's id, or 'last'.",
        ),
    ] = None,
    observed: Annotated[
        bool,
        typer.Option(
            "--observed",
            help="Score the real links between countries, which `import caida` stored.",
        ),
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Score given links, or one network as it stands, and store the result as a run.

    For several networks, give either --coupling or --observed.

    $ netcouple evaluate A
    $ netcouple evaluate A B --coupling links.csv
    $ netcouple evaluate KR JP --observed --routing bgp
    """
    observed |= len(names) == 1 and coupling is None
    if observed == (coupling is not None):
        raise UsageError("give either --coupling FILE or --observed")
    if observed and question.constraints.keep:
        raise UsageError("--keep goes with --coupling")
    problem = open_problem(db, names, model)
    from netcouple.workflows.coupling import evaluate_coupling

    with task("Routing"):
        run = evaluate_coupling(problem, coupling, question)
    _print(problem, run, as_json)


@asks()
def optimize(
    names: list[str], model: Model, question: Question, db: Db = None, as_json: Json = False
) -> None:
    """Choose the best new links, and store the result as a run.

    Say how many with --links or --probability. The links join the networks that you name, or lie
    inside the network if you name only one. Without --seconds or --moves, the search stops by
    itself. Ctrl-C stores the best links so far.

    $ netcouple optimize A B --links 10 --seconds 5
    $ netcouple optimize KR JP --links 4 --routing bgp --minimize detour
    """
    require_link_count(question)
    problem = open_problem(db, names, model)
    from netcouple.workflows.coupling import optimize_coupling

    with watching(question, model) as watch:
        run = optimize_coupling(problem, question, watch)
    if run.interrupted:
        note("Interrupted: the best coupling so far is stored.")
    _print(problem, run, as_json)


@asks(without=["method"])
def compare(
    names: list[str],
    model: Model,
    question: Question,
    methods: Annotated[
        list[str] | None,
        typer.Option(
            "--method",
            metavar="M",
            help="A method to compare. `optimize --help` describes them. May be repeated. "
            "Default: all but sa-paper and exact.",
        ),
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Choose links by several methods, and show them side by side.

    Each method's result is stored as a run.

    $ netcouple compare A B --links 10 --method sa --method rd
    """
    require_link_count(question)
    problem = open_problem(db, names, model)
    from netcouple.workflows.coupling import compare_methods

    with watching(question, model) as watch:
        runs, left_out = compare_methods(problem, question, methods or [], watch)
    if runs[-1].interrupted:
        note(f"Interrupted: {runs[-1].method} is stored with its best coupling so far.")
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
        print_run(run, problem.name_of)
