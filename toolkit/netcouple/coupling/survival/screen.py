"""Ranking couplings by their worst case, without routing every failure for each.

Most couplings fall to a failure that has already beaten another. So those are tried first, and a
coupling is dropped as soon as it cannot win. Only one that withstands them all gets a whole sweep.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from netcouple.coupling.goal import Goal, Rank, rounded
from netcouple.coupling.survival.stranding import Stranding
from netcouple.model.outages import Outage
from netcouple.model.worst_case import sweep

MOST_SUSPECTS = 40
TRIED_SINGLY = 3  # of the suspects; a coupling that withstands these meets the rest in one sweep
PROMOTED = 3  # of a coupling's worst failures, to the front of the suspects
ALIKE = 1e-10  # as a share: values that differ by less differ by rounding
SHARED_NANOSECONDS = 3e6  # a shorter batch gains nothing from threads
EXCESS, STRANDED, VALUE, TIE = range(4)  # the fields of a `Rank`

Value = Callable[[np.ndarray], Any]  # of rows of loads


class Verdict(NamedTuple):
    """A coupling's exact `rank`, and its `loads` in the case that sets its objective."""

    rank: Rank
    loads: np.ndarray


class Screen:
    """For the `goal`'s system, which has failures to survive, and couplings of so many `links`.
    Its `suspects` are the failures to try first, by their places in `outages`."""

    def __init__(self, goal: Goal, links: int) -> None:
        self._goal, self._system = goal, goal.system
        assert self._system.outages is not None
        self._cut = self._system.outages.cut
        self.outages = self._system.outages.among(links)
        self.suspects: list[int] = []
        self.sweeps = 0
        self.threads = 1
        self._withdrawn = np.array([outage.withdrawn for outage in self.outages])
        self._router_after = lru_cache(TRIED_SINGLY + 8)(self._make_router)
        self._stranding = None
        if not self._system.protocol.follows_policy:
            self._stranding = Stranding(self._system, [Outage(""), *self.outages])

    def judge(self, links: np.ndarray, loads: np.ndarray, beat: Rank | None) -> Verdict | None:
        """Of one coupling with these intact `loads`. None if it cannot `beat` that rank."""
        couplings, rows = links[np.newaxis], loads[np.newaxis]
        if beat is not None and self.least(couplings, rows, beat) is None:
            return None
        bounds = self._intact(couplings, rows, self._goal.value)
        everything = list(range(len(self.outages)))
        worst = self._sweep(links, everything, bounds[0], self._goal.value)
        excess, stranded, value, tie = bounds[0].tolist()
        self.sweeps += 1
        rank = Rank(excess, round(stranded, 10), rounded(value), rounded(tie))
        return Verdict(rank, loads if worst is None else worst)

    def least(
        self, couplings: np.ndarray, loads: np.ndarray, beat: Rank, value: Value | None = None
    ) -> tuple[int, Rank] | None:
        """The row of the coupling that ranks first by the suspects alone, and that rank, if it can
        `beat` this one. Another `value` may stand in for the objective's."""
        value, suspects = value or self._goal.value, list(self.suspects)
        bounds, found = self._intact(couplings, loads, value), None
        rows = np.flatnonzero(_may_beat(bounds, beat))
        for depth in range(len(suspects) + 1):
            if depth >= min(TRIED_SINGLY, len(suspects)):
                leader = rows[np.lexsort(bounds[rows].T[::-1])[0]] if len(rows) else None
                if leader is None:
                    break
                self._sweep(couplings[leader], suspects[depth:], bounds[leader], value)
                if _may_beat(bounds[leader], beat):
                    found = int(leader), (beat := Rank(*bounds[leader].tolist()))
                rows = rows[(rows != leader) & _may_beat(bounds[rows], beat)]
                # Whatever did most harm to the leader is next.
                suspects[depth:] = sorted(suspects[depth:], key=self._place_of)
            if depth < len(suspects) and len(rows):
                self._try(suspects[depth], couplings, rows, bounds, value)
                rows = rows[_may_beat(bounds[rows], beat)]
        return found

    def _place_of(self, index: int) -> int:
        return self.suspects.index(index) if index in self.suspects else MOST_SUSPECTS

    def _intact(self, couplings: np.ndarray, loads: np.ndarray, value: Value) -> np.ndarray:
        """A row of the fields of a `Rank` for each. Failures can only raise them."""
        goal = self._goal
        if self._stranding is None:
            stranded = goal.stranded(loads)
        else:
            stranded = goal.beyond_allowed(self._stranding.shares(couplings)).sum(axis=1)
        ties = goal.tie(loads, couplings) + np.zeros(len(loads))
        return np.column_stack([goal.excess(loads), stranded, value(loads), ties])

    def _try(
        self, index: int, couplings: np.ndarray, rows: np.ndarray, bounds: np.ndarray, value: Value
    ) -> None:
        """Raise these `rows` of the `bounds` by one failure."""
        loads = self.route(couplings[rows], index)
        bounds[rows, VALUE] = np.maximum(bounds[rows, VALUE], self._values(loads, value))
        if self._stranding is None:
            bounds[rows, STRANDED] += self._goal.stranded(loads, self._withdrawn[index])

    def route(self, couplings: np.ndarray, index: int | None = None) -> np.ndarray:
        """Their loads after one failure, or after none."""
        router = self._system.router if index is None else self._router_after(index)

        def carry(some: np.ndarray) -> np.ndarray:
            return router.carry(
                some, None if index is None else self.outages[index].takes(some)
            ).loads

        threads = min(self.threads, len(couplings))
        if threads == 1 or len(couplings) * router.nanoseconds < SHARED_NANOSECONDS:
            return carry(couplings)
        with ThreadPoolExecutor(threads) as pool:
            return np.vstack(list(pool.map(carry, np.array_split(couplings, threads))))

    def _make_router(self, index: int) -> Any:
        return self._system.router.without(self.outages[index].arcs)

    def _sweep(
        self, links: np.ndarray, indices: list[int], bound: np.ndarray, value: Value
    ) -> np.ndarray | None:
        """Raise one coupling's `bound` by these failures, and suspect the worst of them. Returns
        the loads of that which sets its value, if one does."""
        cuts, worst = [self._cut(self.outages[index], links) for index in indices], None
        harm = np.zeros((2, len(indices)))
        for part, (loads, _) in sweep(self._system, links, cuts):
            harm[0, part] = values = self._values(loads, value)
            if self._stranding is None:
                harm[1, part] = self._goal.stranded(loads, self._withdrawn[indices[part]])
            if values.max() > bound[VALUE]:
                bound[VALUE], worst = values.max(), loads[values.argmax()].copy()
        bound[STRANDED] += harm[1].sum()
        order = np.lexsort(-harm)
        promoted = order[: PROMOTED + np.count_nonzero(harm[1])]
        if worst is not None or harm[1].any() or not self.suspects:
            first = [indices[at] for at in promoted]
            self.suspects = list(dict.fromkeys([*first, *self.suspects]))[:MOST_SUSPECTS]
        return worst

    def _values(self, loads: np.ndarray, value: Value) -> np.ndarray:
        """A failure that leaves the objective without a figure counts by what it strands."""
        return np.where(self._goal.cost.is_defined(loads), value(loads), -np.inf)


def _may_beat(bounds: np.ndarray, rank: Rank) -> np.ndarray:
    """Whether each row of `bounds` is lower than the `rank`, by more than rounding."""
    theirs = np.array(rank)
    margins = np.where(np.isfinite(theirs), ALIKE * np.abs(theirs), 0)
    margins[STRANDED] += ALIKE
    lower, higher = bounds < theirs - margins, bounds > theirs + margins
    first = (lower | higher).argmax(axis=-1)[..., np.newaxis]
    return np.take_along_axis(lower, first, axis=-1)[..., 0]
