"""Short searches from several starts, of which the best is annealed further."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.starts import Start, best_so_far, with_stars
from netcouple.coupling.annealing.threads import Workers
from netcouple.coupling.branches import run_branches
from netcouple.coupling.state import SearchState

MOST_RACERS = 8


class Race(NamedTuple):
    """How long one is."""

    share: float  # of the search
    moves_per_link: int  # that a racer needs


STAR_RACE = Race(0.5, 24)  # starts with stars soon show their worth
PLAIN_RACE = Race(0.8, 120)  # few links settle in one of many optima, and only the end shows which


def race_for(plan: ScoringPlan) -> Race:
    """The one that suits the number of links."""
    return PLAIN_RACE if plan.has_few_links else STAR_RACE


def count_racers(state: SearchState, plan: ScoringPlan, first: Start) -> int:
    """As many as the moves allow. There is no race on sampled scores, or among many links if the
    `first` start has no stars, as the others would not differ from it."""
    if plan.samples or not (plan.has_few_links or first.centres):
        return 0
    share, moves_per_link = race_for(plan)
    racers = share * plan.expected_moves(state) / moves_per_link / state.rules.count
    return min(int(racers), MOST_RACERS)


def race(state: SearchState, plan: ScoringPlan, starts: list[Start], racers: int) -> Start:
    """Returns the winner's coupling. Racers take the `starts` in turn, each on one thread. If the
    first has stars, the others build their own."""
    best, alone = state.best, ScoringPlan(state.system, state.rules, 1)

    def run(branch: SearchState, turn: int) -> None:
        branch.best, branch.scoring_seconds = best, state.scoring_seconds
        builds_stars = turn and starts[0].centres
        start = with_stars(branch, turn) if builds_stars else starts[turn % len(starts)]
        with ThreadPoolExecutor(1) as pool:
            Workers(branch, alone, start.centres, pool).anneal(start, until=1.0)

    at_once = min(plan.threads, racers)
    seeds = state.rng.integers(2**62, size=racers // at_once * at_once).tolist()
    run_branches(state, run, seeds, at_once, until=race_for(plan).share)
    return best_so_far(state)
