"""The sections about links: those of the coupling, and how full all are."""

from typing import Any

import numpy as np

from netcouple.report.charts import Axis
from netcouple.report.sections import Section, by_rank, leaders
from netcouple.report.subject import Subject

# For each key of a coupling link's row, the field of a run that has it
_FIELDS = {"load": "link_loads", "worst_load": "worst_link_loads", "place": "places"}
_FIELDS |= {"km": "link_km", "cost": "link_costs", "length": "link_lengths"}


def coupling(subject: Subject) -> list[dict[str, Any]]:
    """The `subject`'s coupling links: new ones first, and among them the busiest."""
    run = subject.run
    columns = {key: getattr(run, name) or [None] * len(run.links) for key, name in _FIELDS.items()}
    columns |= {"kept": subject.is_kept.tolist(), "link": run.links}
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    for row in rows:
        row["ends"] = subject.ends(row["link"])
    if subject.by_links:
        _add_fullness(subject, rows)
    rows.sort(key=lambda row: -min(end["load"] for end in row["ends"]))
    return sorted(rows, key=lambda row: (row["kept"], -(row["load"] or 0)))


def _add_fullness(subject: Subject, rows: list[dict[str, Any]]) -> None:
    """Each of the coupling's `rows` is one circuit, even where it lies beside another."""
    figures, shown = subject.figures, subject.fullness.of
    capacities = figures.circuits.capacities
    assert capacities is not None
    own = capacities[len(subject.system.circuits.arcs) :: 2]
    for row, load, capacity in zip(rows, figures.link_loads, own, strict=True):
        row |= {"capacity": capacity, "fullness": shown(load / capacity)}
        row["worst_fullness"] = shown((row["worst_load"] or load) / capacity)


def utilisation(subject: Subject) -> Section:
    """That of all the `subject`'s links, before and after. None if they have no capacities."""
    if not subject.by_links:
        return None
    table, fullness = subject.link_table, subject.fullness
    after, before = fullness.of(table.utilisation)
    busiest = [
        {
            "ends": [subject.node(subject.system.labels[end]) for end in table.ends[row]],
            "bars": bars,
        }
        for row, bars in leaders(before, after)
    ]
    axes = Axis("Links, busiest first", "log"), Axis(fullness.link_axis, "from zero")
    present = (fullness.scale * usage[~np.isnan(usage)] for usage in (before, after))
    chart = by_rank(subject, axes, *present)
    return {"chart": chart, "busiest": busiest, "uneven": table.is_uneven.any()}
