"""`budget` and `tradeoff`."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import typer

from netcouple.cli.coupling import open_problem
from netcouple.cli.flags import asks, require_link_count
from netcouple.cli.options import Db, Json
from netcouple.cli.output import note, print_json, say
from netcouple.cli.progress import watching_share
from netcouple.cli.tables import (
    Columns,
    change,
    column,
    measured,
    other_figures,
    print_columns,
)
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import LOAD, OBJECTIVES, Terms
from netcouple.coupling.options import KEEP_NONE
from netcouple.coupling.question import Question
from netcouple.model.options import Model

Plot = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        "--plot",
        metavar="FILE",
        help="Write the plot to this .png, .svg or .pdf file.",
    ),
]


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


def _at_worst(objective: str, document: dict[str, Any]) -> Measure:
    measure = _measure(objective, document)
    return measure.at_worst if document["survive"] else measure


def _print_points(document: dict[str, Any], leading: Columns) -> None:
    points = document["points"]
    figures = measured(points, _at_worst(LOAD.name, document))
    figures |= other_figures(points, _measure(LOAD.name, document), document["length"])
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
    """Show what each number of new links gains, and where more stop paying.

    It searches once for each number of links up to --up-to, and stores each result as a run. If
    that would be over 20 searches, it picks 20 of the numbers.

    $ netcouple budget A B --up-to 8 -o budget.png
    """
    _check_plot(plot)
    problem = open_problem(db, names, model)
    from netcouple.workflows.planning import find_budget

    with watching_share("Searching") as watch:
        document = find_budget(problem, question, up_to, watch)
    _note_interruption(document)
    if as_json:
        print_json(document)
    else:
        _print_budget(document)
    _plot("budget", document, plot)


def _print_budget(document: dict[str, Any]) -> None:
    points, minimised = document["points"], _at_worst(document["minimize"], document)
    counts = column(points, "new_links")
    steps = ["-", *(change(point, before, minimised.key) for before, point in pairwise(points))]
    leading = {"new links": counts, "cost": column(points, "cost")}
    _print_points(document, leading | measured(points, minimised) | {"step": steps})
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
    points: Annotated[
        int,
        typer.Option(
            min=2,
            max=100,
            metavar="N",
            help="How many searches to run, each for one point of the curve.",
        ),
    ] = 8,
    plot: Plot = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show how much load must be traded for shorter routes, or for a smaller detour.

    It lists the sets of links that no other beats on both counts, and stores each as a run.
    The detour is the share of the traffic that passes other countries. Under bgp, load is set
    against the detour unless --minimize says otherwise. If no link is kept, --links defaults to
    the number of real links between the countries.

    $ netcouple tradeoff A B --links 10 -o tradeoff.png
    """
    _check_plot(plot)
    problem, asked = open_problem(db, names, model), question.constraints
    keeps = asked.keep != KEEP_NONE and (asked.keep or problem.system.protocol.follows_policy)
    if asked.links is None and asked.probability is None and problem.system.observed and not keeps:
        question = question.with_links(len(problem.system.observed))
    require_link_count(question)
    from netcouple.workflows.planning import find_tradeoff

    with watching_share("Searching") as watch:
        document = find_tradeoff(problem, question, points, watch)
    _note_interruption(document)
    if as_json:
        print_json(document)
    else:
        _print_points(
            document, measured(document["points"], _measure(document["against"], document))
        )
    _plot("tradeoff", document, plot)
