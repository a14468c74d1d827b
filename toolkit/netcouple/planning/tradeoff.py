"""Capacity against distance or detour: the couplings that no other beats on both."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from netcouple import checks
from netcouple.coupling.conditions import system_for
from netcouple.coupling.goal import Goal
from netcouple.coupling.objectives.registry import DETOUR, LOAD, MEAN_HOPS, MEAN_LENGTH, Criterion
from netcouple.coupling.optimize import Observer, checked_rules
from netcouple.coupling.options import Keywords
from netcouple.coupling.question import Question, takes_options
from netcouple.deferred import Displayed
from netcouple.errors import LimitNotReachedError, UsageError
from netcouple.model.figures import Figures
from netcouple.model.system import System
from netcouple.planning.archive import Archive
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


@takes_options
def tradeoff(
    pair: System,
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
    whole true front is returned. Under `survive`, capacity is that of the worst case, and the other
    figure that of the whole network.

    links:              The number of new links.
    points:             The searches to run, and the most couplings to return, well spread.
    progress:           Called with the share that is done.
    observe:            Called with each coupling that a search adopts. All of them compete.
    """
    return solve_tradeoff(pair, Question.of(links, options), points, progress, observe)


def solve_tradeoff(
    system: System,
    question: Question,
    points: int,
    progress: ShareDone | None = None,
    observe: Observer | None = None,
) -> Front:
    """`tradeoff`, for a question that is put whole."""
    points, against = checks.whole(2)("points", points), _set_against_load(system, question)
    system, for_load = system_for(system, question), _minimising(question, LOAD)
    kept = checked_rules(system, for_load).kept
    archive = Archive(
        Goal(system, for_load),
        against.measure(system.model),
        len(kept),
        question.constraints.anywhere,
    )

    def collect(figures: Figures) -> None:
        if observe is not None:
            observe(figures)
        archive.offer(figures)

    sequence = SearchSequence(system, points, progress, collect)

    def search(asked: Question) -> None:
        if sequence.search(asked).interrupted:
            raise KeyboardInterrupt

    try:
        search(for_load)
        if question.search.method == "exact":
            points = len(archive.members)
        elif archive.members:
            with suppress(LimitNotReachedError):
                search(_minimising(question, against))
            for limit in _limits_between_the_ends(archive, points):
                with suppress(LimitNotReachedError):
                    search(_within(for_load, against, limit, archive))
    except KeyboardInterrupt:
        if not archive.members:
            raise
        sequence.interrupted = True
    if not archive.members:
        raise LimitNotReachedError(
            "no traffic between the networks has a route, with any links tried"
        )
    return Front(archive.spread(points), against.name, sequence)


def _minimising(question: Question, criterion: Criterion) -> Question:
    return replace(question, objective=replace(question.objective, minimize=criterion.name))


def _set_against_load(system: System, question: Question) -> Criterion:
    """What the question names; if that is the load itself, what says most under the model."""
    criterion = question.objective.criterion
    if criterion is LOAD:
        distance = MEAN_HOPS if system.topology.lengths is None else MEAN_LENGTH
        return DETOUR if system.protocol.follows_policy else distance
    if criterion.limit is None:
        raise UsageError(f"no option limits {criterion.name}, so it cannot be traded for load")
    return criterion


def _limits_between_the_ends(archive: Archive, points: int) -> list[float]:
    least, most = archive.members[0].cost, archive.members[-1].cost
    return np.linspace(least, most, points)[1:-1].tolist() if least < most else []


def _within(question: Question, against: Criterion, limit: float, archive: Archive) -> Question:
    """Under that `limit`, from the best member that keeps to it."""
    within = [member for member in archive.members if member.cost <= limit] or archive.members[:1]
    changes: dict[str, Any] = {str(against.limit): limit}
    search = replace(question.search, start=archive.figures_of(within[-1]).links)
    return Question(replace(question.constraints, **changes), question.objective, search)
