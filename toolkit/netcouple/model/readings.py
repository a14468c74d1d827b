"""The figures that a vector of loads gives alone, for many such vectors at once."""

from functools import cached_property
from typing import Any

import numpy as np

from netcouple.model.routed import RoutedSystem
from netcouple.routing.router import Totals

ROUNDING = 1e-12  # of all the traffic: less with no route is none


class Readings:
    """Of `routed`, which has a row of `Router.loads` for each case. Each figure is an array, as
    `Figures` defines it, with NaN where that has None. The traffic that is `withdrawn` in a case
    has no route, but is not offered either."""

    def __init__(self, system: RoutedSystem, routed: np.ndarray, withdrawn: Any = 0.0) -> None:
        self._system, self._routed, self._withdrawn = system, routed, withdrawn
        self._at_nodes = routed[:, : system.size] * system.traffic.scale  # no upstream AS limits

    @property
    def c_max(self) -> np.ndarray:
        return self._at_nodes.max(axis=1)

    @property
    def busiest_node(self) -> np.ndarray:
        """The number of the `bottleneck`."""
        system = self._system
        only_given = system.has_link_capacities and system.capacity_given.any()
        capacities = system.given_capacities[: system.size] if only_given else system.capacities
        return np.argmax(self._at_nodes / capacities, axis=1)

    @property
    def lambda_c(self) -> np.ndarray:
        return self.critical_rate(self._at_nodes)

    def critical_rate(self, loads: np.ndarray) -> np.ndarray:
        return _least_ratio(self._system.capacities * self._system.traffic.per_node, loads)

    @property
    def headroom(self) -> np.ndarray:
        return _least_ratio(
            self._system.given_capacities, self._routed * self._system.traffic.scale
        )

    def fullest_arc(self, loads: np.ndarray, capacities: np.ndarray) -> np.ndarray:
        """Of the arcs with these scaled `loads`, that which sets `headroom`; or -1 if none does."""
        if not len(capacities):
            return np.full(len(loads), -1)
        usage = loads / capacities
        most = usage.max(axis=1)
        of_nodes = self._at_nodes / self._system.given_capacities[: self._system.size]
        return np.where((most > 0) & (most >= of_nodes.max(axis=1)), usage.argmax(axis=1), -1)

    @property
    def mean_hops(self) -> np.ndarray:
        hops, routed = self.totals[:2]
        # By hops and under uniform traffic the sum is whole, whatever the rounding of split routes.
        system = self._system
        by_hops = system.topology.lengths is None and not system.protocol.keeps_traffic_home
        return _share(np.round(hops) if by_hops and system.traffic.is_uniform else hops, routed)

    @property
    def mean_length(self) -> np.ndarray:
        length = self.totals.length
        return self.mean_hops if length is None else _share(length, self.totals.routed)

    @property
    def detour(self) -> np.ndarray:
        return _share(self.totals.detoured, self.totals.crossing) + np.zeros(len(self._routed))

    @property
    def unreachable(self) -> np.ndarray:
        total = self._system.traffic.unscaled_total
        stranded = self.totals.unrouted - self._withdrawn + np.zeros(len(self._routed))
        stranded[stranded <= ROUNDING * total * np.greater(self._withdrawn, 0)] = 0
        return np.nan_to_num(_share(stranded, stranded + self.totals.routed))

    @cached_property
    def totals(self) -> Totals:
        return self._system.router.totals(self._routed)


def _share(part: Any, whole: Any) -> np.ndarray:
    return part / np.where(np.greater(whole, 0), whole, np.nan)


def _least_ratio(room: np.ndarray, loads: np.ndarray) -> np.ndarray:
    with np.errstate(divide="ignore"):
        least = (room / np.abs(loads)).min(axis=1)
    return np.where(least < np.inf, least, np.nan)


def plain(value: Any) -> float | None:
    """One reading as a figure."""
    return None if value != value else float(value)
