"""One run in words, with its links."""

from collections.abc import Callable
from statistics import median
from typing import Any

from netcouple.cli.figure_lines import figure_lines
from netcouple.cli.output import number, print_table, say
from netcouple.cli.tables import end_columns
from netcouple.runs import Run
from netcouple.runs.findings import limit_at_home, naming

LINKS_SHOWN, RECURRING_SHOWN = 20, 8
NameOf = Callable[[str], str | None]  # from a node's label


def print_run(run: Run, name_of: NameOf) -> None:
    named, kept = naming(name_of), run.kept
    new = range(len(kept), len(run.links))
    count = f"{len(new):,} new and {len(kept):,} kept" if kept else f"{len(new):,}"
    effort = f", {run.moves:,} moves in {run.seconds:.1f} s" if run.moves else ""
    method = f"{run.method} by {run.search}" if run.search else run.method
    effort += ", proven optimal" * bool(run.optimal)
    noun = "link" if len(run.links) == 1 else "links"
    as_it_stands = run.b is None and not run.links
    what = "as it stands" if as_it_stands else f"{count} {noun} ({method}{effort})"
    say(f"Run {run.id}: {run.title}, {what}")
    say()
    lines = figure_lines(run, named)
    for label, text in lines.items():
        say(f"  {label:<{max(15, *map(len, lines))}} {text}")
    say()
    if limit := limit_at_home(run, named):
        say(limit)
        say()
    if len(new) > LINKS_SHOWN:
        say(f"The links: netcouple export {run.id} -o links.csv")
    elif new:
        ends = end_columns(run, [run.links[at] for at in new], named)
        columns: dict[str, Any] = {"traffic": run.link_loads, "at worst": run.worst_link_loads}
        columns |= {"capacity": run.link_capacities, "length": run.link_lengths}
        columns |= {"km": run.link_km, "cost": run.link_costs, "place": run.places}
        more = {heading: [cells[at] for at in new] for heading, cells in columns.items() if cells}
        print_table([*ends, *more], zip(*ends.values(), *more.values(), strict=True))
    if restarts := run.analyses.get("restarts"):
        _print_restarts(run, restarts, named)


def _print_restarts(run: Run, found: dict[str, Any], named: Callable[[str], str]) -> None:
    count, values = found["count"], [value for value in found["values"] if value is not None]
    if values:
        best, middle, worst = map(number, (values[0], median(values), values[-1]))
        say()
        say(f"{found['figure']} of {count:,} searches: best {best}, median {middle}, worst {worst}")
    recurring = {
        "Recurring link": [
            (" - ".join(map(named, run.ends(one["link"]))), one["count"]) for one in found["links"]
        ],
        "Recurring gateway": [
            (f"{run.network_and_id(one['node'])[0]} {named(one['node'])}", one["count"])
            for one in found["gateways"]
        ],
    }
    for heading, rows in recurring.items():
        if rows:
            say()
            print_table([heading, "searches"], rows[:RECURRING_SHOWN])
    if count > 1 and not found["links"]:
        say("No link was chosen twice.")
