"""Evaluate, optimise and compare couplings of stored networks, and store them as runs."""

from collections.abc import Callable
from functools import partial

from netcouple.coupling import HEURISTICS, PATTERNS
from netcouple.coupling.optimize import link_count, optimize
from netcouple.coupling.result import Progress
from netcouple.errors import InputError, UsageError
from netcouple.interrupts import first_interrupt
from netcouple.runs import Run, now
from netcouple.workflows.problem import Problem, Request
from netcouple.workflows.recording import Recorder

Watcher = Callable[[str, Progress], None]  # gets the method's name and its progress
COMPARED = (*PATTERNS, *HEURISTICS, "sa")


def evaluate_coupling(problem: Problem, path: str | None) -> Run:
    """Score the links in a file, or else the observed ones."""
    recorder = Recorder(problem)
    if path is None:
        run = recorder.of_observed()
    else:
        figures = problem.pair.evaluate(problem.read_links(path))
        run = recorder.of_figures("given", figures, problem.command("evaluate", coupling=path))
    problem.save([run])
    return run


def optimize_coupling(problem: Problem, request: Request, watch: Watcher) -> Run:
    recorder = Recorder(problem, request)
    result = optimize(
        problem.pair,
        request.links,
        **recorder.arguments,
        progress=partial(watch, request.method),
    )
    with first_interrupt():
        run = recorder.of_result(result)
        problem.save([run])
    return run


def compare_methods(
    problem: Problem, request: Request, methods: list[str], watch: Watcher
) -> tuple[list[Run], list[str]]:
    """A run for the observed links and for each method, and why any method was left out."""
    recorder = Recorder(problem, request)
    count = link_count(problem.pair, request.links, request.probability)
    recorder.rules(count)  # what no method can meet is an error, not a list of omissions
    runs, left_out = [], []
    for method in methods or COMPARED:
        try:
            result = optimize(
                problem.pair,
                request.links,
                **{**recorder.arguments, "method": method},
                progress=partial(watch, method),
            )
        except UsageError:
            raise
        except InputError as error:
            left_out.append(f"{method} is left out: {error}")
            continue
        runs.append(recorder.of_result(result))
        if result.interrupted:
            break
    if not runs:
        raise InputError(left_out[-1])
    with first_interrupt():
        runs = [recorder.of_observed(), *runs] if problem.observed else runs
        for run in runs:
            run.created = now()  # in the table's order, so that `last` is its last row
        problem.save(runs)
    return runs, left_out
