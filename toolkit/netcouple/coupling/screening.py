"""Screening: annealing under failures.

A step tries several places for one link, and moves it to the best unless that is worse than a
threshold. The threshold is drawn first, so most places are dropped after a failure or two.
"""

import math
from itertools import islice, product

import numpy as np

from netcouple.coupling.allowed.partial import PartialCoupling
from netcouple.coupling.allowed.places import Places
from netcouple.coupling.allowed.sites import Numbered, ordered
from netcouple.coupling.annealing.ends import with_ends_exchanged
from netcouple.coupling.goal import Rank
from netcouple.coupling.paper.patterns import random_coupling, random_links
from netcouple.coupling.state import SearchState
from netcouple.coupling.survival.screen import Value

STEP_NANOSECONDS = 12e6  # of routing, with nothing cut
FEWEST_TRIED, MOST_TRIED = 8, 64  # places in a step
STEPS_PER_LINK = 40  # in one cooling, unless it is the only one that there is time for
HOT, COLD = 0.03, 0.002  # the mean rise that is accepted, as a share of the value
SMOOTH_SHARE = 0.4  # of a cooling, in which a smoother stand-in leads it off plateaus
DOUBLE_MOVES = 0.15  # the share of the steps that first move another link at random
ANY = Rank(math.inf, math.inf, math.inf)


def search_by_screening(state: SearchState, moves: int, ranked: Places | None) -> None:
    """Improve on the best so far to the end of the search: after `moves`, unless it has a time."""
    state.max_moves = None if state.max_seconds else moves
    _Screening(state, ranked).run()


class _Screening:
    def __init__(self, state: SearchState, ranked: Places | None) -> None:
        assert state.screen is not None
        self._state, self._screen, self._rng, self._ranked = state, state.screen, state.rng, ranked
        self._kept, self._anywhere = len(state.rules.kept), random_links(state.rules, state.rng)
        tried = STEP_NANOSECONDS / state.system.router.nanoseconds
        self._tried = int(np.clip(tried, FEWEST_TRIED, MOST_TRIED))

    def run(self) -> None:
        """Coolings begin in turn from the best so far and from random links."""
        state, coolings = self._state, 0
        while state.done() < 1:
            assert state.best is not None
            is_fresh = coolings % 2 and state.done() < 0.7
            self._cool(
                random_coupling(state.system, state.rules, state.rng)
                if is_fresh
                else state.best.links
            )
            coolings += 1

    def _cool(self, links: np.ndarray) -> None:
        state, cost = self._state, self._state.goal.cost
        began, steps = state.done(), STEPS_PER_LINK * state.rules.count
        judged_by, rank = None, ANY
        for step in range(steps):
            if (done := max(step / steps, (state.done() - began) / max(1 - began, 1e-9))) >= 1:
                return
            value = cost.smooth if done < SMOOTH_SHARE else cost.value
            if judged_by != (value, self._screen.sweeps):  # a sweep may have found new suspects
                judged_by, rank = (value, self._screen.sweeps), self._rank(links, value)
            rise = HOT * (COLD / HOT) ** done * self._rng.exponential()
            threshold = rank._replace(value=rank.value + rise * abs(rank.value), tie=math.inf)
            links, rank = self._step(links, threshold, value) or (links, rank)

    def _rank(self, links: np.ndarray, value: Value) -> Rank:
        couplings = links[np.newaxis]
        found = self._screen.least(couplings, self._screen.route(couplings), ANY, value)
        assert found is not None
        return found[1]

    def _step(
        self, links: np.ndarray, threshold: Rank, value: Value
    ) -> tuple[np.ndarray, Rank] | None:
        state, couplings = self._state, self._neighbours(links)
        couplings = couplings[: state.max_moves - state.moves] if state.max_moves else couplings
        state.moves += max(len(couplings), 1)
        state.report()
        if not len(couplings):
            return None
        loads = self._screen.route(couplings)
        if (found := self._screen.least(couplings, loads, threshold, value)) is None:
            return None
        row, rank = found
        state.offer(couplings[row], loads[row])
        return couplings[row], rank

    def _neighbours(self, links: np.ndarray) -> np.ndarray:
        """Couplings that differ in one slot. All may differ from `links` in another, too. Then
        some exchanges of ends."""
        rules, links = self._state.rules, links.copy()
        slot, *others = self._kept + self._rng.permutation(rules.count)
        rest = PartialCoupling(rules, map(tuple, links[others].tolist()))
        if others and self._rng.random() < DOUBLE_MOVES:
            rest.remove(old := tuple(links[others[0]].tolist()))
            links[others[0]] = new = next(iter(self._places(rest, old, 1)), old)
            rest.add(new)
        places = self._places(rest, tuple(links[slot].tolist()), self._tried)
        couplings = np.repeat(links[np.newaxis], len(places), axis=0)
        couplings[:, slot] = np.reshape(places, (-1, 2))
        return np.vstack([couplings, self._exchanges(links, slot, others)])

    def _exchanges(self, links: np.ndarray, slot: int, others: list[int]) -> np.ndarray:
        """Its link exchanges ends with another. Where each end keeps some traffic from being
        stranded, nothing else can move."""
        whole, found = (
            PartialCoupling(self._state.rules, map(tuple, links[self._kept :].tolist())),
            [],
        )
        for other, end in product(others[: self._tried // 4], range(2)):
            old = [tuple(links[at].tolist()) for at in (slot, other)]
            if whole.can_swap(old, new := with_ends_exchanged(old[0], old[1], end)):
                found.append(links.copy())
                found[-1][[slot, other]] = new
        return np.array(found, links.dtype).reshape(-1, *links.shape)

    def _places(self, rest: PartialCoupling, old: Numbered, most: int) -> list[Numbered]:
        """Some others for the `old` link that fit beside the `rest`."""
        drawn = dict.fromkeys(self._draw(old, *row) for row in self._rng.random((3 * most + 8, 2)))
        return list(islice((link for link in drawn if link != old and rest.fits(link)), most))

    def _draw(self, old: Numbered, kind: float, share: float) -> Numbered:
        """One end moves to a neighbour, or to anywhere; or both ends move."""
        stays, moves = old[:: 1 if int(kind * 1000) % 2 else -1]
        if kind < 0.25:
            start, neighbours = self._state.system.graph
            near = neighbours[start[moves] : start[moves + 1]]
            near = near[near < self._state.system.size]
            return ordered(stays, int(near[int(share * len(near))])) if len(near) else old
        if kind < (0.6 if self._ranked is None else 0.35):
            partners = self._state.rules.partners(stays)
            return ordered(stays, partners[int(share * len(partners))]) if partners else old
        if self._ranked is None or not len(self._ranked.links):
            return next(self._anywhere)
        one, other = self._ranked.links[int((len(self._ranked.links) + 1) ** share) - 1].tolist()
        return one, other
