"""The load of the busiest node or link, for its capacity."""

from typing import Any

import numpy as np

from netcouple.coupling.objectives.bound import Bound
from netcouple.coupling.objectives.cost import TINY, Cost
from netcouple.coupling.objectives.registry import DETOUR, MEAN_LENGTH, Criterion
from netcouple.model.routed import RoutedSystem

POWER = 8  # of the norm that stands in for the peak


class PeakLoad(Cost):
    """`weights` are 1 / R, scaled so that the peak reads as a load, and 0 where nothing limits."""

    is_peak = True

    def __init__(self, system: RoutedSystem) -> None:
        super().__init__(system)
        self.weights = _weights(system)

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
        if self.system.protocol.follows_policy:
            return DETOUR
        return MEAN_LENGTH if self.system.has_link_capacities else None

    def least(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        busiest = int((loads * self.weights).argmax())
        return (loads[busiest] - rerouted) * self.weights[busiest]

    def best_possible(self, bound: Bound) -> float | None:
        return bound.lambda_c


def _weights(system: RoutedSystem) -> np.ndarray:
    if system.new_link_capacity is not None:  # then only the capacities that were given count
        return system.new_link_capacity / system.given_capacities
    weights = np.zeros(system.router.width)
    are_equal = not np.ptp(system.capacities)
    weights[: system.size] = 1 if are_equal else system.capacities.mean() / system.capacities
    return weights
