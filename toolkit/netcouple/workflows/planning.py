"""Planning questions about stored networks. The answers are stored with their runs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from netcouple.coupling.objectives.registry import criterion_named
from netcouple.coupling.question import Question
from netcouple.errors import InputError
from netcouple.interrupts import first_interrupt
from netcouple.model import WORST, WORST_FIGURES
from netcouple.model.conditions import as_survive
from netcouple.model.system import System
from netcouple.model.worst_case import ALIKE
from netcouple.planning.budget import solve_budget
from netcouple.planning.failures import Failure, failures
from netcouple.planning.sequence import ShareDone
from netcouple.planning.tradeoff import solve_tradeoff
from netcouple.planning.upgrades import upgrades
from netcouple.runs import FIGURES, Run
from netcouple.store import open_store
from netcouple.workflows.coupling import recorder_for, store_several
from netcouple.workflows.problem import Problem
from netcouple.workflows.recording import command_for
from netcouple.workflows.references import Note, References, ignore, name_of_file
from netcouple.workflows.systems import system_of_run
from netcouple.workflows.worst_cases import bottleneck_in_words
from netcouple_importers.wording import counted

Document = dict[str, Any]  # what the command prints as JSON, and stores as an analysis
_AT_WORST = tuple(WORST + name for name in WORST_FIGURES)
_OF_A_POINT = (
    "run",
    *FIGURES,
    *_AT_WORST,
    "worst_failure",
    "stranding_count",
    "links",
    "gap",
    "km",
    "cost",
    "optimal",
)


def _run_and_system(
    db: str | Path | None, run_id: str, survive: Sequence[str], note: Note
) -> tuple[Run, System]:
    """The system has the failures that `survive` names, or else the run's own."""
    with open_store(db) as store:
        run = store.run(run_id)
        system = system_of_run(store, run)
    if survive:
        failures = References(system.graphs, note).failures(survive, may_build_inside=run.labelled)
        system = system.given(replace(system.conditions, survive=as_survive("--survive", failures)))
    return run, system


def find_failures(
    db: str | Path | None,
    run_id: str,
    watch: ShareDone,
    inside: bool = False,
    survive: Sequence[str] = (),
    note: Note = ignore,
) -> tuple[Run, Document]:
    run, system = _run_and_system(db, run_id, survive, note)
    minimize, asked = criterion_named(run.minimize).name, system.conditions.survive
    losses = failures(system, run.links, watch, minimize=minimize, inside=inside, survive=asked)
    document: Document = {"run": run.id, "lambda_c": run.lambda_c, "detour": run.detour}
    document |= {"headroom": run.headroom, "mean_length": run.mean_length}
    document |= {"unreachable": run.unreachable, "traffic_has_unit": run.traffic_has_unit}
    document["failures"] = [_loss(lost, system) for lost in losses if asked or not lost.inside]
    if inside:
        document["inside"] = [_loss(lost, system) for lost in losses if lost.inside]
    if asked:
        document |= {"survive": _said(survive, run), **_worst_of(run, losses)}
    with open_store(db) as store:
        store.save_analysis(run.id, "failures", document)
    return run, document


def _said(survive: Sequence[str], run: Run) -> list[str] | None:
    return list(map(name_of_file, survive)) or run.survive


def _loss(lost: Failure, system: System) -> Document:
    busiest = lost.bottleneck_link and lost.bottleneck_link.as_dict()
    row = vars(lost) | {"link": lost.link and list(lost.link), "bottleneck_link": busiest}
    row["limited_by"] = lost.bottleneck and bottleneck_in_words(
        system, lost.bottleneck, lost.bottleneck_link
    )
    return {key: value for key, value in row.items() if key != "inside"}


def _worst_of(run: Run, losses: list[Failure]) -> Document:
    found: Document = {}
    for name, rises in WORST_FIGURES.items():
        values = (getattr(case, name) for case in (run, *losses))
        known = (value for value in values if value is not None)
        found[WORST + name] = (min if rises else max)(known, default=None)
    measure = run.measure(criterion_named(run.minimize))
    known_losses = (lost for lost in losses if lost.value is not None)
    worst = max(known_losses, key=lambda lost: measure.badness(lost.value), default=None)
    intact = measure.badness(getattr(run, measure.key))
    is_worse = worst and measure.badness(worst.value) >= intact - ALIKE * abs(intact)
    return found | {"worst_failure": worst.name if worst and is_worse else None}


