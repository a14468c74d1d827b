"""The Pareto front among the couplings that searches have seen."""

from typing import NamedTuple

import numpy as np

from netcouple.coupling.goal import Goal, Rank, rounded
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.survival.screen import Screen
from netcouple.model.figures import Figures


class Member(NamedTuple):
    cost: float  # the figure that capacity is set against
    rate: float  # one over the peak load, so in proportion to lambda_c or headroom
    links: list[list[int]]  # numbered: the kept, then the new in order

    def covers(self, other: "Member") -> bool:
        """Whether `other` adds nothing beside it. Of two that tie, the lower links stay, so the
        front does not depend on which thread came first."""
        if self[:2] == other[:2]:
            return self.links <= other.links
        return self.cost <= other.cost and self.rate >= other.rate


class Archive:
    """Of the couplings within the limits, with `kept` links first, only those that strand the
    least traffic compete. Its `members` are those that no other covers, by rising cost. The
    `goal` is for load."""

    def __init__(self, goal: Goal, against: Measure, kept: int, as_labels: bool) -> None:
        self._goal, self._against, self._kept = goal, against, kept
        self._as_labels = as_labels
        self._screen: Screen | None = None
        self._least_stranded = np.inf
        self.members: list[Member] = []

    def offer(self, figures: Figures) -> None:
        cost = getattr(figures, self._against.key)
        if cost is None or (rank := self._rank(figures, rounded(cost))) is None:
            return
        excess, stranded, peak, _ = rank
        if excess or stranded > self._least_stranded:
            return
        if stranded < self._least_stranded:
            self._least_stranded, self.members = stranded, []
        links, rate = figures.numbered_links.tolist(), 1 / peak if peak else np.inf
        new = Member(
            rounded(cost), rounded(rate), links[: self._kept] + sorted(links[self._kept :])
        )
        if not any(member.covers(new) for member in self.members):
            self.members = sorted([new, *(one for one in self.members if not new.covers(one))])

    def _rank(self, figures: Figures, cost: float) -> Rank | None:
        """None if some failures show that a member which costs no more has the higher rate."""
        if self._goal.system.outages is None:
            return self._goal.rank(figures.routed)
        self._screen = self._screen or Screen(self._goal, len(figures.numbered_links))
        rate = max((member.rate for member in self.members if member.cost <= cost), default=0)
        beat = Rank(0, self._least_stranded, 1 / rate if rate else np.inf, np.inf)
        verdict = self._screen.judge(figures.numbered_links, figures.routed, beat)
        return verdict.rank if verdict else None

    def figures_of(self, member: Member) -> Figures:
        return Figures(
            self._goal.system, np.array(member.links, np.uint32), as_labels=self._as_labels
        )

    def spread(self, points: int) -> list[Figures]:
        """Keep both ends, and drop whichever member adds the least area under the curve."""
        members = list(self.members)
        while len(members) > points:
            costs, rates = np.array([member[:2] for member in members]).T
            del members[1 + int((np.diff(costs)[1:] * np.diff(rates)[:-1]).argmin())]
        return list(map(self.figures_of, members))
