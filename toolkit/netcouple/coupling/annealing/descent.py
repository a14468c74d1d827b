"""Coordinate descent: each new link in turn goes to its best place, given the others.

A pass tries the first few of the ranked places, and the next tries more once that gains nothing.
A place is skipped if the traffic that it can reroute is too little to win. As in lazy greedy
search, most are also skipped if they gained too little when they were last tried.
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.places import Places
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.state import SearchState
from netcouple.routing.scorers import FullScorer

FIRST_WIDTH, WIDENING = 64, 4
GAIN_GROWTH = 1.25  # how far a place's gain is trusted to have grown since it was last tried


class Descent:
    def __init__(
        self, state: SearchState, plan: ScoringPlan, places: Places, pool: ThreadPoolExecutor
    ) -> None:
        self._state, self._plan, self._places = state, plan, places
        self._map = pool.map if plan.threads > 1 else map

    def run(self, patience: float) -> bool:
        """Improve on the best so far. Past the share `patience` of the search, go on only while
        widening pays. Returns whether no move of one link can improve on it further."""
        state, exact, count = self._state, not self._plan.estimates, self._state.rules.count
        self._gains = np.full(len(self._places.links), np.inf)
        width, until, at_last_width = FIRST_WIDTH, 1.0, state.best
        while not self._spent(until):
            assert state.best is not None
            before = state.best
            scorer = self._plan.scorers(before.links, before.loads, exact, state.rng)()
            assert isinstance(scorer, FullScorer)
            for slot in range(len(state.rules.kept), len(before.links)):
                if not self._spent(until):
                    self._move(scorer, slot, width, until)
                    if exact:
                        state.offer(scorer.links, scorer.loads)
            if not exact:
                state.score(scorer.links)
            if state.best is before or count == 1:
                if width // count >= len(self._gains):
                    return exact and self._places.complete and not self._spent(until)
                until = patience if state.best is at_last_width else 1.0
                width, at_last_width = width * WIDENING, state.best
        return False

    def _spent(self, until: float) -> bool:
        return self._state.done(reserve=self._plan.estimates) >= until

    def _move(self, scorer: FullScorer, slot: int, width: int, until: float) -> None:
        state, goal, links = self._state, self._state.goal, self._places.links
        others = np.delete(scorer.links, slot, axis=0)[len(state.rules.kept) :]
        rest = PartialCoupling(state.rules, map(tuple, others.tolist()))
        rank, place, loads = goal.rank(scorer.loads), scorer.links[slot].copy(), scorer.loads
        scorer.take_out(slot)
        without = scorer.without_link()
        bare = float(goal.value(without))
        hopes = bare - GAIN_GROWTH * self._gains[:width]
        hopes[: width // state.rules.count] = -np.inf  # these few are tried afresh for every link
        hopes = np.maximum(hopes, goal.least_value(without, self._places.most_rerouted[:width]))
        order = np.argsort(-self._gains[:width], kind="stable")

        def worth_trying(index: int) -> bool:
            may_win = rank.falls_short or hopes[index] <= rank.value * (1 + 1e-9)
            return bool(may_win) and rest.fits(tuple(links[index].tolist()))

        if not rank.falls_short:  # in bulk first
            order = order[hopes[order] <= rank.value * (1 + 1e-9)]
        waiting = filter(worth_trying, order.tolist())
        while not self._spent(until) and (batch := list(islice(waiting, self._batch_size()))):
            rows = self._map(lambda index: scorer.try_links(links[index : index + 1])[0], batch)
            for index, row in zip(batch, list(rows), strict=True):
                self._gains[index] = bare - goal.value(row)
                if (tried := goal.rank(row)) < rank:
                    rank, place, loads = tried, links[index], row
            state.moves += len(batch)
            state.report()
        scorer.replace(place, loads)

    def _batch_size(self) -> int:
        state = self._state
        size = 4 * self._plan.threads if self._plan.threads > 1 else 1
        return min(size, state.max_moves - state.moves) if state.max_moves else size
