"""The load of the busiest node or link, for its capacity."""

from typing import Any

import numpy as np

from netcouple.coupling.objectives.bound import Bound
from netcouple.coupling.objectives.cost import TINY, Cost
from netcouple.coupling.objectives.registry import DETOUR, MEAN_LENGTH, Criterion
from netcouple.model.routed import RoutedPair

POWER = 8  # of the norm that stands in for the peak


class PeakLoad(Cost):
    """`weights` are 1 / R, scaled so that the peak reads as a load, and 0 where nothing limits."""

    is_peak = True

    def __init__(self, pair: RoutedPair) -> None:
        super().__init__(pair)
        self.weights = _weights(pair)

    def value(self, loads: np.ndarray) -> Any:
        return (loads * self.weights).max(axis=-1)

    def smooth(self, loads: np.ndarray) -> Any:
        """Unlike the peak, a norm rewards relieving the second-busiest too."""
        top = max(np.max(self.value(loads)), TINY)
        return top * np.linalg.norm(loads * self.weights / top, POWER, axis=-1)

    def in_traffic(self, loads: np.ndarray) -> Any:
        return self.value(loads)

    @property
    def tie_break(self) -> Criterion | None:
        if self.pair.protocol.follows_policy:
            return DETOUR
        return MEAN_LENGTH if self.pair.has_link_capacities else None

    def least(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        busiest = int((loads * self.weights).argmax())
        return (loads[busiest] - rerouted) * self.weights[busiest]

    def best_possible(self, bound: Bound) -> float | None:
        return bound.lambda_c


def _weights(pair: RoutedPair) -> np.ndarray:
    if pair.new_link_capacity is not None:  # then only the capacities that were given count
        return pair.new_link_capacity / pair.given_capacities
    weights = np.zeros(pair.router.width)
    are_equal = not np.ptp(pair.capacities)
    weights[: pair.size] = 1 if are_equal else pair.capacities.mean() / pair.capacities
    return weights
