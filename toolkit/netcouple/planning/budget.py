"""What each number of new links can buy."""

from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from netcouple import checks
from netcouple.coupling.allowed.partial import allowed_couplings
from netcouple.coupling.allowed.sites import kept_links
from netcouple.coupling.conditions import system_for
from netcouple.coupling.goal import Goal
from netcouple.coupling.optimize import Observer
from netcouple.coupling.options import Keywords
from netcouple.coupling.question import Question, takes_options
from netcouple.coupling.result import Result
from netcouple.deferred import Displayed
from netcouple.errors import LimitNotReachedError, TooDearError, UsageError
from netcouple.model.figures import Figures
from netcouple.model.system import System
from netcouple.planning.sequence import SearchSequence, ShareDone

MOST_POINTS = 20


@dataclass(frozen=True)
class Budget(Displayed):
    """What `budget` returns.

    results:     by the number of new links, rising.
    kept:        the figures with no new link, if the networks are joined without any.
    minimize:    what the searches minimised.
    interrupted: Ctrl-C came before the last search had ended.
    """

    results: dict[int, Result]
    kept: Figures | None
    minimize: str = "load"
    interrupted: bool = False

    @property
    def enough(self) -> int:
        """The fewest new links that come within 1% of the best found: of its objective's
        figure, or within 0.01 if that is a share, as the detour is."""
        curve, last = self.curve, self.results[max(self.results)]
        goal = Goal(last.figures.system, last.question)
        # Those that pass a limit, or strand more traffic than others, do not compete.
        standing, measure = {count: _standing(goal, curve[count]) for count in curve}, goal.measure
        values = {
            count: getattr(curve[count], measure.key)
            for count in curve
            if standing[count] == min(standing.values())
        }
        best = min(values.values(), key=measure.badness)
        return min(count for count in values if measure.is_close(values[count], best))

    @property
    def curve(self) -> dict[int, Figures]:
        """The figures for each number of new links, from 0 if links are kept."""
        found = {count: result.figures for count, result in self.results.items()}
        return {0: self.kept} | found if self.kept else found


def _standing(goal: Goal, figures: Figures) -> tuple[float, float]:
    excess, stranded, *_ = goal.rank(figures.routed)
    if figures.worst_case is not None:
        stranded = round(goal.beyond_allowed(figures.worst_case.figures["unreachable"]).sum(), 10)
    return excess, stranded


@takes_options
def budget(
    pair: System,
    up_to: int,
    *,
    progress: ShareDone | None = None,
    observe: Observer | None = None,
    **options: Unpack[Keywords],
) -> Budget:
    """A search of `pair` for each number of new links from 1 to `up_to`, or for 20, evenly spread.

    Time or moves are for each search, which begins from the links of the one before. A number of
    links that is too small to join the networks, or for a limit on the mean route or the detour, is
    left out. So is one that `total_cost` cannot pay for.

    progress:           Called with the share that is done.
    observe:            Called with each coupling that a search adopts.
    """
    return solve_budget(pair, Question.of(None, options), up_to, progress, observe)


def solve_budget(
    system: System,
    question: Question,
    up_to: int,
    progress: ShareDone | None = None,
    observe: Observer | None = None,
) -> Budget:
    """`budget`, for a question that is put whole."""
    up_to = checks.whole(1)("up_to", up_to)
    if question.constraints.probability is not None:
        raise UsageError("a budget takes up_to in place of a probability")
    system = system_for(system, question)
    kept, up_to = _kept_and_most(system, question, up_to)
    fewest = max(system.pieces(kept) - 1, 1) if system.needs_joining else 1
    points = min(up_to - fewest + 1, MOST_POINTS)
    counts = np.linspace(fewest, up_to, points).round().astype(int).tolist()
    sequence = SearchSequence(system, len(counts), progress, observe)
    results: dict[int, Result] = {}
    for count in counts:
        try:
            results[count] = sequence.search(question.with_links(count))
        except LimitNotReachedError:
            if count == up_to and not results:
                raise
            continue
        except KeyboardInterrupt:
            if not results:
                raise
            sequence.interrupted = True
        if sequence.interrupted:
            break
        question = question.searching(replace(question.search, start=results[count].links))
    alone = (
        Figures(system, kept, as_labels=question.constraints.anywhere)
        if system.is_joined_by(kept)
        else None
    )
    return Budget(results, alone, question.objective.minimize, sequence.interrupted)


def _kept_and_most(system: System, question: Question, up_to: int) -> tuple[np.ndarray, int]:
    """The kept links, and the most new ones that can be paid for."""
    while True:
        try:
            return allowed_couplings(system, question.with_links(up_to).constraints).kept, up_to
        except TooDearError:
            if up_to <= max(system.pieces(kept_links(system, question.constraints)) - 1, 1):
                raise
            up_to -= 1
