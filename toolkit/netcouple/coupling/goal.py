"""What makes one coupling better than another. Every method ranks couplings here."""

from typing import Any, NamedTuple

import numpy as np

from netcouple.coupling.bounds import Bound
from netcouple.coupling.detour.bound import ROUNDING, DetourBound
from netcouple.coupling.headroom_bound import HeadroomBound
from netcouple.coupling.objectives.cost import TINY, Cost
from netcouple.coupling.objectives.load import PeakLoad
from netcouple.coupling.objectives.measure import Measure
from netcouple.coupling.objectives.registry import OBJECTIVES, Criterion
from netcouple.coupling.question import Question
from netcouple.errors import LimitNotReachedError, UsageError
from netcouple.model.figures import Figures
from netcouple.model.quotes import table_of
from netcouple.model.routed import RoutedSystem

# Sums of fractional traffic differ in their last digits with the order of adding, which is no gain.
DIGITS, DECIMALS_OF_A_SHARE = 11, 12


class Rank(NamedTuple):
    """Lower is better, in the order of the fields."""

    excess: float  # how far the limits are passed
    stranded: float  # the share of the traffic that has no route, beyond what is allowed
    value: float  # of the objective
    tie: float = 0.0  # of what settles ties

    @property
    def falls_short(self) -> bool:
        """Whether a coupling with a worse objective could still be better."""
        return bool(self.excess or self.stranded)


class Limit(NamedTuple):
    """The `most` that is accepted of a criterion's figure."""

    cost: Cost
    measure: Measure
    most: float


