"""Where one chain stands: a coupling with its loads and energy, and the moves from it."""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.rules import Rules
from netcouple.coupling.allowed.sites import Numbered
from netcouple.coupling.annealing.energy import Energy
from netcouple.coupling.annealing.moves import Move
from netcouple.routing.bridges import any_bridge, cut_off, rejoins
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

    @property
    def has_bridge(self) -> bool:
        """Whether any new link is one."""
        return any_bridge(self.partial.rules.group, self.scorer.links, self.kept)

    @property
    def loads_without(self) -> np.ndarray | None:
        """Those with nothing in place of the link that was taken out last, if they are known."""
        scorer = self.scorer
        if isinstance(scorer, RepairScorer) and not scorer.is_bridge_out:
            return scorer.loads_without
        return None

    def rise_without_link(self, energy: float) -> float:
        """How far their energy is above this one. Nothing is missed more than a bridge."""
        if (loads := self.loads_without) is not None:
            return self.energy.of(loads) - energy
        return np.inf if isinstance(self.scorer, RepairScorer) else 0.0

    def room(self) -> np.ndarray:
        """The further links that each node may take."""
        room = self.partial.rules.room
        return room - np.bincount(self.scorer.links[self.kept :].ravel(), minlength=len(room))

    def link(self, slot: int) -> Numbered:
        """The link in that `slot`."""
        one, other = self.scorer.links[slot].tolist()
        return one, other

    def slots(self, links: list[Numbered]) -> list[int]:
        """Where the scorer has these `links`."""
        present = packed(self.scorer.links)
        return [int((present == one << 32 | other).argmax()) for one, other in links]

    def adopt(self, move: Move) -> float | None:
        """Make the `move` if it is within its threshold. Returns its change in energy, or None
        if it does not fit."""
        scorer, partial = self.scorer, self.partial
        present = all(link in partial.links for link in move.old)
        if not (present and partial.can_swap(move.old, move.new)):
            return None
        slots, before = self.slots(move.old), scorer.loads
        self.steps += len(slots)
        steps = self._keeping_joined(slots, move.new)
        for slot, link in islice(steps, len(slots) - 1):
            self._replace(slot, link, self._try(slot, link))
        last_slot, last_link = next(steps)
        loads = self._try(last_slot, last_link)
        change = self.energy.of(loads) - self.energy.of(before)
        if change < move.threshold:
            self._note_missed(last_slot, loads)
            self.keep(move, last_link, loads)
            return change
        scorer.put_back()
        for slot, link in self._keeping_joined(slots[:-1], move.old[:-1]):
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

    def keep(self, move: Move, link: Numbered, loads: np.ndarray) -> None:
        """End a `move` whose last `link` was just tried, and gave these `loads`."""
        self.scorer.replace(np.array(link, np.uint32), loads)
        self.note(move)
        if self.on_move is not None:
            self.on_move(self.scorer.links, loads)

    def note(self, move: Move) -> None:
        """Tell the rules of a `move` that the scorer has made."""
        for link in move.old:
            self.partial.remove(link)
        for link in move.new:
            self.partial.add(link)

    def _keeping_joined(
        self, slots: list[int], links: list[Numbered]
    ) -> Iterator[tuple[int, Numbered]]:
        """Each slot in turn, with the first of the `links` left that keeps the networks joined.
        Each step must be made before the next is asked for. If the end joins them, there is
        always such a link, as in an exchange between two spanning trees."""
        group, left = self.partial.rules.group, list(links)
        for slot in slots:
            apart = cut_off(group, self.scorer.links, slot)
            link = next(link for link in left if rejoins(group, apart, *link))
            left.remove(link)
            yield slot, link

    def _note_missed(self, slot: int, loads: np.ndarray) -> None:
        """Record what the link that ends up in `slot`, with these `loads`, is worth."""
        if isinstance(self.scorer, RepairScorer):
            self._missed[slot - self.kept] = self.rise_without_link(self.energy.of(loads))

    def _try(self, slot: int, link: Numbered) -> np.ndarray:
        self.scorer.take_out(slot)
        return self.scorer.try_links(np.array([link], np.uint32))[0]

    def _replace(self, slot: int, link: Numbered, loads: np.ndarray) -> None:
        self._note_missed(slot, loads)
        self.scorer.replace(np.array(link, np.uint32), loads)
