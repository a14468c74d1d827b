"""The section on how much of a run's gain lasts on another month's AS data."""

from typing import Any

from netcouple.report.sections import Section
from netcouple.report.subject import Subject
from netcouple.report.wording import figure, percent
from netcouple.runs.doubts import fate, figure_in_words, rescoring_remarks, verdict

DASH = "\N{EN DASH}"


def rescoring(subject: Subject) -> Section:
    """None unless `rescore` was run on the `subject`'s run."""
    if not (found := subject.run.analyses.get("rescore")):
        return None
    return {
        "on": found["on"],
        "verdict": verdict(found),
        "figures": list(map(_row, found["figures"])),
        "links": [
            {"ends": list(map(subject.node, one["link"])), "fate": fate(one)}
            for one in found["links"]
        ],
        "notes": found.get("notes", []),
        "remarks": rescoring_remarks(found),
    }


def _row(compared: dict[str, Any]) -> dict[str, Any]:
    text = percent if compared["figure"].endswith("detour") else figure
    values = [compared[month][key] for month in ("own", "other") for key in ("today", "with_links")]
    kept = DASH if compared["kept"] is None else f"{compared['kept']:z.0%}"
    return {
        "title": figure_in_words(compared["figure"]),
        "cells": [*(DASH if value is None else text(value) for value in values), kept],
    }
