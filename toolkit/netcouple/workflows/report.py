"""From a stored run to its HTML page."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from netcouple.coupling.objectives.registry import DOMESTIC_LIMITS
from netcouple.coupling.options import KEEP_NONE, Constraints, Objective
from netcouple.coupling.question import Question
from netcouple.files import replacing
from netcouple.model.figures import Figures
from netcouple.model.system import System
from netcouple.report.files import check_output
from netcouple.report.page import render
from netcouple.report.subject import Subject
from netcouple.runs import Run
from netcouple.runs.findings import stranding_failures
from netcouple.store import open_store
from netcouple.workflows.baselines import Baseline, are_observed, baseline_links, baseline_of
from netcouple.workflows.caveats import caveats, without_unit
from netcouple.workflows.systems import system_of_run

ORDER = ["kept", "random", "observed", "none"]
ORDER_FOR_ONE = [
    "kept",
    "observed",
    "random",
]  # what counts is the gain on the network as it stands


def write_report(db: str | Path | None, run_id: str, path: str | Path) -> dict[str, Any]:
    """Returns the run's id, the path and the bytes written."""
    check_output(path, ["html", "htm"])
    with open_store(db) as store:
        run = store.run(run_id)
        system = system_of_run(store, run)

    notes = _caveats(system, run)
    if run.kept and len(run.kept) == len(run.links):
        run = _as_if_given(run)
    before, before_links = baseline_links(system, run)
    before_figures = system.evaluate(before_links)
    baselines = _worth_a_mention(run, system, before, before_figures)
    page = render(Subject(run, system, baselines, before, before_figures, notes))
    with replacing(path) as file:
        size = file.write(page.encode(errors="replace"))
    return {"run": run.id, "path": str(path), "bytes": size}


def _caveats(system: System, run: Run) -> tuple[str, ...]:
    """Those that the page does not give in its own words or places."""
    elsewhere = without_unit(run), *stranding_failures(run)
    lines = (line for line in caveats(system, [run]) if line not in elsewhere)
    return tuple(line for line in lines if not line.startswith(DOMESTIC_LIMITS))


def _as_if_given(run: Run) -> Run:
    """A run that added nothing to its kept links has no "before" of its own."""
    constraints = Constraints(keep=KEEP_NONE, anywhere=run.labelled)
    question = Question(constraints, Objective(survive=run.question.objective.survive))
    unasked = Run.record_of(run.model, question)
    return replace(run, kept=[], baselines={}, options={}, problem=unasked)


def _worth_a_mention(
    run: Run, system: System, before: str, figures: Figures
) -> dict[str, Baseline]:
    """The run's baselines, and the one `before` it, which has these `figures`."""
    if not run.links and not figures.links:
        return {}
    known = dict(run.baselines)
    if before not in known:
        known[before] = baseline_of([figures])
    # Say nothing twice: the observed links may be the run's own, or the ones that it kept.
    if before != "observed" and any(are_observed(system, one) for one in (run.links, run.kept)):
        known.pop("observed", None)
    order = ORDER_FOR_ONE if len(run.names) == 1 else ORDER
    return {name: known[name] for name in order if name in known}
