"""Coordinate descent: each new link in turn goes to its best place, given the others.

A pass tries the first few of the ranked places, and the next tries more once that gains nothing.
A place is skipped if a lower bound shows that it reroutes too little traffic to win. As in lazy
greedy search, most are also skipped if they gained too little when they were last tried.
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.places import Places
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.starts import best_so_far
from netcouple.coupling.annealing.threads import Workers
from netcouple.coupling.goal import Rank
from netcouple.coupling.state import SearchState
from netcouple.routing.scorers import FullScorer

# The shares of the search by which descent hands over to annealing, and takes over again
FIRST_DESCENT, LAST_DESCENT = 0.4, 0.8
FIRST_WIDTH, WIDENING = 64, 4
GAIN_GROWTH = 1.25  # how far a place's gain is trusted to have grown since it was last tried
# A place that may tie but for rounding is tried, as it may win on what settles ties.
ROUNDING, NEARLY_ZERO = 1e-9, 1e-12


def descend(state: SearchState, plan: ScoringPlan, places: Places) -> None:
    """To the end of the search. Annealing takes turns with it, to leave its local optima."""
    plan.set_budget(state)
    with ThreadPoolExecutor(plan.threads) as pool:
        descent, workers = _Descent(state, plan, places, pool), Workers(state, plan, [], pool)
        is_one_link = state.rules.count == 1
        if descent.run(1.0 if is_one_link else FIRST_DESCENT) and is_one_link:
            state.proved = True  # every place has been tried or ruled out
            return
        workers.anneal(best_so_far(state), until=LAST_DESCENT)
        descent.run(1.0)
        workers.anneal(best_so_far(state), until=1.0)


class _ByPlace(NamedTuple):
    """Two fields of a `Rank`, for each place."""

    stranded: np.ndarray
    value: np.ndarray


class _Descent:
    def __init__(
        self, state: SearchState, plan: ScoringPlan, places: Places, pool: ThreadPoolExecutor
    ) -> None:
        self._state, self._plan, self._places = state, plan, places
        self._map = pool.map if plan.threads > 1 else map

    def run(self, patience: float) -> bool:
        """Improve on the best so far. Past the share `patience` of the search, go on only while
        widening pays. Returns whether no move of one link can improve on it further."""
        state, count, places = self._state, self._state.rules.count, len(self._places.links)
        self._gains = _ByPlace(np.full(places, np.inf), np.full(places, np.inf))
        width, until, at_last_width = FIRST_WIDTH, 1.0, state.best
        while not self._spent(until):
            before = state.best
            self._move_each_link(width, until)
            if state.best is before or count == 1:
                if width // count >= places:
                    is_exhaustive = self._places.complete and not self._plan.estimates
                    return is_exhaustive and not self._spent(until)
                until = patience if state.best is at_last_width else 1.0
                width, at_last_width = width * WIDENING, state.best
        return False

    def _spent(self, until: float) -> bool:
        return self._state.done(reserve=self._plan.estimates) >= until

    def _move_each_link(self, width: int, until: float) -> None:
        state, exact = self._state, not self._plan.estimates
        links, loads, _ = best_so_far(state)
        scorer = self._plan.scorers(links, loads, exact, state.rng)()
        assert isinstance(scorer, FullScorer)
        for slot in range(len(state.rules.kept), len(links)):
            if not self._spent(until):
                self._move(scorer, slot, width, until)
                if exact:
                    state.offer(scorer.links, scorer.loads)
        if not exact:
            state.score(scorer.links)

    def _move(self, scorer: FullScorer, slot: int, width: int, until: float) -> None:
        """Put the link in that `slot` in the best of the first `width` places."""
        state, goal, links, gains = self._state, self._state.goal, self._places.links, self._gains
        others = np.delete(scorer.links, slot, axis=0)[len(state.rules.kept) :]
        rest = PartialCoupling(state.rules, map(tuple, others.tolist()))
        rank, place, loads = goal.rank(scorer.loads), scorer.links[slot].copy(), scorer.loads
        scorer.take_out(slot)
        without = scorer.without_link()
        stranded, value = float(goal.stranded(without)), float(goal.value(without))
        least = self._least(without, width)

        def worth_trying(index: int) -> bool:
            may_win = _may_beat(rank, least.stranded[index], least.value[index])
            return bool(may_win) and rest.fits(tuple(links[index].tolist()))

        order = np.lexsort([-gains.value[:width], -gains.stranded[:width]])
        order = order[_may_beat(rank, *least)[order]]  # in bulk first
        waiting = filter(worth_trying, order.tolist())
        while not self._spent(until) and (batch := list(islice(waiting, self._batch_size()))):
            rows = self._map(lambda index: scorer.try_links(links[index : index + 1])[0], batch)
            for index, row in zip(batch, list(rows), strict=True):
                tried = goal.rank(row)
                gains.stranded[index] = stranded - tried.stranded
                gains.value[index] = value - goal.value(row)
                if tried < rank:
                    rank, place, loads = tried, links[index], row
            state.moves += len(batch)
            state.report()
        scorer.replace(place, loads)

    def _least(self, without: np.ndarray, width: int) -> _ByPlace:
        """The least that each place may give, from the loads `without` a link: a lower bound, or
        the estimate from its last gain if that is higher."""
        goal, rerouted = self._state.goal, self._places.most_rerouted[:width]
        afresh = width // self._state.rules.count  # these first few go by the bound alone

        def estimate(now: float, gains: np.ndarray) -> np.ndarray:
            estimates = now - GAIN_GROWTH * gains[:width]
            estimates[:afresh] = -np.inf
            return estimates

        stranded, value = goal.stranded(without), goal.value(without)
        least_stranded = np.maximum(stranded - rerouted / goal.system.traffic.unscaled_total, 0)
        return _ByPlace(
            np.maximum(least_stranded, estimate(stranded, self._gains.stranded)),
            np.maximum(goal.least_value(without, rerouted), estimate(value, self._gains.value)),
        )

    def _batch_size(self) -> int:
        state = self._state
        size = 4 * self._plan.threads if self._plan.threads > 1 else 1
        return min(size, state.max_moves - state.moves) if state.max_moves else size


def _may_beat(rank: Rank, stranded: Any, value: Any) -> Any:
    """For a place, or each of many, that gives at least this `stranded` share and `value`.
    Nothing bounds the excess over a limit, so any place may lower that."""
    strands_no_more = stranded <= rank.stranded + ROUNDING
    costs_no_more = value <= rank.value * (1 + ROUNDING) + NEARLY_ZERO
    return (rank.excess > 0) | (stranded < rank.stranded) | (strands_no_more & costs_no_more)
