"""`sensitivity` and `rescore`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from netcouple import checks
from netcouple.cli.options import Db, Json, RunId
from netcouple.cli.output import note, number, print_json, print_table, say
from netcouple.cli.progress import task, watching_share
from netcouple.coupling.objectives.registry import OBJECTIVES

if TYPE_CHECKING:
    from netcouple.runs import Run

SHOWN = 10  # of the alterations that move a figure
Document = dict[str, Any]


def sensitivity(
    run_id: RunId = "last",
    busiest: Annotated[
        int, typer.Option(metavar="N", help="How many of the busiest links to test.")
    ] = 30,
    minimize: Annotated[
        str | None,
        typer.Option(
            metavar="|".join(OBJECTIVES),
            help="Which figure to follow. Default: the one that the run minimised, or else the "
            "detour.",
        ),
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Find the AS relationships that would change a run's result most if they were wrong.

    The run must use --routing bgp. One link at a time is given each of the other relationships,
    and is then removed. The run is scored again after each change.

    $ netcouple sensitivity last --busiest 50
    """
    checks.whole(1)("--busiest", busiest)
    from netcouple.workflows.doubted_runs import find_sensitivity

    with watching_share("Altering links") as watch:
        run, document = find_sensitivity(db, run_id, minimize, busiest, watch)
    if as_json:
        print_json(document)
    else:
        _print_sensitivity(run, document)


def _gain(figure: str, gain: float | None) -> str:
    """A fall in the detour stands as it is, and any other gain is a share of today's figure."""
    if gain is None:
        return "-"
    return f"{gain:z.4f}" if figure.endswith("detour") else f"{gain:+z.2%}"


def _print_sensitivity(run: "Run", document: Document) -> None:
    from netcouple.runs.doubts import (
        any_of_the_busiest,
        most_moving,
        naming_in,
        relationship,
        remarks,
    )

    figure, named = document["figure"], naming_in(run, document)
    label, has_gain = figure.replace("mean_", "mean "), document["has_new_links"]
    columns = {"today": f"{label} today"}
    columns |= {"with_links": "with the links", "gain": "gain"} if has_gain else {}

    def cell(name: str, value: float | None) -> Any:
        return _gain(figure, value) if name == "gain" else value

    altered = f"{any_of_the_busiest(document)} altered"
    say(f"Run {run.id}: {run.title}, with {altered}{', and no failure' if run.survive else ''}")
    say()
    for name, heading in columns.items():
        values = (document[name], *(document[f"{name}_range"] or (None, None)))
        value, least, most = (number(cell(name, one)) for one in values)
        say(f"  {heading:<18} {value}  (from {least} to {most})")
    for name, what in {"today": f"today's {label}", "gain": "the gain"}.items():
        if name in columns and (alterations := most_moving(document, name, SHOWN)):
            rows = (
                [
                    *map(named, one["link"]),
                    relationship(one["was"], one["was_provider"]),
                    relationship(one["becomes"], one["provider"]),
                    *(cell(key, one[key]) for key in columns),
                ]
                for one in alterations
            )
            say()
            headings = ["between", "and", "in the data", "altered", *columns.values()]
            print_table(headings, rows, f"These move {what} most:")
    for line in remarks(document):
        say()
        say(line)


def rescore(
    run_id: RunId,
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="AS_REL|NAME",
            help="The other month's file of AS relationships, or the names of its stored networks.",
        ),
    ],
    countries: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE",
            help="The country of each AS, as for `import caida`. It goes with a file of "
            "relationships. May be repeated.",
        ),
    ] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Score a run's links on another month's AS data, to see how much of their gain lasts.

    ASes are matched by number, and keep the run's traffic.

    $ netcouple rescore last 20260601.as-rel2.txt.bz2 --countries asn.txt
    """
    from netcouple.workflows.doubted_runs import find_rescoring

    with task("Scoring both months"):
        run, document = find_rescoring(db, run_id, sources, countries or ())
    for line in document["notes"]:
        note(line)
    if as_json:
        print_json(document)
    else:
        _print_rescoring(run, document)


def _print_rescoring(run: "Run", document: Document) -> None:
    from netcouple.runs.doubts import fate, naming_in, rescoring_remarks, verdict

    def month(figure: str, one: Document) -> list[Any]:
        return [one["today"], one["with_links"], _gain(figure, one["gain"])]

    say(f"Run {run.id}: on {document['on']}, its links {verdict(document)}.")
    say()
    figures = (
        [
            one["figure"],
            *month(one["figure"], one["own"]),
            *month(one["figure"], one["other"]),
            "-" if one["kept"] is None else f"{one['kept']:z.0%}",
        ]
        for one in document["figures"]
    )
    both = ("with links", "gain")
    print_table(["", "own month", *both, "other month", *both, "kept"], figures)
    say()
    named = naming_in(run, document)
    links = ([*map(named, one["link"]), fate(one)] for one in document["links"])
    print_table(["between", "and", "in the other month"], links)
    for line in rescoring_remarks(document):
        say()
        say(line)