def find_upgrades(
    db: str | Path | None,
    run_id: str,
    growth: float,
    max_utilisation: float,
    survive: Sequence[str] = (),
    note: Note = ignore,
) -> tuple[Run, System, Document]:
    run, system = _run_and_system(db, run_id, survive, note)
    if not run.has_link_capacities:
        raise InputError(
            f"the links of run {run.id} have no capacities to upgrade: evaluate them again with "
            f"--coupling {run.id} --link-capacity N"
        )
    found = upgrades(system, run.links, growth=growth, max_utilisation=max_utilisation)
    document: Document = {"run": run.id, "growth": growth, "max_utilisation": max_utilisation}
    document |= {"survive": _said(survive, run), "traffic_has_unit": run.traffic_has_unit}
    document["upgrades"] = [
        one.circuit.as_dict() | {"utilisation": one.utilisation, "needed": one.needed}
        for one in found
    ]
    with open_store(db) as store:
        store.save_analysis(run.id, "upgrades", document)
    return run, system, document


def find_tradeoff(problem: Problem, question: Question, points: int, watch: ShareDone) -> Document:
    """Each run has the moves and seconds of all the searches, since any may have found it."""
    question = problem.resolve(question)
    front = solve_tradeoff(problem.system, question, points, watch)
    with first_interrupt():
        question, recorder = (
            question.searching(question.search.as_used(front.threads)),
            recorder_for(problem),
        )
        command = command_for("tradeoff", *question.parts, extra=["--points", str(points)])
        runs = [
            replace(
                recorder.of_figures("tradeoff", figures, question, command),
                seed=question.search.seed,
                threads=front.threads,
                moves=front.moves,
                seconds=front.seconds,
                minimize=front.against,
            )
            for figures in front
        ]
        document = {"points": [_point(run) for run in runs], "against": front.against}
        return _save(problem, runs, "tradeoff", document, front.interrupted)


def find_budget(problem: Problem, question: Question, up_to: int, watch: ShareDone) -> Document:
    question = problem.resolve(question)
    curve = solve_budget(problem.system, question, up_to, watch)
    with first_interrupt():
        results, recorder = list(curve.results.values()), recorder_for(problem)
        # Each search began from the one before, so only the whole command repeats one.
        question = question.searching(question.search.as_used(results[0].threads))
        command = command_for("budget", *question.parts, extra=["--up-to", str(up_to)])
        runs = [recorder.of_figures("kept", curve.kept, question, command)] if curve.kept else []
        runs += [recorder.of_result(result, command) for result in results]
        if (most := max(curve.results)) < up_to and not curve.interrupted:
            problem.note(f"No more than {counted(most, 'new link')} can be had within the limits.")
        points = [{**_point(run), "new_links": len(run.links) - len(run.kept)} for run in runs]
        document = {"points": points, "enough": curve.enough, "minimize": curve.minimize}
        return _save(problem, runs, "budget", document, curve.interrupted)


def _point(run: Run) -> dict[str, Any]:
    summary = run.summary()
    return {key: summary[key] for key in _OF_A_POINT}


def _save(
    problem: Problem, runs: list[Run], kind: str, found: Document, interrupted: bool
) -> Document:
    document = {
        "a": runs[0].a,
        "b": runs[0].b,
        "networks": problem.names,
        **found,
        "interrupted": interrupted,
    }
    document |= {"length": runs[0].length, "link_capacity": runs[0].link_capacity}
    document["new_link_capacity"] = runs[0].new_link_capacity
    document |= {"traffic_has_unit": runs[0].traffic_has_unit, "survive": runs[0].survive}
    for run in runs:
        run.analyses[kind] = document
        run.interrupted |= interrupted and kind == "tradeoff"
    store_several(problem, runs)
    return document
