"""Several couplings side by side, with the figures that their model has."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from netcouple.cli.output import gain, number, print_table, say
from netcouple.coupling.objectives.measure import Measure, route_alike, unreachable_beside
from netcouple.coupling.objectives.registry import LOAD
from netcouple.model.options import unit_of
from netcouple.runs import Run

Columns = dict[str, list[Any]]  # by their headings
Rows = Sequence[Mapping[str, Any]]  # runs' summaries, points of a curve, or failures


def print_columns(columns: Columns, title: str = "") -> None:
    """The figures that a model lacks are left out."""
    absent = {key: set(columns.get(key, ())) <= {None} for key in ("detour", "km", "cost")}
    absent |= {
        key: not any(columns.get(key, ()))
        for key in ("unreachable", "stranding failures", "worst unreachable")
    }
    shown = {heading: cells for heading, cells in columns.items() if not absent.get(heading)}
    print_table(list(shown), zip(*shown.values(), strict=True), title)


def column(rows: Rows, key: str) -> list[Any]:
    return [row[key] for row in rows]


def end_columns(run: Run, links: Sequence[Sequence[str]], named: Callable[[str], str]) -> Columns:
    """The ends of some `links` of a run, `named` by their labels. A pair's are under its names."""
    ends = [run.ends(link) for link in links]
    if not run.labelled:
        headings = (run.a, str(run.b)) if run.a != run.b else (f"A: {run.a}", f"B: {run.b}")
        return {heading: [named(both[at]) for both in ends] for at, heading in enumerate(headings)}

    def cell(label: str) -> str:
        return named(label) if run.b is None else f"{run.network_and_id(label)[0]} {named(label)}"

    return {
        heading: [cell(both[at]) for both in ends] for at, heading in enumerate(("between", "and"))
    }


def measured(rows: Rows, measure: Measure) -> Columns:
    """A mean is headed by its unit, so that hops and length are one column where they agree."""
    heading = measure.label
    if measure.unit:
        heading = "worst " * (measure.key != measure.intact_key) + f"mean {measure.unit}"
    return {heading: column(rows, measure.key)}


def change(row: Mapping[str, Any], base: Mapping[str, Any], key: str) -> str:
    """From `base` to `row`. A coupling that routes less of the traffic has gained nothing."""
    lost = unreachable_beside(key)
    if not route_alike(row.get(lost), base.get(lost)):
        return "routes less" if row[lost] > base[lost] else "routes more"
    return gain(row.get(key), base.get(key))


def other_figures(rows: Rows, rate: Measure, length: str) -> Columns:
    """To follow the leading columns, which keep their places if they are among these."""
    return {
        **measured(rows, rate),
        "C_max": column(rows, "c_max"),
        "mean hops": column(rows, "mean_hops"),
        f"mean {unit_of(length)}": column(rows, "mean_length"),
        **{key: column(rows, key) for key in ("detour", "unreachable")},
        "stranding failures": column(rows, "stranding_count"),
        "worst unreachable": column(rows, "worst_unreachable"),
        **{key: column(rows, key) for key in ("km", "cost")},
    }


def print_comparison(runs: list[Run]) -> None:
    last, rows = runs[-1], [run.summary() for run in runs]
    minimised, random = last.measure(), last.baselines["random"]
    heading = "gain" if minimised.rises else "change"
    print_columns(
        {
            "method": column(rows, "method"),
            "links": [len(run.links) for run in runs],
            **measured(rows, minimised),
            heading: [change(row, random, minimised.key) for row in rows],
            **other_figures(rows, last.measure(LOAD), last.length),
            "closeness": [round(run.closeness) for run in runs],
            "run": column(rows, "run"),
        }
    )
    draws = f", the mean of {random['draws']} draws" if random["draws"] > 1 else ""
    value = f"{minimised.label} {number(random[minimised.key])}"
    say(f"{heading.capitalize()} is over random coupling: {value}{draws}.")
