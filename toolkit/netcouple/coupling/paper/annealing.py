"""`sa-paper`: annealing with the paper's steps and constants.

Move a random link to a random free place, and accept a rise D in C_max with probability
exp(-D / T). The steps are kernels, so that with route repair the whole loop is compiled.
"""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from netcouple.compiled.jit import kernel
from netcouple.coupling.allowed.sites import Numbered
from netcouple.coupling.goal import Goal
from netcouple.coupling.move_costs import MOST_TABLE_CELLS, exact_scorer, longest_route
from netcouple.coupling.paper.patterns import random_coupling, random_links
from netcouple.coupling.state import SearchState
from netcouple.limits import memory_limit
from netcouple.routing.bridges import cut_off, rejoins
from netcouple.routing.scorers import MOST_HOPS, RepairScorer, Scorer
from netcouple.routing.shortest import repair
from netcouple.routing.shortest.crossing import Entries, RouteTables, Scratch
from netcouple.routing.slot_scorer import SlotScorer

FIRST_TEMPERATURE = 1500.0
COOLING = 0.999
ACCEPTED_PER_COOLING = 20
REJECTIONS_TO_STOP = 10_000
# A move that leaves C_max as it is counts as accepted, so on a plateau that rule never fires.
UNCHANGED_TO_STOP = 100_000
CLASHES_TO_STOP = 20_000  # places drawn in a row that were not free: the rules leave none

# With a share of accepted moves below the first, and evaluations of more nanoseconds than the
# second, a `SlotScorer` is the quicker.
COLD, SLOW_EVALUATION = 0.01, 2e6
DRAWS = 512  # made at once
BATCH_SECONDS = 0.03
COUNTERS = [(name, np.int64) for name in ("moves", "accepted", "rejections", "unchanged")]
COUNTERS += [(name, np.int64) for name in ("drawn", "clashes", "batch")]
LEVELS = [(name, np.float64) for name in ("cost", "best", "temperature")]


class Chain(NamedTuple):
    state: np.ndarray  # one record of COUNTERS and LEVELS
    links: np.ndarray
    loads: np.ndarray
    room: np.ndarray  # (nodes,) new links that each may still take
    weights: np.ndarray  # of the goal
    best_links: np.ndarray
    best_loads: np.ndarray
    spending: np.ndarray  # (links, allowances)
    spare: np.ndarray  # of each allowance
    group: np.ndarray  # of the rules


class Draws(NamedTuple):
    slots: np.ndarray
    places: np.ndarray  # (draws, 2) links that the rules allow
    chances: np.ndarray
    spending: np.ndarray  # (draws, allowances)


def anneal_as_paper(search: SearchState) -> None:
    """From a random coupling, until the chain freezes or the time or moves are spent."""
    rules = search.rules
    start = random_coupling(search.system, rules, search.rng)
    loads = search.score(start)
    scorer = exact_scorer(search.system, start, loads)
    chain = _start_chain(search, scorer.links, loads)
    places = filter(rules.allows, random_links(rules, search.rng))
    may_switch = _tables_for_each_link_pay(search, scorer)
    while search.done() < 1 and not _has_ended(chain):
        accepted = int(chain.state[0]["accepted"])
        _use_draws(search, chain, _draw(search, places), scorer)
        is_cold = search.moves and chain.state[0]["accepted"] - accepted < COLD * DRAWS
        if may_switch and is_cold and search.done() < 1:
            scorer = SlotScorer(
                search.system.router, chain.links, chain.loads.copy(), len(rules.kept)
            )
            may_switch = False


def _start_chain(search: SearchState, links: np.ndarray, loads: np.ndarray) -> Chain:
    """It moves these `links` in place."""
    rules, goal, kept = search.rules, search.goal, len(search.rules.kept)
    room = rules.room - np.bincount(links[kept:].ravel(), minlength=search.system.size)
    state, spending = np.zeros(1, COUNTERS + LEVELS), np.zeros((len(links), len(rules.allowances)))
    spending[kept:] = rules.spending(links[kept:])
    spare = np.array([allowance.total for allowance in rules.allowances]) - spending.sum(axis=0)
    state["temperature"], state["batch"] = FIRST_TEMPERATURE, 1
    state["cost"] = state["best"] = _cost(goal, loads)
    best = links.copy(), loads.copy()
    return Chain(
        state, links, loads.copy(), room, goal.peak.weights, *best, spending, spare, rules.group
    )


