"""One thread of `sa`: it proposes moves from its position, and makes those that it accepts."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from netcouple.coupling.allowed.rules import Numbered
from netcouple.coupling.annealing import scouting
from netcouple.coupling.annealing.energy import Energy
from netcouple.coupling.annealing.position import Move, Position
from netcouple.coupling.annealing.prices import Prices, set_prices
from netcouple.coupling.annealing.proposals import (
    Proposals,
    choose_side,
    draw_anchor,
    draw_link,
    draw_partners,
    draw_site,
)
from netcouple.coupling.annealing.scoring import ScoringPlan
from netcouple.coupling.annealing.scouting import Annealed, Logbook, Orders, Outlook, threshold
from netcouple.coupling.state import SearchState
from netcouple.routing.graph import packed
from netcouple.routing.scorers import RepairScorer, Scorer

DRAWN = 12  # partners that one is drawn from, where there is no forecast
REPRICE_EVERY = 50  # moves, between updates of the prices and the proposals
REPLAY = 0.8  # the time to replay a link's move, where that to scout one is 1
PINNED_UNTIL = 0.3  # the share of a search in which stars keep their links
FULL = 0.97  # of the peak: a star's centre above it may lose links at once


@dataclass
class Findings:
    """Of one thread in one round."""

    scored: int = 0
    moves: list[Move] = field(default_factory=list)  # those that it made
    changes: list[float] = field(default_factory=list)  # in energy
    # (links, loads) that beat the best so far
    records: list[tuple[np.ndarray, np.ndarray]] = field(default_factory=list)


class Walker:
    """For a search and its `plan`. `centres` are those of the stars that it starts with."""

    def __init__(
        self, state: SearchState, plan: ScoringPlan, centres: list[int], rng: np.random.Generator
    ) -> None:
        self._state, self._plan, self._centres, self._rng = state, plan, centres, rng
        self._energy = Energy(state.goal, plan.first_power(state))
        self._proposals = Proposals.for_search(state.pair, state.rules, plan.tactics)
        self._prices: Prices | None = None

    def use(self, make_scorer: Callable[[], Scorer], exact: bool) -> None:
        """Begin a stage, whose scores are `exact` or estimates."""
        self.__dict__.pop("position", None)  # free the old tables before the new ones are made
        self._prices, state, scorer = None, self._state, make_scorer()
        self.position = Position(scorer, state.rules, self._energy, self._proposals.missed)
        self._relocations, self._until_refresh = exact * self._plan.relocations, 0
        if self._plan.forecasts and isinstance(scorer, RepairScorer):
            self._prices = Prices.for_routes(scorer.routes)
        of_peak = state.goal.is_peak_alone
        needs_python = state.is_observed or state.rules.total_km is not None
        repairs = self._plan.forecasts and type(scorer) is RepairScorer
        self._is_compiled = repairs and of_peak and not needs_python

    def adapt(self, loads: np.ndarray, done: float) -> None:
        """Update the energy from the leader's `loads`, once the share `done` is spent."""
        self._energy.adapt(loads, done)
        if self._prices is None or self._until_refresh <= 0:
            self._refresh(done)
            self._until_refresh = REPRICE_EVERY

    def scout(self, orders: Orders) -> Findings:
        """Make a round's moves, less the time that others' moves have taken since the last."""
        found, position, rng = Findings(), self.position, self._rng
        quota = min(max(round(orders.moves - REPLAY * position.steps), 1), orders.moves)
        for _ in range(rng.binomial(quota, self._relocations)):
            self._relocate(orders.temperature, found)
        for _ in range(rng.binomial(quota - found.scored, self._exchanges)):
            self._exchange(orders.temperature, found)
        if self._is_compiled:
            self._scout_in_kernel(orders._replace(moves=quota - found.scored), found)
        else:
            while found.scored < quota and not (found.scored and orders.halt[0]):
                self._move_one(min(self._plan.tactics.tries, quota - found.scored), orders, found)
        self._until_refresh -= found.scored + position.steps
        position.steps = 0
        return found

    def _refresh(self, done: float) -> None:
        pair, proposals, scorer = self._state.pair, self._proposals, self.position.scorer
        usage = (scorer.loads * self._state.goal.peak.weights)[: pair.size]
        proposals.refresh(scorer.links, pair.degrees, usage, self._rng)
        has_spare = usage[self._centres] < FULL * usage.max()
        proposals.pinned[self._centres] = has_spare & (done < PINNED_UNTIL)
        self._exchanges = 0.9 * np.mean(self.position.room()[proposals.sites] == 0) ** 2
        if self._prices is not None and isinstance(scorer, RepairScorer):
            set_prices(self._prices, scorer.routes, self._energy.prices(scorer.loads))

    @cached_property
    def _named(self) -> np.ndarray:
        rules = self._state.rules
        named = rules.barred if rules.listed is None else rules.listed
        return np.sort(packed(np.array(list(named), np.uint32).reshape(-1, 2)))

    def _outlook(self) -> Outlook:
        scorer = self.position.scorer
        assert isinstance(scorer, RepairScorer) and self._prices is not None
        return Outlook(scorer.routes, self._prices, self._energy.norm)

    def _scout_in_kernel(self, orders: Orders, found: Findings) -> None:
        position, state, scorer = self.position, self._state, self.position.scorer
        assert isinstance(scorer, RepairScorer)
        scorer.loads = scorer.loads.copy()  # others may hold the old ones
        rules = position.room(), self._named, state.rules.listed is not None
        annealed = Annealed(
            scorer.links, scorer.loads, scorer.scale, state.goal.peak.weights, *rules
        )
        log = Logbook(
            np.empty(orders.moves),
            np.empty((orders.moves, 2, 2), np.uint32),
            np.empty(orders.moves),
            np.array([orders.value_to_beat]),
            np.empty_like(scorer.links),
            np.empty_like(scorer.loads),
        )
        tables = self._outlook(), scorer.entries, scorer.scratch
        moves, scored, accepted = scouting.scout(
            annealed, *tables, self._proposals, orders, log, self._rng
        )
        found.scored += moves
        found.changes += log.changes[:scored].tolist()
        for (old, new), most in zip(log.swaps[:accepted].tolist(), log.thresholds, strict=False):
            found.moves.append(Move([tuple(old)], [tuple(new)], most))
            position.note(found.moves[-1])
        if log.best_peak[0] < orders.value_to_beat:
            found.records.append((log.best_links, log.best_loads))

    def _move_one(self, tries: int, orders: Orders, found: Findings) -> None:
        """Take a link out, and try others until one is accepted: one step of `scouting.scout`."""
        position, scorer, rng = self.position, self.position.scorer, self._rng
        index, side = self._draw_link(), int(rng.random() < 0.5)
        slot, old, room = position.kept + index, position.link(index), position.room()
        current = self._energy.of(scorer.loads)
        room[scorer.links[slot]] += 1
        scorer.take_out(slot)
        for _ in range(tries):
            found.scored += 1
            side = choose_side(self._proposals.pinned, scorer.links[slot], side)
            if (new := self._propose(index, side, room)) is None:
                continue
            loads = scorer.try_links(np.array([new], np.uint32))[0]
            if self._state.goal.value(loads) < orders.value_to_beat:  # though it may be rejected
                found.records.append((scorer.links.copy(), loads))
                found.records[-1][0][slot] = new
            found.changes.append(self._energy.of(loads) - current)
            move = Move([old], [new], threshold(orders.temperature, rng.random()))
            if found.changes[-1] < move.threshold:
                position.keep(move, slot, loads)
                found.moves.append(move)
                return
        position.note_missed(slot, scorer.loads)
        scorer.put_back()

    def _propose(self, index: int, side: int, room: np.ndarray) -> Numbered | None:
        """A link that fits in place of the one taken out, with its anchor on that `side`."""
        position, proposals, rng = self.position, self._proposals, self._rng
        scorer, old = position.scorer, position.link(index)
        link = scorer.links[position.kept + index]
        anchor = draw_anchor(proposals, room, link, side, rng.random(), rng.random())
        count = DRAWN if self._prices is None else scouting.FORECAST
        partners = draw_partners(proposals, room, anchor, old[1 - side], count, rng.random())
        if self._prices is None or not isinstance(scorer, RepairScorer):
            hopes = rng.random(len(partners))
        else:
            given = proposals.promise, scorer.loads_without, anchor, partners, rng.random()
            hopes = scouting.hopes_of(self._outlook(), *given)
        while (best := scouting.use_best(hopes)) >= 0:
            partner = int(partners[best])
            new = (partner, anchor) if side else (anchor, partner)
            if position.partial.can_swap([old], [new]) and rng.random() < proposals.tactics.taken:
                return new
        return None

    def _draw_link(self) -> int:
        return int(draw_link(self._proposals.by_need, self._rng.random()))

    def _exchange(self, temperature: float, found: Findings) -> None:
        """Two links exchange their ends in B: the only move left where every site is full."""
        first, second = (self.position.link(self._draw_link()) for _ in range(2))
        new = [(first[0], second[1]), (second[0], first[1])]
        move = Move([first, second], new, threshold(temperature, self._rng.random()))
        found.scored += 1
        if (change := self.position.adopt(move)) is not None:
            found.changes.append(change)
            found.moves += [move] * (change < move.threshold)

    def _relocate(self, temperature: float, found: Findings) -> None:
        """All the links of a gateway go to another node. One at a time, they would have to pass
        through far worse couplings."""
        position, scorer, rng = self.position, self.position.scorer, self._rng
        links, side = scorer.links[position.kept :], int(rng.random() < 0.5)
        old = list(map(tuple, links[links[:, side] == links[self._draw_link(), side]].tolist()))
        node = draw_site(self._proposals, side, rng.random())
        new = [(in_a, node) if side else (node, in_b) for in_a, in_b in old]
        if len(old) < 2 or not position.partial.can_swap(old, new):
            return
        move, moved = Move(old, new, threshold(temperature, rng.random())), scorer.links.copy()
        moved[position.slots(old)] = new
        found.scored += 1
        # One full evaluation is quicker than a repair for each link, and another to undo it.
        change = self._energy.of(self._state.pair.route(moved)) - self._energy.of(scorer.loads)
        if change < move.threshold and (repaired := position.adopt(move)) is not None:
            found.moves += [move] * (repaired < move.threshold)
