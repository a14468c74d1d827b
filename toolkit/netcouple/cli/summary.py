"""Runs in words and tables."""

from collections.abc import Callable
from statistics import median
from typing import Any

from netcouple.cli.output import number, print_table, say
from netcouple.model.options import HOPS
from netcouple.objectives import figure_of
from netcouple.runs import Run

LINKS_SHOWN, RECURRING_SHOWN = 20, 8
NameOf = Callable[[str], str | None]  # from a node's label


def gain(rate: float | None, base: float | None) -> str:
    return f"{rate / base - 1:+z.1%}" if rate is not None and base else "-"


def in_network(run: Run, label: str) -> str:
    return " ".join(run.network_and_id(label))


def print_run(run: Run, name_of: NameOf) -> None:
    def named(label: str) -> str:
        return f"{label[2:]} ({name})" if (name := name_of(label)) else label[2:]

    kept = set(run.kept)
    new = [position for position, link in enumerate(run.links) if link not in kept]
    count = f"{len(new):,} new and {len(kept):,} kept" if kept else f"{len(new):,}"
    effort = f", {run.moves:,} moves in {run.seconds:.1f} s" if run.moves else ""
    noun = "link" if len(run.links) == 1 else "links"
    say(f"Run {run.id}: {run.a} and {run.b}, {count} {noun} ({run.method}{effort})")
    say()
    for label, text in _figures(run, named).items():
        say(f"  {label:<15} {text}")
    say()
    if len(new) > LINKS_SHOWN:
        say(f"The links: netcouple export {run.id} -o links.csv")
    elif new:
        ends = [(named(f"a:{in_a}"), named(f"b:{in_b}")) for in_a, in_b in run.links]
        columns = {"traffic": run.link_loads, "km": run.link_km, "place": run.places}
        more = {heading: cells for heading, cells in columns.items() if cells}
        rows = [(*ends[at], *(cells[at] for cells in more.values())) for at in new]
        print_table([run.a, run.b, *more], rows)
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
            (f"{named('a:' + one['link'][0])} - {named('b:' + one['link'][1])}", one["count"])
            for one in found["links"]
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


def _figures(run: Run, named: Callable[[str], str]) -> dict[str, str]:
    others = {name: base for name, base in run.baselines.items() if name != run.method}
    if others.get("kept") == others.get("observed"):
        others.pop("kept", None)

    def gains(figure: str) -> str:
        value = getattr(run, figure)
        each = (f"{gain(value, base.get(figure))} over {name}" for name, base in others.items())
        return ", ".join(each)

    def node(label: str) -> str:
        return f"{run.network_and_id(label)[0]} {named(label)}"

    lines = {
        "lambda_c": f"{number(run.lambda_c)}  ({gains('lambda_c')})",
        "lambda_c_queue": number(run.lambda_c_queue),
        "C_max": number(run.c_max),
        "bottleneck": node(run.bottleneck),
    }
    if run.new_link_capacity is not None:  # nodes may have no capacity, and lambda_c no meaning
        if link := run.bottleneck_link:
            ends = f"the link from {node(link['from'])} to {node(link['to'])}"
            lines["bottleneck"] = f"{ends}: {number(link['load'])} of {link['capacity']:,.12g}"
        lines = {
            "headroom": f"{number(run.headroom)}  ({gains('headroom')})",
            "bottleneck": lines["bottleneck"],
            "C_max": lines["C_max"],
            "traffic": f"{number(run.total_traffic)} in all, in the capacities' unit",
            "link capacity": f"{run.new_link_capacity:,.12g} for each coupling link",
        }
        if (run.headroom or 1) < 1:
            lines["headroom"] += "  Below 1: the traffic does not fit."
    lines["mean hops"] = number(run.mean_hops)
    if run.length != HOPS:
        lines["mean length"] = f"{number(run.mean_length)} {run.length}"
        if run.minimize == "length":
            lines["mean length"] += f"  ({gains('mean_length')})"
        if run.new_link_length is not None:
            lines["mean length"] += f"  (a coupling link has {run.new_link_length:,.12g})"
    if run.km is not None:
        lines["new links"] = f"{run.km:,.1f} km in all"
    if run.c_max_other_ties is not None:
        lines["C_max"] += f"  ({number(run.c_max_other_ties)} under other tie-breaks)"
    if run.detour is not None:
        before = (
            f"{base['detour']:.4f} with {name} links"
            for name, base in others.items()
            if name != "random" and base["detour"] is not None
        )
        lines["detour"] = f"{run.detour:.4f}  ({', '.join(before)})".removesuffix("  ()")
    if run.unreachable:
        lines["unreachable"] = f"{run.unreachable:.3g} of the traffic has no route"
    if run.headroom is not None:
        lines.setdefault("headroom", number(run.headroom))
    lines["closeness"] = number(round(run.closeness))
    if run.gap is not None:
        proven = f"C_max >= {number(run.lower_bound)}"
        if run.capacity is None:
            proven = f"lambda_c <= {number(run.lambda_c_bound)}"
        gap = f"gap {run.gap:.1%}" if run.gap < 1 else f"a factor of {1 + run.gap:,.1f} away"
        lines["proven bound"] = f"{proven}  ({gap})"
    return lines


def print_columns(columns: dict[str, list[Any]], title: str = "") -> None:
    """A table by its headings. The figures that a model lacks are left out."""
    absent = {
        "detour": all(cell is None for cell in columns.get("detour", ())),
        "km": all(cell is None for cell in columns.get("km", ())),
        "unreachable": not any(columns.get("unreachable", ())),
    }
    shown = {heading: cells for heading, cells in columns.items() if not absent.get(heading)}
    print_table(list(shown), zip(*shown.values(), strict=True), title)


def print_comparison(runs: list[Run]) -> None:
    last, random = runs[-1], runs[-1].baselines["random"]
    figure = figure_of("load", last.new_link_capacity is not None)
    print_columns(
        {
            "method": [run.method for run in runs],
            "links": [len(run.links) for run in runs],
            figure: [getattr(run, figure) for run in runs],
            "gain": [gain(getattr(run, figure), random[figure]) for run in runs],
            "C_max": [run.c_max for run in runs],
            "mean hops": [run.mean_hops for run in runs],
            f"mean {last.length}": [run.mean_length for run in runs],
            "detour": [run.detour for run in runs],
            "km": [run.km for run in runs],
            "closeness": [round(run.closeness) for run in runs],
            "run": [run.id for run in runs],
        }
    )
    draws = f", the mean of {random['draws']} draws" if random["draws"] > 1 else ""
    say(f"Gain is over random coupling: {figure} {number(random[figure])}{draws}.")