def _draw(search: SearchState, places: Iterator[Numbered]) -> Draws:
    rules, rng = search.rules, search.rng
    slots = rng.integers(len(rules.kept), len(rules.kept) + rules.count, DRAWS)
    drawn = np.array(list(islice(places, DRAWS)), np.uint32)
    return Draws(slots, drawn, rng.random(DRAWS), rules.spending(drawn))


def _use_draws(search: SearchState, chain: Chain, draws: Draws, scorer: Scorer) -> None:
    """In short batches, so that the clock and Ctrl-C are heeded. They do not affect the chain."""
    state = chain.state[0]
    state["drawn"] = 0
    while state["drawn"] < DRAWS and search.done() < 1 and not _has_ended(chain):
        began, best, batch = search.seconds, state["best"], int(state["batch"])
        until = min(search.moves + batch, search.max_moves or 2**62)
        if isinstance(scorer, RepairScorer) and search.goal.is_peak_alone:
            _run_compiled(chain, draws, until, scorer, search.goal)
        else:
            _run_scoring(chain, draws, until, scorer, search.goal)
        was_quick = search.seconds - began < BATCH_SECONDS
        state["batch"] = min(2 * batch, DRAWS) if was_quick else max(batch // 2, 1)
        search.moves = int(state["moves"])
        if state["best"] < best:
            search.offer(chain.best_links, chain.best_loads)
        search.report()


def _tables_for_each_link_pay(search: SearchState, scorer: Scorer) -> bool:
    """In place of this `scorer`, once the chain is cold. They give the same loads."""
    system = search.system
    if isinstance(scorer, RepairScorer) or system.router.nanoseconds < SLOW_EVALUATION:
        return False
    possible = system.repairs and system.traffic.is_uniform and longest_route(system) <= MOST_HOPS
    tables = search.rules.count * RepairScorer.memory_needed(system.size, system.size)
    fits = (
        system.size**2 <= MOST_TABLE_CELLS and system.memory_needed() + tables < memory_limit() / 2
    )
    can_lose_two = len(scorer.links) > 2 and not search.rules.group.any()
    return possible and fits and can_lose_two


def _cost(goal: Goal, loads: np.ndarray) -> float:
    """The objective in units of load, as the temperature is. Stranding traffic costs more than
    any objective, and passing a limit more than that."""
    if not goal.may_fall_short:
        return float(goal.cost.in_traffic(loads))
    total, heaviest = goal.system.traffic.unscaled_total, max(goal.peak.weights.max(), 1)
    beyond_any = 100 * total * len(loads) * heaviest
    if excess := float(goal.excess(loads)):
        return (3 + excess) * beyond_any
    if stranded := float(goal.stranded(loads)):
        return (1 + stranded) * beyond_any
    return float(goal.cost.in_traffic(loads))


def _run_scoring(chain: Chain, draws: Draws, until: int, scorer: Scorer, goal: Goal) -> None:
    while (draw := _next_draw(chain, draws, until)) >= 0:
        _score_draw(chain, draws, draw, scorer, goal)


def _run_compiled(chain: Chain, draws: Draws, until: int, scorer: RepairScorer, goal: Goal) -> None:
    """The kernel leaves the moves of bridges to the `scorer`."""
    while True:
        draw = _run_repairing(chain, draws, until, scorer.routes, scorer.entries, scorer.scratch)
        if draw < 0:
            return
        scorer.loads = chain.loads.copy()
        _score_draw(chain, draws, draw, scorer, goal)


def _score_draw(chain: Chain, draws: Draws, draw: int, scorer: Scorer, goal: Goal) -> None:
    scorer.take_out(draws.slots[draw])
    loads = scorer.try_links(draws.places[draw : draw + 1])[0]
    if _judge(chain, draws, draw, loads, _cost(goal, loads)):
        scorer.replace(draws.places[draw], loads)
    else:
        scorer.put_back()


@kernel
def _run_repairing(
    chain: Chain, draws: Draws, until: int, routes: RouteTables, entries: Entries, scratch: Scratch
) -> int:
    """Returns the first draw that would move a bridge, or -1 to pause."""
    change, loads = np.empty((1, len(chain.loads)), np.int32), np.empty(len(chain.loads))
    while True:
        draw = _next_draw(chain, draws, until)
        if draw < 0 or cut_off(chain.group, chain.links, draws.slots[draw]):
            return draw
        old = chain.links[draws.slots[draw]]
        for node in range(len(loads)):
            change[0, node] = 0
        journalled = repair.remove_link(routes, old, entries, scratch, change[0])
        bounds = repair.try_links(routes, draws.places[draw : draw + 1], entries, scratch, change)
        peak = 0.0
        for node in range(len(loads)):
            loads[node] = chain.loads[node] + change[0, node]
            peak = max(peak, loads[node] * chain.weights[node])
        if _judge(chain, draws, draw, loads, peak):
            repair.add_tried(routes, draws.places[draw], entries, bounds)
        else:
            repair.put_back(routes, old, scratch.journal[:journalled])


@kernel
def _has_ended(chain: Chain) -> bool:
    state = chain.state[0]
    frozen = state.rejections >= REJECTIONS_TO_STOP or state.unchanged >= UNCHANGED_TO_STOP
    return frozen or state.clashes >= CLASHES_TO_STOP


@kernel
def _next_draw(chain: Chain, draws: Draws, until: int) -> int:
    """The next draw whose place is free once its slot's link has gone, and keeps the networks
    joined; or -1 to pause."""
    state, links = chain.state[0], chain.links
    while state.drawn < DRAWS and state.moves < until and not _has_ended(chain):
        draw = state.drawn
        state.drawn += 1
        one, other, slot = draws.places[draw, 0], draws.places[draw, 1], draws.slots[draw]
        free = (chain.room[one] > 0) | (links[slot, 0] == one) | (links[slot, 1] == one)
        free &= (chain.room[other] > 0) | (links[slot, 0] == other) | (links[slot, 1] == other)
        for each in range(len(chain.spare)):
            free &= draws.spending[draw, each] - chain.spending[slot, each] <= chain.spare[each]
        free &= rejoins(chain.group, cut_off(chain.group, links, slot), one, other)
        for present in range(len(links)):
            free &= (links[present, 0] != one) | (links[present, 1] != other)
        state.clashes = 0 if free else state.clashes + 1
        if free:
            return draw
    return -1


@kernel
def _judge(chain: Chain, draws: Draws, draw: int, loads: np.ndarray, cost: float) -> bool:
    """Accept or reject a draw that would give `loads`, and keep the books."""
    state = chain.state[0]
    rise = cost - state.cost
    state.moves += 1
    state.unchanged += 1
    if rise > 0 and draws.chances[draw] >= math.exp(-rise / state.temperature):
        state.rejections += 1
        return False
    state.cost, state.rejections = cost, 0
    state.accepted += 1
    if abs(rise) > 1e-9 * cost:
        state.unchanged = 0
    if state.accepted % ACCEPTED_PER_COOLING == 0:
        state.temperature *= COOLING
    link, spending = chain.links[draws.slots[draw]], chain.spending[draws.slots[draw]]
    for each in range(len(chain.spare)):
        chain.spare[each] -= draws.spending[draw, each] - spending[each]
        spending[each] = draws.spending[draw, each]
    for end in range(2):
        chain.room[link[end]] += 1
        link[end] = draws.places[draw, end]
        chain.room[link[end]] -= 1
    for node in range(len(loads)):
        chain.loads[node] = loads[node]
    if cost < state.best:
        state.best = cost
        for node in range(len(loads)):
            chain.best_loads[node] = loads[node]
        for slot in range(len(chain.links)):
            for end in range(2):
                chain.best_links[slot, end] = chain.links[slot, end]
    return True
