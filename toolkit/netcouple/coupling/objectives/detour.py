"""The share of the traffic between the networks that passes an upstream AS."""

from typing import Any

import numpy as np

from netcouple.coupling.objectives.cost import TINY, Cost


class Detour(Cost):
    is_detour = True

    def value(self, loads: np.ndarray) -> Any:
        totals = self.system.router.totals(loads)
        return np.where(totals.crossing > 0, totals.detoured / np.maximum(totals.crossing, TINY), 1)

    def is_defined(self, loads: np.ndarray) -> Any:
        return self.system.router.totals(loads).crossing > 0

    def excess(self, loads: np.ndarray, limit: float) -> Any:
        """It is a share already, and its limit may be 0."""
        return self.value(loads) - limit

    def least(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        totals = self.system.router.totals(loads)
        return (totals.detoured - rerouted) / np.maximum(totals.crossing + rerouted, TINY)

    def describe(self, figure: float) -> str:
        return f"a detour of {figure:.6g}"
