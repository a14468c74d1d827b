"""Simulated annealing of a smooth stand-in for the objective, on several threads."""

from concurrent.futures import ThreadPoolExecutor

from netcouple.coupling.annealing.race import count_racers, race, race_for
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.starts import Start, best_so_far, may_choose_start, with_stars
from netcouple.coupling.annealing.threads import Workers
from netcouple.coupling.state import SearchState

STAR_MOVES_PER_LINK = 3  # that a start with stars needs to pass the patterns


def anneal(state: SearchState, plan: ScoringPlan, patterns: list[Start]) -> None:
    """To the end of the search. `patterns` are as `score_patterns` returns them."""
    plan.set_budget(state)
    start = _choose_start(state, plan, patterns)
    with ThreadPoolExecutor(plan.threads) as pool:
        Workers(state, plan, start.centres, pool).anneal(start, until=1.0)


def _choose_start(state: SearchState, plan: ScoringPlan, patterns: list[Start]) -> Start:
    """Annealing keeps much of its start's layout, so a choice of starts is worth some moves."""
    starts = patterns if _starts_from_patterns(state, plan) else [best_so_far(state)]
    if not _can_better_start(state, plan):
        return starts[0]
    if _starts_with_stars(state, plan):
        starts = [with_stars(state, 0)]
    racers = count_racers(state, plan, starts[0])
    return race(state, plan, starts, racers) if racers > 1 else starts[0]


def _starts_from_patterns(state: SearchState, plan: ScoringPlan) -> bool:
    """In their order, and not from the best so far: with few links, that may be a trap."""
    return bool(plan.has_few_links and may_choose_start(state) and state.system.repaired_as)


def _can_better_start(state: SearchState, plan: ScoringPlan) -> bool:
    """Stars and races pay only where a forecast guides the moves, and enough of them are left."""
    has_moves = plan.expected_moves(state) >= STAR_MOVES_PER_LINK * state.rules.count
    return plan.forecasts and has_moves and state.done() < race_for(plan).share


def _starts_with_stars(state: SearchState, plan: ScoringPlan) -> bool:
    """A star pays only once it is large, which takes many links."""
    return not plan.has_few_links and may_choose_start(state)
