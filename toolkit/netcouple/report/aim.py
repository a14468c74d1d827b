"""The line that opens a report or a notebook's table: what was minimised, and by which search."""

from netcouple.coupling import HEURISTICS, PATTERNS
from netcouple.coupling.objectives.registry import LOAD, Criterion, criterion_named
from netcouple.coupling.result import Result
from netcouple.report.naming import together
from netcouple.runs import Run


def aim_of_run(run: Run) -> str:
    """For a stored `run`, which may have searched for nothing."""
    if run.minimize is None:
        scored = "these links were" if run.links else f"{together(run.names)} {_was(run)}"
        return f"Nothing was minimised: {scored} only scored."
    criterion = criterion_named(run.minimize)
    if run.method == "tradeoff":
        return f"Minimised: {LOAD.name} and {criterion.name}, as one point of their trade-off."
    return _aim(criterion, run)


def aim_of_result(result: Result) -> str:
    """For the `result` of `optimize`."""
    return _aim(result.question.objective.criterion, result)


def _was(run: Run) -> str:
    return "was" if len(run.names) == 1 else "were"


def _aim(criterion: Criterion, found: Run | Result) -> str:
    # Older releases did not record whether a search had proved its result.
    proof = {True: ", proven optimal", False: ", not proven optimal", None: ""}[found.optimal]
    if found.method in PATTERNS:
        return f"Nothing was minimised: the links follow the pattern {found.method}{proof}."
    if found.method in HEURISTICS:
        return f"Nothing was minimised: the heuristic {found.method} drew the links{proof}."
    search = f"{found.method} by {found.search}" if found.search else found.method
    return f"Minimised: {criterion.name} ({criterion.summary}). Search: {search}{proof}."
