"""Evaluate, optimise and compare couplings of stored networks, and store them as runs."""

from collections.abc import Callable, Container, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from netcouple.coupling import HEURISTICS, PATTERNS
from netcouple.coupling.allowed.sites import circuits_at, kept_links
from netcouple.coupling.options import KEEP_NONE, split_key
from netcouple.coupling.question import Question
from netcouple.coupling.result import SearchProgress
from netcouple.errors import InputError, UsageError
from netcouple.interrupts import first_interrupt
from netcouple.runs import Run, now
from netcouple.runs.findings import limit_at_home, naming
from netcouple.workflows.baselines import has_today
from netcouple.workflows.caveats import caveats
from netcouple.workflows.named_couplings import NO_QUOTE, Coupling, links_of, quoted_among, united
from netcouple.workflows.problem import Problem
from netcouple.workflows.recording import Recorder, command_for
from netcouple_importers.quotes import Quote
from netcouple_importers.wording import counted

MethodWatcher = Callable[[str, SearchProgress], None]  # gets the method's name and its progress


def recorder_for(problem: Problem) -> Recorder:
    return Recorder(problem.system, problem.names)


def store_runs(problem: Problem, runs: list[Run]) -> None:
    for run in runs:
        run.created = now()  # in their order, so that `last` is the last row of a table
    problem.save(runs)
    for line in caveats(problem.system, runs):
        problem.note(line)


def store_several(problem: Problem, runs: list[Run]) -> None:
    """For a table of `runs`, which has no place for the limit that a run's summary names."""
    store_runs(problem, runs)
    if limit := limit_at_home(runs[-1], naming(problem.name_of)):
        problem.note(limit)


def evaluate_coupling(
    problem: Problem, coupling: str | None, question: Question | None = None
) -> Run:
    """Score the links of a file or a run, with those that are kept; or else the observed."""
    question = problem.resolve(question or Question(), is_given=True)
    run = (
        _observed_run(problem, question)
        if coupling is None
        else _given_run(problem, coupling, question)
    )
    if run.failure_count == 0:
        raise InputError(
            "there is no coupling link to lose: --survive links cuts the network's own"
        )
    store_runs(problem, [run])
    return run


def _given_run(problem: Problem, coupling: str, question: Question) -> Run:
    asked, system = question.constraints, problem.system
    given = problem.coupling(coupling, "--coupling takes a file or a run", asked.allow_parallel)
    command = command_for("evaluate", asked, question.objective, extra=["--coupling", given.source])
    if asked.keep == KEEP_NONE:
        given = given._replace(new=given.kept + given.new, kept=[])
    staying = [(link, NO_QUOTE) for link in system.name_links(kept_links(system, asked))]
    kept = system.number_each(links_of(united([staying, given.kept], system)))
    parallel, taken = asked.allow_parallel or given.parallel, circuits_at(kept)
    new = [one for one in given.new if parallel or system.number_link(one[0]) not in taken]
    kept_quotes = (quoted_among(given.kept, system) or {}) | dict(asked.kept_quotes or {})
    if not parallel:
        _note_unused_quotes(problem, given, taken, kept_quotes)
    constraints = replace(
        asked,
        keep=system.name_links(kept) or asked.keep,
        quotes=quoted_among(new, system),
        kept_quotes=kept_quotes or None,
        allow_parallel=parallel,
    )
    question = problem.adopt(Question(constraints, question.objective))
    figures = problem.system.evaluate([*system.name_links(kept), *links_of(new)])
    return recorder_for(problem).of_figures("given", figures, question, command)


def _note_unused_quotes(
    problem: Problem, given: Coupling, taken: Container[Any], kept_quotes: Mapping[Any, Quote]
) -> None:
    """A `given` link at a place that is `taken` is the kept link, whatever it is quoted at."""
    number = problem.system.number_link
    known = {number(split_key(key)[0]): quote for key, quote in kept_quotes.items()}
    count = sum(
        number(link) in taken and quote not in (NO_QUOTE, known.get(number(link)))
        for link, quote in given.new
    )
    if count:
        problem.note(
            f"Left out the quotes of {counted(count, 'link')} in {given.source}, because a kept "
            "link is there already. For further circuits, give --allow-parallel."
        )


def _observed_run(problem: Problem, question: Question) -> Run:
    figures = problem.system.evaluate(problem.observed())
    return recorder_for(problem).of_observed(figures, question.objective)


def optimize_coupling(problem: Problem, question: Question, watch: MethodWatcher) -> Run:
    from netcouple.coupling.optimize import advise  # `evaluate` starts sooner without it

    question = problem.resolve(question)
    result = advise(problem.system, question, partial(watch, question.search.method))
    with first_interrupt():
        run = recorder_for(problem).of_result(result)
        store_runs(problem, [run])
    return run


def _compared(problem: Problem, question: Question) -> tuple[str, ...]:
    """The methods to compare by default. The heuristics are only for links that join a pair."""
    joins_a_pair = len(problem.names) == 2 and not question.constraints.anywhere
    return *PATTERNS, *HEURISTICS * joins_a_pair, "sa"


def compare_methods(
    problem: Problem, question: Question, methods: list[str], watch: MethodWatcher
) -> tuple[list[Run], list[str]]:
    """A run for the observed links and for each method, and why any method was left out."""
    from netcouple.coupling.optimize import checked_rules, prepare, solve

    question, recorder = problem.resolve(question), recorder_for(problem)
    searches = [
        replace(question.search, method=method)
        for method in methods or _compared(problem, question)
    ]
    rules = checked_rules(problem.system, question)  # what no method can answer is an error
    for search in searches[1:]:
        prepare(problem.system, question.searching(search), rules)
    runs, left_out = list[Run](), []
    for search in searches:
        if runs and runs[-1].interrupted:
            left_out.append(f"{search.method} is left out: the comparison was interrupted")
            continue
        try:
            result = solve(
                problem.system, question.searching(search), partial(watch, search.method)
            )
        except UsageError:
            raise
        except InputError as error:
            left_out.append(f"{search.method} is left out: {error}")
            continue
        runs.append(recorder.of_result(result))
    if not runs:
        raise InputError(left_out[-1])
    with first_interrupt():
        runs = [_observed_run(problem, question), *runs] if has_today(problem.system) else runs
        store_several(problem, runs)
    return runs, left_out
