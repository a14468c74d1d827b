"""The mean route, in hops or by length."""

from typing import Any

import numpy as np

from netcouple.coupling.objectives.bound import Bound
from netcouple.coupling.objectives.cost import TINY, Cost
from netcouple.model.routed import RoutedSystem
from netcouple.routing.link_lengths import PER_UNIT

NOTHING_ROUTED = 1e30  # longer than any mean


class MeanHops(Cost):
    def value(self, loads: np.ndarray) -> Any:
        hops, routed = self.system.router.totals(loads)[:2]
        return np.where(routed > 0, hops / np.maximum(routed, TINY), self._longest_route)

    def is_defined(self, loads: np.ndarray) -> Any:
        return self.system.router.totals(loads).routed > 0

    @property
    def hop_price(self) -> float:
        return 1 / self.system.traffic.unscaled_total

    def least(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        totals = self.system.router.totals(loads)
        left = totals.hops - self._longest_route * rerouted
        return left / np.maximum(totals.routed + rerouted, TINY)

    def best_possible(self, bound: Bound) -> float | None:
        return bound.mean_hops

    def describe(self, figure: float) -> str:
        return f"a mean of {figure:.6g} hops"

    @property
    def _longest_route(self) -> int:
        return len(self.system.labels)


class MeanLength(MeanHops):
    """In mean links, so that it is of the size of the mean hops in any unit. Where links have no
    lengths it is the mean hops."""

    def __init__(self, system: RoutedSystem) -> None:
        super().__init__(system)
        lengths = system.topology.lengths
        self._is_hops = lengths is None
        if lengths is not None and len(lengths.arcs):
            self.unit = float(lengths.arcs.mean()) / PER_UNIT

    def value(self, loads: np.ndarray) -> Any:
        if self._is_hops:
            return super().value(loads)
        totals = self.system.router.totals(loads)
        mean = totals.length / self.unit / np.maximum(totals.routed, TINY)
        return np.where(totals.routed > 0, mean, NOTHING_ROUTED)

    def least(self, loads: np.ndarray, rerouted: np.ndarray) -> np.ndarray:
        return super().least(loads, rerouted) if self._is_hops else np.zeros(len(rerouted))

    def best_possible(self, bound: Bound) -> float | None:
        return bound.mean_hops if self._is_hops else None

    def describe(self, figure: float) -> str:
        return super().describe(figure) if self._is_hops else f"a mean length of {figure:.6g}"
