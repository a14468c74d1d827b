"""From a stored run to its HTML page."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from netcouple.coupling.options import KEEP_NONE, Constraints
from netcouple.coupling.question import Question
from netcouple.files import replacing
from netcouple.report.files import check_output
from netcouple.report.page import render
from netcouple.report.subject import Subject
from netcouple.runs import Run
from netcouple.store import open_store
from netcouple.workflows.baselines import are_observed, baseline_links, baseline_of
from netcouple.workflows.systems import system_of_run

ORDER = ["kept", "random", "observed"]


def write_report(db: str | Path | None, run_id: str, path: str | Path) -> dict[str, Any]:
    """Returns the run's id, the path and the bytes written."""
    check_output(path, ["html", "htm"])
    with open_store(db) as store:
        run = store.run(run_id)
        if run.kept and set(run.kept) == set(
            run.links
        ):  # nothing was added, so it has no "before" of its own
            unasked = Run.record_of(
                run.model, Question(Constraints(keep=KEEP_NONE, anywhere=run.labelled))
            )
            run = replace(run, kept=[], baselines={}, options={}, problem=unasked)
        pair = system_of_run(store, run)

    before, before_links = baseline_links(pair, run)
    before_figures = pair.evaluate(before_links)
    known = {before: baseline_of([before_figures])} | run.baselines
    # Say nothing twice: the observed links may be the run's own, or the ones that it kept.
    if before != "observed" and any(are_observed(pair, one) for one in (run.links, run.kept)):
        known.pop("observed", None)
    baselines = {name: known[name] for name in ORDER if name in known}
    page = render(Subject(run, pair, baselines, before, before_figures))
    with replacing(path) as file:
        size = file.write(page.encode(errors="replace"))
    return {"run": run.id, "path": str(path), "bytes": size}
