"""`sa`: simulated annealing of a smooth stand-in for the objective, on several threads."""

from concurrent.futures import ThreadPoolExecutor

from netcouple.coupling.allowed.places import ranked_places
from netcouple.coupling.annealing.descent import Descent
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.starts import (
    Start,
    best_so_far,
    may_choose_start,
    score_patterns,
    with_stars,
)
from netcouple.coupling.annealing.threads import Workers
from netcouple.coupling.best_first import search_backbones
from netcouple.coupling.branches import run_branches
from netcouple.coupling.state import SearchState

# Where the routing ranks places: the shares of the search by which descent hands over to
# annealing, and takes over again
FIRST_DESCENT, LAST_DESCENT = 0.4, 0.8
MOST_RACERS = 8
# The share of the search for a race, and the moves for each link that a racer needs. Starts with
# stars soon show their worth. Few links settle in one of many optima, and only the end shows which.
STAR_RACE, PLAIN_RACE = (0.5, 24), (0.8, 120)
STAR_MOVES_PER_LINK = 3  # that a start with stars needs to pass the patterns


def anneal(state: SearchState) -> None:
    """The result never falls behind the paper's patterns, which are scored first."""
    plan = ScoringPlan(state.pair, state.rules, state.options.threads)
    state.threads = plan.threads
    patterns = score_patterns(state)
    if search_backbones(state):
        return
    if not (state.max_moves or state.max_seconds):
        state.max_moves = plan.default_moves()
    start = _choose_start(state, plan, patterns)
    places = ranked_places(state.pair, state.rules)
    with ThreadPoolExecutor(plan.threads) as pool:
        team = Workers(state, plan, start.centres, pool)
        if places is not None:
            descent, alone = Descent(state, plan, places, pool), state.rules.count == 1
            if descent.run(1.0 if alone else FIRST_DESCENT) and alone:
                return  # every place has been tried or ruled out
            _anneal_until(state, plan, team, best_so_far(state), LAST_DESCENT)
            descent.run(1.0)
            start = best_so_far(state)
        _anneal_until(state, plan, team, start, 1.0)


def _choose_start(state: SearchState, plan: ScoringPlan, patterns: list[Start]) -> Start:
    """Annealing keeps much of its start's layout. So where there are the moves for it, several
    starts race, and the search goes on from the winner."""
    moves, links = plan.expected_moves(state), state.rules.count
    if not (plan.has_few_links and may_choose_start(state) and state.pair.repaired_as):
        patterns = [best_so_far(state)]
    start = patterns[0]
    share, moves_per_link = PLAIN_RACE if plan.has_few_links else STAR_RACE
    if not plan.forecasts or moves < STAR_MOVES_PER_LINK * links or state.done() >= share:
        return start
    if not plan.has_few_links and may_choose_start(state):
        start = with_stars(state, 0)
    racers = min(int(share * moves / moves_per_link / links), MOST_RACERS)
    if racers < 2 or plan.samples or not (plan.has_few_links or start.centres):
        return start
    workers = min(plan.threads, racers)
    best, alone = state.best, ScoringPlan(state.pair, state.rules, 1)

    def race(branch: SearchState, turn: int) -> None:
        branch.best, branch.scoring_seconds = best, state.scoring_seconds
        own = patterns[turn % len(patterns)]
        if start.centres:
            own = with_stars(branch, turn) if turn else start
        with ThreadPoolExecutor(1) as pool:
            _anneal_until(branch, alone, Workers(branch, alone, own.centres, pool), own, 1.0)

    seeds = state.rng.integers(2**62, size=racers // workers * workers).tolist()
    run_branches(state, race, seeds, workers, until=share)
    return best_so_far(state)


def _anneal_until(
    state: SearchState, plan: ScoringPlan, team: Workers, start: Start, until: float
) -> None:
    links, loads, _ = start
    while state.done(reserve=plan.estimates) < until and not team.stuck:
        done = state.done()
        exact = not plan.estimates or (plan.can_finish_exactly and done >= plan.exact_from(state))
        team.begin_stage(plan.scorers(links, loads, exact, state.rng), exact)
        team.run(until if exact else min(done + plan.stage_length(state), until))
        links = team.links
        if exact:
            return
        loads = state.score(links)
