"""The annealing's threads: a worker for each chain, and rounds that keep the chains together."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from netcouple.coupling.allowed.sites import Numbered
from netcouple.coupling.annealing.chain import Chain, Outcome
from netcouple.coupling.annealing.moves import Batch
from netcouple.coupling.annealing.schedule import Schedule
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.starts import Start
from netcouple.coupling.goal import Rank
from netcouple.coupling.state import SearchState
from netcouple.routing.scorers import Scorer

T = TypeVar("T")
ROUND = 24  # couplings that each chain scores before the chains are brought together
ADAPT_EVERY = 48  # couplings between updates of the energy; with a forecast, every round has one
MOST_UNSCORED = 2000  # moves in a row with nothing to score, which show that no move fits


class Round(NamedTuple):
    """What every worker is told. It is fixed beforehand, so that no thread's pace can matter."""

    links: set[Numbered]  # the leader's new links
    loads: np.ndarray  # and their loads
    outcomes: list[Outcome]  # of each chain in the last round
    done: float | None  # the share of the search that is spent, if the energy is to be updated
    left: int  # moves, for all together
    batch: Batch  # for each, at most
    to_beat: Rank | None  # of the best so far, if the scores are exact


class Workers:
    """In a round, each chain makes moves of its own. In the next, the leader (the first) judges
    the others' moves again from its position, and they take on its moves. So each accepted move
    is replayed once by each other chain, and no result depends on which thread is quicker."""

    def __init__(
        self, state: SearchState, plan: ScoringPlan, centres: list[int], pool: ThreadPoolExecutor
    ) -> None:
        self._state, self._plan, self._pool = state, plan, pool
        self._schedule = Schedule(state.rules.count, state.system.size)
        self._chains = [Chain(state, plan, centres, own) for own in state.rng.spawn(plan.threads)]
        self._leader, self._unscored = self._chains[0], 0

    def anneal(self, start: Start, until: float) -> None:
        """From `start`, `until` that share of the search is spent. A stage on estimates is short,
        and ends with an exact evaluation. One on exact scores runs to the end."""
        state, plan, (links, loads, _) = self._state, self._plan, start
        while state.done(reserve=plan.estimates) < until and not self._is_stuck:
            done = state.done()
            exact = plan.is_exact_at(state, done)
            self._begin_stage(plan.scorers(links, loads, exact, state.rng), exact)
            self._run(until if exact else min(done + plan.stage_length(state), until))
            if exact:
                return
            links = self._leader.position.scorer.links
            loads = state.score(links)

    @property
    def _is_stuck(self) -> bool:
        """Whether the rules leave no move."""
        return self._unscored > MOST_UNSCORED

    def _begin_stage(self, make_scorer: Callable[[], Scorer], exact: bool) -> None:
        self._each(lambda chain, _: chain.begin_stage(make_scorer, exact))
        self._leader.position.on_move = self._state.offer if exact else None
        self._exact = exact

    def _run(self, until: float) -> None:
        """Anneal for one round or more, `until` that share of the search is spent."""
        state, outcomes, adapt_at = self._state, [Outcome() for _ in self._chains], 0
        while True:
            adapts = state.moves >= adapt_at
            if adapts and not self._plan.forecasts:
                adapt_at = state.moves + ADAPT_EVERY
            outcomes = self._each(partial(self._work, self._next_round(outcomes, adapts)))
            self._collect(outcomes)
            if state.done(reserve=not self._exact) >= min(until, 1) or self._is_stuck:
                return self._judge(outcomes)

    def _next_round(self, outcomes: list[Outcome], adapts: bool) -> Round:
        state, position, exact = self._state, self._leader.position, self._exact
        done, size = state.done(reserve=not exact), self._plan.round_size(ROUND, exact)
        temperature = self._plan.heat(exact) * self._schedule.temperature(done, state.moves)
        return Round(
            links=set(position.partial.links),
            loads=position.scorer.loads,
            outcomes=outcomes,
            done=done if adapts else None,
            left=state.max_moves - state.moves if state.max_moves else size * len(outcomes),
            batch=Batch(size, temperature, np.zeros(1, bool)),
            to_beat=state.best.rank if state.best and exact else None,
        )

    def _work(self, this: Round, chain: Chain, index: int) -> Outcome:
        if chain is self._leader:
            self._judge(this.outcomes)
        else:
            chain.position.follow(this.links, this.outcomes[index].accepted)
        if this.done is not None:
            chain.adapt(this.loads, this.done)
        moves = min(this.batch.moves, (this.left + index) // len(self._chains))
        outcome = chain.run(this.batch._replace(moves=moves), this.to_beat)
        this.batch.halt[0] = self._state.max_seconds is not None
        return outcome

    def _collect(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            self._state.moves += outcome.moves
            self._unscored = 0 if outcome.changes else self._unscored + outcome.moves
            self._schedule.record(outcome.changes)
            if outcome.record is not None:
                self._state.offer(*outcome.record)
        self._state.report()

    def _judge(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes[1:]:
            for move in outcome.accepted:
                self._leader.position.adopt(move)

    def _each(self, work: Callable[[Chain, int], T]) -> list[T]:
        """The leader works on the calling thread."""
        numbered = list(enumerate(self._chains))
        others = [self._pool.submit(work, chain, index) for index, chain in numbered[1:]]
        return [work(self._leader, 0), *(future.result() for future in others)]
