"""Best-first search, for a few links on a small system.

It takes the best coupling known, scores every place for one of its links, and goes on from the best
for which that has not been done.
"""

import heapq
import math

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.batches import batch_size, score_together
from netcouple.coupling.paper.patterns import random_coupling
from netcouple.coupling.state import SearchState

FOLLOWED = 32  # of the couplings of one scan, those that may be gone on from
PATIENCE = 1000  # scans without a gain, after which a search with no time or moves given ends
MOST_REMEMBERED = 1_000_000
MOST_IDLE_STARTS = 200  # in a row that lead to nothing new

Chosen = tuple[int, ...]  # rising numbers of places
Entry = tuple[float, float, float, Chosen]  # excess, stranded and cost, in the order of a `Rank`


def search_best_first(state: SearchState, moves: int) -> None:
    """Improve on the best so far to the end of the search: after `moves`, unless it has a time."""
    patience = math.inf if state.max_moves or state.max_seconds else PATIENCE
    state.max_moves = None if state.max_seconds else moves
    _BestFirst(state, patience).run()


class _BestFirst:
    """Two queues take turns: one by the objective, and one by a smoother stand-in for it."""

    def __init__(self, state: SearchState, patience: float) -> None:
        self._patience, self._last_gain = patience, 0
        self._state, self._places = state, list(state.rules.each_place())
        self._links = np.array(self._places, np.uint32)
        self._numbers = {link: number for number, link in enumerate(self._places)}
        self._scored: set[Chosen] = set()
        self._scanned: set[Chosen] = set()  # couplings that lack one link
        self._queues: tuple[list[Entry], ...] = ([], [])

    def run(self) -> None:
        state, idle = self._state, 0
        assert state.best is not None
        start = state.best.links
        while not self._has_ended() and idle < MOST_IDLE_STARTS:
            before, new = state.moves, start[len(state.rules.kept) :].tolist()
            self._score([tuple(sorted(self._numbers[one, other] for one, other in new))])
            while not self._has_ended() and any(self._queues):
                for queue in self._queues:
                    self._advance(queue)
            idle = idle + 1 if state.moves == before else 0
            start = random_coupling(state.system, state.rules, state.rng)

    def _has_ended(self) -> bool:
        return self._state.done() >= 1 or len(self._scanned) - self._last_gain > self._patience

    def _advance(self, queue: list[Entry]) -> None:
        while queue:
            chosen = queue[0][-1]
            lacking = (chosen[:slot] + chosen[slot + 1 :] for slot in range(len(chosen)))
            if untried := [rest for rest in lacking if rest not in self._scanned]:
                self._scan(untried[self._state.rng.integers(len(untried))])
                return
            heapq.heappop(queue)

    def _scan(self, rest: Chosen) -> None:
        self._scanned.add(rest)
        partial = PartialCoupling(self._state.rules, (self._places[number] for number in rest))
        order = self._state.rng.permutation(len(self._places)).tolist()
        before = self._state.best
        self._score([(*rest, number) for number in order if partial.fits(self._places[number])])
        if self._state.best is not before:
            self._last_gain = len(self._scanned)

    def _score(self, couplings: list[Chosen]) -> None:
        state, goal, size = self._state, self._state.goal, batch_size(self._state.system)
        if len(self._scored) > MOST_REMEMBERED:
            self._scored.clear()
        waiting = [chosen for chosen in couplings if tuple(sorted(chosen)) not in self._scored]
        waiting = waiting[: state.max_moves - state.moves] if state.max_moves else waiting
        found: tuple[list[Entry], ...] = ([], [])
        for first in range(0, len(waiting), size):
            if state.done() >= 1:
                break
            batch = waiting[first : first + size]
            loads = score_together(state, self._links[np.array(batch)])
            keys = [tuple(sorted(chosen)) for chosen in batch]
            self._scored.update(keys)
            excess, stranded = goal.excess(loads).tolist(), goal.stranded(loads).tolist()
            for entries, cost in zip(found, (goal.cost.value, goal.cost.smooth), strict=True):
                entries += zip(excess, stranded, cost(loads).tolist(), keys, strict=True)
        for queue, entries in zip(self._queues, found, strict=True):
            for entry in heapq.nsmallest(FOLLOWED, entries):
                heapq.heappush(queue, entry)
