"""`tradeoff`, `budget` and `failures`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from netcouple.cli.coupling import open_problem
from netcouple.cli.flags import asks, require_link_count
from netcouple.cli.options import Db, Json, RunId
from netcouple.cli.output import note, number, print_json, say
from netcouple.cli.progress import task
from netcouple.cli.summary import LINKS_SHOWN
from netcouple.cli.tables import (
    Columns,
    change,
    column,
    end_columns,
    measured,
    other_figures,
    print_columns,
)
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import LOAD, MEAN_LENGTH, OBJECTIVES, Terms
from netcouple.coupling.options import KEEP_NONE
from netcouple.coupling.question import Question
from netcouple.model.options import HOPS, Model

if TYPE_CHECKING:
    from netcouple.runs import Run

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


def _measure(objective: str, document: dict[str, Any]) -> Measure:
    terms = Terms(document["new_link_capacity"] is not None, document["length"])
    return OBJECTIVES[objective].measure(terms)


def _print_points(document: dict[str, Any], leading: Columns) -> None:
    points = document["points"]
    figures = other_figures(points, _measure(LOAD.name, document), document["length"])
    print_columns(leading | figures | {"run": column(points, "run")})


def _note_interruption(document: dict[str, Any]) -> None:
    if document["interrupted"]:
        note("Interrupted: the curve is incomplete. What was found so far is stored.")


@asks(without=["links", "probability"])
def budget(
    names: list[str],
    model: Model,
    question: Question,
    up_to: Annotated[int, typer.Option(min=1, metavar="K", help="The most new links to try.")],
    plot: Plot = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """What each number of links buys, and where more stop paying.

    One search, stored as a run, for each number up to K (for 20 of them if K is larger).
    """
    _check_plot(plot)
    problem = open_problem(db, names, model)
    from netcouple.workflows.planning import find_budget

    with _watching("Searching") as watch:
        document = find_budget(problem, question, up_to, watch)
    _note_interruption(document)
    if as_json:
        print_json(document)
    else:
        _print_budget(document)
    _plot("budget", document, plot)


def _print_budget(document: dict[str, Any]) -> None:
    points, minimised = document["points"], _measure(document["minimize"], document)
    counts = column(points, "new_links")
    steps = ["-", *(change(point, before, minimised.key) for before, point in pairwise(points))]
    _print_points(document, {"new links": counts, **measured(points, minimised), "step": steps})
    if document["enough"] < counts[-1]:
        little = f"0.01 off the {minimised.label}" if minimised.is_share else "1%"
        say(f"Beyond {document['enough']}, going up to {counts[-1]} gains about {little} at most.")
    else:
        say(f"Links still pay at {document['enough']}, the most that were tried.")


@asks()
def tradeoff(
    names: list[str],
    model: Model,
    question: Question,
    points: Annotated[int, typer.Option(min=2, max=100, metavar="N", help="Searches to run.")] = 8,
    plot: Plot = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """The couplings that no other beats on both load and the mean route, or load and detour.

    Under bgp it is the detour, unless --minimize says otherwise. Each coupling is stored as a run.
    Where no link is kept, --links defaults to as many as are observed.
    """
    _check_plot(plot)
    problem, asked = open_problem(db, names, model), question.constraints
    keeps = asked.keep != KEEP_NONE and (asked.keep or problem.system.protocol.follows_policy)
    if asked.links is None and asked.probability is None and problem.system.observed and not keeps:
        question = question.with_links(len(problem.system.observed))
    require_link_count(question)
    from netcouple.workflows.planning import find_tradeoff

    with _watching("Searching") as watch:
        document = find_tradeoff(problem, question, points, watch)
    _note_interruption(document)
    if as_json:
        print_json(document)
    else:
        _print_points(
            document, measured(document["points"], _measure(document["against"], document))
        )
    _plot("tradeoff", document, plot)


def failures(
    run_id: RunId = "last",
    inside: Annotated[
        bool, typer.Option("--inside", help="Also cut each link inside the networks.")
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """What is left after losing each coupling link in turn, worst first."""
    from netcouple.workflows.caveats import without_unit
    from netcouple.workflows.planning import find_failures

    with _watching("Cutting links") as watch:
        run, document = find_failures(db, run_id, watch, inside)
    if caveat := without_unit(run):
        note(caveat)
    if as_json:
        print_json(document)
        return
    minimised = run.measure()
    intact = f"{minimised.label} is {number(getattr(run, minimised.key))}"
    losses = document["failures"]
    ends = end_columns(run, column(losses, "link"), lambda label: label[2:])
    if losses:
        title = f"Run {run.id}: {intact} with all its links. Without each:"
        print_columns(ends | _effects(run, losses), title)
    else:
        say(f"Run {run.id}: {intact}. It has no coupling link; --inside cuts the networks' own.")
    if worst := document.get("inside", [])[:LINKS_SHOWN]:
        links = [
            f"{_in_network(run, one)} - {other[2:]}" for one, other in (x["link"] for x in worst)
        ]
        title = f"The worst {len(worst)} of the {len(document['inside']):,} inside the networks:"
        say()
        print_columns({"link": links} | _effects(run, worst), title)


def _in_network(run: "Run", label: str) -> str:
    return " ".join(run.network_and_id(label))


def _effects(run: "Run", losses: list[dict[str, Any]]) -> dict[str, list[Any]]:
    def bottleneck(lost: dict[str, Any]) -> str:
        if lost["parts_networks"]:
            return "the networks are parted"
        if link := lost["bottleneck_link"]:
            return f"{_in_network(run, link['from'])} to {_in_network(run, link['to'])}"
        return _in_network(run, lost["bottleneck"])

    minimised, intact = run.measure(), vars(run)
    rows = [lost | {minimised.key: lost["value"]} for lost in losses]
    return {
        **measured(rows, minimised),
        "change": [change(row, intact, minimised.key) for row in rows],
        **measured(rows, run.measure(LOAD)),
        **{key: column(rows, key) for key in ("detour", "unreachable")},
        **(measured(rows, run.measure(MEAN_LENGTH)) if run.length != HOPS else {}),
        "bottleneck": list(map(bottleneck, losses)),
    }
