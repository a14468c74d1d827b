"""What every objective provides to a search."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from netcouple.coupling.objectives.bound import Bound
from netcouple.coupling.objectives.registry import LOAD, Criterion
from netcouple.model.routed import RoutedSystem

TINY = 1e-300


class Cost(ABC):
    """An objective's arithmetic for one system. Lower is better.

    Its methods read what `Router.loads` gives: one vector, or a row for each of several couplings.
    Only `value` is required. Annealing expects its changes to be of the order of 1 or less.
    """

    is_peak = False  # `value` is the largest weighted load, which the kernels can anneal alone
    is_detour = False  # `value` is the figure that `coupling/detour/` bounds
    unit = 1.0  # `value` times this is the objective's figure, where limits can be set on that

    def __init__(self, system: RoutedSystem) -> None:
        self.system = system

    @abstractmethod
    def value(self, loads: np.ndarray) -> Any:
        """What is minimised. Where it is undefined it is high, so that no search prefers that."""

    def is_defined(self, loads: np.ndarray) -> Any:
        """Whether `value` stands for a figure. After a failure, nothing may be left to average."""
        return True

    def smooth(self, loads: np.ndarray) -> Any:
        """A stand-in that tells couplings apart where `value` is level."""
        return self.value(loads)

    def in_traffic(self, loads: np.ndarray) -> Any:
        """`value` on the scale of a load, which is that of the paper's temperature."""
        return self.value(loads) * self.system.traffic.unscaled_total

    @property
    def hop_price(self) -> float:
        """The rise in `value` when one unit of traffic takes one more hop, as forecasts see it."""
        return 0.0

    @property
    def tie_break(self) -> Criterion | None:
        """What decides between couplings of equal `value`."""
        return LOAD

    def excess(self, loads: np.ndarray, limit: float) -> Any:
        """How far its figure is above `limit`, as a share. It is negative below."""
        return self.value(loads) * self.unit / limit - 1

    def least(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        """A bound on `value` for each amount of traffic that may be `rerouted`."""
        return np.full(len(rerouted), -np.inf)

    def best_possible(self, bound: Bound) -> float | None:
        """What the proven `bound` says of its figure."""
        return None

    def describe(self, figure: float) -> str:
        """Its `figure` in an error: 'a detour of 0.25'."""
        return f"{figure:.6g}"
