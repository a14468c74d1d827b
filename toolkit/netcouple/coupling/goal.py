"""What makes one coupling better than another: the objective, within the limits."""

from typing import Any

import numpy as np

from netcouple.coupling.question import Question
from netcouple.errors import LimitNotReachedError, UsageError
from netcouple.model.figures import Figures
from netcouple.model.routed import RoutedPair
from netcouple.objectives import figure_of
from netcouple.routing.link_lengths import PER_UNIT

Rank = tuple[float, ...]  # lower is better; the first entry is 0 within the limits
TINY = 1e-300
UNROUTED_LENGTH = 1e30  # where nothing is routed, so that no search prefers that
# Sums of fractional traffic differ in their last digits with the order of adding, which is no gain.
DIGITS = 11


class Goal:
    """Reads what `Router.loads` gives: one vector, or a row for each of several couplings."""

    def __init__(self, pair: RoutedPair, question: Question | None = None) -> None:
        question = question or Question()
        self.pair, self.minimize = pair, question.objective.minimize
        self.figure = figure_of(self.minimize, pair.has_link_capacities)
        self.max_mean_hops = question.constraints.max_mean_hops
        self.max_detour = question.constraints.max_detour
        self.max_mean_length = question.constraints.max_mean_length
        if self.max_mean_length and pair.topology.lengths is None:  # lengths are hops
            self.max_mean_hops = min(self.max_mean_hops or np.inf, self.max_mean_length)
            self.max_mean_length = None
        limits = self.max_mean_hops, self.max_mean_length, self.max_detour
        self.has_limits = any(limit is not None for limit in limits)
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
        if pair.new_link_capacity is not None:  # then only the capacities that were given count
            self.weights = pair.new_link_capacity / pair.given_capacities
        lengths = pair.topology.lengths
        has_links = lengths is not None and len(lengths.arcs)
        self._mean_link = lengths.arcs.mean() / PER_UNIT if lengths and has_links else 1.0

    def peak(self, loads: np.ndarray) -> Any:
        """The largest load over capacity."""
        return (loads * self.weights).max(axis=-1)

    def mean_hops(self, loads: np.ndarray) -> Any:
        """Longer than any route where nothing is routed, so that no search prefers that."""
        hops, routed = self.pair.router.totals(loads)[:2]
        return np.where(routed > 0, hops / np.maximum(routed, TINY), len(self.pair.labels))

    def mean_length(self, loads: np.ndarray) -> Any:
        """In mean links, so that it is of the size of `mean_hops` in any unit."""
        totals = self.pair.router.totals(loads)
        if totals.length is None:
            return self.mean_hops(loads)
        mean = totals.length / self._mean_link / np.maximum(totals.routed, TINY)
        return np.where(totals.routed > 0, mean, UNROUTED_LENGTH)

    def detour(self, loads: np.ndarray) -> Any:
        """1 where nothing gets across, so that no search prefers that."""
        totals = self.pair.router.totals(loads)
        return np.where(totals.crossing > 0, totals.detoured / np.maximum(totals.crossing, TINY), 1)

    def value(self, loads: np.ndarray) -> Any:
        """What is minimised."""
        figures = {"load": self.peak, "detour": self.detour, "hops": self.mean_hops}
        return figures.get(self.minimize, self.mean_length)(loads)

    def excess(self, loads: np.ndarray) -> Any:
        """How far the limits are passed, as a share of the mean route or of the traffic, or 0."""
        over = [np.zeros(loads.shape[:-1])]
        if self.max_mean_hops is not None:
            over.append(self.mean_hops(loads) / self.max_mean_hops - 1)
        if self.max_mean_length is not None:
            over.append(self.mean_length(loads) * self._mean_link / self.max_mean_length - 1)
        if self.max_detour is not None:
            over.append(self.detour(loads) - self.max_detour)
        return sum(np.where(share > 1e-13, share, 0) for share in over)

    def rank(self, loads: np.ndarray) -> Rank:
        """Many couplings can share a value, so a second figure settles a tie: the peak, or else
        the detour, or where links congest the length."""
        excess = float(self.excess(loads)) if self.has_limits else 0.0
        if self.minimize != "load":
            other = self.peak(loads)
        elif self._can_detour or self.pair.has_link_capacities:
            other = self.detour(loads) if self._can_detour else self.mean_length(loads)
        else:
            return excess, float(self.peak(loads))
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
        if self.minimize == "length" and totals.length is not None:
            return np.zeros(len(rerouted))
        longest = len(self.pair.labels)
        return (totals.hops - longest * rerouted) / np.maximum(totals.routed + rerouted, TINY)

    def describe_limits(self) -> str:
        hops = self.max_mean_hops and f"a mean of {self.max_mean_hops:g} hops or fewer"
        detour = self.max_detour is not None and f"a detour of {self.max_detour:g} or less"
        length = self.max_mean_length and f"a mean length of {self.max_mean_length:g} or less"
        return " and ".join(limit for limit in (hops, length, detour) if limit)

    def out_of_reach(self, method: str, nearest: Figures) -> LimitNotReachedError:
        """For a search whose best coupling, `nearest`, is beyond the limits."""
        found = [
            text
            for limit, text in (
                (self.max_detour, f"a detour of {nearest.detour or 0:.4f}"),
                (self.max_mean_hops, f"{nearest.mean_hops or 0:.4f} hops"),
                (self.max_mean_length, f"a mean length of {nearest.mean_length or 0:.6g}"),
            )
            if limit is not None
        ]
        which = "shortest" if self.max_detour is None else "nearest"
        return LimitNotReachedError(
            f"{method} found no coupling with {self.describe_limits()}; "
            f"the {which} that it found has {' and '.join(found)}"
        )
