"""The sections about links: those of the coupling, and how full all are."""

from typing import Any

import numpy as np

from netcouple.report.charts import Axis
from netcouple.report.sections import Section, by_rank, leaders
from netcouple.report.subject import Subject


def coupling(subject: Subject) -> list[dict[str, Any]]:
    """The `subject`'s coupling links: new ones first, and among them the busiest."""
    run, kept = subject.run, set(subject.run.kept)
    unknown = [None] * len(run.links)
    known = (values or unknown for values in (run.link_loads, run.places, run.link_km))
    rows: list[dict[str, Any]] = [
        {"ends": subject.ends(link), "kept": link in kept, "load": load, "place": place, "km": km}
        for link, load, place, km in zip(run.links, *known, strict=True)
    ]
    if subject.by_links:
        table = subject.link_table
        shown = subject.fullness.of(table.utilisation[0])
        usage = dict(zip(map(tuple, table.ends.tolist()), shown.tolist(), strict=True))
        for row, ends in zip(rows, subject.system.number_links(run.links).tolist(), strict=True):
            row["fullness"] = usage[tuple(ends)]
    rows.sort(key=lambda row: -min(end["load"] for end in row["ends"]))
    return sorted(rows, key=lambda row: (row["kept"], -(row["load"] or 0)))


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
    return {"chart": by_rank(subject, axes, *present), "busiest": busiest}
