"""Planning questions about stored networks. The answers are stored with their runs."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from netcouple.interrupts import first_interrupt
from netcouple.planning.budget import budget
from netcouple.planning.failures import failures
from netcouple.planning.tradeoff import tradeoff
from netcouple.runs import Run, now
from netcouple.store import open_store
from netcouple.workflows.pairs import pair_of_run
from netcouple.workflows.problem import Problem, Request
from netcouple.workflows.recording import Recorder

Watcher = Callable[[float], None]


def find_failures(db: str | None, run_id: str, watch: Watcher) -> tuple[Run, dict[str, Any]]:
    with open_store(db) as store:
        run = store.run(run_id)
        pair = pair_of_run(store, run)
    found = [{**asdict(lost), "link": list(lost.link)} for lost in failures(pair, run.links, watch)]
    document = {"run": run.id, "lambda_c": run.lambda_c, "failures": found}
    with open_store(db) as store:
        store.save_analysis(run.id, "failures", document)
    return run, document


def find_tradeoff(
    problem: Problem, request: Request, points: int, watch: Watcher
) -> dict[str, Any]:
    recorder = Recorder(problem, request)
    front = tradeoff(
        problem.pair, request.links, points=points, progress=watch, **recorder.arguments
    )
    with first_interrupt():
        command = recorder.command("tradeoff", points=points)
        runs = [recorder.of_figures("tradeoff", figures, command) for figures in front]
        for run in runs:
            run.seed = request.seed
        document = {"a": problem.a, "b": problem.b, "points": [_point(run) for run in runs]}
        _save_with(problem, runs, "tradeoff", document)
    return document


def find_budget(problem: Problem, request: Request, up_to: int, watch: Watcher) -> dict[str, Any]:
    recorder = Recorder(problem, request)
    curve = budget(problem.pair, up_to, progress=watch, **recorder.arguments)
    with first_interrupt():
        command = recorder.command("budget", up_to=up_to)
        runs = [recorder.of_figures("kept", curve.kept, command)] if curve.kept else []
        runs += [recorder.of_result(result) for result in curve.results.values()]
        for run in runs:
            run.command = command  # each search began from the one before
        points = [{**_point(run), "new_links": len(run.links) - len(run.kept)} for run in runs]
        document = {"a": problem.a, "b": problem.b, "points": points, "enough": curve.enough}
        _save_with(problem, runs, "budget", document)
    return document


def _point(run: Run) -> dict[str, Any]:
    summary = run.summary()
    return {key: summary[key] for key in ("run", "c_max", "lambda_c", "mean_hops", "links", "gap")}


def _save_with(problem: Problem, runs: list[Run], kind: str, document: dict[str, Any]) -> None:
    for run in runs:
        run.analyses[kind], run.created = document, now()
    problem.save(runs)
