"""The section on how far a run's figure and its gain rest on single links of the AS data."""

from typing import Any

from netcouple.coupling.objectives.registry import criterion_named
from netcouple.report.sections import Section
from netcouple.report.subject import Subject
from netcouple.report.wording import figure, percent
from netcouple.runs.doubts import any_of_the_busiest, most_moving, relationship, remarks

SHOWN = 6  # of the alterations that move today's figure, and again of those that move the gain


def sensitivity(subject: Subject) -> Section:
    """None unless `sensitivity` was run on the `subject`'s run."""
    if not (found := subject.run.analyses.get("sensitivity")):
        return None
    measure = subject.run.measure(criterion_named(found["minimize"]))
    headings = {"today": "Today"}
    headings |= {"with_links": "With the links", "gain": "Gain"} if found["has_new_links"] else {}

    def text(name: str, value: float | None) -> str:
        if value is None:
            return "\N{EN DASH}"
        if name == "gain":
            return (
                f"{100 * value:z.1f}\N{NO-BREAK SPACE}points"
                if measure.is_share
                else f"{value:+z.1%}"
            )
        return percent(value) if measure.is_share else figure(value)

    def row(one: dict[str, Any]) -> dict[str, Any]:
        return {
            "ends": list(map(subject.node, one["link"])),
            "was": relationship(one["was"], one["was_provider"]),
            "becomes": relationship(one["becomes"], one["provider"]),
            "cells": [text(name, one[name]) for name in headings],
        }

    moving = [
        one for name in headings.keys() - {"with_links"} for one in most_moving(found, name, SHOWN)
    ]

    def span(name: str) -> str:
        return "from {} to {}".format(*(text(name, one) for one in found[f"{name}_range"]))

    topic = "the detour" if measure.is_share else f"the {measure.title.split(',')[0].lower()}"
    when = {"with_links": " with the links", "today": " today" * found["has_new_links"]}
    spans = [
        span(name) + when[name] for name in when if name in headings and found[f"{name}_range"]
    ]
    return {
        "topic": topic,
        "altered": any_of_the_busiest(found),
        "spans": ", and ".join(spans),
        "busiest": found["busiest"],
        "headings": list(headings.values()),
        "ranges": [
            (heading, *(text(name, one) for one in (found[name], *found[f"{name}_range"])))
            for name, heading in headings.items()
            if found[f"{name}_range"]
        ],
        "rows": [row(one) for one in found["alterations"] if one in moving],
        "remarks": remarks(found),
    }
