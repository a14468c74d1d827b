"""Where one chain stands: a coupling with its loads and energy, and the moves from it."""

from collections.abc import Callable

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import Numbered
from netcouple.coupling.annealing.energy import Energy
from netcouple.coupling.annealing.moves import Move
from netcouple.routing.graph import packed
from netcouple.routing.scorers import RepairScorer, Scorer


class Position:
    """Keeps a `scorer` and the `rules` in step. `missed` is that of `Proposals`, and is updated."""

    def __init__(self, scorer: Scorer, rules: Rules, energy: Energy, missed: np.ndarray) -> None:
        self.scorer, self.energy, self._missed = scorer, energy, missed
        self.kept = len(rules.kept)
        self.partial = PartialCoupling(rules, map(tuple, scorer.links[self.kept :].tolist()))
        self.on_move: Callable[[np.ndarray, np.ndarray], None] | None = None
        self.steps = 0  # links that `adopt` has tried to move

    def room(self) -> np.ndarray:
        """The further links that each node may take."""
        room = self.partial.rules.room
        return room - np.bincount(self.scorer.links[self.kept :].ravel(), minlength=len(room))

    def link(self, slot: int) -> Numbered:
        """The link in that `slot`."""
        in_a, in_b = self.scorer.links[slot].tolist()
        return in_a, in_b

    def slots(self, links: list[Numbered]) -> list[int]:
        """Where the scorer has these `links`."""
        present = packed(self.scorer.links)
        return [int((present == in_a << 32 | in_b).argmax()) for in_a, in_b in links]

    def adopt(self, move: Move) -> float | None:
        """Make the `move` if it is within its threshold. Returns its change in energy, or None
        if it does not fit."""
        scorer, partial = self.scorer, self.partial
        present = all(link in partial.links for link in move.old)
        if not (present and partial.can_swap(move.old, move.new)):
            return None
        slots, before = self.slots(move.old), scorer.loads
        self.steps += len(slots)
        for slot, link in zip(slots[:-1], move.new, strict=False):
            self._replace(slot, link, self._try(slot, link))
        loads = self._try(slots[-1], move.new[-1])
        change = self.energy.of(loads) - self.energy.of(before)
        if change < move.threshold:
            self._note_missed(slots[-1], loads)
            self.keep(move, slots[-1], loads)
            return change
        scorer.put_back()
        for slot, link in zip(slots[:-1], move.old, strict=False):
            self._try(slot, link)
            self._replace(slot, link, before)
        return change

    def follow(self, leading: set[Numbered], pending: list[Move]) -> None:
        """Go to the leader's links, and on by our `pending` moves, which it has yet to judge."""
        ahead = set(leading)
        for old, new, _ in pending:
            if ahead.issuperset(old) and ahead.isdisjoint(new):
                ahead.difference_update(old)
                ahead.update(new)
        own = set(self.partial.links)
        for target in (ahead, leading):  # the first may break a rule
            there = Move(sorted(own - target), sorted(target - own), np.inf)
            if own == target or self.adopt(there) is not None:
                return

    def keep(self, move: Move, slot: int, loads: np.ndarray) -> None:
        """End a `move` whose last link was just tried in `slot`, with these `loads`."""
        self.scorer.replace(np.array(move.new[-1], np.uint32), loads)
        self.note(move)
        if self.on_move is not None:
            self.on_move(self.scorer.links, loads)

    def note(self, move: Move) -> None:
        """Tell the rules of a `move` that the scorer has made."""
        for link in move.old:
            self.partial.remove(link)
        for link in move.new:
            self.partial.add(link)

    def _note_missed(self, slot: int, loads: np.ndarray) -> None:
        """Record what the link that ends up in `slot`, with these `loads`, is worth."""
        if isinstance(self.scorer, RepairScorer):
            without = self.energy.of(self.scorer.loads_without)
            self._missed[slot - self.kept] = without - self.energy.of(loads)

    def _try(self, slot: int, link: Numbered) -> np.ndarray:
        self.scorer.take_out(slot)
        return self.scorer.try_links(np.array([link], np.uint32))[0]

    def _replace(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        self._note_missed(slot, loads)
        self.scorer.replace(np.array(link, np.uint32), loads)
