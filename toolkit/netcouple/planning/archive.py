"""The Pareto front among the couplings that searches have seen."""

from typing import NamedTuple

import numpy as np

from netcouple.coupling.goal import Goal, rounded
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import LOAD
from netcouple.model.figures import Figures


class Member(NamedTuple):
    cost: float  # the figure that capacity is set against
    rate: float  # lambda_c or headroom
    links: list[list[int]]  # numbered: the kept, then the new in order

    def covers(self, other: "Member") -> bool:
        """Whether `other` adds nothing beside it. Of two that tie, the lower links stay, so the
        front does not depend on which thread came first."""
        if self[:2] == other[:2]:
            return self.links <= other.links
        return self.cost <= other.cost and self.rate >= other.rate


class Archive:
    """Of the couplings within the limits, with `kept` links first, only those that strand the
    least traffic compete. Its `members` are those that no other covers, by rising cost."""

    def __init__(self, goal: Goal, against: Measure, kept: int, as_labels: bool) -> None:
        self._goal, self._against, self._kept = goal, against, kept
        self._as_labels = as_labels
        self._rate = LOAD.measure(goal.system.model)
        self._least_stranded = np.inf
        self.members: list[Member] = []

    def offer(self, figures: Figures) -> None:
        cost = getattr(figures, self._against.key)
        excess, stranded, *_ = self._goal.rank(figures.routed)
        if cost is None or excess or stranded > self._least_stranded:
            return
        if stranded < self._least_stranded:
            self._least_stranded, self.members = stranded, []
        links, rate = figures.numbered_links.tolist(), getattr(figures, self._rate.key) or np.inf
        new = Member(
            rounded(cost), rounded(rate), links[: self._kept] + sorted(links[self._kept :])
        )
        if not any(member.covers(new) for member in self.members):
            self.members = sorted([new, *(one for one in self.members if not new.covers(one))])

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
