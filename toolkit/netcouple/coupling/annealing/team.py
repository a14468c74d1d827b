"""The threads of `sa`, which anneal one coupling together."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from netcouple.coupling.allowed.rules import Numbered
from netcouple.coupling.annealing.schedule import Schedule
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.scouting import Orders
from netcouple.coupling.annealing.walker import Findings, Walker
from netcouple.coupling.state import SearchState
from netcouple.routing.scorers import Scorer

T = TypeVar("T")
ROUND = 24  # couplings that each thread scores before the threads compare notes
ADAPT_EVERY = 48  # couplings between updates of the energy; with a forecast, every round has one
MOST_BARREN = 2000  # moves in a row with nothing to score, which show that no move fits


class Notes(NamedTuple):
    """What all threads know as a round begins."""

    links: set[Numbered]  # the leader's new links
    loads: np.ndarray  # and their loads
    findings: list[Findings]  # of each thread in the last round
    done: float | None  # the share of the search that is spent, if the energy is to be updated
    left: int  # moves, for all together


class Team:
    """In a round, each thread makes moves of its own. In the next, the leader (the first) judges
    the others' moves again from its position, and they take on its moves. So each accepted move
    is replayed once by each other thread, and no result depends on which thread is quicker."""

    def __init__(
        self, state: SearchState, plan: ScoringPlan, centres: list[int], pool: ThreadPoolExecutor
    ) -> None:
        self._state, self._plan, self._pool = state, plan, pool
        self._schedule = Schedule(state.rules.count, state.pair.size)
        self._walkers = [Walker(state, plan, centres, own) for own in state.rng.spawn(plan.threads)]
        self._barren = 0

    @property
    def stuck(self) -> bool:
        """Whether the rules leave no move."""
        return self._barren > MOST_BARREN

    @property
    def links(self) -> np.ndarray:
        """The coupling that the team has come to."""
        return self._walkers[0].position.scorer.links

    def use(self, make_scorer: Callable[[], Scorer], exact: bool) -> None:
        """Begin a stage, whose scores are `exact` or estimates."""
        self._each(lambda walker, _: walker.use(make_scorer, exact))
        self._walkers[0].position.on_move = self._state.offer if exact else None
        self._exact = exact

    def run(self, until: float) -> None:
        """Anneal for one round or more, `until` that share of the search is spent."""
        state, leader = self._state, self._walkers[0].position
        findings, adapt_at = [Findings() for _ in self._walkers], 0
        size = self._plan.round_size(ROUND, self._exact)
        while True:
            done, adapt = state.done(reserve=not self._exact), state.moves >= adapt_at
            if adapt and not self._plan.forecasts:
                adapt_at = state.moves + ADAPT_EVERY
            left = state.max_moves - state.moves if state.max_moves else size * len(findings)
            position = set(leader.partial.links), leader.scorer.loads
            notes = Notes(*position, findings, done if adapt else None, left)
            orders = Orders(
                self._plan.heat(self._exact) * self._schedule.temperature(done, state.moves),
                size,
                state.best.rank.value if state.best and self._exact else -np.inf,
                np.zeros(1, bool),
            )
            findings = self._each(partial(self._round, notes, orders))
            for found in findings:
                state.moves += found.scored
                self._barren = 0 if found.changes else self._barren + found.scored
                self._schedule.record(found.changes)
                for links, loads in found.records:
                    state.offer(links, loads)
            state.report()
            if state.done(reserve=not self._exact) >= min(until, 1) or self.stuck:
                return self._judge(findings)

    def _round(self, notes: Notes, orders: Orders, walker: Walker, index: int) -> Findings:
        if index:
            walker.position.follow(notes.links, notes.findings[index].moves)
        else:
            self._judge(notes.findings)
        if notes.done is not None:
            walker.adapt(notes.loads, notes.done)
        share = (notes.left + index) // len(self._walkers)
        found = walker.scout(orders._replace(moves=min(orders.moves, share)))
        orders.halt[0] = self._state.max_seconds is not None
        return found

    def _judge(self, findings: list[Findings]) -> None:
        for found in findings[1:]:
            for move in found.moves:
                self._walkers[0].position.adopt(move)

    def _each(self, work: Callable[[Walker, int], T]) -> list[T]:
        others = [
            self._pool.submit(work, walker, index)
            for index, walker in enumerate(self._walkers)
            if index
        ]
        return [work(self._walkers[0], 0), *(future.result() for future in others)]
