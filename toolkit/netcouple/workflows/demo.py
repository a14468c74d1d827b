"""The whole tour on two generated networks."""

from dataclasses import dataclass
from pathlib import Path

from netcouple.coupling.options import Constraints, Search
from netcouple.coupling.question import Question
from netcouple.queries.asking import ask_saved
from netcouple.report.files import check_output
from netcouple.runs import Run
from netcouple.store import Rows
from netcouple.workflows.coupling import MethodWatcher, compare_methods
from netcouple.workflows.imports import import_synthetic
from netcouple.workflows.problem import Problem
from netcouple.workflows.report import write_report

NAMES = ("demo_a", "demo_b")
LINKS = 50


@dataclass
class Tour:
    problem: Problem
    runs: list[Run]  # the annealed one last
    bottlenecks: Rows


def tour(db: str | None, report: Path, seconds: float, watch: MethodWatcher) -> Tour:
    check_output(report, ["html", "htm"])
    for seed, name in enumerate(NAMES, 1):
        import_synthetic(db, "ba", name, replace=False, seed=seed)
    question = Question(Constraints(links=LINKS), search=Search(seconds=seconds))
    problem = Problem(db, NAMES)
    runs, _ = compare_methods(problem, question, [], watch)
    write_report(db, runs[-1].id, report)
    return Tour(problem, runs, ask_saved("bottlenecks", {"run": runs[-1].id, "limit": 5}, db))
