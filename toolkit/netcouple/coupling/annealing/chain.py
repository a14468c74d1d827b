"""One Markov chain of the annealing: it proposes moves, and makes those that it accepts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from netcouple.coupling.allowed.sites import ordered
from netcouple.coupling.annealing.ends import draw_end, with_ends_exchanged
from netcouple.coupling.annealing.energy import Energy
from netcouple.coupling.annealing.forecast import Forecaster
from netcouple.coupling.annealing.moves import Batch, Movable, Move, MoveLog, move_links, threshold
from netcouple.coupling.annealing.position import Position
from netcouple.coupling.annealing.prices import Prices, set_prices
from netcouple.coupling.annealing.proposals import Proposals, draw_link, draw_site
from netcouple.coupling.annealing.repaired_coupling import AllowedLinks, repaired_coupling
from netcouple.coupling.annealing.scored_coupling import ScoredCoupling
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.goal import Rank
from netcouple.coupling.state import SearchState
from netcouple.routing.scorers import RepairScorer, Scorer

REPRICE_EVERY = 50  # moves, between updates of the prices and the proposals
REPLAY = 0.8  # the time to replay another chain's move of a link, where that of an own move is 1
PINNED_UNTIL = 0.3  # the share of a search in which stars keep their links
FULL = 0.97  # of the peak: a star's centre above it may lose links at once
MOST_EXCHANGES = 0.9  # as a share of the moves, where every site is full


@dataclass
class Outcome:
    """Of one chain's batch of moves."""

    moves: int = 0  # that were spent
    accepted: list[Move] = field(default_factory=list)
    changes: list[float] = field(default_factory=list)  # in energy, of all that were scored
    record: tuple[np.ndarray, np.ndarray] | None = None  # links and loads that beat the best


