"""What makes one coupling better than another: the objective, within the limits."""

from typing import Any

import numpy as np

from netcouple.coupling import OBJECTIVES
from netcouple.coupling.question import Question
from netcouple.errors import UsageError
from netcouple.model.routed import RoutedPair

Rank = tuple[float, ...]  # lower is better; the first entry is 0 within the limits
TINY = 1e-300
# Sums of fractional traffic differ in their last digits with the order of adding, which is no gain.
DIGITS = 11


class Goal:
    """Reads what `Router.loads` gives: one vector, or a row for each of several couplings."""

    def __init__(self, pair: RoutedPair, question: Question | None = None) -> None:
        question = question or Question()
        self.pair, self.minimize = pair, question.objective.minimize
        self.figure = OBJECTIVES[self.minimize]  # of `Figures`, that measures the objective
        self.max_mean_hops = question.constraints.max_mean_hops
        self.max_detour = question.constraints.max_detour
        self.has_limits = self.max_mean_hops is not None or self.max_detour is not None
        self._can_detour = pair.protocol.follows_policy
        if not self._can_detour and (self.minimize == "detour" or self.max_detour is not None):
            raise UsageError(
                f"{pair.routing} routing never leaves the two networks, so it has no detour: "
                "use --routing bgp"
            )
        # 1 / R(i), scaled so that a peak reads as a load. Upstream ASes limit nothing.
        self.weights = np.zeros(pair.router.width)
        equal = not np.ptp(pair.capacities)
        self.weights[: pair.size] = 1 if equal else pair.capacities.mean() / pair.capacities

    def peak(self, loads: np.ndarray) -> Any:
        """The largest C(i) / R(i)."""
        return (loads * self.weights).max(axis=-1)

    def mean_hops(self, loads: np.ndarray) -> Any:
        """Longer than any route where nothing is routed, so that no search prefers that."""
        hops, routed = self.pair.router.totals(loads)[:2]
        return np.where(routed > 0, hops / np.maximum(routed, TINY), len(self.pair.labels))

    def detour(self, loads: np.ndarray) -> Any:
        """1 where nothing gets across, so that no search prefers that."""
        totals = self.pair.router.totals(loads)
        return np.where(totals.crossing > 0, totals.detoured / np.maximum(totals.crossing, TINY), 1)

    def value(self, loads: np.ndarray) -> Any:
        """What is minimised."""
        return {"load": self.peak, "detour": self.detour, "hops": self.mean_hops}[self.minimize](
            loads
        )

    def excess(self, loads: np.ndarray) -> Any:
        """How far the limits are passed, as a share of the hops or of the traffic, or 0."""
        over = [np.zeros(loads.shape[:-1])]
        if self.max_mean_hops is not None:
            over.append(self.mean_hops(loads) / self.max_mean_hops - 1)
        if self.max_detour is not None:
            over.append(self.detour(loads) - self.max_detour)
        return sum(np.where(share > 1e-13, share, 0) for share in over)

    def rank(self, loads: np.ndarray) -> Rank:
        """Many couplings can share a peak or a detour, so the other of the two settles a tie."""
        excess = float(self.excess(loads)) if self.has_limits else 0.0
        if self.minimize == "load" and not self._can_detour:
            return excess, float(self.peak(loads))
        other = self.detour(loads) if self.minimize == "load" else self.peak(loads)
        return excess, *(float(f"{one:.{DIGITS}g}") for one in (self.value(loads), other))

    def least_value(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        """A bound on `value` once at most `rerouted` of the traffic has taken other routes."""
        totals = self.pair.router.totals(loads)
        rerouted = np.minimum(rerouted, self.pair.traffic.total)
        if self.minimize == "load":
            busiest = int((loads * self.weights).argmax())
            return (loads[busiest] - rerouted) * self.weights[busiest]
        if self.minimize == "detour":
            return (totals.detoured - rerouted) / np.maximum(totals.crossing + rerouted, TINY)
        longest = len(self.pair.labels)
        return (totals.hops - longest * rerouted) / np.maximum(totals.routed + rerouted, TINY)

    def describe_limits(self) -> str:
        hops = self.max_mean_hops and f"a mean of {self.max_mean_hops:g} hops or fewer"
        detour = self.max_detour is not None and f"a detour of {self.max_detour:g} or less"
        return " and ".join(limit for limit in (hops, detour) if limit)