class Goal:
    """Reads what `Router.loads` gives: one vector, or a row for each of several couplings."""

    def __init__(self, system: RoutedSystem, question: Question | None = None) -> None:
        self.question = question = question or Question()
        criterion, constraints = question.objective.criterion, question.constraints
        self.system, self.measure = system, question.objective.measure(system.model)
        self.cost = _cost_of(criterion, system)
        self.peak = PeakLoad(system)  # guides the moves under any objective
        self.limits = [
            Limit(_cost_of(limited, system), limited.measure(system.model), most)
            for limited in OBJECTIVES.values()
            if limited.limit and (most := getattr(constraints, limited.limit)) is not None
        ]
        tie_break = self.cost.tie_break
        self._tie_break = _cost_of(tie_break, system) if tie_break else None
        self._costs = table_of(system.conditions, "cost")
        self._allowed_unreachable = constraints.unreachable_allowed(system.protocol)
        # On shortest paths each network is connected, and the rules see that a coupling joins them.
        self._can_strand = system.protocol.follows_policy

    @property
    def may_fall_short(self) -> bool:
        """Whether anything ranks before the objective."""
        return bool(self.limits) or self._can_strand

    @property
    def is_peak_alone(self) -> bool:
        """Whether the peak load is all that a search must heed, as the kernels assume."""
        return self.cost.is_peak and not self.may_fall_short

    def value(self, loads: np.ndarray) -> Any:
        """What is minimised."""
        return self.cost.value(loads)

    def excess(self, loads: np.ndarray) -> Any:
        """How far the limits are passed, as a share of the mean route or of the traffic, or 0."""
        over = (_above_zero(limit.cost.excess(loads, limit.most)) for limit in self.limits)
        return sum(over, np.zeros(loads.shape[:-1]))

    def stranded(self, loads: np.ndarray, withdrawn: Any = 0.0) -> Any:
        """The share of the traffic that has no route, beyond what is allowed, or 0. That of lost
        nodes is `withdrawn`, and does not count."""
        if not self._can_strand:
            return np.zeros(loads.shape[:-1])
        unrouted, total = (
            self.system.router.totals(loads).unrouted,
            self.system.traffic.unscaled_total,
        )
        return self.beyond_allowed((unrouted - withdrawn) / np.maximum(total - withdrawn, TINY))

    def beyond_allowed(self, unreachable: Any) -> Any:
        """The part of a share with no route that counts against a coupling."""
        return _above_zero(unreachable - self._allowed_unreachable)

    def tie(self, loads: np.ndarray, links: np.ndarray | None = None) -> Any:
        """What settles ties. Where candidates have costs, it is that of any `links` given."""
        if self._costs is not None and links is not None:
            return self._costs.get(links, 0.0).sum(axis=-1)
        return 0.0 if self._tie_break is None else self._tie_break.value(loads)

    def rank(self, loads: np.ndarray, links: np.ndarray | None = None) -> Rank:
        """Of one coupling, with nothing cut. `survival/screen.py` goes on over the failures."""
        excess = float(self.excess(loads)) if self.limits else 0.0
        stranded = float(self.stranded(loads)) if self._can_strand else 0.0
        if self._tie_break is None and self._costs is None:
            return Rank(excess, stranded, float(self.value(loads)))
        return Rank(excess, stranded, rounded(self.value(loads)), rounded(self.tie(loads, links)))

    def least_value(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        """A bound on `value` once at most `rerouted` of the traffic has taken other routes."""
        return self.cost.least(loads, np.minimum(rerouted, self.system.traffic.unscaled_total))

    def meets(self, bound: Bound | HeadroomBound | DetourBound | None, figures: Figures) -> bool:
        """Whether `figures` are as good as the proven `bound` allows, and nothing ranks before or
        after that which a search could still have bettered."""
        if isinstance(bound, HeadroomBound):
            best = bound.headroom if self.cost.is_peak else None
        else:
            best = _least(self.cost, bound)
        if best is None or self._costs is not None or figures.worst_unreachable:
            return False
        found = getattr(figures, self.measure.key)
        if found is None or self.beyond_allowed(figures.unreachable):
            return False
        return rounded(found) == rounded(best)

    @property
    def heeds_the_detour(self) -> bool:
        """Whether that is minimised or limited, so that its bound is worth the time."""
        return any(cost.is_detour for cost in (self.cost, *(one.cost for one in self.limits)))

    def check_limits(self, bound: Bound | DetourBound | None) -> None:
        """Refuse a limit that the proven `bound` shows to be out of reach."""
        for cost, _, most in self.limits:
            least = _least(cost, bound)
            if least is not None and most < least - ROUNDING:
                raise LimitNotReachedError(
                    f"no coupling has {cost.describe(most)} or less: {least:.4f} is a lower bound"
                )

    def out_of_reach(self, method: str, nearest: Figures) -> LimitNotReachedError:
        """For a search whose best coupling, `nearest`, is beyond the limits."""
        wanted = (f"{cost.describe(most)} or less" for cost, _, most in self.limits)
        found = (
            f"no {measure.label}" if value is None else cost.describe(value)
            for cost, measure, _ in self.limits
            for value in [getattr(nearest, measure.key)]
        )
        return LimitNotReachedError(
            f"{method} found no coupling with {' and '.join(wanted)}; "
            f"the nearest that it found has {' and '.join(found)}"
        )


def _least(cost: Cost, bound: Bound | DetourBound | None) -> float | None:
    """What a proven `bound` says of the figure of `cost`."""
    if isinstance(bound, DetourBound):
        return bound.detour if cost.is_detour else None
    return cost.best_possible(bound) if bound else None


def rounded(value: float) -> float:
    """To the digits that do not depend on the order of adding."""
    return float(f"{value:.{DIGITS}g}")


def _above_zero(share: Any) -> Any:
    return np.maximum(np.round(share, DECIMALS_OF_A_SHARE), 0.0)


def _cost_of(criterion: Criterion, system: RoutedSystem) -> Cost:
    if criterion.needs_policy and not system.protocol.follows_policy:
        raise UsageError(
            f"{system.routing} routing never leaves the networks, so it has no "
            f"{criterion.name}: use --routing bgp"
        )
    return criterion.cost(system)