class Chain:
    """For a search and its `plan`. `centres` are those of the stars that it starts with."""

    def __init__(
        self, state: SearchState, plan: ScoringPlan, centres: list[int], rng: np.random.Generator
    ) -> None:
        self._state, self._plan, self._centres, self._rng = state, plan, centres, rng
        self._energy = Energy(state.goal, plan.first_power(state))
        self._proposals = Proposals.for_search(state.system, state.rules, plan.tactics)
        self._prices: Prices | None = None

    def begin_stage(self, make_scorer: Callable[[], Scorer], exact: bool) -> None:
        """Go on from a new scorer's coupling. Its scores are `exact` or estimates."""
        self.__dict__.pop("position", None)  # free the old tables before the new ones are made
        self._prices, scorer = None, make_scorer()
        self.position = Position(scorer, self._state.rules, self._energy, self._proposals.missed)
        self._relocations, self._until_refresh = exact * self._plan.relocations, 0
        if self._plan.forecasts and isinstance(scorer, RepairScorer):
            self._prices = Prices.for_routes(scorer.routes)

    def adapt(self, loads: np.ndarray, done: float) -> None:
        """Update the energy from the leader's `loads`, once the share `done` is spent."""
        self._energy.adapt(loads, done)
        if self._prices is None or self._until_refresh <= 0:
            self._refresh(done)
            self._until_refresh = REPRICE_EVERY

    def run(self, batch: Batch, to_beat: Rank | None) -> Outcome:
        """Make a `batch` of moves, less the time that replaying others' has taken since the last.
        A coupling that ranks before `to_beat` is a record."""
        outcome, position, rng = Outcome(), self.position, self._rng
        quota = min(max(round(batch.moves - REPLAY * position.steps), 1), batch.moves)
        for _ in range(rng.binomial(quota, self._relocations)):
            self._relocate(batch.temperature, outcome)
        for _ in range(rng.binomial(quota - outcome.moves, self._exchanges)):
            self._exchange(batch.temperature, outcome)
        move = self._move_compiled if self._can_compile() else self._move_in_python
        move(batch._replace(moves=quota - outcome.moves), to_beat, outcome)
        self._until_refresh -= outcome.moves + position.steps
        position.steps = 0
        return outcome

    def _refresh(self, done: float) -> None:
        system, proposals, scorer = self._state.system, self._proposals, self.position.scorer
        usage = (scorer.loads * self._state.goal.peak.weights)[: system.size]
        proposals.refresh(scorer.links, system.degrees, usage, self._rng)
        has_spare = usage[self._centres] < FULL * usage.max()
        proposals.pinned[self._centres] = has_spare & (done < PINNED_UNTIL)
        full_sites = np.mean(self.position.room()[proposals.sites] == 0)
        self._exchanges = MOST_EXCHANGES * full_sites**2
        if self._prices is not None and isinstance(scorer, RepairScorer):
            set_prices(self._prices, scorer.routes, self._energy.prices(scorer.loads))

    def _can_compile(self) -> bool:
        """Only Python can move a bridge, or have another router check loads."""
        repairs = self._plan.forecasts and type(self.position.scorer) is RepairScorer
        return repairs and not self._state.needs_python and not self.position.has_bridge

    def _move_compiled(self, batch: Batch, to_beat: Rank | None, outcome: Outcome) -> None:
        scorer, forecaster = self.position.scorer, self._forecaster()
        assert isinstance(scorer, RepairScorer) and forecaster is not None
        peak = to_beat.value if to_beat else -np.inf  # here the peak is the whole rank
        weights = self._state.goal.peak.weights
        coupling = repaired_coupling(scorer, forecaster, self._allowed, weights, peak)
        for move in self._move(move_links, coupling, batch, outcome):
            self.position.note(move)
        if coupling.record.peak[0] < peak:
            outcome.record = coupling.record.links, coupling.record.loads

    def _move_in_python(self, batch: Batch, to_beat: Rank | None, outcome: Outcome) -> None:
        coupling = ScoredCoupling(self.position, self._forecaster(), self._state.goal, to_beat)
        self._move(move_links.py_func, coupling, batch, outcome)
        if coupling.record is not None:
            outcome.record = coupling.record.links, coupling.record.loads

    def _move(
        self,
        form: Callable[..., tuple[int, int, int]],
        coupling: Movable,
        batch: Batch,
        outcome: Outcome,
    ) -> list[Move]:
        """Run one `form` of `move_links`. Returns the moves that it accepted."""
        log, room = MoveLog.for_batch(batch), self.position.room()
        moves, scored, swaps = form(coupling, self._proposals, room, batch, log, self._rng)
        accepted = log.accepted(swaps)
        outcome.moves += moves
        outcome.changes += log.changes[:scored].tolist()
        outcome.accepted += accepted
        return accepted

    def _forecaster(self) -> Forecaster | None:
        scorer = self.position.scorer
        if self._prices is None or not isinstance(scorer, RepairScorer):
            return None
        return Forecaster(scorer.routes, self._prices, self._energy.norm, self._proposals.promise)

    @cached_property
    def _allowed(self) -> AllowedLinks:
        return AllowedLinks.of(self._state.rules)

    def _draw_slot(self) -> int:
        return self.position.kept + int(draw_link(self._proposals.by_need, self._rng.random()))

    def _exchange(self, temperature: float, outcome: Outcome) -> None:
        """Two links exchange ends: the only move left where every site is full."""
        first, second = (self.position.link(self._draw_slot()) for _ in range(2))
        end = 1 if self._state.rules.is_bipartite else draw_end(self._rng.random())
        new = with_ends_exchanged(first, second, end)
        move = Move([first, second], new, threshold(temperature, self._rng.random()))
        outcome.moves += 1
        if (change := self.position.adopt(move)) is not None:
            outcome.changes.append(change)
            if change < move.threshold:
                outcome.accepted.append(move)

    def _relocate(self, temperature: float, outcome: Outcome) -> None:
        """All the links of a gateway go to another node. One at a time, they would have to pass
        through far worse couplings."""
        position, scorer, rng = self.position, self.position.scorer, self._rng
        links, end = scorer.links[position.kept :], draw_end(rng.random())
        gateway = int(scorer.links[self._draw_slot(), end])
        old = list(map(tuple, links[(links == gateway).any(axis=1)].tolist()))
        node = draw_site(self._proposals, gateway, rng.random())
        new = [ordered(node, other if one == gateway else one) for one, other in old]
        if len(old) < 2 or not position.partial.can_swap(old, new):
            return
        move, moved = Move(old, new, threshold(temperature, rng.random())), scorer.links.copy()
        moved[position.slots(old)] = new
        outcome.moves += 1
        # One full evaluation is quicker than a repair for each link, and another to undo it.
        change = self._energy.of(self._state.system.route(moved)) - self._energy.of(scorer.loads)
        if change < move.threshold:
            repaired = position.adopt(move)
            if repaired is not None and repaired < move.threshold:
                outcome.accepted.append(move)
