"""Planning questions about stored networks. The answers are stored with their runs."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from netcouple.coupling.objectives.registry import criterion_named
from netcouple.coupling.question import Question
from netcouple.interrupts import first_interrupt
from netcouple.planning.budget import solve_budget
from netcouple.planning.failures import Failure, failures
from netcouple.planning.sequence import ShareDone
from netcouple.planning.tradeoff import solve_tradeoff
from netcouple.runs import FIGURES, Run
from netcouple.store import open_store
from netcouple.workflows.coupling import recorder_for, store_runs
from netcouple.workflows.problem import Problem
from netcouple.workflows.recording import command_for
from netcouple.workflows.systems import system_of_run

Document = dict[str, Any]  # what the command prints as JSON, and stores as an analysis
_OF_A_POINT = ("run", *FIGURES, "links", "gap", "km", "optimal")


def find_failures(
    db: str | Path | None, run_id: str, watch: ShareDone, inside: bool = False
) -> tuple[Run, Document]:
    with open_store(db) as store:
        run = store.run(run_id)
        system = system_of_run(store, run)
    minimize = criterion_named(run.minimize).name
    losses = failures(system, run.links, watch, minimize=minimize, inside=inside)
    document: Document = {"run": run.id, "lambda_c": run.lambda_c, "detour": run.detour}
    document |= {"headroom": run.headroom, "mean_length": run.mean_length}
    document |= {"unreachable": run.unreachable, "traffic_has_unit": run.traffic_has_unit}
    document["failures"] = [_loss(lost) for lost in losses if not lost.inside]
    if inside:
        document["inside"] = [_loss(lost) for lost in losses if lost.inside]
    with open_store(db) as store:
        store.save_analysis(run.id, "failures", document)
    return run, document


def _loss(lost: Failure) -> Document:
    busiest = lost.bottleneck_link and lost.bottleneck_link.as_dict()
    row = asdict(lost) | {"link": list(lost.link), "bottleneck_link": busiest}
    return {key: value for key, value in row.items() if key != "inside"}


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
    document["traffic_has_unit"] = runs[0].traffic_has_unit
    for run in runs:
        run.analyses[kind] = document
        run.interrupted |= interrupted and kind == "tradeoff"
    store_runs(problem, runs)
    return document
