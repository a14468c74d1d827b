"""Capacity against distance or detour: the couplings that no other beats on both."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Unpack

import numpy as np

from netcouple import checks
from netcouple.coupling.goal import DIGITS, Goal
from netcouple.coupling.optimize import Observer
from netcouple.coupling.options import Keywords, Objective
from netcouple.coupling.question import Question, takes_options
from netcouple.deferred import Displayed
from netcouple.errors import LimitNotReachedError
from netcouple.model.figures import Figures
from netcouple.model.pair import Pair
from netcouple.objectives import OBJECTIVES, figure_of
from netcouple.planning.sequence import SearchSequence, ShareDone


class Front(list[Figures], Displayed):
    """What `tradeoff` returns: a list of `members`, the shortest or that of least detour first.

    against: what the load is set against, 'hops', 'length' or 'detour'.
    effort:  the searches behind it, which give it `moves`, `seconds`, `threads` and `interrupted`.
    """

    def __init__(self, members: Iterable[Figures], against: str, effort: SearchSequence) -> None:
        super().__init__(members)
        self.against, self.interrupted = against, effort.interrupted
        self.moves, self.seconds, self.threads = effort.moves, effort.seconds, effort.threads or 1


class _Archive:
    """The couplings within the limits that no other matches or beats on both counts."""

    def __init__(self, goal: Goal, against: str, observe: Observer | None) -> None:
        self._goal, self._figure, self._observe = goal, OBJECTIVES[against], observe
        self._rate = figure_of("load", goal.pair.has_link_capacities)
        self.members: list[tuple[float, float, Figures]] = []  # (cost, rate, figures), by cost

    def offer(self, figures: Figures) -> None:
        if self._observe is not None:
            self._observe(figures)
        cost, rate = getattr(figures, self._figure), getattr(figures, self._rate) or np.inf
        if cost is None or self._goal.excess(figures.routed):
            return
        cost, rate = (float(f"{value:.{DIGITS}g}") for value in (cost, rate))
        if not any(other[0] <= cost and other[1] >= rate for other in self.members):
            staying = [other for other in self.members if other[0] < cost or other[1] > rate]
            self.members = sorted([*staying, (cost, rate, figures)], key=lambda one: one[0])

    def spread(self, points: int) -> list[Figures]:
        """Keep both ends, and drop whichever member adds the least area under the curve."""
        members = list(self.members)
        while len(members) > points:
            costs, rates = np.array([member[:2] for member in members]).T
            del members[1 + int((np.diff(costs)[1:] * np.diff(rates)[:-1]).argmin())]
        return [Figures(figures.pair, figures.numbered_links) for *_, figures in members]


@takes_options
def tradeoff(
    pair: Pair,
    links: int | None = None,
    *,
    points: int = 8,
    progress: ShareDone | None = None,
    observe: Observer | None = None,
    **options: Unpack[Keywords],
) -> Front:
    """The couplings of `pair` that trade capacity for a smaller detour, or for shorter routes.

    `minimize` says which. By default it is the detour, if the routing has one, and otherwise the
    length or the hops. The first search is for capacity, the second for that figure, and the rest
    for capacity under limits on it. Time or moves are for each search. With method 'exact' the
    whole true front is returned.

    links:              The number of new links.
    points:             The searches to run, and the most couplings to return, well spread.
    progress:           Called with the share that is done.
    observe:            Called with each coupling that a search adopts. All of them compete.
    """
    return solve_tradeoff(pair, Question.of(links, options), points, progress, observe)


def solve_tradeoff(
    pair: Pair,
    question: Question,
    points: int,
    progress: ShareDone | None = None,
    observe: Observer | None = None,
) -> Front:
    """`tradeoff`, for a question that is put whole."""
    points, against = checks.whole(2)("points", points), question.objective.minimize
    if against == "load":
        distance = "hops" if pair.topology.lengths is None else "length"
        against = "detour" if pair.protocol.follows_policy else distance
    archive = _Archive(Goal(pair, question), against, observe)
    sequence = SearchSequence(pair, points, progress, archive.offer)
    for_load = replace(question, objective=Objective(minimize="load"))

    def search(asked: Question) -> None:
        if sequence.search(asked).interrupted:
            raise KeyboardInterrupt

    try:
        search(for_load)
        if question.search.method == "exact":
            points = len(archive.members)
        elif archive.members:
            with suppress(LimitNotReachedError):
                search(replace(question, objective=Objective(minimize=against)))
            ends = archive.members[0][0], archive.members[-1][0]
            for limit in np.linspace(*ends, points)[1:-1].tolist() if ends[0] < ends[1] else ():
                start = [figures for cost, _, figures in archive.members if cost <= limit][-1]
                with suppress(LimitNotReachedError):
                    search(_within(for_load, against, limit, start))
    except KeyboardInterrupt:
        if not archive.members:
            raise
        sequence.interrupted = True
    if not archive.members:
        raise LimitNotReachedError(
            "no traffic between the networks has a route, with any links tried"
        )
    return Front(archive.spread(points), against, sequence)


def _within(question: Question, against: str, limit: float, start: Figures) -> Question:
    constraints = question.constraints
    if against == "detour":
        constraints = replace(constraints, max_detour=limit)
    elif against == "length":
        constraints = replace(constraints, max_mean_length=limit)
    else:
        constraints = replace(constraints, max_mean_hops=limit)
    return Question(constraints, question.objective, replace(question.search, start=start.links))
