"""`failures` and `upgrades`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from netcouple import checks
from netcouple.cli.options import Db, Json, RunId
from netcouple.cli.output import note, number, print_json, say
from netcouple.cli.progress import task, watching_share
from netcouple.cli.summary import LINKS_SHOWN
from netcouple.cli.tables import Columns, change, column, end_columns, measured, print_columns
from netcouple.coupling.objectives.registry import LOAD, MEAN_LENGTH, criterion_named
from netcouple.errors import UsageError
from netcouple.model.options import HOPS
from netcouple_importers.wording import counted, rounded_up

if TYPE_CHECKING:
    from netcouple.runs import Run
    from netcouple.runs.findings import Named

STRANDING_SHOWN, UPGRADES_SHOWN = 8, 50
Rows = list[dict[str, Any]]
Survive = Annotated[
    list[str] | None,
    typer.Option(
        metavar="WHAT",
        help="What fails, in place of the run's own failures. 'coupling' cuts each new or kept "
        "link, 'links' cuts each circuit, and 'nodes' takes out each node. A file or a link "
        "attribute gives groups that fail together. May be repeated.",
    ),
]


def failures(
    run_id: RunId = "last",
    inside: Annotated[
        bool, typer.Option("--inside", help="Also cut each circuit inside the networks.")
    ] = False,
    survive: Survive = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Score a run's links after each failure in turn, worst first.

    By default, the failures are those that the run was to survive. If it has none, each of its
    new and kept links is cut in turn.

    $ netcouple failures last --survive nodes
    """
    from netcouple.workflows.caveats import without_unit
    from netcouple.workflows.planning import find_failures

    with watching_share("Cutting links") as watch:
        run, document = find_failures(db, run_id, watch, inside, survive or (), note)
    if caveat := without_unit(run):
        note(caveat)
    if as_json:
        print_json(document)
        return
    minimised = run.measure(criterion_named(run.minimize))
    intact = f"Run {run.id}: {minimised.label} is {number(getattr(run, minimised.key))}"
    losses = document["failures"]
    if document.get("survive"):
        _print_worst(run, losses, f"{intact} with nothing cut.", "failure")
        return
    if losses:
        ends = end_columns(run, column(losses, "link"), lambda label: label[2:])
        print_columns(ends | _effects(run, losses), f"{intact} with all its links. Without each:")
    else:
        say(f"{intact}. It has no coupling link; --inside cuts the networks' own.")
    if document.get("inside"):
        say()
        _print_worst(run, document["inside"], "", "circuit", " inside the networks")


def _print_worst(run: "Run", losses: Rows, opening: str, noun: str, where: str = "") -> None:
    """Those that strand traffic come first, but must not crowd out the worst of the others."""
    measure = run.measure(criterion_named(run.minimize))
    known = (at for at, lost in enumerate(losses) if lost["value"] is not None)
    by_value = sorted(known, key=lambda at: -measure.badness(losses[at]["value"]))
    places = dict.fromkeys([*range(len(losses))[:STRANDING_SHOWN], *by_value, *range(len(losses))])
    shown = [losses[at] for at in sorted(list(places)[:LINKS_SHOWN])]
    count = f"The worst {len(shown)} of the" if len(shown) < len(losses) else "The"
    title = f"{opening} {count} {counted(len(losses), noun)}{where}:".strip()
    print_columns({"lost": column(shown, "name")} | _effects(run, shown), title)


def _effects(run: "Run", losses: Rows) -> Columns:
    minimised, intact = run.measure(criterion_named(run.minimize)), vars(run)
    rows = [lost | {minimised.key: lost["value"]} for lost in losses]
    return {
        **measured(rows, minimised),
        "change": [change(row, intact, minimised.key) for row in rows],
        **measured(rows, run.measure(LOAD)),
        **{key: column(rows, key) for key in ("detour", "unreachable")},
        **(measured(rows, run.measure(MEAN_LENGTH)) if run.length != HOPS else {}),
        "bottleneck": [
            "the networks are parted" if lost["parts_networks"] else lost["limited_by"]
            for lost in losses
        ],
    }


def upgrades(
    run_id: RunId = "last",
    growth: Annotated[
        float, typer.Option(metavar="G", help="How many times the run's traffic to plan for.")
    ] = 1,
    max_utilisation: Annotated[
        str, typer.Option(metavar="U", help="How full a circuit may get, as in 0.8 or 80%.")
    ] = "1",
    survive: Survive = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the circuits that are too small for a run's traffic.

    The run needs link capacities. A circuit is listed if it is too full with nothing cut, or in
    any of the run's failures. Each comes with the capacity that it needs, and the failure that
    loads it most.

    $ netcouple upgrades last --growth 2 --max-utilisation 80%
    """
    limits = checks.positive("--growth", growth), _share("--max-utilisation", max_utilisation)
    from netcouple.runs.findings import naming
    from netcouple.workflows.planning import find_upgrades
    from netcouple.workflows.systems import node_name

    with task("Cutting links"):
        run, system, document = find_upgrades(db, run_id, *limits, survive or (), note)
    if not run.traffic_has_unit:
        note(
            f"The traffic has no unit: these sizes are for a total of {number(run.total_traffic)}. "
            "For real ones, give the run its total in the capacities' unit with --total-traffic."
        )
    named = naming(lambda label: node_name(system, label))
    if run.capacity_given:
        busiest = f"{run.network_and_id(run.bottleneck)[0]} {named(run.bottleneck)}"
        limits_now = ", and limits the run" * (run.bottleneck_link is None)
        note(f"Nodes' capacities are left out. The fullest is {busiest}{limits_now}.")
    if run.worst_unreachable or run.unreachable:
        note("Some traffic has no route, which no upgrade mends: `netcouple failures` shows when.")
    if as_json:
        print_json(document)
    else:
        _print_upgrades(run, document, named)


def _share(flag: str, text: str) -> float:
    try:
        value = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        value = 0
    if not 0 < value <= 1:
        raise UsageError(f"{flag} must be a share above 0, up to 1 or 100%, not {text!r}")
    return value


def _print_upgrades(run: "Run", document: dict[str, Any], named: "Named") -> None:
    def ends(row: dict[str, Any]) -> str:
        (one, _), (other, _) = (run.network_and_id(row[end]) for end in ("from", "to"))
        target = f"{other} " * (other != one) + named(row["to"])
        circuit = f" ({row['circuit']})" if row["circuit"] else ""
        return f"{one} {named(row['from'])} to {target}{circuit}"

    rows, limit = document["upgrades"], f"{document['max_utilisation'] * 100:.4g}%"
    when = "with nothing cut" + (" or in any failure" if document["survive"] else "")
    found = f"{counted(len(rows), 'circuit')} {'passes' if len(rows) == 1 else 'pass'}"
    title = (
        f"Run {run.id}: at {document['growth']:g} times its traffic, "
        f"{found if rows else 'no circuit passes'} {limit}, {when}."
    )
    if not rows:
        say(title)
        return
    shown = rows[:UPGRADES_SHOWN]
    columns = {"circuit": list(map(ends, shown)), "capacity": column(shown, "capacity")}
    columns["needs"] = [rounded_up(row["needed"]) for row in shown]
    if document["survive"]:
        columns["on losing"] = [row["failure"] or "nothing" for row in shown]
    print_columns(columns, title)
    if len(rows) > len(shown):
        say(f"These are the fullest {len(shown)}; --json gives all.")
