"""The sections about a run's failures: the worst, what each new link must carry, and upgrades."""

from collections.abc import Sequence
from math import isclose
from typing import Any

from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import criterion_named
from netcouple.report.sections import Section
from netcouple.report.stranding import ROUNDING
from netcouple.report.subject import Subject
from netcouple.runs import Run
from netcouple_importers.wording import rounded_up

Row = dict[str, Any]
MOST_ROWS = 100  # of the failures that strand traffic, and again of the others; and of upgrades


def worst_failure(run: Run) -> Row | None:
    """The first of the `run`'s failures, unless it is no worse than the whole network."""
    measure = run.measure()
    worst, intact = getattr(run, measure.key), getattr(run, measure.intact_key)
    if not run.failures or run.worst_failure is None or worst is None or intact is None:
        return None
    return None if isclose(worst, intact) else run.failures[0]


def worst_case(subject: Subject, links: list[Row]) -> Section:
    """The failures that the `subject`'s run was to survive. `links` are its coupling's rows."""
    run = subject.run
    if not run.failures:
        return None
    new = [link | {"failure": _failure_of(run, link)} for link in links if not link["kept"]]
    return {
        **failure_tables(subject, run.failures),
        "count": run.failure_count,
        "stranding_count": run.stranding_count,
        "links": sorted(new, key=lambda link: -link["worst_load"]),
    }


def failure_tables(subject: Subject, failures: Sequence[Row]) -> Row:
    """Some named `failures`: the `worst` by what was minimised, and those that are `stranding`."""
    run = subject.run
    minimised = run.measure(criterion_named(run.minimize))
    judged = minimised if failures and minimised.key in failures[0] else subject.capacity
    measures: list[Measure] = list(dict.fromkeys([judged, subject.capacity]))
    rows = [failure | aftermath(subject, failure) for failure in failures]
    rows.sort(key=lambda row: -float(f"{judged.badness(row[judged.key]):.11g}"))
    # One that parts the networks comes with no figures, unless it was to be survived.
    rows.sort(key=lambda row: row["strands"] or not row.get("parts_networks"))
    stranding = sorted((row for row in rows if row["strands"]), key=lambda row: -row["unreachable"])
    return {
        "measures": measures,
        "worst": rows[:MOST_ROWS],
        "stranding": stranding[:MOST_ROWS],
        "count": len(rows),
        "stranding_count": len(stranding),
    }


def aftermath(subject: Subject, failure: Row) -> Row:
    """Whether a `failure` `strands` more traffic, and the share of the capacity that is `left`."""
    intact, left = (subject.capacity.of(figures) for figures in (vars(subject.run), failure))
    # Older analyses do not say. Theirs lose links alone, so the shares tell.
    by_share = (failure.get("unreachable") or 0) > (subject.run.unreachable or 0) + ROUNDING
    return {
        "strands": failure.get("strands", by_share),
        "left": left / intact if intact and left is not None else None,
    }


def _failure_of(run: Run, link: Row) -> str | None:
    """That which asks most of a new `link`. A run keeps it only if links have capacities."""
    ends = set(run.ends(link["link"]))
    for circuit in run.circuit_loads or ():
        is_there = circuit["new"] and {circuit["from"], circuit["to"]} == ends
        if is_there and isclose(circuit["worst_load"], link["worst_load"]):
            return circuit["failure"]
    return None


def upgrades(subject: Subject) -> Section:
    """The circuits that `netcouple upgrades` found too small for the `subject`'s run."""
    if not (found := subject.run.analyses.get("upgrades")):
        return None
    rows = [
        one
        | {"ends": [subject.node(one["from"]), subject.node(one["to"])]}
        | {"needed": rounded_up(one["needed"])}
        for one in found["upgrades"][:MOST_ROWS]
    ]
    return found | {"rows": rows, "count": len(found["upgrades"])}
