"""The one entry point to every method."""

from collections.abc import Callable
from contextlib import suppress
from typing import Unpack

import numpy as np

from netcouple.coupling import HEURISTICS, PATTERNS, SEARCHES
from netcouple.coupling.allowed.partial import allowed_couplings
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.bounds import bound_for
from netcouple.coupling.choice import prepare_chosen_search, run_chosen_search
from netcouple.coupling.conditions import system_for
from netcouple.coupling.detour.bound import Effort, detour_bound_for
from netcouple.coupling.enumeration import enumerate_couplings
from netcouple.coupling.goal import Goal
from netcouple.coupling.headroom_bound import headroom_bound_for
from netcouple.coupling.options import Keywords
from netcouple.coupling.paper.annealing import anneal_as_paper
from netcouple.coupling.paper.heuristics import heuristic
from netcouple.coupling.paper.patterns import pattern
from netcouple.coupling.question import Question, takes_options
from netcouple.coupling.restarts import restart
from netcouple.coupling.result import Result, SearchProgress
from netcouple.coupling.state import SearchState
from netcouple.coupling.useless import refuse_idle, refuse_pointless
from netcouple.errors import InputError
from netcouple.model.figures import Figures
from netcouple.model.nodes import Link
from netcouple.model.routed import RoutedSystem
from netcouple.model.system import System

Watcher = Callable[[SearchProgress], None]
Observer = Callable[[Figures], None]


def _by_pattern(state: SearchState) -> None:
    state.score(pattern(state.system, state.rules, state.options.method, state.rng))


def _by_heuristic(state: SearchState) -> None:
    state.score(heuristic(state.system, state.rules, state.options, state.rng))


_METHODS: dict[str, Callable[[SearchState], None]] = {
    "sa": run_chosen_search,
    "sa-paper": anneal_as_paper,
    "exact": enumerate_couplings,
    **dict.fromkeys(PATTERNS, _by_pattern),
    **dict.fromkeys(HEURISTICS, _by_heuristic),
}


@takes_options
def optimize(
    pair: System,
    links: int | None = None,
    *,
    progress: Watcher | None = None,
    observe: Observer | None = None,
    **options: Unpack[Keywords],
) -> Result:
    """Choose new links for `pair`, which is any `System`: by default, those that make the
    largest C(i) / R(i) small.

    Ctrl-C ends a search and returns the best so far, marked `interrupted`.

    links:              The number of new links.
    progress:           Called ten times a second.
    observe:            Called with each coupling that the search adopts.
    """
    return advise(pair, Question.of(links, options), progress, observe)


def advise(
    system: RoutedSystem,
    question: Question,
    progress: Watcher | None = None,
    observe: Observer | None = None,
) -> Result:
    """`optimize`, for a question that is put whole."""
    result = solve(system, question, progress, observe)
    if result.method in (*SEARCHES, "exact") and not result.interrupted:
        refuse_idle(result)
    return result


def checked_rules(system: RoutedSystem, question: Question) -> Rules:
    """The couplings that `question` allows, or the reason that no method can answer it."""
    system = system_for(system, question)
    goal, rules = Goal(system, question), allowed_couplings(system, question.constraints)
    refuse_pointless(goal, rules)
    return rules


def prepare(system: RoutedSystem, question: Question, rules: Rules) -> None:
    """Let other cores compile for a `question` that will be solved later, under its `rules`."""
    if _METHODS[question.search.method] is run_chosen_search and not question.objective.survive:
        with suppress(InputError):  # `solve` will give it
            goal = Goal(system_for(system, question), question)
            prepare_chosen_search(SearchState(rules, goal, question.search))


def solve(
    system: RoutedSystem,
    question: Question,
    progress: Watcher | None = None,
    observe: Observer | None = None,
) -> Result:
    """As `advise`, for one point of a curve or a table: that may show that no link helps."""
    if not isinstance(system, RoutedSystem):
        raise InputError(f"a search needs a System or a Pair, not a {type(system).__name__}")
    system = system_for(system, question)
    search, goal, rules = question.search, Goal(system, question), checked_rules(system, question)
    bound, most_headroom = bound_for(system, rules), headroom_bound_for(system, rules)
    least_detour = None
    if goal.heeds_the_detour:
        least_detour = detour_bound_for(system, rules, Effort.beside(search.seconds))
    goal.check_limits(bound or least_detour)

    state = SearchState(rules, goal, search, progress, observe)
    method, restarts = _METHODS[search.method], None
    with state.ending_on_interrupt():
        if search.restarts and search.method in SEARCHES:
            restarts = restart(state, method, search.restarts)
        else:
            method(state)

    assert state.best is not None
    state.note_step()
    rank, best, loads = state.best
    links = np.vstack([rules.kept, np.unique(best[len(rules.kept) :], axis=0)])
    # Fractional loads that were updated move by move have gathered rounding error.
    counted = system.traffic.is_uniform and system.repaired_as
    figures = Figures(
        system, links, loads if counted or not state.moves else None, question.constraints.anywhere
    )
    if rank.excess and state.interrupted:
        raise KeyboardInterrupt
    if rank.excess:
        raise goal.out_of_reach(search.method, figures)
    least_detour = least_detour and least_detour.beside(figures.detour)
    return Result(
        links=figures.links,
        kept=figures.links[: len(rules.kept)],
        figures=figures,
        bound=bound,
        method=search.method,
        seed=search.seed,
        threads=state.threads,
        moves=state.moves,
        seconds=state.steps[-1].seconds,
        interrupted=state.interrupted,
        steps=state.steps,
        places=_places_of(figures, rules),
        question=question.searching(search.as_used(state.threads)),
        restarts=restarts,
        search=state.search_name,
        optimal=state.proved or goal.meets(bound or most_headroom or least_detour, figures),
        headroom_bound=most_headroom.headroom if most_headroom else None,
        detour_bound=least_detour.detour if least_detour else None,
    )


def _places_of(figures: Figures, rules: Rules) -> dict[Link, str]:
    """Where each new link can be made, as far as the candidates say."""
    named = zip(figures.links, map(tuple, figures.numbered_links.tolist()), strict=True)
    return {
        link: rules.places[ends]
        for link, ends in list(named)[len(rules.kept) :]
        if ends in rules.places
    }
